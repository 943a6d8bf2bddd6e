"""Narrow a life table's candidate columns to one cell for each age, if there is no doubt."""

from typing import NamedTuple

import pandas as pd

from ..tables.cells import cells_of, choose, read_values
from ..tables.columns import Column, several_columns_error
from ..tables.table import Table
from ..words.titles import mentions_year
from .columns import Candidates


class Whose(NamedTuple):
    """The sex and the year that a file gives for some cells. Either is "" if it gives none."""

    sex: str
    year: str


def select_cells(candidates: Candidates, sex: str | None, year: str | None) -> pd.DataFrame:
    """The cells for one sex and one year, with their values, in order of age."""
    kind, columns = candidates
    cells = choose(cells_of(columns), "year", year)
    table = columns[0].table
    is_named = kind in table.named  # If so, the user vouches for whose the values are.

    if year and not cells["year"].any():
        cells = _cells_titled_with(year, cells, columns, is_named)
    cells = choose(cells, "sex", sex)
    cells = read_values(cells, kind, keys=["x"])

    if cells.empty and year:
        raise _not_stated_error(table, year)
    if not cells.empty and not is_named:
        if sex and not cells["sex"].any():
            raise _not_stated_error(table, sex)
        _refuse_doubtful_columns(list(cells["column"].unique()), candidates)
    if cells["value"].isna().all():
        raise table.doubt(f"the column of {kind} has no values")
    _warn_if_rows_follow_a_cohort(table, cells)
    return cells


def whose(cells: pd.DataFrame) -> Whose:
    # Each selected cell has the one label or "", which sorts first.
    return Whose(sex=cells["sex"].max(), year=cells["year"].max())


def _cells_titled_with(
    year: str, cells: pd.DataFrame, columns: list[Column], is_named: bool
) -> pd.DataFrame:
    """No cell or heading gives a year, so look for it in the titles and in the sheet's name."""
    titled = [
        column
        for column in columns
        if mentions_year(f"{column.table.sheet.name} {column.table.title}", year)
    ]
    if is_named and not titled:
        return cells
    return cells[cells["column"].isin(titled)]


def _not_stated_error(table: Table, wanted: str) -> ValueError:
    return table.doubt(f"nothing that we can read says that this is for {wanted!r}")


def _refuse_doubtful_columns(chosen: list[Column], candidates: Candidates) -> None:
    """A heading with words that we do not know, as "qx smoker" has, is for the user to confirm."""
    kind, columns = candidates
    if any(column.heading.measure == kind for column in columns):
        is_certain = all(
            column.heading.measure == kind and not column.heading.unknown_words for column in chosen
        )
    else:
        is_certain = len(columns) == 1 or all(column.is_bare for column in chosen)
    if not is_certain:
        raise several_columns_error(chosen, kind)


def _warn_if_rows_follow_a_cohort(table: Table, cells: pd.DataFrame) -> None:
    """Where the age and the year rise together, choosing a year leaves only one row."""
    one_of_many = len(cells) == 1 and len(table.rows) > 1
    if one_of_many and table.positions("year") and table.positions("age"):
        cause = "that year has only one age. If the rows follow a cohort, delete the years"
        table.sheet.warn(cause)
