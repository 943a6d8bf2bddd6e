"""Find students' notebooks, and make them fit to be marked."""

import copy
import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode


def find_submissions(folder: Path, assignment: str, roster: Path | None) -> dict[str, list[Path]]:
    """Map each student to their notebooks, from STUDENT.ipynb files and STUDENT/ folders."""
    names = roster.read_text(encoding="utf-8-sig").splitlines() if roster else []
    found: dict[str, list[Path]] = {name.strip(): [] for name in names if name.strip()}
    for entry in sorted(folder.iterdir()):
        if entry.name.startswith((".", "__MACOSX")) or (roster and entry.samefile(roster)):
            continue
        if entry.is_dir():
            inside = [p for p in entry.rglob("*.ipynb") if p.parent.name != ".ipynb_checkpoints"]
            named = [path for path in inside if path.stem == assignment]
            found.setdefault(entry.name, []).extend(named or inside)
        else:
            found.setdefault(entry.stem, []).append(entry)
    if not found:
        raise ValueError(f"{folder} holds no submissions")
    return found


def read_submission(path: Path) -> NotebookNode:
    """Read a notebook, or say why it is not one."""
    try:
        notebook = nbformat.reader.reads(path.read_text(encoding="utf-8-sig"))
        notebook = nbformat.convert(notebook, 4)
        if not all(isinstance(cell.source, str) and cell.cell_type for cell in notebook.cells):
            raise ValueError("a cell has no text")
    except (ValueError, AttributeError, KeyError, TypeError, nbformat.ValidationError):
        raise ValueError(f"{path.name} is not a readable Jupyter notebook") from None
    return notebook


def assignment_of(notebook: NotebookNode) -> str | None:
    """The assignment that a notebook says it is."""
    stamp = notebook.metadata.get("lecture_assignment")
    return stamp.get("name") if isinstance(stamp, dict) else None


def repair(submitted: NotebookNode, released: NotebookNode) -> tuple[NotebookNode, list[str]]:
    """Put a student's answers and own cells into a clean copy of the released notebook.

    nbgrader skips a test cell that was deleted, and stops at damaged metadata. This gives it a
    whole notebook, and returns a note for each thing that had to be mended.
    """
    known = {cell.metadata.nbgrader.grade_id: cell for cell in released.cells}
    copies: dict[str, list[NotebookNode]] = {name: [] for name in known}
    before: dict[str, list[NotebookNode]] = {name: [] for name in known}
    added: list[NotebookNode] = []
    for cell in submitted.cells:
        grading = cell.get("metadata", {}).get("nbgrader")
        name = str(grading.get("grade_id") if isinstance(grading, dict) else cell.get("id"))
        if name in known:
            copies[name].append(cell)
            before[name] += added
            added = []
        else:
            added.append(_plain(cell))
    if not any(copies[name] for name in known if not name.startswith("text-")):
        raise ValueError("the notebook has none of this assignment's questions")

    cells, notes = [], []
    for name, original in known.items():
        cell, found = copy.deepcopy(original), copies[name]
        cells += before[name]
        if original.metadata.nbgrader.solution and found:
            cells += map(_plain, found[:-1])
            cell.source = _plain(found[-1]).source
        cells.append(cell)
        if name.startswith("text-"):
            continue
        if not found:
            notes.append(f"{name} was deleted, and has been put back")
        elif len(found) > 1:
            notes.append(f"{name} was duplicated; it is marked once, and the last answer counts")
        elif original.metadata.nbgrader.locked and found[0].source != cell.source:
            notes.append(f"{name} differed from the released test, and has been restored")
    return nbformat.v4.new_notebook(cells=cells + added, metadata=released.metadata), notes


def _plain(cell: NotebookNode) -> NotebookNode:
    """A cell's text alone, without its outputs or its part in the grading."""
    if cell.cell_type == "code":
        return nbformat.v4.new_code_cell(cell.source)
    # The feedback page would run a tag. A space makes it text, and is harmless in maths too.
    return nbformat.v4.new_markdown_cell(re.sub(r"<(?=[A-Za-z/!?])", "< ", cell.source))
