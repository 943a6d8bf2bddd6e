"""Which sheet has the members, which row has its headings, and which column has each role."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..sheets.sheet import ChoiceError, Row, Rows, Sheet
from ..tables.table import NamedColumns, Table, positions_of_name
from ..words.headings import label, role_of, sex_named

Positions = dict[str, int]  # The column of each role that the file has.

# Each pattern here is for a heading's `label`, which has only its lower-case letters and digits.
SPOUSE = "spouse|partner|depend|widow|surviv|revers|contingent"
# Pension, Annual pension, or Pension amount p.a. (GBP).
_AMOUNT = "(annual|yearly)?pension(amount)?(pa|perannum|peryear|annual)?(gbp|usd|eur)?"
# With one of these, a column is no amount: Pension number, or Spouse's date of birth.
_DETAIL = "name|birth|dob|sex|gender|age$|ref|number|id$|date|type|status"

_FEWEST_HEADINGS = 3  # An age, a sex and a pension.


class _Headings(NamedTuple):
    """How a role may be headed."""

    certain: str  # A whole heading that is beyond doubt.
    possible: str = ""  # A word with which another heading might hold the role,
    unless: str = ""  # unless it has one of these too.

    def is_certain(self, heading: str) -> bool:
        return bool(re.fullmatch(self.certain, label(heading)))

    def is_possible(self, heading: str) -> bool:
        if self.is_certain(heading):
            return True
        if not self.possible or re.search(self.unless, label(heading)):
            return False
        return bool(re.search(self.possible, label(heading)))


_HEADINGS = {
    "age": _Headings("age(lastbirthday|years)?"),
    "date_of_birth": _Headings("dateofbirth|birthdate|dob|born"),
    "sex": _Headings("sex|gender"),
    "pension": _Headings(
        f"(members?)?{_AMOUNT}", possible="pension|annuit|benefit", unless=f"{SPOUSE}|{_DETAIL}"
    ),
    "spouse_pension": _Headings(f"(annual)?spouses?{_AMOUNT}", possible=SPOUSE, unless=_DETAIL),
}
ROLES = tuple(_HEADINGS)
_NOTES = {
    "pension": ". It must hold yearly amounts of money",
    "spouse_pension": ". It must hold yearly amounts of money, or be None if there is none",
}


def find_member_table(sheets: Sequence[Sheet], named: NamedColumns) -> Table:
    """The table of the only sheet that has a heading for the sex, or of the only one in use."""
    tables = [table_of(sheet, named) for sheet in sheets if sheet.rows]
    likely = [table for table in tables if _named_headings_in(table.headings, named)]
    likely = likely or [table for table in tables if _has_heading_for_sex(table.headings)] or tables
    if len(likely) != 1:
        names = ", ".join(table.sheet.name for table in likely)
        raise ChoiceError(f"set sheet to the one that has the members; those in use are: {names}")
    return likely[0]


def may_be_headed(role: str, heading: str) -> bool:
    return _HEADINGS[role].is_possible(heading)


def find_positions(table: Table, roles: Sequence[str]) -> Positions:
    positions = {}
    for role in roles:
        position = _position_of(role, table)
        if position is not None:
            positions[role] = position
    return positions


def table_of(sheet: Sheet, named: NamedColumns) -> Table:
    """Every row under the header is a member. A row that might be one is never the header."""
    top = _rows_above_first_member(sheet, named)
    header_line = _line_of_header(top, named)
    blank_headings = [""] * max(map(len, sheet.rows.values()))
    headings = sheet.rows[header_line] if header_line else blank_headings
    return Table(
        sheet,
        header_line,
        headings,
        named,
        titles=[row for line, row in top.items() if line < header_line],
        rows={line: row for line, row in sheet.rows.items() if line > header_line},
    )


def _rows_above_first_member(sheet: Sheet, named: NamedColumns) -> Rows:
    """A row might be a member's if one of its cells is a sex, unless it is plainly the header."""
    top = {}
    for line, row in sheet.rows.items():
        has_a_sex = any(sex_named(cell) in ("female", "male") for cell in row)
        is_header = _has_heading_for_sex(row) or _named_headings_in(row, named) > 1
        if has_a_sex and not is_header:
            break
        top[line] = row
    return top


def _sure_lines(top: Rows, named: NamedColumns) -> list[int]:
    """The lines that have a heading for the sex, or that have the most of the user's headings."""
    most = max((_named_headings_in(row, named) for row in top.values()), default=0)
    if most > 0:
        return [line for line, row in top.items() if _named_headings_in(row, named) == most]
    return [line for line, row in top.items() if _has_heading_for_sex(row)]


def _line_of_header(top: Rows, named: NamedColumns) -> int:
    """The first sure line, or else the first in which no cell could be a member's, or else 0."""
    sure_lines = _sure_lines(top, named)
    if sure_lines:
        return sure_lines[0]
    for line, row in top.items():
        is_wide_enough = len(row) >= _FEWEST_HEADINGS and all(row[:_FEWEST_HEADINGS])
        if is_wide_enough and all(map(_could_be_a_heading, row)):
            return line
    return 0


def _could_be_a_heading(cell: str) -> bool:
    """It has no digit, or is words and then a year, as "Rente 2025" is."""
    return bool(re.fullmatch(r"\D*|\D{4,}(19|20)\d\d\D*|\D{3,}\d", cell))


def _named_headings_in(row: Row, named: NamedColumns) -> int:
    headings = [name for name in named.values() if isinstance(name, str)]
    return len([name for name in headings if positions_of_name(name, row)])


def _has_heading_for_sex(row: Row) -> bool:
    return any(role_of(cell) == "sex" for cell in row)


def _position_of(role: str, table: Table) -> int | None:
    """The column that the user names, or else the only possible one, if its heading is certain."""
    if role in table.named:
        positions = table.positions(role)
        if len(positions) > 1:
            raise table.doubt(f"the column of the {role} is there twice, so give its position")
        return positions[0]

    rule = _HEADINGS[role]
    taken = [table.headings[at] for other in table.named for at in table.positions(other)]
    free = [heading for heading in table.headings if heading not in taken]
    possible = [heading for heading in free if rule.is_possible(heading)]
    if not possible:
        return None
    if len(possible) > 1 or not rule.is_certain(possible[0]):
        raise table.doubt(f"we are not sure which column is the {role}{_NOTES.get(role, '')}")
    return table.headings.index(possible[0])
