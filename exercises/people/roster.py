"""Read a class list: a name a line, or a gradebook as Canvas, Moodle or Blackboard exports it."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from ..formats.spreadsheets import by_heading, find_table, overflows, read_text
from .person import Person, first_id, participant_number, role, squash
from .worksheet import LATE_STATUS, is_worksheet, looks_like_a_worksheet

# One comma may be "Surname, First name". These are signs of another column.
_SEVERAL_COLUMNS = re.compile(
    r"""
      [;\t]          # Another separator,
    | , .* [,@\d]    # a comma before a second comma, an address or a number,
    | [@\d] .* ,     # or a comma after an address or a number.
    """,
    re.VERBOSE,
)
# Headings for names in languages that we do not read. Taken as a student, one would be a misread.
_FOREIGN_HEADINGS = {
    *("nom", "prénom", "nombre", "apellido", "apellidos", "nome", "cognome", "sobrenome"),
    *("naam", "voornaam", "achternaam", "navn", "namn", "förnamn", "imię", "nazwisko", "姓名"),
    *("nomcomplet", "nombrecompleto", "nomecompleto", "volledigenaam", "étudiant", "estudiante"),
}
_HOW_TO_HEAD = "Head them Name, or First name and Last name, and ID, Username or Email address"
_IDS_THAT_MUST_DIFFER = ("id", "username")


@dataclass
class Roster:
    """A class list, as `read_roster` gives it.

    Attributes:
        people: The students, in the file's order.
        remarks: What the lecturer should be told about how the file was read.
        late: The participant numbers of those who were late, if it is Moodle's grading worksheet.
        table: The file's headings and rows, from which the marks to upload are made.
    """

    people: list[Person]
    remarks: list[str] = field(default_factory=list)
    late: set[str] = field(default_factory=set)
    table: list[list[str]] = field(default_factory=list)


def read_roster(path: Path, encoding: str | None = None) -> Roster:
    """Read a class list, for `Course.grade_download` or `Course.final_marks`.

    Args:
        path: A text file with a name a line, or a CSV or .xlsx table with headings.
        encoding: The file's encoding, if it is not UTF-8, UTF-16 or Western European.

    Returns:
        The students, and any remarks for the lecturer.

    Raises:
        ValueError: If the file has no students, or could be misread.
    """
    text, encoding_was_assumed = read_text(path, encoding)
    _refuse_other_languages(text, path)
    table = find_table(text, is_heading=_heads_names_or_ids)
    roster = _from_table(table, path) if table else _from_list(text, path)
    is_marked_blind = is_worksheet(table) and len(table) > 1
    if not roster.people and not is_marked_blind:
        raise ValueError(f"{path.name} lists no students")
    if encoding_was_assumed:
        example = next((person.name for person in roster.people if not person.name.isascii()), "")
        roster.remarks.append(
            f"{path.name} is not UTF-8, and was read as Western European: {example}. If that is "
            "wrong, name its encoding, as in --encoding mac_roman or --encoding cp1250."
        )
    return roster


def _heads_names_or_ids(heading: str) -> bool:
    return role(heading) in ("name", "first", "last", "id") or heading == "Identifier"


def _refuse_other_languages(text: str, path: Path) -> None:
    table = find_table(text, is_heading=bool)
    if looks_like_a_worksheet(table) and not is_worksheet(table):
        raise ValueError(
            f"{path.name} seems to be Moodle's grading worksheet, in a language other than English "
            "or German. Set Moodle to English, and download it again"
        )
    headings = table[0] if table else []
    has_names = any(role(heading) in ("name", "first", "last") for heading in headings)
    foreign = [heading for heading in headings if squash(heading) in _FOREIGN_HEADINGS]
    if foreign and not has_names:
        raise ValueError(
            f"{path.name} has columns such as {foreign[0]!r}, in a language that we do not read. "
            f"{_HOW_TO_HEAD}"
        )


def _from_list(text: str, path: Path) -> Roster:
    # A spreadsheet may have added separators and quotation marks.
    lines = [line.strip().strip(",;").strip().strip('"') for line in text.splitlines()]
    names = [line for line in lines if line]
    with_columns = [name for name in names if _SEVERAL_COLUMNS.search(name)]
    if len(with_columns) > len(names) / 2:
        raise ValueError(
            f"{path.name} has columns, but no heading that says which are names or ids. "
            f"{_HOW_TO_HEAD}"
        )
    return Roster([Person(name) for name in names])


def _from_table(table: list[list[str]], path: Path) -> Roster:
    headings, *rows = table
    if is_worksheet(table):
        headings = ["Identifier", *headings[1:]]  # In German it is "ID", and is no lasting id.
    roster = Roster(people=[], table=table)
    for row in rows:
        cells = _cells(row, headings, path)
        person = _person(cells)
        if LATE_STATUS.search(cells.get("Status", "")):
            roster.late.add(participant_number(person))
        if person.name and not _is_canvas_filler(person):
            roster.people.append(person)
    _check_ids_differ(roster.people, path)
    return roster


def _cells(row: list[str], headings: list[str], path: Path) -> dict[str, str]:
    if not overflows(row, headings):
        return by_heading(row, headings)
    if len(headings) == 1:  # It can only be a name with a comma.
        return {headings[0]: ", ".join(row)}
    raise ValueError(
        f"in {path.name}, the row of {row[0]!r} has more cells than there are "
        "headings. Put quotation marks around any name that has a comma"
    )


def _person(cells: dict[str, str]) -> Person:
    fields = {heading: cell for heading, cell in cells.items() if role(heading)}
    person = Person(name="", fields=fields)
    first_and_last = f"{person.cell('first')} {person.cell('last')}".strip()
    person.name = person.cell("name") or first_and_last or first_id(person)
    # Beside a column of first names, a column headed "Name" may hold only the surname.
    first = person.cell("first")
    if first and not person.cell("last") and first not in person.name:
        person.name = f"{first} {person.name}"
    return person


def _is_canvas_filler(person: Person) -> bool:
    """Canvas exports two rows that are not students."""
    if person.name == "Points Possible":
        return not person.ids()
    return person.name in ("Student, Test", "Test Student") and not person.cell("sisuserid")


def _check_ids_differ(people: list[Person], path: Path) -> None:
    counts: Counter[tuple[str, str]] = Counter()
    for person in people:
        counts.update(person.ids().items())
    for (heading, value), times in counts.items():
        if times > 1 and heading in _IDS_THAT_MUST_DIFFER:
            raise ValueError(f"{path.name} gives the {heading} {value!r} to {times} rows; keep one")
