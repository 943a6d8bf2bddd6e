"""Write the students' notebooks, and their pages in the book."""

from pathlib import Path

import nbformat

from ..sources.reader import assignment_names
from .labels import is_answer, is_code
from .making import SET_UP_ID, student_notebook
from .set_up import set_up_cell


def book_page(name: str) -> str:
    """The student's notebook as a page to read, with a link to download it."""
    title, *cells = student_notebook(name).cells
    parts = [title.source, f"{{download}}`Download the notebook <notebooks/{name}.ipynb>`"]
    for cell in cells:
        if cell.id == SET_UP_ID:
            continue
        if is_code(cell):
            parts.append(f"```python\n{cell.source}\n```")
        elif not is_answer(cell):
            parts.append(cell.source)
    return "\n\n".join(parts) + "\n"


def publish(folder: Path, address: str = "") -> None:
    """Write every assignment's page, and apart from it the notebook, which is not a page.

    `address` is where the notebooks' first cell can download the package.
    """
    (folder / "notebooks").mkdir(parents=True, exist_ok=True)
    for name in assignment_names():
        notebook = student_notebook(name)
        for cell in notebook.cells:
            if cell.id == SET_UP_ID:
                cell.source = set_up_cell(address)
        _write_if_changed(folder / f"{name}.md", book_page(name))
        _write_if_changed(folder / "notebooks" / f"{name}.ipynb", nbformat.writes(notebook) + "\n")


def _write_if_changed(path: Path, text: str) -> None:
    """Sphinx reads a page again whenever its file has been written."""
    if not path.exists() or path.read_text("utf-8") != text:
        path.write_text(text, "utf-8")


def fetch(folder: Path) -> dict[Path, bool]:
    """Write each student notebook that is not there yet, and say which were written."""
    folder.mkdir(parents=True, exist_ok=True)
    written = {}
    for name in assignment_names():
        path = folder / f"{name}.ipynb"
        written[path] = not path.exists()
        if written[path]:
            nbformat.write(student_notebook(name), path)
    return written
