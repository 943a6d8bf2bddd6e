"""What a reader can move."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import isclose
from typing import Any


@dataclass(frozen=True, init=False)
class Control:
    """A labelled list of values, one of which is chosen at the start."""

    label: str
    values: tuple[Any, ...]
    texts: tuple[str, ...]
    position: int

    def __init__(
        self, label: str, values: Iterable[Any], start: Any = None, text: str = "{}"
    ) -> None:
        values = tuple(values)
        texts = tuple(text.format(value) for value in values)
        if len(values) < 2 or len(set(texts)) < len(texts):
            raise ValueError(f"values of {label!r} must be two or more that print differently")
        matches = [i for i, value in enumerate(values) if start is None or _same(value, start)]
        if not matches:
            raise ValueError(f"start must be one of {', '.join(texts)}; got {start!r}")
        vars(self).update(label=label, values=values, texts=texts, position=matches[0])


class Slider(Control):
    """A slider over ``values``, each shown through the format string ``text``.

    >>> Slider("Loading", [0.0, 0.05, 0.1], start=0.05, text="{:.0%}").texts
    ('0%', '5%', '10%')
    """


class Choice(Control):
    """A row of buttons, one for each of ``values``.

    >>> Choice("Contract", ["static", "dynamic"], start="dynamic").position
    1
    """


def _same(value: Any, start: Any) -> bool:
    if isinstance(value, float) and isinstance(start, int | float):
        return isclose(value, start, abs_tol=1e-12)
    return bool(value == start)
