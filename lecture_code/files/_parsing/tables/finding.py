"""Find the tables in a sheet, by sorting its rows into headers, data and text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ..sheets.sheet import Row, Sheet
from ..words.ages_and_years import read_age, read_year, without_r_prefix
from ..words.headings import role_of
from ..words.numerals import is_number
from .table import NamedColumns, Table, padded, positions_of_name

_MOST_TITLE_ROWS = 40
_MOST_SPACES_IN_A_LABEL = 3  # A cell with more is a sentence.
# How a row that is not data may start: "Total", "All ages", "# Provisional" or "Base year:".
_NOTE = re.compile(r"(total|sum|all\b|source|note|#)|.*:", re.IGNORECASE)

# How far to look for a column of ages, when there is no header and we want to say why.
_ROWS_SEARCHED = 200
_COLUMNS_SEARCHED = 30


class _Header(NamedTuple):
    line: int
    cells: Row
    label_column: int  # The position of the rows' ages, or else of their years.


def tables_by_sheet(sheets: Sequence[Sheet], named: NamedColumns) -> dict[str, list[Table]]:
    """The tables of each sheet that has any. It is an error if none has."""
    found = {}
    for sheet in sheets:
        tables = find_tables(sheet, named)
        if tables:
            found[sheet.name] = tables
    if not found:
        raise _no_table_error(sheets, named)
    return found


def find_tables(sheet: Sheet, named: NamedColumns) -> list[Table]:
    finder = _TableFinder(sheet, named)
    for line, row in sheet.rows.items():
        finder.take(line, row)
    return finder.tables


class _TableFinder:
    """Takes a sheet's rows from the top. Text among data starts another table, as its title."""

    def __init__(self, sheet: Sheet, named: NamedColumns) -> None:
        self.sheet = sheet
        self.named = named
        self.tables: list[Table] = []
        self.header: _Header | None = None  # The latest.
        self.text: list[Row] = []  # The rows of text since the last row of data.
        self.last_line_of_text = 1
        self.follows_data = False

    def take(self, line: int, row: Row) -> None:
        # Nearly every row is one more age, and this saves putting it through the tests below.
        if self.follows_data and self.header and read_age(_cell(row, self.header.label_column)):
            self.tables[-1].rows[line] = row
            return

        self.follows_data = False
        header = self._as_header(line, row)
        if header:
            self._take_header(header)
            return
        if self.header is None:
            self.header = self._header_implied_by(row)
        if self.header is None or _is_text(row, self.header.label_column, self.sheet):
            self.text.append(row)
            self.last_line_of_text = line
        else:
            self._take_data(line, row, self.header)

    def _as_header(self, line: int, row: Row) -> _Header | None:
        ages_may_be_columns = self.header is None and "age" not in self.named
        if ages_may_be_columns and _is_corner_then_ages(row, self.named.get("year")):
            return _Header(line, [row[0] or "year", *row[1:]], label_column=0)
        label_column = _label_column_if_header(row, self.named.get("age"))
        return None if label_column is None else _Header(line, row, label_column)

    def _header_implied_by(self, row: Row) -> _Header | None:
        """If the user gave the ages' position, whatever is above the first data is the header."""
        position = self.named.get("age")
        if not (isinstance(position, int) and _has_age_and_number(row, position)):
            return None
        above = self.text[-1] if self.text else []
        return _Header(self.last_line_of_text, padded(above, len(row)), label_column=position)

    def _take_header(self, header: _Header) -> None:
        if self.header and not self._has_data(self.header):
            self.text.append(self.header.cells)  # That one was a sentence that mentions an age.
        self.header = header

    def _take_data(self, line: int, row: Row, header: _Header) -> None:
        if self.text or not self._has_data(header):
            self._start_table(header)
        self.tables[-1].rows[line] = row
        self.follows_data = True

    def _has_data(self, header: _Header) -> bool:
        return bool(self.tables) and self.tables[-1].line == header.line

    def _start_table(self, header: _Header) -> None:
        titles = self.text[-_MOST_TITLE_ROWS:]
        if not titles and self.tables:
            # A header that is printed again on each page stays under the first page's title.
            titles = self.tables[-1].titles
        headings = [
            "age" if position == header.label_column and not cell else cell
            for position, cell in enumerate(header.cells)
        ]
        self.tables.append(Table(self.sheet, header.line, headings, self.named, titles))
        self.text = []


