"""How large a file may be. Sizes are checked early, before they can fill the memory."""

import re
from typing import NamedTuple
from zipfile import ZipFile

MOST_MEGABYTES = 50
MOST_ROWS = 300_000
MOST_CELLS = 2_000_000

# The place of a cell that has a value, as in <c r="AB12" t="n">.
_XLSX_CELL = re.compile(rb"""r=["'](?P<letters>[A-Z]{1,7})(?P<row>\d{1,10})["'][^<>/]{0,99}>""")
# <table:table …, <table:table-row … or <table:table-cell …
_ODS_TAG = re.compile(rb"<table:(?P<name>table|table-row|table-cell)(?=[\s>])[^<>]*")
_ODS_REPEATS = re.compile(rb'-repeated="(?P<times>\d{1,12})"')
_ALLOWANCE = 4  # A rectangle's size is an overestimate, so it may be this far over the limit.


class TooLargeError(ValueError):
    """A file has too many bytes, rows or cells."""


class _Extent(NamedTuple):
    rows: int
    columns: int


def check_size(file: str, *, size: int = 0, rows: int = 0, cells: int = 0) -> None:
    """Refuse a file with too many bytes, rows or cells."""
    if size > MOST_MEGABYTES * 10**6 or rows > MOST_ROWS or cells > MOST_CELLS:
        raise TooLargeError(
            f"{file}: this is over the limit of {MOST_MEGABYTES} MB unpacked, {MOST_ROWS:,} rows "
            f"or {MOST_CELLS:,} cells; save the part that you need in a file of its own"
        )


def unpacked_size(archive: ZipFile) -> int:
    return sum(part.file_size for part in archive.infolist())


def check_archive_size(file: str, archive: ZipFile) -> None:
    """Refuse an xlsx or ods file that would be too large once opened.

    The library fills in a sheet's whole rectangle, so one far-off cell could take all the memory.
    """
    check_size(file, size=unpacked_size(archive))
    cells = sum(_cells_in_rectangle(archive.read(name)) for name in archive.namelist())
    check_size(file, cells=cells // _ALLOWANCE)


def _cells_in_rectangle(xml: bytes) -> int:
    """The rows times the columns, up to the furthest value in one part of an archive."""
    xlsx = _xlsx_extent(xml)
    ods = _ods_extent(xml)
    return max(xlsx.rows, ods.rows) * max(xlsx.columns, ods.columns)


def _xlsx_extent(xml: bytes) -> _Extent:
    rows, columns = 0, 0
    for cell in _XLSX_CELL.finditer(xml):
        rows = max(rows, int(cell["row"]))
        columns = max(columns, _column_rounded_up(cell["letters"]))
    return _Extent(rows, columns)


def _column_rounded_up(letters: bytes) -> int:
    """About the number of a column, from its first letter: AA to AZ all count as 2 × 26."""
    place_in_alphabet = letters[0] - ord("A") + 1
    return (place_in_alphabet + 1) * 26 ** (len(letters) - 1)


def _ods_extent(xml: bytes) -> _Extent:
    """An ods file gives no places, so count along its rows and cells, each of which may repeat."""
    rows, columns = 0, 0
    row, column = 0, 0
    for tag in _ODS_TAG.finditer(xml):
        repeats = _ODS_REPEATS.search(tag[0])
        times = int(repeats["times"]) if repeats else 1
        if tag["name"] == b"table-cell":
            column += times
        elif tag["name"] == b"table-row":
            row += times
            column = 0
        else:  # A new sheet starts.
            row, column = 0, 0
        if b"value-type" in tag[0]:
            rows = max(rows, row)
            columns = max(columns, column)
    return _Extent(rows, columns)
