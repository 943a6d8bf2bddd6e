"""Moodle's grading worksheet, as a table whose first row is its headings.

Its first column has each student's number for one assignment, as in "Participant 41".
"""

import re
from collections.abc import Iterable

from .matching import name_words
from .senders import MOODLE, Sender

Table = list[list[str]]

# Each column's heading in English, and then in German.
GRADE = ("Grade", "Bewertung")
MAXIMUM = ("Maximum grade", "Bestwertung")
GROUP = ("Group", "Gruppe")
_NAME = ("Full name", "Vollständiger Name")
_STATUS = ("Status",)
_IDENTIFIER = ("Identifier", "ID")
_LAST_MODIFIED = ("Last modified (grade)", "Zuletzt geändert (Bewertung)")

LATE_STATUS = re.compile(r"\blate\b|\bzu spät\b")  # As in "Submitted for grading - 2 hours late"
_PARTICIPANT = re.compile(r"\D{2,}(?P<number>\d+)")
_WORDS_IN_BRACKETS = re.compile(r".+[(（]\D+[)）]")  # "Last modified (grade)", in any language.


def position(table: Table, column: tuple[str, ...]) -> int | None:
    wanted = [heading.casefold() for heading in column]
    for at, heading in enumerate(table[0] if table else []):
        if heading.casefold() in wanted:
            return at
    return None


def is_worksheet(table: Table) -> bool:
    """Whether it has the three columns without which Moodle refuses it."""
    has_grades = None not in (position(table, GRADE), position(table, _LAST_MODIFIED))
    return has_grades and position(table, _IDENTIFIER) == 0


def looks_like_a_worksheet(table: Table) -> bool:
    """Whether it has a worksheet's shape, whatever its language."""
    if len(table) < 2:
        return False
    headings, *rows = table
    dates = [heading for heading in headings if _WORDS_IN_BRACKETS.fullmatch(heading)]
    first_words = {heading[:3] for heading in dates}
    has_two_like_dates = len(first_words) < len(dates)
    return has_two_like_dates and all(_PARTICIPANT.fullmatch(row[0]) for row in rows)


def number_in(row: list[str]) -> str:
    participant = _PARTICIPANT.fullmatch(row[0])
    return participant["number"] if participant else ""


def cell_in(row: list[str], table: Table, column: tuple[str, ...]) -> str:
    at = position(table, column)
    return row[at] if at is not None and at < len(row) else ""


def is_another_assignments(table: Table, senders: Iterable[Sender]) -> bool:
    """Whether it gives anyone a number other than the one in the name of their folder."""
    for sender in senders:
        if sender.system != MOODLE or not sender.id:
            continue
        numbers = [number_in(row) for row in _rows_that_name(sender, table, _NAME)]
        if numbers and sender.id not in numbers:
            return True
    return False


def rows_of(sender: Sender, table: Table) -> Table:
    """A group's members' rows, or else the participant's own."""
    members = _rows_that_name(sender, table, GROUP)
    return members or [row for row in table[1:] if sender.id and number_in(row) == sender.id]


def says_late(row: list[str], table: Table) -> bool:
    return LATE_STATUS.search(cell_in(row, table, _STATUS)) is not None


def _rows_that_name(sender: Sender, table: Table, column: tuple[str, ...]) -> Table:
    name = name_words(sender.name)
    return [row for row in table[1:] if name and name_words(cell_in(row, table, column)) == name]


def least_worksheet(numbers: list[str]) -> Table:
    """All that a Moodle in English needs, for a lecturer who gave us no worksheet."""
    headings = [_IDENTIFIER[0], GRADE[0], _LAST_MODIFIED[0]]
    return [headings, *([f"Participant {number}", "", "-"] for number in numbers)]
