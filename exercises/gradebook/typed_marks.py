"""Carry the marks that a lecturer typed into an assignment's table over to the gradebook."""

from collections.abc import Callable
from dataclasses import dataclass

from nbgrader.api import BaseCell, Grade

from ..notebook.labels import question_name
from ..results import MARKED, NOT_MARKED
from .adjustments import is_typed_over_marks, typed_adjustments
from .assignment import Assignment, has_score, is_outdated, is_settled_by_hand
from .record import Record
from .table import Row, Score, read_score
from .write_up import write_up


@dataclass(frozen=True)
class _Entry:
    """A student's cell for one question, with something in it."""

    row: Row
    question: str
    cell: BaseCell  # The question, as the gradebook has it.
    is_superseded: bool  # It is in a table of the first format, and they were graded again later.


def take_typed_marks(assignment: Assignment, say: Callable[[str], None]) -> None:
    """Save every typed mark, or save none and raise a ValueError that lists what is wrong."""
    rows = assignment.table_rows()
    old_rows = [row for row in rows if row.is_first_format]
    for row in old_rows:
        _keep_name_and_notes(assignment, row)

    winners, problems = _winning_marks(assignment, rows)
    adjustments, more_problems = typed_adjustments(assignment, rows)
    if problems or more_problems:
        heading = "no typed mark was saved. Mend these, and run again:"
        raise ValueError("\n  ".join([heading, *problems, *more_problems]))
    _save(assignment, winners)
    for key, changes in adjustments.items():
        assignment.update_record(key, **changes)
    if winners:
        marks = "mark" if len(winners) == 1 else "marks"
        say(f"Saved {len(winners)} typed {marks} of {assignment.name} in the gradebook.")

    if adjustments:
        say(f"Saved the adjustments and totals that were typed for {assignment.name}.")
    overtyped = [row.student for row in rows if is_typed_over_marks(row)]
    if overtyped:
        say(
            f"The total typed for {', '.join(overtyped)} in {assignment.name} is not used. To "
            "change a total, change a question's mark, or type an adjustment and its reason."
        )
    # At once, because after a regrade an old table's points would look as if they were typed.
    if winners or old_rows or adjustments or overtyped:
        write_up(assignment, keep_old_table=True)
    elif not all(row.has_adjustment_columns for row in rows):
        write_up(assignment)  # An older table cannot tell our notes from typed ones.


def _mark_that_wins(entry: _Entry, grade: Grade | None) -> Score | None:
    """The typed mark if it should replace the gradebook's, or None if the gradebook's stands.

    A mark wins if the lecturer changed its cell, so an old copy of the table undoes nothing. If
    Formgrader has changed it too, neither wins, and this raises ValueError.
    """
    typed = read_score(entry.row.cells[entry.question])
    held = _held_score(grade)
    if typed is None or typed == held:
        return None
    before_typing = _score_as_written(entry, grade)
    if typed == before_typing:
        return None

    out_of = entry.cell.max_score
    if not 0 <= typed.points <= out_of:
        raise ValueError(f"{typed.points:g} is not between 0 and {out_of:g}")
    gradebook_has_moved_on = held != before_typing
    if grade and gradebook_has_moved_on and is_settled_by_hand(grade):
        raise ValueError(
            f"the table has {typed.points:g} and Formgrader has {grade.score:g}. Clear the table's "
            "cell to keep Formgrader's mark, or change it there"
        )
    # If the gradebook has moved on since the table was written, the answer may have too.
    return Score(typed.points, typed.in_doubt or gradebook_has_moved_on or entry.is_superseded)


def _held_score(grade: Grade | None) -> Score | None:
    if grade is None or not has_score(grade):
        return None
    return Score(grade.score, in_doubt=is_outdated(grade))


def _score_as_written(entry: _Entry, grade: Grade | None) -> Score | None:
    """What was in the cell before anyone typed. In the first format, that was the tests' mark."""
    if not entry.row.is_first_format:
        return read_score(entry.row.as_written.get(entry.question, ""))
    if grade is None or grade.auto_score is None:
        return None
    return Score(grade.auto_score, in_doubt=False)


def _winning_marks(
    assignment: Assignment, rows: list[Row]
) -> tuple[list[tuple[_Entry, Score]], list[str]]:
    """The marks to save, and a line for each that cannot be."""
    entries = _entries(assignment, rows)
    grades = {key: assignment.grades(key) for key in {entry.row.key for entry in entries}}
    winners = []
    problems = []
    for entry in entries:
        row = entry.row
        try:
            score = _mark_that_wins(entry, grades[row.key].get(entry.cell.name))
            if score:
                assignment.check_in_course(row.key)
        except ValueError as problem:
            problems.append(f"{row.file}, {row.student}, {entry.question}: {problem}")
            continue
        if score:
            winners.append((entry, score))
    return winners, problems


def _entries(assignment: Assignment, rows: list[Row]) -> list[_Entry]:
    """Of several tables, the last that has anything in a cell decides."""
    notebook = assignment.book.find_notebook(assignment.name, assignment.name)
    cells = {question_name(cell.name): cell for cell in notebook.grade_cells + notebook.task_cells}
    last_marked_in = {row.key: row.file for row in rows if row.cells.get("status") == MARKED}
    entries = {}
    for row in rows:
        key = row.key
        is_superseded = row.is_first_format and last_marked_in.get(key, row.file) != row.file
        for question, cell in cells.items():
            if row.cells.get(question):
                entries[key, question] = _Entry(row, question, cell, is_superseded)
    return [entry for entry in entries.values() if not _is_for_earlier_code(entry)]


def _is_for_earlier_code(entry: _Entry) -> bool:
    """The tests have marked a later submission. A written answer has no such new mark."""
    return entry.is_superseded and entry.cell.cell_type == "code"


def _save(assignment: Assignment, winners: list[tuple[_Entry, Score]]) -> None:
    for entry, score in winners:
        key = entry.row.key
        # Work that was handed in on paper is not in the gradebook yet.
        assignment.book.update_or_create_student(key)
        assignment.add_submission(key)
        grade = assignment.grades(key)[entry.cell.name]
        extra_credit = grade.extra_credit or 0  # nbgrader adds it to the mark.
        grade.manual_score = score.points - extra_credit
        grade.needs_manual_grade = score.in_doubt
    assignment.book.db.commit()


def _keep_name_and_notes(assignment: Assignment, row: Row) -> None:
    """A course of the first format has its names and notes nowhere but in its tables."""
    students = assignment.students
    if not students.owner(row.key) and not students.roster:
        students.adopt(row.key, row.student)

    status = row.cells.get("status")
    if status not in (MARKED, NOT_MARKED):
        return
    has_been_run_since = assignment.record(row.key).digest is not None
    if has_been_run_since:
        return
    notes = row.text("notes")
    if status == NOT_MARKED:
        assignment.save_record(row.key, Record(failure=notes))
    else:
        assignment.save_record(row.key, Record(notes=[notes] if notes else []))
