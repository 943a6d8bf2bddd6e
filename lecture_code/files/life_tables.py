"""Read a life table as statistical offices publish it, or as a person types it."""

from __future__ import annotations

import pandas as pd

from .._checks import instance, number, one_of
from ..mortality.life_table import LifeTable
from ._parsing.asking import Arguments, refusal, those_that_work
from ._parsing.rates.choice import Request, only_choice
from ._parsing.rates.columns import could_be_rates
from ._parsing.rates.offers import offers
from ._parsing.rates.reading import read_choice
from ._parsing.rates.values import summary_if_human
from ._parsing.sheets.opening import Source, read_sheets, sheets_named
from ._parsing.sheets.sheet import ChoiceError, Sheet
from ._parsing.survey import describe, survey
from ._parsing.tables.table import NamedColumns, checked_columns
from ._parsing.words.headings import KINDS


def read_life_table(
    path: Source,
    sex: str | None = None,
    year: int | str | None = None,
    sheet: str | None = None,
    *,
    columns: NamedColumns | None = None,
    kind: str | None = None,
    per: float | None = None,
) -> LifeTable:
    r"""Read one-year death probabilities :math:`q_x` from a file.

    It reads only what is beyond doubt, and otherwise lists the choices, with a call to copy. A
    file may hold any of four kinds of value. If it has several, the first of these is used:

    - "qx", death probabilities;
    - "px", survival probabilities, so that :math:`q_x = 1 - p_x`;
    - "mx", death rates, so that :math:`q_x = 1 - e^{-m_x}`;
    - "lx", survivors, so that :math:`q_x = 1 - l_{x+1}/l_x`.

    Args:
        path: A text, xlsx, xls, ods or XTbML file, or a pandas DataFrame.
        sex: "female", "male" or "total", or the file's own code for one. It is needed only if
            the file has several.
        year: A year such as 2016, or a period such as "2018-2020". It is needed only if the file
            has several.
        sheet: The name of a workbook's sheet, if several have tables.
        columns: Where things are, if the headings do not say. It maps "age", "sex", "year" and
            one of the four kinds to a heading, or to a position counted from 0. Those left out
            are found as usual.
        kind: Which of the four kinds to read, or which the values are if the file does not say.
        per: The unit of the values, such as 1000, or 100 for percentages. By default it is the
            unit that the file gives, or else 1.

    Returns:
        A ``LifeTable`` of probabilities for single ages. Print it to see which column, unit, sex
        and year were read.

    Raises:
        ValueError: If the file has a fault, or leaves a choice that the arguments do not settle.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("table.csv").write_text("Alter;Rate\n64;9,0\n65;10,0")
        >>> lc.read_life_table("table.csv", columns={"age": "Alter", "qx": "Rate"}, per=1000)[65]
        0.01
    """
    request = _request(sex, year, columns, kind, per)
    sheets = sheets_named(read_sheets(path), sheet)
    try:
        return _read(sheets, request)
    except ChoiceError as doubt:
        raise _refusal(doubt, path, sheets, request) from None


def _read(sheets: list[Sheet], request: Request) -> LifeTable:
    choice = only_choice(sheets, request)  # Stage 1: what is meant?
    return read_choice(choice, request)  # Stage 2: read just that.


def _refusal(doubt: ChoiceError, path: Source, sheets: list[Sheet], request: Request) -> ValueError:
    def outcome(offer: Arguments) -> str:
        asked = _request(
            offer["sex"], offer["year"], offer["columns"], offer.get("kind"), offer["per"]
        )
        table = _read(sheets_named(sheets, offer["sheet"]), asked)
        return summary_if_human(pd.Series(table.rates, index=table.ages))

    holdings = survey(sheets, request.columns, could_be_rates)
    working = those_that_work(offers(holdings, request), outcome, sheets)
    return refusal(doubt, list(map(describe, holdings)), "read_life_table", [path], working)


def _request(
    sex: str | None,
    year: int | str | None,
    columns: NamedColumns | None,
    kind: str | None,
    per: float | None,
) -> Request:
    """The user's arguments, checked."""
    named = checked_columns(columns, ("age", "sex", "year", *KINDS))
    one_of("kind", kind, (None, *KINDS))
    instance("sex", sex, str | int | None, "a word such as 'female'")
    return Request(
        sex=None if sex is None else str(sex),
        year=None if year is None else str(year),
        columns=named,
        kind=_kind_asked_for(kind, named),
        per=None if per is None else number("per", per, above=0),
    )


def _kind_asked_for(kind: str | None, named: NamedColumns) -> str | None:
    """The kind that the user gave, in `kind` or as a role in `columns`."""
    kinds = sorted(role for role in KINDS if role == kind or role in named)
    if len(kinds) > 1:
        raise ValueError(f"columns and kind must name one of {KINDS}; got {kinds}")
    return kinds[0] if kinds else None
