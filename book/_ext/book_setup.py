"""What the book needs from Sphinx beyond the settings in _config.yml."""

import os
import re
import sys
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

_EXTENSIONS = (
    "artwork",
    "side_by_side",
    "notebook_files",
    "page_buttons",
    "check_yourself",
    "labelled",
)
# As in ":tags: [remove-cell]". The group is all that comes before the tag.
_REMOVE_CELL_TAG = re.compile(r"^(:?tags: \[.*)remove-cell", re.MULTILINE)
# The header between two lines of "---", which names the page's kernel.
_FRONT_MATTER = re.compile(r"\A---\n.*?\n---\n", re.DOTALL)
# From a line that starts "```{code-cell}" to the next line of "```".
_CODE_CELL = re.compile(r"^```\{code-cell\}.*?^```$", re.MULTILINE | re.DOTALL)
# As in "{eval}`deal.loading`".
_INLINE_VALUE = re.compile(r"\{eval\}`[^`]*`")


def _is_for_thebe(asset: Any) -> bool:
    inline_script = asset.attributes.get("body", "")
    return "thebe" in f"{asset.filename} {inline_script}".lower()


def drop_thebe(
    _app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: Any
) -> None:
    """Jupyter Book always loads thebe, which the book does not use and which throws an error."""
    for assets in (context["script_files"], context["css_files"]):
        assets[:] = [asset for asset in assets if not _is_for_thebe(asset)]


def write_assignments(app: Sphinx, _config: Config) -> None:
    """Generate each assignment's page and download from its one source."""
    from exercises.notebook.publishing import publish

    publish(Path(app.srcdir, "coursework"))


def run_removed_cells(_app: Sphinx, _page: str, source: list[str]) -> None:
    """Swap the tag `remove-cell` for two that hide as much, and let the cell run in its turn.

    Inline execution puts off a removed cell, and never runs it if it is the last.
    """
    source[0] = _REMOVE_CELL_TAG.sub(r"\1remove-input, remove-output", source[0])


def skip_other_chapters(_app: Sphinx, page: str, source: list[str]) -> None:
    """With BOOK_CHAPTER set, keep the other pages' labels for links, but run none of their code."""
    if os.environ.get("BOOK_CHAPTER", page) == page:
        return
    text = _FRONT_MATTER.sub("", source[0])
    text = _CODE_CELL.sub("", text)
    source[0] = _INLINE_VALUE.sub("…", text)


def setup(app: Sphinx) -> dict[str, bool]:
    os.environ["LECTURE_STATIC_WIDGETS"] = "1"  # The kernels inherit it.
    sys.path.insert(0, str(Path(__file__).parents[2]))  # For the package `exercises`.
    for extension in _EXTENSIONS:
        app.setup_extension(extension)
    app.connect("config-inited", write_assignments)
    app.connect("source-read", run_removed_cells)
    app.connect("source-read", skip_other_chapters)
    app.connect("html-page-context", drop_thebe, priority=900)  # After it has been added.
    return {"parallel_read_safe": True}
