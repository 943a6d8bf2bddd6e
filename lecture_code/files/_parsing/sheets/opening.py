"""Open whatever the user gave: a text file, a workbook or a DataFrame."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

import pandas as pd

from ...._checks import instance
from ..words.ages_and_years import read_year
from .limits import check_size
from .sheet import Row, Rows, Sheet, numbered_rows, trimmed
from .text import read_text, split_rows, split_words
from .workbooks import is_workbook, read_workbook

Source = str | PathLike[str] | pd.DataFrame

_SHARE_OF_PASTED_ROWS = 0.8


def read_sheets(source: Source) -> list[Sheet]:
    """Read text or a DataFrame as one sheet, and a workbook as several."""
    instance("path", source, str | PathLike | pd.DataFrame, "a file's path or a pandas DataFrame")
    if isinstance(source, pd.DataFrame):
        return [_sheet_of_cells("the DataFrame", _frame_rows(source))]
    sheets = _read_file(Path(source))
    if not sheets:
        raise ValueError(f"{Path(source).name:.60}: the workbook has no sheets")
    return sheets


def sheets_named(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    """The one with this name, in any letter case, or all of them if the name is None."""
    chosen = [sheet for sheet in sheets if name is None or sheet.name.lower() == str(name).lower()]
    if not chosen:
        names = ", ".join(sheet.name for sheet in sheets)
        advice = f"set sheet to one of {names}" if names else "this is not a workbook"
        raise ValueError(f"{sheets[0].file:.60}: there is no sheet {name!r:.40}; {advice}")
    return chosen


def _read_file(path: Path) -> list[Sheet]:
    file = path.name
    check_size(file, size=path.stat().st_size)
    content = path.read_bytes()
    if not is_workbook(content):
        return [read_text(file, content)]
    sheets = []
    for page in read_workbook(file, content):
        lines = ([_as_text(value) for value in row] for row in page.values)
        sheets.append(_sheet_of_cells(file, lines, page.name, page.shows_percentages))
    return sheets


def _frame_rows(frame: pd.DataFrame) -> Iterable[Row]:
    # A plain count of the rows is no part of the table, unless the rest is a matrix of years.
    index_is_named = any(frame.index.names)
    keep_index = index_is_named or all(read_year(str(name)) for name in frame.columns)
    return split_rows(frame.to_csv(index=keep_index, float_format=_as_text), ",")


def _as_text(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    if value % 1 == 0:
        return f"{value:.0f}"
    return f"{value:.16e}"  # An exponent stops 1.234 from being taken for over a thousand.


def _sheet_of_cells(
    file: str, lines: Iterable[Row], name: str = "", shows_percentages: bool = True
) -> Sheet:
    """A sheet from a workbook or a DataFrame, whose cells needed no separator."""
    rows = numbered_rows(file, map(trimmed, lines))
    if not _is_pasted_text(rows):
        return Sheet(file, rows, name=name, shows_percentages=shows_percentages)
    texts = (" ".join(rows.get(line, [])) for line in range(1, max(rows) + 1))
    return Sheet(file, numbered_rows(file, map(split_words, texts)), separator=" ", name=name)


def _is_pasted_text(rows: Rows) -> bool:
    """Text that is pasted into a spreadsheet lands in the first column, a line to a cell."""
    first_column_only = [row for row in rows.values() if not any(row[1:])]
    return len(first_column_only) > _SHARE_OF_PASTED_ROWS * len(rows)
