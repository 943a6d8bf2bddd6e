"""Write marks.csv: a row for each student, with a total for each assignment."""

import hashlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..formats.json_files import load_json, save_json
from ..formats.spreadsheets import as_id, as_text, move_to_earlier, write_rows
from ..people.person import Person
from ..people.students import Students
from ..results import MISSING, NOT_MARKED, Result
from .lateness import LATE
from .layout import Layout
from .lookup import ADJUSTMENT, LATEST_NOT_MARKED, TOTAL_BY_HAND

# The notes that bear on a final mark start with these words.
_NOTES_TO_REPEAT = (LATE, LATEST_NOT_MARKED, ADJUSTMENT, TOTAL_BY_HAND)


def write_totals(
    course: Path, students: Students, results: Mapping[str, Sequence[Result]]
) -> list[str]:
    """Each assignment's results are in the order of `students.people`. Returns any remarks."""
    id_headings = _id_headings(students)
    rows: list[Sequence[object]] = [[*id_headings, *results, "total", "unmarked", "notes"]]
    for position, person in enumerate(students.people):
        own_results = {name: results[name][position] for name in results}
        has_left = bool(students.roster) and not person.on_roster
        row = [
            *_id_cells(person, id_headings),
            *_total_cells(own_results),
            _unmarked_cell(own_results),
            _notes_cell(own_results, has_left),
        ]
        rows.append(row)
    return _write_without_losing_edits(Layout(course), rows)


def still_to_mark(result: Result) -> list[str]:
    if result.status == NOT_MARKED and not result.has_total:
        return [NOT_MARKED]
    questions = []
    for mark in result.marks:
        if mark.outdated:
            questions.append(f"{mark.question} (answer replaced)")
        elif mark.points is None:
            questions.append(mark.question)
    return questions


def _id_headings(students: Students) -> list[str]:
    """The roster's own, so that its system can import the file, and a name if anyone lacks them."""
    people = students.roster or students.people
    headings = list(dict.fromkeys(heading for person in people for heading in person.fields))
    if headings and all(person.fields for person in people):
        return headings
    return ["student", *headings]


def _id_cells(person: Person, headings: list[str]) -> list[str]:
    cells = [as_id(person.fields.get(heading, "")) for heading in headings]
    if headings[0] not in person.fields:
        cells[0] = as_text(person.name)
    return cells


def _total_cells(results: Mapping[str, Result]) -> list[float | str]:
    """Each assignment's total, which is blank if it was not marked, and then their sum."""
    cells = [tidy(result.total) if result.has_total else "" for result in results.values()]
    overall = sum(result.total for result in results.values())
    return [*cells, tidy(overall)]


def _unmarked_cell(results: Mapping[str, Result]) -> str:
    parts = []
    for name, result in results.items():
        parts += [f"{name}: {question}" for question in still_to_mark(result)]
    return as_text("; ".join(parts))


def _notes_cell(results: Mapping[str, Result], has_left: bool) -> str:
    parts = ["not on the roster"] if has_left else []
    for name, result in results.items():
        if result.status == MISSING and not result.has_total:
            parts.append(f"{name}: missing")
        else:
            notes = [note for note in result.notes if note.startswith(_NOTES_TO_REPEAT)]
            parts += [f"{name}: {note}" for note in notes]
    return as_text("; ".join(parts))


def tidy(points: float) -> float:
    """12 for 12.0, and 0.3 for 0.1 + 0.2."""
    return int(points) if points == int(points) else round(points, 6)


def _write_without_losing_edits(layout: Layout, rows: list[Sequence[object]]) -> list[str]:
    path = layout.final_marks
    last_written = layout.records / "marks.json"
    remarks = []
    if path.exists() and _digest(path) != load_json(last_written).get("digest"):
        kept = move_to_earlier(path)
        remarks.append(f"{path} had been edited, and is now {kept}. It is never read back.")
    write_rows(path, rows, quote_text=True)
    save_json(last_written, {"digest": _digest(path)})
    return remarks


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
