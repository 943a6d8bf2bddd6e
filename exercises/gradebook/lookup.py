"""A student's result, as the gradebook has it."""

from dataclasses import replace

from nbformat.v4 import new_notebook
from nbgrader.api import Grade, SubmittedNotebook

from ..notebook.hints import hints, troubles
from ..notebook.labels import question_name
from ..notebook.reading import read_notebook
from ..people.person import Person
from ..results import MARKED, MISSING, NOT_MARKED, Mark, Result
from .assignment import Assignment, has_score, is_outdated
from .record import Record

LATEST_NOT_MARKED = "the latest file was not marked"
ADJUSTMENT = "adjustment"
TOTAL_BY_HAND = "the total was given by hand"
_SECONDS_IN_AN_HOUR = 3600


def result_of(assignment: Assignment, person: Person) -> Result:
    key = assignment.key_of(person)
    record = assignment.record(key)
    result = _before_adjustment(assignment, person, key, record)
    if not record.adjustment:
        return result
    reason = record.reason or ""
    note = f"{ADJUSTMENT} of {record.adjustment:+g}: {reason}"
    return replace(result, adjustment=record.adjustment, reason=reason, notes=[*result.notes, note])


def _before_adjustment(assignment: Assignment, person: Person, key: str, record: Record) -> Result:
    student = assignment.students.label(person)
    submission = assignment.submission(key)
    if submission is None or not any(map(has_score, submission.grades)):
        status, notes = _why_no_marks(record, submission)
        if record.typed_total is not None:
            notes.append(TOTAL_BY_HAND)
        return Result(student, status, notes=notes, key=key, typed_total=record.typed_total)

    autograded = assignment.notebook_file("autograded", key)
    executed = read_notebook(autograded) if autograded.exists() else new_notebook()
    marks = _marks(assignment, submission.grades, hints(executed))
    other_keys = [other for other in person.keys if other != key and assignment.submission(other)]
    notes = _notes(submission, record, marks, other_keys) + troubles(executed)
    penalty = submission.late_submission_penalty or 0
    return Result(student, MARKED, marks, notes, key=key, penalty=penalty)


def _why_no_marks(record: Record, submission: SubmittedNotebook | None) -> tuple[str, list[str]]:
    """A status, and its notes."""
    if record.failure is not None:
        return NOT_MARKED, [record.failure]
    if submission is None:
        return MISSING, []
    return NOT_MARKED, ["grading was interrupted; grade again"]


def _marks(assignment: Assignment, grades: list[Grade], reasons: dict[str, str]) -> list[Mark]:
    """In the notebook's order. Any question that the notebook no longer has comes last."""
    numbers = assignment.numbers_by_id()
    is_written = assignment.hand_marked_by_cell_id()
    positions = {cell_id: position for position, cell_id in enumerate(is_written)}
    in_order = sorted(grades, key=lambda grade: positions.get(grade.name, len(positions)))
    return [
        Mark(
            question=question_name(grade.name),
            points=_points(grade),
            out_of=grade.max_score,
            written=is_written.get(grade.name, True),
            hint=reasons.get(grade.name, ""),
            outdated=is_outdated(grade),
            number=numbers.get(grade.name),
        )
        for grade in in_order
    ]


def _points(grade: Grade) -> float | None:
    """No mark counts for more than its question is worth, which may be less than it was."""
    if not has_score(grade):
        return None
    extra_credit = grade.extra_credit or 0
    return float(min(grade.score, grade.max_score + extra_credit))


def _notes(
    submission: SubmittedNotebook, record: Record, marks: list[Mark], other_keys: list[str]
) -> list[str]:
    notes = []
    seconds_late = submission.assignment.total_seconds_late
    if seconds_late > 0:
        notes.append(f"late by {seconds_late / _SECONDS_IN_AN_HOUR:.1f} hours")
    notes += record.notes or []
    if submission.late_submission_penalty:
        notes.append(f"late penalty of {submission.late_submission_penalty:g}")
    if other_keys:
        others = ", ".join(other_keys)
        notes.append(f"the gradebook also has work as {others}, which is not counted")
    if record.failure is not None:
        notes.append(f"{LATEST_NOT_MARKED}, so earlier marks stand: {record.failure}")
    if record.typed_total is not None:
        notes.append(f"the total of {record.typed_total:g} that was typed has given way to marks")
    for mark in marks:
        if mark.outdated:
            notes.append(
                f"the mark for {mark.question} was given to an answer that has since been replaced"
            )
    return notes
