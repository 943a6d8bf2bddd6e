"""Time the live face of every widget in the book."""

import contextlib
import io
import statistics
import time
from pathlib import Path
from typing import Any
from unittest.mock import patch


def live_widgets(page: Path) -> list[Any]:
    """Run a whole chapter, as a reader does, and return its widgets."""
    # Imported here so that they do not count towards the memory benchmark.
    import jupytext
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")
    with (
        patch("ipywidgets.VBox", side_effect=lambda children: widgets.append(children)),
        patch("matplotlib.pyplot.show", lambda: plt.close("all")),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        widgets: list[Any] = []
        names: dict[str, object] = {}
        for cell in jupytext.read(page, fmt="md:myst").cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
    return widgets


def slowest_redraw() -> tuple[str, float]:
    """The chapter whose widget is slowest, and its median time for a move, in seconds."""
    times = {}
    for page in sorted((Path(__file__).parents[1] / "book").glob("*.md")):
        for *inputs, view in live_widgets(page):
            first, moves = view.value, []
            for control in inputs:
                for _ in control.options:
                    start = time.perf_counter()
                    control.index = (control.index + 1) % len(control.options)
                    moves.append(time.perf_counter() - start)
            # Every control has now come full circle.
            if view.value != first:
                raise RuntimeError(f"a later cell of {page.name} changes what its widget draws")
            times[page.stem] = statistics.median(moves)
    return max(times.items(), key=lambda item: item[1])
