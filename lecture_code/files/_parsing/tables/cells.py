"""Whose value each cell holds, and the choice of one sex or one year.

Whatever the layout, `cells` is a DataFrame with a row for each cell of values:

    line, column      where it is: a line number, and a `Column`
    text              what it holds
    age, year, sex    whose it is, as text, or "" where the file does not say

`read_values` then adds:

    x, is_open        the age as a number, and whether it is open, as 90+ is
    value             the text as a number, or NaN where it is missing
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

import pandas as pd

from ..words.ages_and_years import read_age, read_year
from ..words.headings import KINDS, sex_named
from .columns import Column, several_columns_error
from .table import Table

EVERY = "*"  # Given to `choose`, it checks the labels and keeps every cell.

_LEFT_BLANK = "?"  # Stands for a sex or a year that this row should have had.
_MOST_CHOICES_LISTED = 11
# The heading of a select table's ultimate column: qx+2, q[x]+2 or l(x+2).
_YEARS_LATER = re.compile(r"[qpl]\W*_?\W*x\]? ?\+ ?(?P<years>\d\d?)\b")
_WHOLE_NUMBER = re.compile(r"-?\d{1,3}")


def cells_of(columns: Sequence[Column]) -> pd.DataFrame:
    return pd.concat([_cells_of_column(column) for column in columns], ignore_index=True)


def first_column(cells: pd.DataFrame) -> Column:
    return cells["column"].iloc[0]


def refuse_any(cells: pd.DataFrame, cause: str, **words: str) -> None:
    """If there are any of these cells, raise an error at the first one's line.

    The cause is a template, such as "lx rises at age {x}". The cell and `words` fill it in.
    """
    if cells.empty:
        return
    cell = cells.iloc[0]
    raise cell["column"].table.sheet.error(cause.format(**cell, **words), cell["line"])


def choose(cells: pd.DataFrame, role: str, wanted: str | None) -> pd.DataFrame:
    """The cells that are, or may be, for one sex or one year. `role` is "sex" or "year"."""
    names = _standard_names(cells, role)
    if any(text != name for text, name in names.items()):
        cells = cells.assign(**{role: cells[role].map({"": "", **names})})

    choices = list(dict.fromkeys(names.values()))
    if not choices or wanted == EVERY:
        return cells
    if wanted is None and len(choices) == 1:
        return cells
    if wanted is not None:
        wanted = _as_choice(wanted, choices)
    if wanted not in choices:
        trouble = f"{wanted!r} is not there" if wanted else "there are several to choose from"
        raise first_column(cells).table.doubt(f"{trouble}; set {role} to one of {_listed(choices)}")
    return cells[cells[role].isin([wanted, ""])]


def choices_in(cells: pd.DataFrame, role: str) -> list[str]:
    """The sexes or the years that some cells are for, as the user should call them."""
    return list(dict.fromkeys(_standard_names(cells, role).values()))


def read_values(cells: pd.DataFrame, role: str, keys: list[str]) -> pd.DataFrame:
    """Read each cell's age and value, and sort by `keys`, which no two cells may share."""
    # Of a table that is printed in halves, one half may be the shorter.
    cells = cells[(cells["age"] != "") | (cells["text"] != "")]
    cells = _with_ages_read(cells)
    repeats = cells[cells.duplicated(keys)]
    if not repeats.empty:
        has_same_keys = (cells[keys] == repeats.iloc[0][keys]).all(axis="columns")
        raise _duplicate_error(cells[has_same_keys], role)
    values = [
        column.table.sheet.number(text, line)
        for column, text, line in zip(cells["column"], cells["text"], cells["line"], strict=True)
    ]
    return cells.assign(value=values).sort_values(keys)


def _cells_of_column(column: Column) -> pd.DataFrame:
    body = column.table.body
    fields = {
        "line": body.index,
        "column": column,
        "text": body[column.position],
        "age": _ages_of(column),
        "year": _labels_of(column, "year", otherwise=column.heading.year),
        "sex": _labels_of(column, "sex", otherwise=column.sex),
    }
    return pd.DataFrame(fields, dtype=object)


def _key_position(column: Column, role: str) -> int | None:
    """Where a column's ages, years or sexes are: the nearest on its left, or else the first."""
    positions = column.table.positions(role)
    if not positions:
        return None
    on_the_left = [position for position in positions if position < column.position]
    return on_the_left[-1] if on_the_left else positions[0]


def _ages_of(column: Column) -> pd.Series[str] | str:
    """The age of each row, or the column's one age where the ages run across."""
    table = column.table
    position = _key_position(column, "age")
    if position is None:
        return column.age
    ages = table.body[position]

    if column.heading.sex_is_shown_by_y and "age" not in table.named:
        # qy goes with the ages under y, if there are any.
        return table.body[table.headings.index("y")] if "y" in table.headings else ages
    later = _YEARS_LATER.search(column.heading_text)
    if later and "+" not in table.headings[position]:
        # qx+2 is for two years after the age under x. The ages under x+2 need no change.
        return ages.map(lambda age: _add_years(age, int(later["years"])))
    return ages


def _add_years(age: str, years: int) -> str:
    return str(int(age) + years) if _WHOLE_NUMBER.fullmatch(age) else age


