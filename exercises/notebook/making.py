"""From one source to the instructor's notebook, and from that to the student's."""

import copy
import json
import re
import textwrap
from functools import cache

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from ..sources.reader import SourceCell, read_assignment, read_preamble
from .labels import grade_id, grading, is_answer, is_code, new_grading
from .set_up import set_up_cell

SET_UP_ID = "text-set-up"
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_YOUR_POINTS = """## Your points

Run your answers' cells, then this one. It tries your functions on the hidden tests too, and gives
a hint for each question that fails."""

# The lines from ### BEGIN SOLUTION to ### END SOLUTION. In prose they have no ###.
_SOLUTION = re.compile(r"^(?P<indent> *)[# ]*BEGIN SOLUTION$.*?END SOLUTION$", re.M | re.S)
_HIDDEN_TESTS = re.compile(r"^[# ]*BEGIN HIDDEN TESTS$.*?END HIDDEN TESTS$", re.M | re.S)
# The hidden tests' code alone, without the two lines that enclose it.
_HIDDEN_CODE = re.compile(r"(?<=### BEGIN HIDDEN TESTS\n).*(?=\n### END HIDDEN TESTS)", re.S)
_CODE_STUB = r"\g<indent># YOUR CODE HERE\n\g<indent>raise NotImplementedError()"
_PROSE_STUB = "YOUR ANSWER HERE"


def instructor_notebook(name: str) -> NotebookNode:
    """The source, with the shared first and last cells and nbgrader's metadata."""
    return copy.deepcopy(_instructor_notebook(name))


def student_notebook(name: str) -> NotebookNode:
    """The notebook as nbgrader releases it. The book builds without nbgrader installed."""
    notebook = instructor_notebook(name)
    for cell in notebook.cells:
        stub = _CODE_STUB if is_code(cell) else _PROSE_STUB
        cell.source = _SOLUTION.sub(stub, cell.source)
        cell.source = _HIDDEN_TESTS.sub("", cell.source).rstrip("\n")
        if is_answer(cell):
            cell.metadata.deletable = False
        elif grading(cell)["locked"]:
            cell.metadata.update(deletable=False, editable=False)
    return notebook


def marking_cell(name: str, questions: list[str] | None = None) -> str:
    """The code of the last cell, which marks these questions, or all of the book's."""
    chosen = "" if questions is None else f", {json.dumps(questions)}"
    return f'from exercises.self_marking import mark\n\nmark("{name}", globals(){chosen})'


@cache
def instructions() -> tuple[str, ...]:
    """The cells that say how to use a notebook, and are of no use once it has been marked."""
    return (*(cell.text for cell in read_preamble()), _YOUR_POINTS)


@cache
def _instructor_notebook(name: str) -> NotebookNode:
    title, *questions = read_assignment(name)
    ending = [
        SourceCell(is_code=False, text=_YOUR_POINTS),
        SourceCell(is_code=True, text=marking_cell(name)),
    ]
    source = [title, *read_preamble(), *questions, *ending]
    cells = [_notebook_cell(cell, position) for position, cell in enumerate(source)]
    # It takes no number, because notebooks of earlier releases know the other cells by theirs.
    set_up = _notebook_cell(SourceCell(is_code=True, text=set_up_cell()), "set-up")
    set_up.metadata.jupyter = {"source_hidden": True}
    cells.insert(1, set_up)
    # nbgrader lets a course that has been graded add only unlocked cells.
    for cell in [set_up, *cells[-len(ending) :]]:
        grading(cell)["locked"] = False
    metadata = {"kernelspec": _KERNEL, "lecture_assignment": {"name": name, "format_version": 1}}
    return nbformat.from_dict(new_notebook(cells=cells, metadata=metadata))


def _notebook_cell(source: SourceCell, position: int | str) -> NotebookNode:
    text = _HIDDEN_CODE.sub(_in_a_function, source.text)
    cell = new_code_cell(text) if source.is_code else new_markdown_cell(text)
    if source.role:
        cell.metadata.nbgrader = new_grading(source.role, source.question, source.points)
    else:
        cell.metadata.nbgrader = new_grading("text", str(position))
    cell.id = grade_id(cell)
    return cell


def _in_a_function(hidden: re.Match[str]) -> str:
    """So that the hidden tests' names cannot replace a student's own."""
    body = textwrap.indent(hidden[0], "    ")
    return f"def _hidden_tests():\n{body}\n\n\n_hidden_tests()"
