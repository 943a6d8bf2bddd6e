"""Calls that might read a life table, with those that keep most to the user's own first."""

from collections.abc import Iterator

from ..asking import Arguments
from ..survey import Holding, keys_of, labels, wanted_or_first
from ..tables.columns import Column
from ..words.ages_and_years import read_year
from ..words.headings import KINDS, sex_named
from ..words.titles import sexes_mentioned
from .choice import Request
from .columns import starts_from_a_power_of_ten
from .values import SEVERAL_YEARS

# None is whatever the file says. With 100,000 too, counts of deaths would pass for rates.
_UNITS = (None, 100, 1000)


def offers(holdings: list[Holding], request: Request) -> Iterator[Arguments]:
    for holding in sorted(holdings, key=lambda other: not _is_asked_for(other, request)):
        for column in sorted(holding.columns, key=lambda other: _rank(other, request)):
            if not _is_select(column) and not SEVERAL_YEARS.search(column.heading_text):
                yield from _offers_of_column(holding, column, request)


def _offers_of_column(holding: Holding, column: Column, request: Request) -> Iterator[Arguments]:
    alike = [other for other in holding.columns if other.heading_text == column.heading_text]
    keys = keys_of(holding, column)
    whose = {
        "sheet": holding.sheet.name or None,
        "sex": wanted_or_first(labels(alike, keys, "sex"), request.sex),
        "year": wanted_or_first(labels(alike, keys, "year")[::-1], request.year),
    }
    for kind, per in _kinds_and_units(column, request):
        if column.age:  # The ages run across, so no one column has the rates.
            yield {**whose, "columns": keys, "kind": kind, "per": per}
            continue
        # A heading may stand over both halves of a table, and a position over only one.
        for name in dict.fromkeys([column.heading_text or column.name, column.name]):
            yield {**whose, "columns": {**keys, kind: name}, "per": per}


def _is_asked_for(holding: Holding, request: Request) -> bool:
    name = holding.sheet.name
    return name == request.year or sex_named(request.sex or "") in sexes_mentioned(name)


def _is_select(column: Column) -> bool:
    """Such as q[x]+1, or a bare duration. No heading then says which age a rate is for."""
    text = column.heading_text
    is_duration = text.isdigit() and not column.age and not read_year(text)
    return "[x]" in text or is_duration


def _rank(column: Column, request: Request) -> tuple[bool, bool, bool, int]:
    is_named = any(name in (column.name, column.position) for name in request.columns.values())
    is_for_the_sex = bool(column.sex) and column.sex == sex_named(request.sex or "")
    is_for_the_year = column.heading.year == request.year
    measure = column.heading.measure
    order_of_kind = KINDS.index(measure) if measure in KINDS else 1
    return not is_named, not is_for_the_sex, not is_for_the_year, order_of_kind


def _kinds_and_units(column: Column, request: Request) -> Iterator[tuple[str, float | None]]:
    stated = column.heading.measure if column.heading.measure in KINDS else None
    likeliest = stated or request.kind or "qx"
    for per in dict.fromkeys([request.per, *_UNITS]):
        yield likeliest, per
    if not stated:
        yield "px", None
        if starts_from_a_power_of_ten(column):  # Life expectancies fall with age too.
            yield "lx", None
