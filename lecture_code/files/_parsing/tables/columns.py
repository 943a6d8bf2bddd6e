"""What each column of a table holds, from its heading and the titles over it."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from ..words.ages_and_years import read_age, without_r_prefix
from ..words.headings import KINDS, Heading, read_heading
from ..words.numerals import is_number
from ..words.titles import sexes_mentioned, without_needless_total
from .table import Table

KEYS = ("age", "year", "sex")  # Together they say whose a value is.

_MOST_COLUMNS = 1000
_ROWS_SAMPLED = 20
_FRACTION = re.compile(r"0[.,]\d+")  # 0.003


@dataclass(eq=False)  # Two columns are the same only if they are one object.
class Column:
    """A column of values, with what its heading and the titles above it say."""

    table: Table
    position: int
    heading: Heading
    age: str = ""  # Its heading, where the ages run across.
    own_sex: str = ""  # From the headings.
    title_sex: str = ""  # From the titles, or the sheet's name.

    @property
    def sex(self) -> str:
        return self.own_sex or self.title_sex

    @property
    def heading_text(self) -> str:
        return self.table.headings[self.position]

    @property
    def name(self) -> str | int:
        """What the user can call it: its heading if no other has that, or else its position."""
        text = self.heading_text
        if text and self.table.headings.count(text) == 1:
            return text
        return self.position

    @property
    def is_bare(self) -> bool:
        """Whether the heading leaves out what the values are, as "Men", "2020" and "Value" do."""
        if self.heading.measure:
            return False
        if self.heading.unknown_words:
            return self.heading.unknown_words == "value"
        return bool(self.age or self.heading.year or self.own_sex)


def columns_of(tables: Sequence[Table]) -> list[Column]:
    """Every column that may have values, and is not an age, a year or a sex."""
    found = []
    for table in tables:
        columns = _columns_of_values(table)
        _set_sexes_from_qy(columns)
        _set_sexes_from_titles(table, columns)
        found += columns
    return found


def columns_named(role: str, columns: Sequence[Column], table: Table) -> list[Column]:
    """The columns to which the user gave this role. `table` is the first in their sheet."""
    named = [column for column in columns if column.position in column.table.positions(role)]
    if not named:
        name = table.named[role]
        raise table.doubt(f"the column {name!r} cannot hold the {role}")
    return named


def several_columns_error(columns: Sequence[Column], role: str) -> ValueError:
    cause = f"there may be several {role} columns"
    if len(set(columns)) == 1:
        cause = f"the heading {columns[0].heading_text!r} has words that we do not know"
    return columns[0].table.doubt(cause)


def _columns_of_values(table: Table) -> list[Column]:
    ages_run_down = bool(table.positions("age"))
    step = 1 + len(table.rows) // _ROWS_SAMPLED
    sample = table.body.to_numpy()[::step]
    _warn_if_header_is_data(table)
    _check_ages_are_not_row_numbers(table)
    keys = {position for role in KEYS for position in table.positions(role)}
    named = {position for role in table.named for position in table.positions(role)}

    columns = []
    for position in range(min(len(table.headings), _MOST_COLUMNS)):
        column = _column(table, position, ages_run_down)
        if position in keys or not (ages_run_down or column.age):
            continue
        is_announced = column.heading.measure or column.is_bare or position in named
        if is_announced or any(map(is_number, sample[:, position])):
            columns.append(column)
    return columns


def _column(table: Table, position: int, ages_run_down: bool) -> Column:
    text = table.headings[position]
    heading = read_heading(text)
    column = Column(table, position, heading, own_sex=heading.sex)
    if not ages_run_down and read_age(without_r_prefix(text)):
        column.age = without_r_prefix(text)
        column.heading = heading._replace(unknown_words="")  # Those words were the age.
    return column


def _warn_if_header_is_data(table: Table) -> None:
    """A first row whose age is in words, such as "Infant, 0.003", looks like a header."""
    header = table.sheet.rows.get(table.line, [])
    if any(map(_FRACTION.fullmatch, header)):
        cause = "this row was taken for the headings. If it holds data, write its age as a number"
        table.sheet.warn(cause, table.line)


def _check_ages_are_not_row_numbers(table: Table) -> None:
    """R numbers the rows from 1, under a blank or an X. Either heading may also mean the ages."""
    header = table.sheet.rows.get(table.line)
    if not header or header[0] not in ("", "X"):
        return
    if "age" in table.named or table.positions("age") != [0]:
        return
    first_rows = table.body.head(2)
    if list(first_rows[0]) != ["1", "2"]:
        return
    cause = "the first column may number the rows. Name the ages, as in columns={'age': ...}"
    if header[0] == "":
        table.sheet.warn(cause, table.line)
    elif any(all(map(read_age, first_rows[other])) for other in first_rows.columns[1:]):
        raise table.doubt(cause)


def _set_sexes_from_qy(columns: list[Column]) -> None:
    """qy is the women's. Beside it, and only then, qx is the men's."""
    if not any(column.heading.sex_is_shown_by_y for column in columns):
        return
    for column in columns:
        if column.heading.sex_is_shown_by_y:
            column.own_sex = "female"
        elif column.heading.measure in KINDS and not column.own_sex:
            column.own_sex = "male"


def _set_sexes_from_titles(table: Table, columns: list[Column]) -> None:
    """Give each column the sex of its block, if all that is written over the block agrees."""
    starts = _starts_of_later_blocks(table, columns)
    sexes_by_block = _sexes_over_blocks(table, starts)
    for column in columns:
        sexes = sexes_by_block[_block_at(column.position, starts)]
        if len(sexes) == 1:
            (column.title_sex,) = sexes


def _starts_of_later_blocks(table: Table, columns: list[Column]) -> list[int]:
    """Blocks side by side each start with their ages, or else with the same first heading."""
    age_positions = table.positions("age")
    if len(age_positions) > 1:
        return age_positions[1:]
    return [
        column.position for column in columns[1:] if column.heading_text == columns[0].heading_text
    ]


def _block_at(position: int, starts: list[int]) -> int:
    """The block, counted from 0, in which a position lies."""
    return bisect_right(starts, position)


def _sexes_over_blocks(table: Table, starts: list[int]) -> list[set[str]]:
    """The sexes written over each block. If no block has its own, all have the table's."""
    by_block: list[set[str]] = [set() for _ in range(len(starts) + 1)]
    whole_table = sexes_mentioned(table.sheet.name)
    cells_line_up = not table.sheet.is_split_at_spaces
    for row in table.titles:
        positions = [position for position, cell in enumerate(row) if sexes_mentioned(cell)]
        # A title in the first cell alone is about the whole table.
        labels_blocks = starts and cells_line_up and any(position > 0 for position in positions)
        if labels_blocks:
            for position in positions:
                by_block[_block_at(position, starts)] |= sexes_mentioned(row[position])
            continue
        # A sentence about both sexes says nothing, but a cell for each leaves the sex in doubt.
        sexes = sexes_mentioned(" ".join(row))
        if len(sexes) == 1 or (cells_line_up and len(positions) > 1):
            whole_table |= sexes
    if any(by_block):
        return by_block
    return [without_needless_total(whole_table) for _ in by_block]
