"""For `make chapter`: with BOOK_CHAPTER set, run that page's code and no other's.

A second run reads only the pages that have changed, and always this one, because its numbers may
depend on anything in the package.
"""

import os
import re
from typing import Any

from sphinx.application import Sphinx

# The header between two lines of "---", which names the page's kernel.
_FRONT_MATTER = re.compile(r"\A---\n.*?\n---\n", re.DOTALL)
# From a line that starts "```{code-cell}" to the next line of "```".
_CODE_CELL = re.compile(r"^```\{code-cell\}.*?^```$", re.MULTILINE | re.DOTALL)
# As in "{eval}`deal.loading`".
_INLINE_VALUE = re.compile(r"\{eval\}`[^`]*`")


def _skip_code_elsewhere(app: Sphinx, page: str, source: list[str]) -> None:
    """The other pages are still read, so that links to their labels work."""
    if page == app.config.book_chapter:
        return
    text = _FRONT_MATTER.sub("", source[0])
    text = _CODE_CELL.sub("", text)
    source[0] = _INLINE_VALUE.sub("…", text)


def _always_outdated(app: Sphinx, *_arguments: Any) -> list[str]:
    return [app.config.book_chapter]


def _skip_the_indexes(app: Sphinx) -> None:
    builder: Any = app.builder
    builder.search = False
    builder.use_index = False


def setup(app: Sphinx) -> dict[str, bool]:
    # With "env", Sphinx reads every page again when another chapter is named.
    app.add_config_value("book_chapter", os.environ["BOOK_CHAPTER"], "env")
    app.connect("builder-inited", _skip_the_indexes)
    app.connect("source-read", _skip_code_elsewhere)
    app.connect("env-get-outdated", _always_outdated)
    return {"parallel_read_safe": True}
