"""Calls that might read a life table, with those that keep most to the user's own first."""

from collections.abc import Iterator
from itertools import product

from ..asking import Arguments
from ..survey import Holding, keys_of, labels, wanted_or_each
from ..tables.columns import Column
from ..words.ages_and_years import read_year
from ..words.headings import KINDS, sex_named
from .choice import Request
from .columns import starts_from_a_power_of_ten
from .values import SEVERAL_YEARS

# None is whatever the file says. Per 100,000, a column of deaths would pass for rates.
_UNITS = (None, 100, 1000)


def offers(holdings: list[Holding], request: Request) -> Iterator[Arguments]:
    """Each sheet's first column comes before any sheet's second, so that every sheet is offered."""
    entries = [
        (_rank(column, request), place, holding, column)
        for holding in holdings
        for place, column in enumerate(holding.columns)
        if not _is_select(column) and not SEVERAL_YEARS.search(column.heading_text)
    ]
    entries.sort(key=lambda entry: entry[:2])
    named = [entry for entry in entries if _is_named(entry[-1], request)]
    for _, _, holding, column in named or entries:
        yield from _offers_of_column(holding, column, request)


def _offers_of_column(holding: Holding, column: Column, request: Request) -> Iterator[Arguments]:
    alike = [other for other in holding.columns if other.heading_text == column.heading_text]
    keys = keys_of(holding, column)
    sexes = wanted_or_each(labels(alike, keys, "sex"), request.sex)
    year = wanted_or_each(labels(alike, keys, "year"), request.year)[-1]
    for (kind, per), sex in product(_kinds_and_units(column, request), sexes):
        whose = {"sheet": holding.sheet.name or None, "sex": sex, "year": year}
        if column.age:  # The ages run across, so no one column has the rates.
            yield {**whose, "columns": keys, "kind": kind, "per": per}
            continue
        # A heading may stand over both halves of a table, and a position over only one.
        for name in dict.fromkeys([column.heading_text or column.name, column.name]):
            yield {**whose, "columns": {**keys, kind: name}, "per": per}


def _is_named(column: Column, request: Request) -> bool:
    return any(request.columns.get(kind) in (column.name, column.position) for kind in KINDS)


def _is_select(column: Column) -> bool:
    """Such as q[x]+1, or a bare duration. No heading then says which age a rate is for."""
    text = column.heading_text
    is_duration = text.isdigit() and not column.age and not read_year(text)
    return "[x]" in text or is_duration


def _rank(column: Column, request: Request) -> tuple[bool, bool, bool, int]:
    is_for_the_sex = bool(column.sex) and column.sex == sex_named(request.sex or "")
    is_for_the_year = request.year in (column.heading.year, column.table.sheet.name)
    measure = column.heading.measure
    # A heading that names no kind comes after qx, and before mx and lx.
    order_of_kind = KINDS.index(measure if measure in KINDS else "px")
    # Survivors are often rounded, and give no rate for the last age.
    has_survivors = starts_from_a_power_of_ten(column)
    return not is_for_the_sex, not is_for_the_year, has_survivors, order_of_kind


def _kinds_and_units(column: Column, request: Request) -> Iterator[tuple[str, float | None]]:
    stated = column.heading.measure if column.heading.measure in KINDS else None
    likeliest = stated or request.kind or "qx"
    for per in dict.fromkeys([request.per, *_UNITS]):
        yield likeliest, per
    if _is_named(column, request):
        yield likeliest, 100_000
    if not stated:
        yield "px", None
        if starts_from_a_power_of_ten(column):  # Life expectancies fall with age too.
            yield "lx", None
