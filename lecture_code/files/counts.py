"""Read deaths and exposures: HMD files, matrices of ages by years, or one long table."""

from __future__ import annotations

from collections.abc import Sequence

from .._checks import instance
from ..mortality.data import MortalityData, Span
from ._parsing.asking import Arguments, refusal, those_that_work
from ._parsing.counts.columns import could_be_counts, find_count_columns, tables_of_only_sheet
from ._parsing.counts.offers import offers, summary
from ._parsing.counts.pairing import Counts, paired
from ._parsing.counts.values import read_counts
from ._parsing.sheets.opening import Source, read_sheets, sheets_named
from ._parsing.sheets.sheet import ChoiceError, Sheet
from ._parsing.survey import describe, survey
from ._parsing.tables.table import NamedColumns, Table, checked_columns


def read_mortality(
    deaths_path: Source,
    exposures_path: Source | None = None,
    sex: str = "total",
    ages: Span | None = None,
    years: Span | None = None,
    *,
    columns: NamedColumns | None = None,
    sheets: Sequence[str] | None = None,
) -> MortalityData:
    """Read deaths :math:`d_{x,h}` and exposures :math:`E_{x,h}`, from two files or from one.

    A file is a Human Mortality Database (HMD) 1x1 period file, a matrix of ages and years, or a
    long table. HMD's ``110+`` is read as 110. A lower open age, such as ``90+``, is left out with
    a warning. If a file leaves a choice, the refusal lists the choices, with a call to copy.

    Args:
        deaths_path: The numbers of deaths, as a text, xlsx, xls or ods file, or a pandas DataFrame.
        exposures_path: The exposures to risk in person-years, in any of the same forms. Leave it
            out if the first file has both.
        sex: "total", "female" or "male", or the file's own code for one. A file that holds only
            one population needs none.
        ages: The first and last ages to keep, such as (55, 100). By default, all of them.
        years: The first and last calendar years to keep. By default, all of them.
        columns: Where things are, if the headings do not say. It maps "age", "year", "sex",
            "deaths" or "exposure" to a heading, or to a position counted from 0. Those left out
            are found as usual.
        sheets: The names of the deaths' sheet and the exposures', if a workbook has several.

    Returns:
        A ``MortalityData``, with ages down and years across. A missing cell is NaN.

    Raises:
        ValueError: If a file has a fault or leaves a choice, or if the two do not belong together.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("deaths.csv").write_text("age,2019,2020\\n60,80,90\\n61,88,99")
        >>> _ = Path("exposures.csv").write_text("age,2019,2020\\n60,10000,10000\\n61,9900,9900")
        >>> lc.read_mortality("deaths.csv", "exposures.csv", ages=(60, 60)).rates
        array([[0.008, 0.009]])
    """
    instance("sex", sex, str | int, "one of 'total', 'female', 'male'")
    request: Arguments = {
        "sex": str(sex),
        "ages": ages,
        "years": years,
        "columns": checked_columns(columns, ("age", "sex", "year", "deaths", "exposure")),
        "sheets": _checked_sheets(sheets),
    }
    paths = [deaths_path] if exposures_path is None else [deaths_path, exposures_path]
    files = [read_sheets(path) for path in paths]
    try:
        return _read(files, request)
    except ChoiceError as doubt:
        raise _refusal(doubt, paths, files, request) from None


def _read(files: list[list[Sheet]], request: Arguments) -> MortalityData:
    """`files` has the sheets of the deaths' file, and then of the exposures' if that is another."""
    deaths_sheet, exposures_sheet = request["sheets"] or (None, None)
    named = request["columns"]
    one_table = len(files) == 1 and deaths_sheet == exposures_sheet
    if one_table:
        death_tables = tables_of_only_sheet(sheets_named(files[0], deaths_sheet), named)
        exposure_tables = death_tables
    else:
        death_sheets = sheets_named(files[0], deaths_sheet)
        exposure_sheets = sheets_named(files[-1], exposures_sheet)
        death_tables = tables_of_only_sheet(death_sheets, _without("exposure", named))
        exposure_tables = tables_of_only_sheet(exposure_sheets, _without("deaths", named))
    deaths = _counts(death_tables, "deaths", request["sex"], one_table)
    exposures = _counts(exposure_tables, "exposure", request["sex"], one_table)
    return paired(deaths, exposures, request["ages"], request["years"])


def _without(role: str, named: NamedColumns) -> NamedColumns:
    return {other: name for other, name in named.items() if other != role}


def _counts(tables: list[Table], role: str, sex: str, one_table: bool) -> Counts:
    columns = find_count_columns(tables, role, one_table)  # Stage 1: what is meant?
    cells = read_counts(columns, role, sex)  # Stage 2: read just that.
    return Counts(tables[0].sheet.file, tables[0].title, cells)


def _refusal(
    doubt: ChoiceError, paths: list[Source], files: list[list[Sheet]], request: Arguments
) -> ValueError:
    def outcome(offer: Arguments) -> str:
        return summary(_read(files, offer | {"sex": offer["sex"] or "total"}))

    surveys = [survey(sheets, request["columns"], could_be_counts) for sheets in files]
    choices = [f"{one.sheet.file}, {describe(one)}" for holdings in surveys for one in holdings]
    working = those_that_work(offers(surveys, request), outcome, files[0] + files[-1])
    return refusal(doubt, choices, "read_mortality", paths, working)


def _checked_sheets(sheets: Sequence[str] | None) -> Sequence[str] | None:
    is_a_pair = isinstance(sheets, list | tuple) and len(sheets) == 2
    if sheets is not None and not is_a_pair:
        raise ValueError(f"sheets must be the deaths' and the exposures'; got {sheets!r:.60}")
    return sheets
