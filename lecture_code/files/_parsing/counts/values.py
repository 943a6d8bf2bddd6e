"""From columns of deaths or exposures to a count for every age and year."""

import pandas as pd

from ..sheets.sheet import Sheet
from ..tables.cells import EVERY, cells_of, choose, read_values, refuse_any
from ..tables.columns import Column
from ..words.headings import sex_named
from ..words.units import IN_THOUSANDS

_LARGEST_COUNT = 1e15
_MOST_SHARE_OF_FRACTIONS = 0.8  # HMD shares deaths out among ages, so a few are below 1.


def read_counts(columns: list[Column], role: str, sex: str) -> pd.DataFrame:
    """The cells for one sex, with their values. `role` is "deaths" or "exposure"."""
    cells = choose(cells_of(columns), "year", EVERY)
    table = columns[0].table
    _refuse_thousands(columns[0])
    cells = _choose_sex(cells, columns[0], role, sex)
    if not cells["year"].str.isdecimal().all():
        raise table.doubt("found no single years")
    cells = read_values(cells.astype({"year": int}), role, keys=["x", "year"])
    _check_counts(table.sheet, cells, role)
    _refuse_gaps(table.sheet, cells)
    return cells


def _refuse_thousands(column: Column) -> None:
    unit = IN_THOUSANDS.search(f"{column.table.title} {column.heading_text}".lower())
    if unit:
        advice = "multiply the counts out, and delete that word"
        raise column.table.sheet.error(f"the file says {unit[0].strip()!r}; {advice}")


def _choose_sex(cells: pd.DataFrame, column: Column, role: str, sex: str) -> pd.DataFrame:
    table = column.table
    if table.positions("sex"):
        return choose(cells, "sex", sex)  # It may be one of the file's own codes.
    if not sex_named(sex):
        raise ValueError(f"sex must be one of 'total', 'female', 'male'; got {sex!r}")
    # A file for one population needs no sex, so the default stands whatever its title says.
    is_one_population = role in table.named or not column.own_sex
    if is_one_population and sex == "total":
        return choose(cells, "sex", None)
    return choose(cells, "sex", sex)


def _check_counts(sheet: Sheet, cells: pd.DataFrame, role: str) -> None:
    values = cells["value"]
    out_of_range = (values < 0) | (values > _LARGEST_COUNT)
    refuse_any(cells[out_of_range], "{role} of {value:g} at age {x} are out of range", role=role)
    share_of_fractions = (values[values > 0] < 1).mean()
    if cells.empty or (role == "deaths" and share_of_fractions > _MOST_SHARE_OF_FRACTIONS):
        raise sheet.error("these look like death rates, not counts of deaths")


def _refuse_gaps(sheet: Sheet, cells: pd.DataFrame) -> None:
    ages = range(cells["x"].min(), cells["x"].max() + 1)
    years = range(cells["year"].min(), cells["year"].max() + 1)
    whole_grid = pd.MultiIndex.from_product([ages, years])
    missing = whole_grid.difference(pd.MultiIndex.from_frame(cells[["x", "year"]]))
    if not missing.empty:
        age, year = missing[0]
        raise sheet.error(f"a gap or grouped ages: no entry for age {age} in {year}")
