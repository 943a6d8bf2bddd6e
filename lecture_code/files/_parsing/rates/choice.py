"""Stage 1 of reading a life table ends here, with one complete choice or a `ChoiceError`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..sheets.sheet import Sheet
from ..tables.cells import first_column
from ..tables.columns import Column, columns_of
from ..tables.table import NamedColumns, Table
from ..words.units import unit_in
from .cells import select_cells, whose
from .columns import Candidates, choose_sheet, columns_headed, find_candidates
from .values import times_usual_rates


class Request(NamedTuple):
    """What the user has said. The fields are arguments of `read_life_table`."""

    sex: str | None
    year: str | None
    columns: NamedColumns
    kind: str | None
    per: float | None


class Values(NamedTuple):
    """One cell for each age, what kind of value they hold, and its unit."""

    cells: pd.DataFrame
    kind: str
    per: float


class Choice(NamedTuple):
    """The values to read, and any others in which the file says the same thing again."""

    values: Values
    checks: list[Values]


def only_choice(sheets: Sequence[Sheet], request: Request) -> Choice:
    """The one thing that a request can mean. Each step is settled by a name, if there is one."""
    tables = choose_sheet(sheets, request.columns, request.sex, request.year)
    columns = columns_of(tables)
    candidates = find_candidates(tables[0], columns, request.kind)
    cells = select_cells(candidates, request.sex, request.year)
    values = Values(cells, candidates.kind, _unit_of(cells, candidates.kind, request.per))

    # A column that the user names is trusted. Publishers turn mx into qx in different ways.
    if values.kind in request.columns or values.kind == "mx":
        return Choice(values, checks=[])
    others = [kind for kind in ("px", "lx") if kind != values.kind]
    checks = [_values_beside(cells, kind, columns, request) for kind in others]
    return Choice(values, [check for check in checks if check is not None])


def _values_beside(
    cells: pd.DataFrame, kind: str, columns: list[Column], request: Request
) -> Values | None:
    """A column of another kind that is for the same people as these cells, if there is one."""
    headed = columns_headed(kind, columns)
    if not headed:
        return None
    try:
        others = select_cells(Candidates(kind, headed), request.sex, request.year)
        per = _unit_of(others, kind, per=None)
    except ValueError:
        return None  # A column that is in doubt itself says nothing.
    return Values(others, kind, per) if whose(others) == whose(cells) else None


def _unit_of(cells: pd.DataFrame, kind: str, per: float | None) -> float:
    """The user's unit, or else the one in the heading, or else in a title."""
    if kind == "lx":
        return 1  # Only the ratios of survivors matter.
    if per is not None:
        return per
    table = first_column(cells).table
    values = cells["value"].set_axis(cells["x"]).dropna()
    units = {column.heading.per for column in cells["column"]}
    if len(units) > 1:
        raise table.doubt("the parts of the table have different units; give per")
    unit = units.pop()
    if unit == 100 and not table.sheet.shows_percentages and values.max() <= 1:
        raise table.doubt(
            f"the first value is stored as {values.iloc[0]:g}, which a spreadsheet may show as a "
            f"percentage. Pass per=1 if that means {values.iloc[0]:.3%}, and otherwise per=100"
        )
    if unit:
        return unit
    if kind == "px":
        return 1  # Their sizes cannot be compared with usual death rates.
    return _unit_in_titles(table, values)


def _unit_in_titles(table: Table, values: pd.Series[float]) -> float:
    """A title's unit may be about another column, so it counts only if the sizes bear it out."""
    units = {unit_in(" ".join(row)) or 1 for row in table.titles}
    if units <= {1}:
        return 1
    factor = times_usual_rates(values)
    return min({1, *units}, key=lambda unit: abs(np.log(factor / unit)))
