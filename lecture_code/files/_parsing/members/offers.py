"""Calls that might read a membership file. They are built from headings, and show no cell."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from ..asking import Arguments
from ..sheets.sheet import Sheet
from ..tables.table import NamedColumns, Table
from ..words.headings import sex_named
from ..words.numerals import is_number
from .columns import may_be_headed, table_of

_ROWS_SAMPLED = 50
_LOOKS_LIKE: dict[str, Callable[[str], object]] = {
    "age": re.compile(r"([1-9]\d|1[01]\d)([.,]\d+)?").fullmatch,
    "date_of_birth": re.compile(r"\d{1,4}[-/. ]\w{1,9}[-/. ]\d{1,4}([ T][\d:.]+)?").fullmatch,
    "sex": sex_named,
    "pension": is_number,
    "spouse_pension": lambda cell: not cell or is_number(cell),
}


class Holding(NamedTuple):
    """A sheet's name, and for each role the columns whose cells look right for it."""

    sheet: str
    candidates: dict[str, list[str | int]]


def survey(sheets: Sequence[Sheet], named: NamedColumns) -> list[Holding]:
    """Every sheet that has sexes and amounts."""
    holdings = []
    for sheet in sheets:
        with suppress(ValueError):
            table = table_of(sheet, named)
            candidates = {role: _candidates(table, role) for role in _LOOKS_LIKE}
            if candidates["sex"] and candidates["pension"]:
                holdings.append(Holding(sheet.name, candidates))
    return holdings


def describe(holding: Holding) -> str:
    parts = [
        f"{role} could be {' or '.join(map(repr, names))}"
        for role, names in holding.candidates.items()
        if names
    ]
    place = f"sheet {holding.sheet!r}: " if holding.sheet else ""
    return place + "; ".join(parts)


def offers(holdings: list[Holding], given: Arguments) -> Iterator[Arguments]:
    for sheet, candidates in holdings:
        has_births = candidates["date_of_birth"] and (given["as_at"] or not candidates["age"])
        as_at = given["as_at"] or (date.today() if has_births else None)
        roles = ["date_of_birth" if has_births else "age", "sex", "pension", "spouse_pension"]
        offer = {
            "sheet": sheet or None,
            "as_at": as_at and str(as_at),
            "columns": _column_for_each(roles, candidates, given["columns"]),
        }
        yield offer | {"dayfirst": given["dayfirst"]}
        yield offer | {"dayfirst": True}


def _column_for_each(
    roles: list[str], candidates: dict[str, list[str | int]], named: NamedColumns
) -> dict[str, str | int | None]:
    """The one that the user named if it looks right, and otherwise the first that is free."""
    columns: dict[str, str | int | None] = {}
    for role in roles:
        free = [name for name in candidates[role] if name not in columns.values()]
        if role == "spouse_pension":
            free = [name for name in free if may_be_headed(role, str(name))]
        columns[role] = named[role] if named.get(role) in free else next(iter(free), None)
    return columns


def _candidates(table: Table, role: str) -> list[str | int]:
    """The columns whose cells look like a role's, with any whose heading suggests it first."""
    sample = table.body.head(_ROWS_SAMPLED)
    fitting = [at for at in range(len(table.headings)) if all(map(_LOOKS_LIKE[role], sample[at]))]
    fitting = [position for position in fitting if any(sample[position])]
    if role != "age":  # Ages are numbers too.
        fitting = [at for at in fitting if not may_be_headed("age", table.headings[at])]
    fitting.sort(key=lambda position: not may_be_headed(role, table.headings[position]))
    return [_name_of(position, table) for position in fitting]


def _name_of(position: int, table: Table) -> str | int:
    heading = table.headings[position]
    return heading if heading and table.headings.count(heading) == 1 else position
