"""A student's feedback: one page with no scripts, whose maths and pictures need no network."""

import re
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from jinja2 import Template
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from ..formats.typesetting import code_html, prose_html
from ..notebook.labels import grade_id, has_points, is_answer, is_code, question_name
from ..notebook.making import instructions
from ..notebook.reading import read_notebook
from ..results import MARKED, Mark, Result
from .assignment import Assignment

PAGE_FAILED = "the feedback page failed"

# What Windows forbids in a file's name, and a first full stop, which would hide the file.
_NOT_FOR_FILE_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x1f]|^\.')
# A student sees each note only up to its advice for the marker. These words start that advice, in
# which_work.py and notebook/repair.py, and must change when those do.
_ADVICE_TO_THE_MARKER = re.compile(
    r"(: see handed_in/|, and is left for the marker|; to change that, |; what they handed in ).*"
)
_MOST_BYTES_IN_A_NAME = 200
_LETTERS_IN_A_SHORTENED_NAME = 50
_LINE_WIDTH = 88


@dataclass(frozen=True)
class _Block:
    """What the page shows for one cell. `feedback.html` reads these fields."""

    html: str
    answer: bool  # Whether it is shaded as the student's work.
    pictures: list[str]
    mark: Mark | None
    comment: str


def write_feedback(assignment: Assignment, result: Result) -> Result:
    """Write the page, if there is work to show. Returns the result with its path, or a note."""
    autograded = assignment.notebook_file("autograded", result.key)
    submission = assignment.submission(result.key)
    if result.status != MARKED or submission is None or not autograded.exists():
        return result
    notebook = read_notebook(autograded)
    comments = _comments(assignment, result)
    page = assignment.layout.pages(assignment.name) / _file_name(result)
    nbgraders_copy = assignment.notebook_file("feedback", result.key).with_suffix(".html")
    try:
        html = feedback_page(assignment.name, result, notebook, comments)
        for path in (page, nbgraders_copy):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(html, "utf-8", errors="replace")
    except Exception as cause:  # The marks are saved already, and must stand.
        return replace(result, notes=[*result.notes, f"{PAGE_FAILED}: {cause}"])
    return replace(result, feedback=page)


def feedback_page(
    name: str, result: Result, notebook: NotebookNode, comments: Mapping[str, str]
) -> str:
    """The questions, the student's cells, the points, hints and comments, and none of the tests."""
    marks = {mark.question: mark for mark in result.marks}
    blocks = []
    for cell in notebook.cells:
        comment = comments.get(grade_id(cell))
        block = _Block(
            html=_cell_html(cell),
            answer=is_answer(cell) or (_is_students(cell) and is_code(cell)),
            pictures=_figures(cell) if _is_students(cell) else [],
            mark=marks.get(question_name(grade_id(cell))) if has_points(cell) else None,
            comment=prose_html(comment) if comment else "",
        )
        blocks.append(block)
    return _template().render(name=name, result=result, notes=_notes(result), blocks=blocks)


def feedback_notebook(assignment: Assignment, result: Result) -> NotebookNode:
    """The same feedback as a notebook, for a system that hands it back under a notebook's name."""
    marked = read_notebook(assignment.notebook_file("autograded", result.key))
    marks = {mark.question: mark for mark in result.marks}
    comments = _comments(assignment, result)
    heading = f"# Feedback: {result.total:g} of {result.out_of:g}"
    cells = [new_markdown_cell(heading + _verbatim("\n".join(_notes(result))))]
    for cell in marked.cells:
        if _is_students(cell) and is_code(cell):
            figures = [new_output("display_data", {"image/png": png}) for png in _figures(cell)]
            cells.append(new_code_cell(cell.source, outputs=figures))
        elif _is_students(cell) or _is_question(cell):
            cells.append(new_markdown_cell(cell.source))
        if comments.get(grade_id(cell)):
            cells.append(new_markdown_cell(f"**Marker's comment.** {comments[grade_id(cell)]}"))
        mark = marks.get(question_name(grade_id(cell)))
        if has_points(cell) and mark:
            points = (
                "not marked yet" if mark.points is None else f"{mark.points:g} of {mark.out_of:g}"
            )
            cells.append(new_markdown_cell(f"**Points: {points}.**{_verbatim(mark.hint)}"))
    return new_notebook(cells=cells, metadata={"kernelspec": marked.metadata.get("kernelspec", {})})


def _notes(result: Result) -> list[str]:
    return [_ADVICE_TO_THE_MARKER.sub("", note) for note in result.notes]


def _verbatim(text: str) -> str:
    """An indented block, which Markdown shows as it stands."""
    lines = [short for line in text.splitlines() for short in textwrap.wrap(line, _LINE_WIDTH)]
    return "\n\n" + textwrap.indent("\n".join(lines), "    ") if lines else ""


def _comments(assignment: Assignment, result: Result) -> dict[str, str]:
    submission = assignment.submission(result.key)
    comments = submission.comments if submission else []
    return {comment.name: comment.manual_comment for comment in comments}


def _is_question(cell: NotebookNode) -> bool:
    """Of our own cells, only these are shown."""
    return not is_code(cell) and cell.source not in instructions()


def _is_students(cell: NotebookNode) -> bool:
    return is_answer(cell) or not grade_id(cell)


def _cell_html(cell: NotebookNode) -> str:
    if _is_students(cell):
        return code_html(cell.source) if is_code(cell) else prose_html(cell.source)
    return prose_html(cell.source) if _is_question(cell) else ""


def _figures(cell: NotebookNode) -> list[str]:
    outputs = [output.get("data", {}) for output in cell.get("outputs", [])]
    return [data["image/png"] for data in outputs if "image/png" in data]


def _file_name(result: Result) -> str:
    """The student's name. If that has to be changed, their key keeps it apart from others."""
    name = _NOT_FOR_FILE_NAMES.sub("_", result.student)
    if name == result.student and len(name.encode()) <= _MOST_BYTES_IN_A_NAME:
        return f"{name}.html"
    return f"{name[:_LETTERS_IN_A_SHORTENED_NAME]} ({result.key}).html"


@cache
def _template() -> Template:
    return Template(Path(__file__).with_suffix(".html").read_text("utf-8"), autoescape=True)
