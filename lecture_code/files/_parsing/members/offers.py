"""Calls that might read a membership file. They are built from headings, and show no cell."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise, product
from typing import NamedTuple

import pandas as pd

from ..asking import Arguments
from ..sheets.sheet import Sheet
from ..tables.table import NamedColumns, Table
from ..words.headings import sex_named
from ..words.numerals import is_number
from .columns import may_be_headed, table_of
from .values import NO_PENSION

_ROWS_SAMPLED = 50
_LOWEST_MIDDLE_AGE = 50  # Below it, the dates may be those of retirement.
_LOOKS_LIKE: dict[str, Callable[[str], object]] = {
    "age": re.compile(r"([1-9]\d|1[01]\d)([.,]\d+)?").fullmatch,
    "date_of_birth": re.compile(r"\d{1,4}[-/. ]\w{1,9}[-/. ]\d{1,4}([ T][\d:.]+)?").fullmatch,
    "sex": sex_named,
    "pension": is_number,
    "spouse_pension": lambda cell: NO_PENSION.fullmatch(cell) or is_number(cell),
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
        options = [_options(role, candidates[role], given["columns"]) for role in roles]
        for names in product(*options):
            if len(set(names)) == len(names):
                columns = dict(zip(roles, names, strict=True))
                offer = {"sheet": sheet or None, "as_at": as_at and str(as_at), "columns": columns}
                yield offer | {"dayfirst": given["dayfirst"]}
                yield offer | {"dayfirst": True}


def summary(members: pd.DataFrame, offer: Arguments) -> str:
    """What an offer takes for the pensions, or "" if its ages cannot be pensioners'."""
    if members["age"].median() < _LOWEST_MIDDLE_AGE:
        return ""
    columns = offer["columns"]
    place = f" of sheet {offer['sheet']!r}" if offer["sheet"] else ""
    spouses = "no spouses'" if columns["spouse_pension"] is None else "spouses'"
    return f"pensions in {columns['pension']!r}{place}, with {spouses} pensions"


def _options(role: str, candidates: list[str | int], named: NamedColumns) -> list[str | int | None]:
    """The column that the user named if it looks right, and otherwise each candidate."""
    if named.get(role) in candidates:
        return [named[role]]
    if role == "spouse_pension":
        return [name for name in candidates if may_be_headed(role, str(name))] or [None]
    return list(candidates)


def _candidates(table: Table, role: str) -> list[str | int]:
    """The columns whose cells look like a role's, with any whose heading suggests it first."""
    sample = table.body.head(_ROWS_SAMPLED)
    fitting = [at for at in range(len(table.headings)) if all(map(_LOOKS_LIKE[role], sample[at]))]
    fitting = [position for position in fitting if any(table.body[position])]
    if role != "age":  # Ages are numbers too.
        fitting = [at for at in fitting if not may_be_headed("age", table.headings[at])]
    if role == "pension":  # Numbers that go up in ones are the members' own.
        fitting = [at for at in fitting if not _counts_the_rows(sample[at])]
    fitting.sort(key=lambda position: not may_be_headed(role, table.headings[position]))
    return [_name_of(position, table) for position in fitting]


def _counts_the_rows(cells: Iterable[str]) -> bool:
    numbers = [int(cell) if cell.isdecimal() else 0 for cell in cells]
    return len(numbers) > 1 and all(later == earlier + 1 for earlier, later in pairwise(numbers))


def _name_of(position: int, table: Table) -> str | int:
    heading = table.headings[position]
    return heading if heading and table.headings.count(heading) == 1 else position
