"""The buttons at the top of a page that download its notebook or run it elsewhere."""

from pathlib import Path
from typing import Any

from notebook_links import ARCHIVE, chapter_number, is_assignment, names_a_kernel, notebook_path
from pandoc_program import find_pandoc
from repository import repository
from slide_text import FOLDER, deck_name
from sphinx.application import Sphinx
from sphinx.config import Config


def _name_the_repository(_app: Sphinx, config: Config) -> None:
    """Link to Binder only when BOOK_REPOSITORY says which repository to launch."""
    config.html_theme_options["launch_buttons"] = {}  # The theme's would open the MyST source.
    known = repository()
    if not known:
        return
    owner_and_name, branch = known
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


def _launch_menu(binder_url: str, welcome_url: str) -> dict[str, Any]:
    """A link to Colab can open only a notebook that is in the repository, and ours are built."""
    binder = _button("binder", binder_url, "Run this page in Binder", "rocket", "Binder")
    steps = f"{welcome_url.removesuffix('#')}#in-colab"
    colab = _button("colab", steps, "The two steps that run it in Colab", "cloud", "Colab")
    return {
        "type": "group",
        "label": "launch-buttons",
        "tooltip": "Run this page",
        "icon": "fas fa-rocket",
        "buttons": [binder, colab],
    }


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
    has_deck = Path(app.srcdir, FOLDER, f"{page}.md").exists()
    if number and has_deck and find_pandoc():
        url = context["pathto"](f"{FOLDER}/{deck_name(number, page)}", resource=True)
        tooltip = "Download this chapter's slides"
        menu["buttons"].append(_button("download-slides", url, tooltip, "display", "Slides"))

    has_code = names_a_kernel(app.env, page) or is_assignment(page)
    if has_code and "binder_url" in context:
        url = f"{context['binder_url']}?urlpath=lab/tree/{notebook}"
        header.insert(0, _launch_menu(url, context["pathto"](app.config.root_doc)))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _name_the_repository)
    app.connect("html-page-context", _add_buttons, priority=600)  # After the theme's own.
    return {"parallel_read_safe": True}
