"""List whatever each sheet might hold, whether or not we understand its headings."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from .sheets.sheet import Sheet
from .tables.cells import cells_of, choices_in
from .tables.columns import KEYS, Column, columns_of
from .tables.finding import find_tables, tables_under_any_heading
from .tables.table import NamedColumns, Table
from .words.ages_and_years import read_age, read_year
from .words.headings import sex_named
from .words.numerals import is_number

_AGE_SHOWN = "65"
_MOST_COLUMNS_LISTED = 150
_MOST_LABELS_LISTED = 3
_MOST_SEXES = 3


class Holding(NamedTuple):
    """A sheet, and its columns of values. `keys` names their ages, if no heading does."""

    sheet: Sheet
    keys: NamedColumns
    columns: list[Column]


def survey(
    sheets: Sequence[Sheet], named: NamedColumns, could_be_meant: Callable[[Column], bool]
) -> list[Holding]:
    """Every sheet that has numbers beside ages, in a column that could be meant."""
    keys = {role: name for role, name in named.items() if role in KEYS}
    holdings = []
    for sheet in sheets:
        holding = _holding_by_headings(sheet, keys) or _holding_by_shape(sheet)
        if holding:
            columns = [column for column in holding.columns if could_be_meant(column)]
            holdings.append(holding._replace(columns=columns))
    return [holding for holding in holdings if holding.columns]


def describe(holding: Holding) -> str:
    """Such as "sheet 'Men': 'qx' (0.011 at 65), 'lx' (88000 at 65); year 2019 or 2020"."""
    first_of_each = {column.position: column for column in reversed(holding.columns)}
    columns = [first_of_each[position] for position in sorted(first_of_each)]
    shown = [f"{column.name!r} ({_sample(column)})" for column in columns[:_MOST_COLUMNS_LISTED]]
    if len(columns) > _MOST_COLUMNS_LISTED:
        shown.append("…")
    parts = [", ".join(shown)]
    like_the_first = [other for other in holding.columns if other.position == columns[0].position]
    for role in ("sex", "year"):
        choices = labels(like_the_first, keys_of(holding, columns[0]), role)
        if len(choices) > _MOST_LABELS_LISTED:
            parts.append(f"{role} from {min(choices)} to {max(choices)}")
        elif len(choices) > 1:
            parts.append(f"{role} {' or '.join(choices)}")
    place = f"sheet {holding.sheet.name!r}: " if holding.sheet.name else ""
    return place + "; ".join(parts)


def keys_of(holding: Holding, column: Column) -> NamedColumns:
    """The columns that must be named, to say whose the values in this one are."""
    return {**_columns_that_split(column.table), **holding.keys}


def labels(columns: list[Column], keys: NamedColumns, role: str) -> list[str]:
    """The sexes or the years of some columns, once `keys` have been named."""
    renamed = [replace(column, table=replace(column.table, named=keys)) for column in columns]
    try:
        return choices_in(cells_of(renamed), role)
    except ValueError:
        return []


def wanted_or_each(choices: list[str], wanted: str | None) -> Sequence[str | None]:
    """The user's own if the file has it, and otherwise each of the file's.

    If the file gives none, the user's is dropped. It would label a column that we only guessed.
    """
    if wanted and (wanted.lower() in choices or sex_named(wanted) in choices):
        return [wanted]
    return choices or [None]


def _holding_by_headings(sheet: Sheet, keys: NamedColumns) -> Holding | None:
    with suppress(ValueError):  # Then its shape may still tell.
        tables = find_tables(sheet, keys)
        if tables:
            splitters = _columns_that_split(tables[0]).values()
            columns = [column for column in columns_of(tables) if column.name not in splitters]
            return Holding(sheet, keys, list(filter(_has_values, columns)))
    return None


def _holding_by_shape(sheet: Sheet) -> Holding | None:
    """Ages go up in ones. So do the numbers of rows, which are the likelier to start from 1."""
    found = []
    for tables in tables_under_any_heading(sheet):
        with suppress(ValueError):
            ages = _ages_in(tables[0])
            if _go_up_in_ones(list(dict.fromkeys(ages))):
                found.append((ages[0] == 1, tables[0]))
    if not found:
        return None
    _, table = min(found, key=lambda entry: entry[0])

    # A heading is tried first, since it may stand over both halves of a table.
    position = table.positions("age")[0]
    heading = table.headings[position]
    by_heading = _holding_by_headings(sheet, {"age": heading}) if heading else None
    return by_heading or _holding_by_headings(sheet, {"age": position})


def _ages_in(table: Table) -> list[int]:
    ages = map(read_age, table.body[table.positions("age")[0]])
    return [age.years for age in ages if age]


def _go_up_in_ones(ages: list[int]) -> bool:
    return len(ages) > 1 and all(later == earlier + 1 for earlier, later in pairwise(ages))


def _has_values(column: Column) -> bool:
    """Whether it has numbers other than years, and does not just number the rows."""
    if column.heading.measure:
        return True
    cells = column.table.body[column.position]
    numbers_the_rows = list(cells) == [str(number) for number in range(1, len(cells) + 1)]
    return not numbers_the_rows and any(is_number(cell) and not read_year(cell) for cell in cells)


def _sample(column: Column) -> str:
    """A column's value at 65, or else its first."""
    cells = cells_of([column])
    cells = cells[cells["text"] != ""]
    at_65 = cells[cells["age"] == _AGE_SHOWN]
    for cell in pd.concat([at_65, cells]).itertuples():
        with suppress(ValueError):
            return f"{column.table.sheet.number(str(cell.text)):g} at {cell.age}"
    return "no number"


def _columns_that_split(table: Table) -> NamedColumns:
    """Where ages repeat, a column with few values may be the year or the sex, in any language."""
    ages = table.positions("age")
    if not ages or table.body[ages[0]].is_unique:
        return {}
    known = [position for role in ("age", "year", "sex") for position in table.positions(role)]
    found: dict[str, str | int] = {}
    for position in range(len(table.headings)):
        values = table.body[position].unique()
        if position not in known and 1 < len(values) <= len(table.rows) / 2:
            role = "year" if all(map(read_year, values)) else "sex"
            if not table.positions(role) and (role == "year" or len(values) <= _MOST_SEXES):
                found.setdefault(role, table.headings[position] or position)
    return found
