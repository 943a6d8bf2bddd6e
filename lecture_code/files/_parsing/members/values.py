"""Read the columns of a membership file. No message quotes a cell, since any might hold a name."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import date
from typing import Any

import pandas as pd

from ..sheets.sheet import ChoiceError, Sheet
from ..tables.table import Table
from ..words.dates import age_last_birthday, read_date_of_birth
from ..words.headings import sex_named
from .columns import Positions

_AGE_LIMIT = 130
_PENSION_LIMIT = 1e9
NO_PENSION = re.compile(r"|-|–|n/?a|none|nil", re.IGNORECASE)  # The first of these is a blank.
_DAY_AND_MONTH = r"^(?P<first>\d\d?)\W+(?P<second>\d\d?)\W"  # The 31 and the 01 of 31/01/1950.

# What each cell must be, in the words of the message that refuses it.
_MONEY = "an amount of 0 or more, whose decimal mark is clear"
_REQUIREMENTS = {
    "age": "a number of years",
    "date_of_birth": (
        "a past date in the same order as the others, with a year that is beyond doubt"
    ),
    "sex": "M for male or F for female (if the file has other codes, recode the whole column)",
    "pension": _MONEY,
    "spouse_pension": _MONEY,
}


def read_ages(table: Table, positions: Positions) -> pd.Series[int]:
    def read_age(text: str) -> float:
        return _number_below(_AGE_LIMIT, text, table.sheet)

    return _read_column(table, positions, "age", read_age).astype(int)


def read_ages_from_births(
    table: Table, positions: Positions, as_at: date | str | None, dayfirst: bool | None
) -> pd.Series[int]:
    today = _valuation_date(as_at)
    if dayfirst is None:
        dayfirst = _days_come_first(table, positions["date_of_birth"])

    def read_age(text: str) -> int:
        born = read_date_of_birth(text, today, dayfirst)
        age = age_last_birthday(born, today)
        if not 0 <= age < _AGE_LIMIT:
            raise ValueError("out of range")
        return age

    return _read_column(table, positions, "date_of_birth", read_age).astype(int)


def read_sexes(table: Table, positions: Positions) -> pd.Series[str]:
    def read_sex(text: str) -> str:
        sex = sex_named(text)
        if sex not in ("female", "male"):
            raise ValueError("not one person's sex")
        return sex

    return _read_column(table, positions, "sex", read_sex)


def read_pensions(table: Table, positions: Positions) -> pd.Series[float]:
    def read_pension(text: str) -> float:
        return _number_below(_PENSION_LIMIT, text, table.sheet)

    return _read_column(table, positions, "pension", read_pension)


def read_spouse_pensions(table: Table, positions: Positions) -> pd.Series[float]:
    """These are 0 where a cell is blank, or where the file has no such column."""
    if "spouse_pension" not in positions:
        return pd.Series(0.0, index=table.body.index)

    def read_pension(text: str) -> float:
        if NO_PENSION.fullmatch(text):
            return 0.0
        return _number_below(_PENSION_LIMIT, text, table.sheet)

    return _read_column(table, positions, "spouse_pension", read_pension)


def _read_column(
    table: Table, positions: Positions, role: str, read_cell: Callable[[str], object]
) -> pd.Series[Any]:
    """Read every cell, and name the first line at which `read_cell` raises a ValueError."""
    texts = table.body[positions[role]]
    value_of_text = {}
    for text in texts.unique():  # Many members share a sex or a date, which is read only once.
        try:
            value_of_text[text] = read_cell(text)
        except ValueError:
            value_of_text[text] = None
    values = texts.map(value_of_text)

    bad_lines = texts.index[values.isna()]
    if bad_lines.empty:
        return values
    cause = f"the {role} must be {_REQUIREMENTS[role]}"
    advice = "Mend this row, or delete it if it is no member's"
    if len(bad_lines) > 1:
        advice += f" ({len(bad_lines)} such rows)"
    raise table.sheet.error(f"{cause}. {advice}", bad_lines[0])


def _number_below(limit: float, text: str, sheet: Sheet) -> float:
    value = sheet.number(text)
    if "%" in text or not 0 <= value < limit:
        raise ValueError("missing, out of range, or a percentage")
    return value


def _valuation_date(as_at: date | str | None) -> date:
    day_without_time = str(as_at)[: len("2025-12-31")]
    try:
        return date.fromisoformat(day_without_time)
    except ValueError:
        cause = "dates of birth need a valuation date, as in as_at='2025-12-31'"
        raise ChoiceError(cause) from None


def _days_come_first(table: Table, position: int) -> bool:
    """A number above 12 must be a day. Go by the place in which most of those are."""
    numbers = table.body[position].str.extract(_DAY_AND_MONTH).dropna().astype(int)
    days_in_first_place = (numbers["first"] > 12).sum()
    days_in_second_place = (numbers["second"] > 12).sum()
    order_matters = (numbers["first"] != numbers["second"]).any()
    if order_matters and days_in_first_place == 0 and days_in_second_place == 0:
        raise table.sheet.doubt(
            "the day and the month could be either way round; pass dayfirst=True or dayfirst=False"
        )
    return bool(days_in_first_place >= days_in_second_place)