def _label_column_if_header(row: Row, age_column: str | int | None) -> int | None:
    """If the row is a header, the position of its ages, or else of its years.

    `age_column` is the heading or the position that the user gave for the ages, if any.
    """
    if _is_only_numerals(row):
        return None
    if isinstance(age_column, str):
        positions = positions_of_name(age_column, row)
        return positions[0] if positions else None

    roles = [role_of(cell) for cell in row]
    if "age" in roles:
        if _only_seems_to_head_ages(row):
            return None
        return roles.index("age") if age_column is None else age_column
    if age_column is not None:
        return None
    if "year" in roles:
        ages_across = [cell for cell in row if read_age(without_r_prefix(cell))]
        return roles.index("year") if len(ages_across) > 1 else None
    return _corner_before_years(row)


def _is_only_numerals(row: Row) -> bool:
    return all(row) and not "".join(row).strip("0123456789.,+- ")


def _only_seems_to_head_ages(row: Row) -> bool:
    """An x among numbers marks a missing value, and "Axis: Age" or "Age" alone is a note."""
    x_among_numbers = "x" in row and any(map(_is_number_but_not_year, row))
    is_note = len(_filled(row)) == 1 or row[0].endswith(":")
    return x_among_numbers or is_note


def _corner_before_years(row: Row) -> int | None:
    """The position of the blank corner in a matrix's header, such as ["", "2019", "2020"]."""
    positions = [position for position, cell in enumerate(row) if read_year(cell)]
    if not positions or positions[0] == 0:
        return None
    corner = positions[0] - 1
    all_differ = len({row[position] for position in positions}) == len(positions)
    other_cells = len(_filled(row)) - len(positions)
    if all_differ and other_cells <= 1 and not row[corner] and not is_number(row[0]):
        return corner
    return None


def _is_corner_then_ages(row: Row, year_column: str | int | None) -> bool:
    """Whether consecutive ages follow a blank corner, or follow the user's column of years."""
    corner = row[0]
    # The user may name the column by its position, 0, or by its heading.
    user_chose_this_column = year_column in (0, corner) and not read_year(corner)
    if corner and not user_chose_this_column:
        return False
    ages = []
    for cell in row[1:]:
        age = read_age(without_r_prefix(cell))
        if age is None:
            return False
        ages.append(age.years)
    return len(ages) > 1 and ages == list(range(ages[0], ages[0] + len(ages)))


def _has_age_and_number(row: Row, position: int) -> bool:
    has_age = read_age(_cell(row, position)) is not None
    return has_age and any(map(is_number, _other_cells(row, position)))


def _is_text(row: Row, label_column: int, sheet: Sheet) -> bool:
    """Whether a row is a title, a note or a total, and not data with a mistyped age."""
    label = _cell(row, label_column)
    if read_age(label):
        return _is_numbered_footnote(row, label_column)
    filled = _filled(row)
    values = [cell for cell in filled if _is_number_but_not_year(cell)]
    if not values:
        return True
    if sheet.is_split_at_spaces and len(values) < len(filled) / 2:
        return True  # A sentence with a number in it.
    opening = label if label and not is_number(label) else filled[0]
    return bool(_NOTE.match(opening))


def _is_numbered_footnote(row: Row, label_column: int) -> bool:
    """Such as ["1", "These are for three years together"], whose number could pass for an age."""
    others = _other_cells(row, label_column)
    has_sentence = any(cell.count(" ") > _MOST_SPACES_IN_A_LABEL for cell in others)
    return has_sentence and not any(map(is_number, others))


def _is_number_but_not_year(cell: str) -> bool:
    return is_number(cell) and not read_year(cell)


def _cell(row: Row, position: int) -> str:
    return row[position] if 0 <= position < len(row) else ""


def _other_cells(row: Row, position: int) -> Row:
    return row[:position] + row[position + 1 :]


def _filled(row: Row) -> Row:
    return [cell for cell in row if cell]


def _no_table_error(sheets: Sequence[Sheet], named: NamedColumns) -> ValueError:
    """Point to what stands where a header should be."""
    for sheet in sheets:
        tables = next(tables_under_any_heading(sheet), None)
        if tables:
            line = tables[0].line
            header = Table(sheet, line, headings=sheet.rows.get(line, []))
            return header.doubt(f"found no header with {named.get('age', 'age')!r}")
    return ValueError(f"{sheets[0].file}: found no rows of data, with an age in a cell of its own")


def tables_under_any_heading(sheet: Sheet) -> Iterator[list[Table]]:
    """Try each column as the ages, whatever its heading, in the first rows of a sheet."""
    top = replace(sheet, rows=dict(islice(sheet.rows.items(), _ROWS_SEARCHED)))
    for position in range(_COLUMNS_SEARCHED):
        tables = find_tables(top, {"age": position})
        if tables:
            yield tables
