"""Read a life table as statistical offices publish it, or as a person types it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from .._checks import Array
from .headings import is_age, sex_mentioned, sex_named
from .life_table import LifeTable
from .sheets import FilePath, Row, Sheet, is_number, label, read_sheets

_KINDS = ("qx", "px", "mx", "lx")  # In order of preference.
_UNITS = {r"per[\s_]*100[,. ]?000": 1e5, r"‰|per[\s_]*(mille|1[,. ]?000)|^1,?000": 1e3}
_UNITS[r"%|per[\s_]*cent(age)?|pct"] = 1e2
_Choice = TypeVar("_Choice")


class _Column(NamedTuple):
    """A column of values, with the column of ages that it belongs to."""

    position: int
    age_position: int
    kind: str
    per: float
    sex: str | None


def read_life_table(
    path: FilePath, sex: str | None = None, year: int | str | None = None, sheet: str | None = None
) -> LifeTable:
    r"""Read death probabilities :math:`q_x` from a text file or an xlsx workbook.

    The file needs a column of ages and one of ``qx``, ``px`` (:math:`q = 1 - p`), ``mx``
    (:math:`q = 1 - e^{-m}`) or ``lx`` (:math:`q_x = 1 - l_{x+1}/l_x`), preferred in that order.
    Where it holds several sexes, years or sheets, choose one; the error lists them.

    >>> from pathlib import Path
    >>> _ = Path("table.csv").write_text("Age;qx (%)\n64;0,9\n65;1,0")
    >>> lc.read_life_table("table.csv")[65]
    0.01
    """
    file = Path(path).name
    tables = {page.name: (page, found) for page in read_sheets(path) if (found := _headers(page))}
    if len(tables) > 1:  # A sheet that explains the headings is not a table.
        tables = {name: table for name, table in tables.items() if _has_numbers(table[0])}
    if not tables:
        raise ValueError(f"{file}: found no header with 'age' and one of qx, px, mx or lx")
    if sheet is None and year is not None and str(year) in tables:
        sheet, year = str(year), None
    wanted_sex = sex and (sex_named(sex) or sex)
    if sheet is None and wanted_sex:
        sheet = next((name for name in tables if sex_named(name) == wanted_sex), None)
    page, headers = _choose(file, "sheet", sheet, tables)
    by_sex = _choose(file, "year", year, _split_tables(page, headers))
    column, rows = _choose(file, "sex", wanted_sex, by_sex)
    ages, values = _values(page, column, rows)
    source = ", ".join(str(part) for part in (file, page.name, year, wanted_sex) if part)
    return LifeTable(ages[0], _death_probabilities(column.kind, values), source)


def _choose(file: str, what: str, wanted: object, choices: Mapping[str | None, _Choice]) -> _Choice:
    if wanted is None and len(choices) == 1:
        return next(iter(choices.values()))
    if list(choices) == [None]:
        raise ValueError(f"{file}: the table names no {what}; leave out {what}={wanted!r}")
    for name, choice in choices.items():
        if wanted is not None and str(name).lower() == str(wanted).lower():
            return choice
    trouble = "there are several to choose from" if wanted is None else f"{wanted!r} is not there"
    raise ValueError(f"{file}: {trouble}; set {what} to one of {', '.join(map(str, choices))}")


def _has_numbers(page: Sheet) -> bool:
    return any(sum(map(is_number, row.cells)) > 1 for row in page.rows)


def _headers(page: Sheet) -> list[Row]:
    headers = []
    for row in page.rows:
        if label(row.cells[0]) == "scalingfactor" and row.cell(1) not in ("0", ""):
            raise page.error(row, "scaled rates are not supported; divide them out first")
        if label(row.cells[0]) == "rowcolumn" and is_number(row.cell(2)):
            raise page.error(
                row, "this is a select table (a column for each duration); "
                "save the ultimate rates alone, with the headings age and qx",
            )  # fmt: skip
        if any(map(is_age, row.cells)) and _columns(row, []):
            headers.append(row)
    return headers


def _columns(header: Row, above: list[Row]) -> list[_Column]:
    """The best column for each sex. A sex is sought in the heading, over it, then in the title."""
    starts = [position for position, cell in enumerate(header.cells) if is_age(cell)]
    if label(header.cell(starts[0])) == "rowcolumn":
        header = Row(header.line, ["qx" if is_number(cell) else cell for cell in header.cells])
    titles = [row for row in reversed(above) if not any(map(is_number, row.cells[1:]))]
    columns = []
    for position, heading in enumerate(header.cells):
        kind, per = _kind_and_unit(heading)
        if kind in _KINDS:
            start = max((start for start in starts if start < position), default=starts[0])
            over = [cell for row in titles for cell in reversed(row.cells[: position + 1])]
            sex = next(filter(None, map(sex_mentioned, [heading, *over])), None)
            columns.append(_Column(position, start, kind, per, sex))
    best = min((column.kind for column in columns), key=_KINDS.index, default=None)
    return [column for column in columns if column.kind == best]


def _kind_and_unit(heading: str) -> tuple[str, float]:
    text = heading.lower()
    unit, per = next(((u, per) for u, per in _UNITS.items() if re.search(u, text)), ("^$", 1.0))
    words = re.findall(r"[^\W_]+", re.sub(unit, " ", text))
    kind = "".join(w for w in words if w != "in" and not sex_mentioned(w))
    return kind, 1.0 if kind == "lx" else per


def _split_tables(
    page: Sheet, headers: list[Row]
) -> dict[str | None, dict[str | None, tuple[_Column, list[Row]]]]:
    """Sort the rows of a sheet by year and sex."""
    tables: dict[str | None, dict[str | None, tuple[_Column, list[Row]]]] = {}
    for header, after in zip(headers, [*headers[1:], None], strict=True):
        # Tables may be stacked, each under its own title.
        block = replace(page, rows=[row for row in page.rows if not after or row.line < after.line])
        above = [row for row in page.rows if row.line < header.line]
        for column in _columns(header, above):
            for row in block.body(header, column.age_position):
                year, sex = _year_and_sex(page, header, row, column.sex)
                owner, rows = tables.setdefault(year, {}).setdefault(sex, (column, []))
                if owner != column:
                    raise page.error(header, f"several {column.kind} columns; label them by sex")
                rows.append(row)
    return tables


def _year_and_sex(
    page: Sheet, header: Row, row: Row, sex: str | None
) -> tuple[str | None, str | None]:
    """A mistyped year or sex must stop the reading, or its row would drop out unnoticed."""
    cells = {label(heading): row.cell(position) for position, heading in enumerate(header.cells)}
    year, named = cells.get("year", cells.get("period")), cells.get("sex", cells.get("gender"))
    if year is not None and not re.fullmatch(r"\d{4}[-–/]\d{2,4}", year):
        year = str(page.whole(row, year, "year"))
    if named is not None and not (sex := sex_named(named)):
        raise page.error(row, f"the sex {named!r:.40} is not male, female or total")
    return year, sex


def _values(page: Sheet, column: _Column, rows: list[Row]) -> tuple[list[int], Array]:
    entries = sorted(_entries(page, column, rows), key=lambda entry: entry[0])
    while entries and np.isnan(entries[-1][1]):
        entries.pop()  # One sex's column may end sooner than the other's.
    if len(entries) < (2 if column.kind == "lx" else 1):
        raise page.error(rows[0], f"too few values of {column.kind} to make a table")
    limit = {"qx": 1, "px": 1, "mx": 10, "lx": np.inf}[column.kind]
    for age, value, row in entries:
        if np.isnan(value):
            raise page.error(row, f"a gap: {column.kind} is missing at age {age}")
        if not 0 <= value <= limit or (column.kind == "mx" and value > 1 and age < 95):
            raise page.error(
                row, f"{column.kind} = {value:g} at age {age} is out of range; "
                "if the column holds percentages, put % in its heading",
            )  # fmt: skip
    for (age, value, _), (next_age, next_value, row) in pairwise(entries):
        if next_age == age:
            raise page.error(row, f"duplicate age {age}")
        if next_age > age + 1:
            raise page.error(row, f"a gap or grouped ages: age {next_age} follows age {age}")
        if column.kind == "lx" and next_value > value:
            raise page.error(row, f"lx rises from age {age} to age {next_age}")
    return [age for age, _, _ in entries], np.array([value for _, value, _ in entries])


def _entries(page: Sheet, column: _Column, rows: list[Row]) -> Iterator[tuple[int, float, Row]]:
    for row in rows:
        age, text = row.cell(column.age_position), row.cell(column.position)
        if age or text:
            per = 1 if text.endswith("%") else column.per
            yield page.whole(row, age, "age"), page.number(row, column.position) / per, row


def _death_probabilities(kind: str, values: Array) -> Array:
    if kind == "lx":
        alive = values[:-1] > 0
        return 1 - values[1:][alive] / values[:-1][alive]
    return {"qx": values, "px": 1 - values, "mx": -np.expm1(-values)}[kind]
