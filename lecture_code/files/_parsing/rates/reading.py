"""Stage 2 of reading a life table: turn one complete choice into a table, and guess nothing."""

from __future__ import annotations

import warnings

import pandas as pd

from ....mortality.life_table import LifeTable
from ..sheets.sheet import Sheet
from ..tables.cells import first_column
from ..words.headings import sex_named
from ..words.titles import read_hmd_title
from .cells import whose
from .choice import Choice, Request, Values
from .values import check_plausible, cross_check, read_rates


def read_choice(choice: Choice, request: Request) -> LifeTable:
    """The request serves only to label the table."""
    cells, kind, per = choice.values
    table = first_column(cells).table
    rates = read_rates(cells, kind, per)
    for check in choice.checks:
        other_rates = _rates_if_sound(check)
        if other_rates is not None:
            rates = cross_check(table, rates, kind, other_rates, check.kind)
    check_plausible(table.sheet, rates, kind)
    return LifeTable(
        first_age=rates.index[0],
        rates=rates["q"].to_numpy(),
        source=_source(table.sheet, request.sex, request.year),
        origin=_origin(cells, kind, per, request.sex, request.year),
    )


def _rates_if_sound(check: Values) -> pd.DataFrame | None:
    """A column that has a fault of its own says nothing about another."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return read_rates(*check)
    except ValueError:
        return None


def _source(sheet: Sheet, sex: str | None, year: str | None) -> str:
    """A short name for the table, such as "ons.xlsx, 2018-2020, female"."""
    if sex:
        sex = sex_named(sex) or sex
    parts = [part for part in (sheet.file, sheet.name, year, sex) if part]
    return ", ".join(dict.fromkeys(parts))  # A sheet's name may be the year or the sex.


def _origin(
    cells: pd.DataFrame, kind: str, per: float, sex: str | None, year: str | None
) -> tuple[tuple[str, str], ...]:
    """The facts that a table prints about itself, each with its name."""
    column = first_column(cells)
    stated = whose(cells)
    hmd = read_hmd_title(column.table.title)
    name_of_year = "year of birth" if hmd and hmd.is_cohort else "year"
    facts = {
        "file": column.table.sheet.file,
        "sheet": column.table.sheet.name,
        "column": f"{column.name!r}, read as {kind}",
        "unit": f"per {per:,g}",
        "sex": stated.sex or _unconfirmed(sex),
        name_of_year: stated.year or _unconfirmed(year),
    }
    return tuple((name, fact) for name, fact in facts.items() if fact)


def _unconfirmed(asked_for: str | None) -> str:
    return f"{asked_for}, as you asked" if asked_for else "not stated"
