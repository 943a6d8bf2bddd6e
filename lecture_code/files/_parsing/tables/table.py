"""One table in a sheet, and the columns that the user names in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from ..sheets.limits import check_size
from ..sheets.sheet import ChoiceError, Row, Rows, Sheet
from ..words.headings import KINDS, label, role_of
from ..words.numerals import is_number

# The readers' argument `columns`: for each role, a heading or a position.
NamedColumns = Mapping[str, str | int]

_ROLES_THAT_MAY_REPEAT = ("age", *KINDS)  # As they do in a table that is printed in halves.


@dataclass(frozen=True)
class Table:
    """A row of headings, with the titles above it and the rows of data below."""

    sheet: Sheet
    line: int  # Of the headings.
    headings: Row
    named: NamedColumns = field(default_factory=dict)
    titles: list[Row] = field(default_factory=list)
    rows: Rows = field(default_factory=dict)

    @cached_property
    def title(self) -> str:
        """All the titles as one line, with single spaces."""
        text = " ".join(cell for row in self.titles for cell in row)
        return " ".join(text.split())

    @cached_property
    def body(self) -> pd.DataFrame:
        """The cells of data as text, with lines down and positions across."""
        width = len(self.headings)
        check_size(self.sheet.file, cells=width * len(self.rows))
        rows = [
            row if len(row) == width else self._fitted_to_headings(row, line)
            for line, row in self.rows.items()
        ]
        return pd.DataFrame(rows, index=list(self.rows), columns=range(width), dtype=object)

    def positions(self, role: str) -> list[int]:
        """Where the user says that a role is, or else where the headings do."""
        if role not in self.named:
            return self._positions_headed(role)
        name = self.named[role]
        positions = positions_of_name(name, self.headings)
        if not positions:
            raise self.doubt(f"the column {name!r} is not there")
        if len(positions) > 1 and role not in _ROLES_THAT_MAY_REPEAT:
            raise self.doubt(f"the column {name!r} is there twice, so give its position")
        return positions

    def doubt(self, cause: str) -> ChoiceError:
        """A doubt about this table's columns, which `asking.py` will turn into advice."""
        doubt = self.sheet.doubt(cause, self.line)
        doubt.headings = self.headings
        return doubt

    def _positions_headed(self, role: str) -> list[int]:
        """A heading counts for nothing where the user has given its column another role."""
        found = [at for at, heading in enumerate(self.headings) if role_of(heading) == role]
        taken = [
            at for name in self.named.values() for at in positions_of_name(name, self.headings)
        ]
        return [position for position in found if position not in taken]

    def _fitted_to_headings(self, row: Row, line: int) -> Row:
        """Cut a note off a long row, or pad a short one, unless its values may have slipped."""
        width = len(self.headings)
        if len(row) > width and is_number(row[width]):
            cause = "more values than headings; is a comma in a number unquoted?"
            raise self.sheet.error(cause, line)
        if len(row) < width and self.sheet.is_split_at_spaces:
            raise self.sheet.error("fewer values than headings; a value is missing", line)
        return padded(row, width)[:width]


def padded(row: Row, width: int) -> Row:
    """The row, with blank cells added if it is narrower than this."""
    return row + [""] * (width - len(row))


def checked_columns(columns: NamedColumns | None, roles: Sequence[str]) -> NamedColumns:
    """The user's argument `columns`, provided that it maps roles to headings or positions."""
    if columns is None:
        return {}
    is_valid = isinstance(columns, Mapping) and all(
        role in roles and type(name) in (str, int)  # isinstance would let True pass for 1.
        for role, name in columns.items()
    )
    if not is_valid:
        raise ValueError(
            f"columns must map some of {', '.join(roles)} to a heading, or to a position counted "
            f"from 0; got {columns!r:.80}"
        )
    return columns


def positions_of_name(name: str | int, headings: Row) -> list[int]:
    """The columns that a name may mean: a position, else the very heading, else one like it."""
    if isinstance(name, int) and 0 <= name < len(headings):
        return [name]
    text = str(name)  # A number such as 2020 may be a heading.
    exact = [position for position, heading in enumerate(headings) if heading == text]
    if exact:
        return exact
    return [
        position
        for position, heading in enumerate(headings)
        if heading and label(heading) == label(text)
    ]
