"""Turn a text file or a workbook into rows of cells, however it was saved."""

import codecs
import csv
import io
import re
import zipfile
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

FilePath = str | PathLike[str]
SIZE_LIMIT = 50_000_000
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,]*(?<!,)(e[-+]?\d+)?%?", re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_NOTE = re.compile(r"^(total|sum|source|note|#)|:", re.IGNORECASE)
_MISSING = {"", ".", "..", "-", "–", "na", "n/a", "#n/a", "nan", "null"}


class Row(NamedTuple):
    """A row that is not blank, and its line number in the file."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """The rows of a text file, or of one sheet of a workbook."""

    file: str
    name: str | None
    rows: list[Row]
    separator: str | None = None

    def error(self, row: Row | None, cause: str) -> ValueError:
        """Build an error that says where the trouble is."""
        place = [self.file, self.name and f"sheet {self.name!r}", row and f"line {row.line}"]
        return ValueError(f"{', '.join(filter(None, place))}: {cause}")

    def body(self, header: Row, key: int) -> list[Row]:
        """Return the rows under a header, less repeated headers and the notes at the foot."""
        rows = [r for r in self.rows if r.line > header.line and r.cells != header.cells]
        while rows and _is_note(rows[-1], key):
            rows.pop()
        if not rows:
            raise self.error(header, "there are no rows of data under the header")
        for row in rows:
            if len(row.cells) > len(header.cells) and is_number(row.cells[len(header.cells)]):
                raise self.error(row, "more values than headings; is a decimal comma unquoted?")
            if self.separator == " " and len(row.cells) < len(header.cells):
                raise self.error(row, "fewer values than headings; a value is missing")
        return rows

    def whole(self, row: Row, text: str, what: str) -> int:
        """Read an age or a year; the open age `110+` counts as 110."""
        if match := re.fullmatch(r"(\d{1,4})(?:[.,]0+)?\s*(?:\+|and over)?", text):
            return int(match[1])
        if re.fullmatch(r"\d+\s*(-|–|to)\s*\d+", text):
            raise self.error(row, f"{what}s are grouped ({text}); single {what}s are needed")
        raise self.error(row, f"the {what} {text!r:.40} is not a whole number")

    def number(self, row: Row, column: int) -> float:
        """Read one cell: NaN if it is marked as missing, a fraction if it ends in %."""
        text = _squeeze(row.cell(column))
        if text.lower() in _MISSING:
            return float("nan")
        digits = text.removesuffix("%")
        try:
            mark = _decimal_mark(digits) or self._usual_mark
            if not mark and _GROUPED.fullmatch(digits):
                raise ValueError("could hold thousands or decimals; remove thousands separators")
            grouping = "." if mark == "," else ","
            shape = rf"[-+]?(\d*|\d{{1,3}}([{grouping}]\d{{3}})+)([{mark or '.'}]\d*)?(e[-+]?\d+)?"
            if not (is_number(digits) and re.fullmatch(shape, digits, re.IGNORECASE)):
                raise ValueError("is not a number")
            value = float(digits.replace(grouping, "").replace(",", "."))
        except ValueError as cause:
            raise self.error(row, f"{row.cell(column)!r:.40} {cause}") from None
        return value / 100 if text.endswith("%") else value

    @cached_property
    def _usual_mark(self) -> str | None:
        """The decimal mark that settles cells such as 1,234, if the file shows one."""
        cells = (_squeeze(cell).removesuffix("%") for row in self.rows for cell in row.cells)
        marks = {_decimal_mark(cell) for cell in cells if is_number(cell)} - {None}
        if len(marks) == 1:
            return marks.pop()
        return "." if not marks and self.separator in (",", None) else None


def label(text: str) -> str:
    """Reduce a heading to its lower-case letters and digits: `q(x)` becomes `qx`."""
    return re.sub(r"[\W_]+", "", text.lower())


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(_squeeze(text)))


def _is_note(row: Row, key: int) -> bool:
    """Whether a last row is a footnote or a total, and not data with a mistyped age."""
    if re.fullmatch(r"[\d\s.,+-]+(and over)?", row.cell(key)):
        return False
    return not any(map(is_number, row.cells)) or bool(_NOTE.search(row.cells[0]))


def read_sheets(path: FilePath) -> list[Sheet]:
    """Read a delimited text file as one sheet, or an xlsx workbook as several."""
    file = Path(path)
    _check_size(file, file.stat().st_size)
    content = file.read_bytes()
    if content.startswith(b"PK"):
        return _workbook(file)
    if content.startswith((b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b")):
        raise ValueError(f"{file.name}: an .xls, PDF or gzip file; save it as .xlsx or CSV")
    text = _decode(content)
    if re.search(r"<(!doctype html|html|head|body|form)\b", text[:2000], re.IGNORECASE):
        raise ValueError(
            f"{file.name}: this is a saved web page, perhaps a login page; "
            "sign in and download the data file again"
        )
    if not text.strip():
        raise ValueError(f"{file.name}: the file is empty")
    lines = re.split(r"\r\n|\r|\n", text)
    try:
        separator = max(",;\t| ", key=lambda mark: _numeric_cells(lines[:300], mark))
        return [_sheet(file, None, _split(lines, separator), separator)]
    except csv.Error as cause:
        raise ValueError(f"{file.name}: this is not a readable table ({cause})") from None


def _check_size(file: Path, size: int) -> None:
    if size > SIZE_LIMIT:
        raise ValueError(
            f"{file.name}: {size / 1e6:.1f} MB unpacked is over "
            f"the limit of {SIZE_LIMIT // 10**6} MB"
        )


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32", errors="replace")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Code pages agree on digits and English headings, and nothing else is used.
        return content.decode("cp1252", errors="replace")


def _split(lines: list[str], separator: str) -> list[Row]:
    if separator == " ":
        return _tidy([(number, line.split()) for number, line in enumerate(lines, 1)])
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    return _tidy([(reader.line_num, cells) for cells in reader])


def _numeric_cells(lines: list[str], separator: str) -> int:
    """Score a separator by the rows that it cuts into two numbers or more."""
    return sum(sum(map(is_number, row.cells)) >= 2 for row in _split(lines, separator))


def _tidy(numbered: list[tuple[int, list[str]]]) -> list[Row]:
    rows = []
    for line, raw in numbered:
        cells = [cell.strip().strip("\ufeff\u200b\x1a") for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
    return rows


def _sheet(file: Path, name: str | None, rows: list[Row], separator: str | None) -> Sheet:
    # Text pasted into a spreadsheet lands in the first column.
    if sum(len(row.cells) == 1 for row in rows) > 0.8 * len(rows):
        rows, separator = [Row(row.line, " ".join(row.cells).split()) for row in rows], " "
    return Sheet(file.name, name, rows, separator)


def _workbook(file: Path) -> list[Sheet]:
    import openpyxl  # Slow to import, and only workbooks need it.

    content = io.BytesIO(file.read_bytes())
    unreadable = ValueError(f"{file.name}: not a readable xlsx workbook; unpack or save it again")
    try:
        _check_size(file, sum(part.file_size for part in zipfile.ZipFile(content).infolist()))
        sheets = []
        for page in openpyxl.load_workbook(content, read_only=True, data_only=True).worksheets:
            page.reset_dimensions()
            cells = [[_cell_text(cell) for cell in row] for row in page.iter_rows()]
            sheets.append(_sheet(file, page.title, _tidy(list(enumerate(cells, 1))), None))
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError):
        raise unreadable from None
    return sheets


def _cell_text(cell: Any) -> str:
    if not isinstance(cell.value, float | int) or isinstance(cell.value, bool):
        return "" if cell.value is None else str(cell.value)
    if "%" in cell.number_format:
        return f"{100 * cell.value:.15e}%"
    # An exponent stops 1.234 from being taken for a thousand.
    return f"{cell.value:.16e}" if _GROUPED.fullmatch(str(cell.value)) else str(cell.value)


def _squeeze(text: str) -> str:
    """Drop the spaces and apostrophes that group digits or precede a per cent sign."""
    return re.sub(r"(?<=\d)[\s'’](?=\d{3}\b|%)", "", text).replace("−", "-")


def _decimal_mark(digits: str) -> str | None:
    """The decimal mark that one number shows beyond doubt."""
    if grouped := _GROUPED.fullmatch(digits):
        return {",": ".", ".": ","}[grouped[1]] if grouped[2] else None
    marks = re.findall(r"[.,]", digits)
    return marks[-1] if marks else None
