"""Which sheet, and which of its columns, could hold a life table's rates."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..sheets.sheet import ChoiceError, Sheet
from ..survey import survey
from ..tables.columns import Column, columns_named
from ..tables.finding import find_tables, tables_by_sheet
from ..tables.table import NamedColumns, Table
from ..words.ages_and_years import read_year
from ..words.headings import KINDS, label, sex_named
from ..words.numerals import is_number
from ..words.titles import read_hmd_title, sexes_mentioned

# What else a life table usually has: ex, dx, Tx, ax, Life expectancy, Number of lives.
_OTHER_USUAL_HEADING = re.compile(r"[edta][xy]|.*(expectancy|lives|population)")
_SCALE_TITLE = re.compile(r"improvement (scale|rate|factor)|projection scale|^scale\b", re.I)
_SELECT_HEADING = re.compile(r"\[x\]|\bduration|\bselect|\bdur\b", re.I)  # q[x]+1, or Duration 2
_CAPITAL_LX = re.compile(r"L\W*_?x")  # Lx, L(x) or L_x
_ALL_BUT_WHOLE_DIGITS = re.compile(r"[.,]0\d?$|\D")  # Without these, 100,000.0 is 100000.


class Candidates(NamedTuple):
    """A kind of value, such as "qx", and every column that could hold the values wanted."""

    kind: str
    columns: list[Column]


def choose_sheet(
    sheets: Sequence[Sheet], named: NamedColumns, sex: str | None, year: str | None
) -> list[Table]:
    """The tables of the one sheet that can be meant. Its name may give its year or its sex."""
    if len(sheets) > 1:
        sheets = _sheets_that_could_be_meant(sheets, named, sex, year)
    tables = tables_by_sheet(sheets, named)
    return next(iter(tables.values()))


def _sheets_that_could_be_meant(
    sheets: Sequence[Sheet], named: NamedColumns, sex: str | None, year: str | None
) -> Sequence[Sheet]:
    """One sheet, or all of them if none seems to have a table. Two rivals are refused."""
    rivals = [holding.sheet for holding in survey(sheets, named, could_be_rates)]
    if isinstance(named.get("age"), str):  # A sheet that lacks the user's heading is not meant.
        rivals = [sheet for sheet in rivals if find_tables(sheet, named)]
    rivals = [sheet for sheet in rivals if sheet.name == year] or rivals
    if sex and all(sexes_mentioned(sheet.name) for sheet in rivals):
        wanted = {sex_named(sex)}
        rivals = [sheet for sheet in rivals if sexes_mentioned(sheet.name) == wanted] or rivals
    if len(rivals) > 1:
        advice = f"set sheet to one of {', '.join(sheet.name for sheet in rivals)}"
        raise ChoiceError(f"{sheets[0].file}: there are several to choose from; {advice}")
    return rivals or sheets


def find_candidates(table: Table, columns: list[Column], kind: str | None) -> Candidates:
    """Go by the user's name for the column, else by the headings, else by the kind alone.

    `table` is the first in its sheet, and `columns` are those of the whole sheet.
    """
    if kind and kind in table.named:
        return Candidates(kind, columns_named(kind, columns, table))

    _refuse_select_table(table)
    if columns and label(table.headings[0]) == "rowcolumn":  # The Society of Actuaries' export.
        return Candidates("qx", columns)
    for measure in [kind] if kind else KINDS:
        headed = columns_headed(measure, columns)
        if headed:
            return Candidates(measure, headed + _rivals(headed, columns))

    kind = _kind_in_hmd_title(table, kind) or kind
    if any(_SCALE_TITLE.search(row[0]) for row in table.titles):
        cause = "the title speaks of an improvement scale; name any qx in columns"
        raise table.sheet.error(cause)
    return _candidates_without_heading(table, columns, kind)


def could_be_rates(column: Column) -> bool:
    """Whether its heading leaves that open."""
    heading = column.heading
    if heading.measure in KINDS:
        return True
    if heading.measure and not heading.unknown_words:  # Deaths, but not DeathProb.
        return False
    return not _OTHER_USUAL_HEADING.fullmatch(heading.unknown_words)


def columns_headed(kind: str, columns: list[Column]) -> list[Column]:
    """The columns whose headings name this kind of value."""
    return [
        column
        for column in columns
        if column.heading.measure == kind and not _is_years_lived(column)
    ]


def _refuse_select_table(table: Table) -> None:
    """A select table has a column for each number of years since a policy began."""
    durations = [text for text in table.headings if is_number(text) and not read_year(text)]
    has_durations = len(durations) > 1 and table.positions("age")
    if has_durations or _SELECT_HEADING.search(" ".join(table.headings)):
        raise table.doubt("this may be a select table, of which only the ultimate rates will do")


def _is_years_lived(column: Column) -> bool:
    """Lx is the years lived. But some files capitalise the survivors, which start from 10^n."""
    return bool(_CAPITAL_LX.match(column.heading_text)) and not starts_from_a_power_of_ten(column)


def starts_from_a_power_of_ten(column: Column) -> bool:
    first_cell = column.table.body[column.position].iloc[0]
    return bool(re.fullmatch("10+", _ALL_BUT_WHOLE_DIGITS.sub("", first_cell)))


def _rivals(headed: list[Column], columns: list[Column]) -> list[Column]:
    """The columns that name no measure, and may yet be the other sex's or another year's."""
    if all(column.sex for column in headed):
        return [column for column in columns if column.is_bare]
    return [column for column in columns if column.is_bare or _is_unexplained(column)]


def _is_unexplained(column: Column) -> bool:
    """Whether a heading gives a sex, but names no measure and no other usual column."""
    if not column.own_sex or column.heading.measure:
        return False
    return not _OTHER_USUAL_HEADING.fullmatch(column.heading.unknown_words)


def _kind_in_hmd_title(table: Table, kind: str | None) -> str | None:
    """An HMD file with no heading for its rates must be its file of death rates."""
    hmd = read_hmd_title(table.title)
    if not hmd:
        return None
    if hmd.holds.lower() != "death rates" or kind not in (None, "mx"):
        raise table.doubt(f"the title says {hmd.holds!r}, and not {kind or 'death rates'}")
    return "mx"


def _candidates_without_heading(
    table: Table, columns: list[Column], kind: str | None
) -> Candidates:
    """No heading names the kind. So take those such as "Men" and "2020", or the only column."""
    bare = [column for column in columns if column.is_bare]
    if bare and not kind:
        raise table.doubt(f"the file does not say what kind its values are: {', '.join(KINDS)}")
    if kind and bare:
        rivals = [column for column in columns if _is_unexplained(column) and not column.is_bare]
        return Candidates(kind, bare + rivals)
    if kind and len(columns) == 1 and columns[0].heading.measure not in KINDS:
        return Candidates(kind, columns)
    raise table.doubt(f"found no header with {kind or 'qx, px, mx or lx'}")
