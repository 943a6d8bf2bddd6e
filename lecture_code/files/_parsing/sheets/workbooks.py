"""Read the values in an xlsx, xls or ods workbook."""

import io
import re
from typing import Any, NamedTuple
from zipfile import ZipFile

from python_calamine import CalamineWorkbook

from .limits import TooLargeError, check_archive_size, check_size, unpacked_size

_ZIP_SIGNATURE = b"PK"  # Both xlsx and ods are zip archives.
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"

# Cells' formats take a second, slower library. So they are read only from a small workbook, and
# only if a sheet speaks of percentages near its top.
_MOST_BYTES_FOR_FORMATS = 5_000_000
_ROWS_AT_TOP = 40
_PERCENT = re.compile(r"%|per ?cent|pct", re.IGNORECASE)
_LITERAL_TEXT = re.compile(r'".*?"|\\.')  # The formats 0.0"%" and 0.0\% only print the sign.


class Page(NamedTuple):
    """One sheet of a workbook, before its values are turned into text."""

    name: str
    values: list[list[Any]]
    shows_percentages: bool  # Whether 1% can be told from 0.01.


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_SIGNATURE, _XLS_SIGNATURE))


def read_workbook(file: str, content: bytes) -> list[Page]:
    try:
        return _read_pages(file, content)
    except (KeyboardInterrupt, TooLargeError):
        raise
    except BaseException:  # A panic in the library's Rust code is not an Exception.
        raise ValueError(f"{file}: not a readable xlsx, xls or ods; save it again") from None


def _read_pages(file: str, content: bytes) -> list[Page]:
    can_read_formats = False
    if content.startswith(_ZIP_SIGNATURE):
        archive = ZipFile(io.BytesIO(content))
        check_archive_size(file, archive)
        is_xlsx = "xl/styles.xml" in archive.namelist()
        can_read_formats = is_xlsx and unpacked_size(archive) < _MOST_BYTES_FOR_FORMATS

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    pages = []
    cells_so_far = 0
    for name in book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        cells_so_far += (last_row + 1) * (last_column + 1)
        check_size(file, rows=last_row + 1, cells=cells_so_far)
        values = sheet.to_python(skip_empty_area=False)
        if can_read_formats and _PERCENT.search(str(values[:_ROWS_AT_TOP])):
            _write_out_percentages(content, name, values)
        pages.append(Page(name, values, shows_percentages=can_read_formats))
    return pages


def _write_out_percentages(content: bytes, name: str, values: list[list[Any]]) -> None:
    """Write 1% for a cell that shows it, so that a heading's % does not divide it again."""
    import openpyxl  # Slow to import, and seldom needed.

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    formatted_rows = book[name].iter_rows(min_row=1, min_col=1)
    for row, cells in zip(values, formatted_rows, strict=False):
        for position, cell in enumerate(cells[: len(row)]):
            value = row[position]
            if isinstance(value, float) and "%" in _LITERAL_TEXT.sub("", cell.number_format):
                row[position] = f"{100 * value:.15e}%"
