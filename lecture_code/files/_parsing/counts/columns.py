"""Which sheet, and which of its columns, could hold deaths or exposures.

Here `role` is "deaths" or "exposure", and `one_table` says that the same table must give both.
"""

import re
from collections.abc import Sequence

from ..sheets.sheet import ChoiceError, Sheet
from ..tables.columns import Column, columns_named, columns_of, several_columns_error
from ..tables.finding import tables_by_sheet
from ..tables.table import NamedColumns, Table
from ..words.headings import KINDS
from ..words.titles import HmdTitle, read_hmd_title

# With one of these, a population is as good as an exposure: "Mid-year population".
_OVER_THE_YEAR = re.compile(r"exposure|person.years|mid.year|average|mean")


def tables_of_only_sheet(sheets: Sequence[Sheet], named: NamedColumns) -> list[Table]:
    """The tables, provided that only one sheet has any."""
    found = tables_by_sheet(sheets, named)
    if len(found) > 1:
        advice = "pass sheets=(the deaths' sheet, the exposures')"
        raise ChoiceError(f"{sheets[0].file}: tables on several sheets {tuple(found)}; {advice}")
    (tables,) = found.values()
    return tables


def find_count_columns(tables: list[Table], role: str, one_table: bool) -> list[Column]:
    """Go by the user's name for the column, else by the headings, else take the bare columns."""
    table = tables[0]
    columns = columns_of(tables)
    hmd = read_hmd_title(table.title)
    if hmd:  # Only HMD's titles are trusted to say what a file holds.
        _check_hmd_title(table.sheet, hmd, role)
    elif role == "exposure" and not one_table:
        _warn_if_population(table)

    if role in table.named:
        return columns_named(role, columns, table)
    headed = [column for column in columns if column.heading.measure == role]
    if any(column.heading.unknown_words or column.heading.per for column in headed):
        raise several_columns_error(headed, role)
    if headed:
        return headed
    bare = [column for column in columns if column.is_bare]
    if bare and not one_table:
        return bare

    cause = f"found no column of {role}"
    if one_table:
        cause += ", and no other file or sheet was given"
    raise table.doubt(f"{cause}. Counts of the population are not exposures")


def could_be_counts(column: Column) -> bool:
    """Rates cannot, and nor can a count of the population on one day."""
    return column.heading.measure not in KINDS and not _is_census(column.heading_text)


def _is_census(text: str) -> bool:
    return "population" in text.lower() and not _OVER_THE_YEAR.search(text.lower())


def _check_hmd_title(sheet: Sheet, hmd: HmdTitle, role: str) -> None:
    if hmd.is_cohort:
        raise sheet.error("this is a cohort file; a period file is needed")
    holds = hmd.holds.lower()
    if holds == role:
        return
    cause = f"the title says that it holds {holds}, not {role}"
    if holds in ("deaths", "exposure"):
        cause += "; are the two files swapped?"
    raise sheet.error(cause)


def _warn_if_population(table: Table) -> None:
    if _is_census(table.title):
        cause = "the title speaks of a population. A count on one day is not an exposure to risk"
        table.sheet.warn(cause)
