"""The buttons at the top of a page that download its notebook or open it in Binder."""

import os
import re
from pathlib import Path
from typing import Any

from notebook_links import ARCHIVE, chapter_number, is_assignment, names_a_kernel, notebook_path
from slide_decks import FOLDER, deck_name
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

# As in "owner/name" or "https://github.com/owner/name.git". The group is "owner/name".
_GITHUB_REPOSITORY = re.compile(r"(?:https://github\.com/)?([\w.-]+/[\w.-]+?)(?:\.git)?/?")


def _name_the_repository(_app: Sphinx, config: Config) -> None:
    """Link to Binder only when BOOK_REPOSITORY says which repository to launch."""
    config.html_theme_options["launch_buttons"] = {}  # The theme's would open the MyST source.
    repository = os.environ.get("BOOK_REPOSITORY", "").strip()
    if not repository:
        return
    match = _GITHUB_REPOSITORY.fullmatch(repository)
    if not match:
        raise ConfigError(f"BOOK_REPOSITORY must be owner/name on GitHub; got {repository!r}")
    owner_and_name = match[1]
    branch = os.environ.get("BOOK_BRANCH") or "main"
    config.html_context["binder_url"] = f"https://mybinder.org/v2/gh/{owner_and_name}/{branch}"
    config.html_theme_options.update(
        repository_url=f"https://github.com/{owner_and_name}",
        repository_branch=branch,
        path_to_docs="book",
        use_repository_button=True,
    )


def _button(label: str, url: str, tooltip: str, icon: str, text: str = "") -> dict[str, str]:
    return {
        "type": "link",
        "label": f"{label}-button",
        "url": url,
        "tooltip": tooltip,
        "icon": f"fas fa-{icon}",
        "text": text,
    }


def _download_buttons(notebook_url: str, archive_url: str) -> list[dict[str, str]]:
    notebook = _button(
        label="download-notebook",
        url=notebook_url,
        tooltip="Download this page's notebook",
        icon="code",
        text=".ipynb",
    )
    archive = _button(
        label="download-archive",
        url=archive_url,
        tooltip="Download all the notebooks",
        icon="file-zipper",
        text=".zip",
    )
    return [notebook, archive]


def _add_buttons(
    app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: Any
) -> None:
    if page not in app.env.found_docs:  # Such as the search page.
        return
    notebook = notebook_path(app.env, page)
    header = context["header_buttons"]

    notebook_url = context["pathto"](notebook, resource=True)
    archive_url = context["pathto"](ARCHIVE, resource=True)
    menu = next(group for group in header if group["label"] == "download-buttons")
    menu["buttons"] = _download_buttons(notebook_url, archive_url) + menu["buttons"]
    number = chapter_number(app.env, page)
    if number and Path(app.srcdir, FOLDER, f"{page}.md").exists():
        url = context["pathto"](f"{FOLDER}/{deck_name(number, page)}", resource=True)
        tooltip = "Download this chapter's slides"
        menu["buttons"].append(_button("download-slides", url, tooltip, "display", "Slides"))

    has_code = names_a_kernel(app.env, page) or is_assignment(page)
    if has_code and "binder_url" in context:
        url = f"{context['binder_url']}?urlpath=lab/tree/{notebook}"
        header.insert(0, _button("launch", url, tooltip="Run this page in Binder", icon="rocket"))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _name_the_repository)
    app.connect("html-page-context", _add_buttons, priority=600)  # After the theme's own.
    return {"parallel_read_safe": True}