def _labels_of(column: Column, role: str, otherwise: str) -> pd.Series[str] | str:
    """The year or the sex of each row, if the table has a column of them."""
    position = _key_position(column, role)
    if position is None:
        return otherwise
    labels = column.table.body[position]
    if _is_beside_the_point(labels, column.table, role):
        return otherwise
    is_blank = labels.to_numpy() == ""
    if not is_blank.any():
        return labels
    # A label may be written once for a block, as merged cells are. A few blanks are mistakes.
    once_for_each_block = is_blank.mean() >= 0.5 and not is_blank[0]
    if once_for_each_block:
        return labels.mask(is_blank).ffill()
    return labels.mask(is_blank, _LEFT_BLANK)


def _is_beside_the_point(labels: pd.Series[str], table: Table, role: str) -> bool:
    """If the named ages each come once, a column that is only headed "Year" divides nothing."""
    names_the_rates = "age" in table.named and any(kind in table.named for kind in KINDS)
    if role in table.named or not names_the_rates:
        return False
    read_label = read_year if role == "year" else sex_named
    is_one_label = labels[labels != ""].nunique() == 1 and read_label(labels.iloc[0])
    return not is_one_label and table.body[table.positions("age")[0]].is_unique


def _standard_names(cells: pd.DataFrame, role: str) -> dict[str, str]:
    """What the user should call each sex or year in the file, as in {"F": "female"}."""
    counts = Counter(filter(None, cells[role].to_numpy()))
    if _LEFT_BLANK in counts:
        refuse_any(cells[cells[role] == _LEFT_BLANK], f"the {role} is blank; fill it in")
    if role == "year":
        return _names_of_years(cells, counts)
    return _names_of_sexes(cells, counts)


def _names_of_years(cells: pd.DataFrame, counts: Counter[str]) -> dict[str, str]:
    for text in counts:
        if not read_year(text):
            refuse_any(cells[cells["year"] == text], "the year {year!r:.40} is not a whole number")
    return {text: read_year(text) for text in counts}


def _names_of_sexes(cells: pd.DataFrame, counts: Counter[str]) -> dict[str, str]:
    names = {text: sex_named(text) for text in counts}
    if set(names) == {"F", "M", "T"}:  # Eurostat's codes.
        names["T"] = "total"
    unknown = [text for text, name in names.items() if not name]
    if not unknown:
        return names

    # An unknown label that is rare is a slip of the pen. One that is common is a code.
    most_for_a_slip = max(1, max(counts.values()) / 2)
    for text in unknown:
        if counts[text] <= most_for_a_slip:
            cause = "the sex {sex!r:.40} is not male, female or total"
            refuse_any(cells[cells["sex"] == text], cause)
    # Beside a code that we do not know, M may stand for mujeres. So the user picks a code.
    return {text: text.lower() for text in names}


def _as_choice(wanted: str, choices: list[str]) -> str:
    """The user's word as the choices spell it: a file's own code, or else "female" for "F"."""
    if wanted.lower() in choices:
        return wanted.lower()
    return sex_named(wanted) or wanted


def _listed(choices: list[str]) -> str:
    if len(choices) > _MOST_CHOICES_LISTED:
        choices = [choices[0], choices[1], "…", choices[-1]]
    return ", ".join(choices)


def _with_ages_read(cells: pd.DataFrame) -> pd.DataFrame:
    ages = cells["age"].map(read_age)
    refuse_any(cells[ages.isna()], "the age {age!r:.40} is not a whole number; write it as one")
    parts = pd.DataFrame(list(ages), index=cells.index, columns=["x", "is_open", "is_group"])
    is_group = parts["is_group"].astype(bool)
    refuse_any(cells[is_group], "ages are grouped ({age}); single ages are needed")
    return cells.join(parts[["x", "is_open"]])


def _duplicate_error(cells: pd.DataFrame, role: str) -> ValueError:
    """Say why these cells, of which there are two or more, all claim the same place."""
    first = cells.iloc[0]
    second = cells.iloc[1]
    column: Column = first["column"]
    if second["column"].position != column.position:
        return several_columns_error(list(cells["column"]), role)

    cause = f"duplicate entry for age {first['x']}"
    if second["column"].table is not column.table:
        cause += ", in another table. Choose by the sex or year in its title, or save it alone"
    else:
        heading = _heading_that_splits(column, first["line"], second["line"])
        if heading is not None:
            cause += f", because the column {heading!r} splits the table"
            advice = (
                "To choose one of its values, let it stand for the sex, or pass the rows that you "
                "want as a DataFrame"
            )
            return column.table.sheet.doubt(f"{cause}. {advice}", second["line"])
    return column.table.sheet.error(cause, second["line"])


def _heading_that_splits(column: Column, line: int, other_line: int) -> str | None:
    """Another column, such as "smoker", that has few values and tells these two lines apart."""
    body = column.table.body
    for position, heading in enumerate(column.table.headings):
        if position == column.position:
            continue
        differs = body.at[line, position] != body.at[other_line, position]
        if differs and body[position].nunique() <= len(body) / 2:
            return heading
    return None
