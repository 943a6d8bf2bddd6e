"""Read deaths and exposures: HMD files, or matrices of ages by years."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from .._checks import one_of
from .data import MortalityData, Span, within
from .headings import is_age, sex_mentioned, sex_named
from .sheets import FilePath, Row, Sheet, label, read_sheets

_TITLE = re.compile(r"(.*?)[\s,]*\b(deaths|exposures?|death rates|population|life tables?)\b", re.I)
_Cell = tuple[Row, int, int, int]  # row, column, age, year


def read_mortality(
    deaths_path: FilePath,
    exposures_path: FilePath,
    sex: str = "total",
    ages: Span | None = None,
    years: Span | None = None,
) -> MortalityData:
    """Read deaths :math:`d_{x,h}` and exposures :math:`E_{x,h}` from two files.

    Each is a Human Mortality Database (HMD) 1x1 file, or a matrix with a row for each age and
    a column for each year, as text or xlsx. ``sex`` is "total", "female" or "male"; a matrix
    holds one population and needs none. ``ages`` and ``years`` are (first, last) pairs, and
    default to all that the files hold. HMD's ``110+`` is read as 110 and its ``.`` as missing.

    >>> from pathlib import Path
    >>> _ = Path("deaths.csv").write_text("age,2019,2020\\n60,80,90\\n61,88,99")
    >>> _ = Path("exposures.csv").write_text("age,2019,2020\\n60,10000,10000\\n61,9900,9900")
    >>> lc.read_mortality("deaths.csv", "exposures.csv", ages=(60, 60)).rates
    array([[0.008, 0.009]])
    """
    chosen = sex_named(sex) or sex
    one_of("sex", chosen, ("total", "female", "male"))
    deaths, deaths_title = _read_grid(deaths_path, "deaths", chosen)
    exposures, exposures_title = _read_grid(exposures_path, "exposures", chosen)
    pair = f"{Path(deaths_path).name} and {Path(exposures_path).name}"
    _check_same_population(pair, deaths_title, exposures_title)

    deaths, exposures = (_cut(grid, ages, years) for grid in (deaths, exposures))
    if not (deaths.index.equals(exposures.index) and deaths.columns.equals(exposures.columns)):
        raise ValueError(f"{pair} do not match: {_extent(deaths)} against {_extent(exposures)}")
    data = MortalityData(
        deaths.index.to_numpy(),
        deaths.columns.to_numpy(),
        deaths.to_numpy(),
        exposures.to_numpy(),
        source=" | ".join(filter(None, [deaths_title, exposures_title])) or pair,
    )
    _check_plausible(pair, data)
    return data


def _read_grid(path: FilePath, role: str, sex: str) -> tuple[pd.DataFrame, str]:
    sheet, header = _find_table(path)
    title = " ".join(cell for row in sheet.rows if row.line < header.line for cell in row.cells)
    title = " ".join(title.split())
    _check_title(sheet, title, role, sex)
    values: dict[tuple[int, int], float] = {}
    for row, column, age, year in _cells(sheet, header, sex):
        if (age, year) in values:
            raise sheet.error(row, f"duplicate entry for age {age} in {year}")
        values[age, year] = value = sheet.number(row, column)
        if value < 0 or value == np.inf:
            raise sheet.error(row, f"{role} of {value:g} at age {age} in {year} are out of range")
    grid = pd.Series(values).unstack()
    for age in range(grid.index[0], grid.index[-1] + 1):
        for year in range(int(grid.columns[0]), int(grid.columns[-1]) + 1):
            if (age, year) not in values:
                raise sheet.error(None, f"a gap or grouped ages: no entry for age {age} in {year}")
    if role == "deaths" and _look_like_rates(grid):
        raise sheet.error(None, "these look like death rates, not counts of deaths")
    return grid, title


def _find_table(path: FilePath) -> tuple[Sheet, Row]:
    tables = [
        (sheet, header)
        for sheet in read_sheets(path)
        if (header := next(filter(_is_header, sheet.rows), None))
    ]
    if not tables:
        raise ValueError(
            f"{Path(path).name}: found no header such as 'Year Age Female Male Total' "
            "or 'age,1961,1962'"
        )
    if len(tables) > 1:
        names = ", ".join(repr(sheet.name) for sheet, _ in tables)
        raise ValueError(f"{Path(path).name}: tables on several sheets ({names}); keep one")
    return tables[0]


def _is_header(row: Row) -> bool:
    ages, years = any(map(is_age, row.cells)), _year_columns(row)
    if ages and "year" in map(label, row.cells):
        return any(map(sex_named, row.cells))
    # A matrix may leave its corner blank; a title that mentions an age and a year is no header.
    return (ages or not row.cells[0]) and len(years) >= max(1, len(row.cells) / 2)


def _year_columns(header: Row) -> dict[int, int]:
    # R writes the year 1961 as X1961.
    found = (re.fullmatch(r"[xX]?([12]\d{3})(\.0)?", cell) for cell in header.cells)
    return {column: int(match[1]) for column, match in enumerate(found) if match}


def _cells(sheet: Sheet, header: Row, sex: str) -> Iterator[_Cell]:
    years = _year_columns(header)
    age_column = next((i for i, cell in enumerate(header.cells) if is_age(cell)), None)
    if age_column is None:
        age_column = min(years) - 1
    sexes = [sex_named(cell) for cell in header.cells]
    if not years and sexes.count(sex) != 1:
        choices = ", ".join(filter(None, sexes))
        raise sheet.error(header, f"need one column for sex {sex!r}; the choices are {choices}")
    year_column = None if years else [label(cell) for cell in header.cells].index("year")
    for row in sheet.body(header, age_column):
        age = sheet.whole(row, row.cell(age_column), "age")
        if year_column is None:
            yield from ((row, column, age, year) for column, year in years.items())
        else:
            yield row, sexes.index(sex), age, sheet.whole(row, row.cell(year_column), "year")


def _check_title(sheet: Sheet, title: str, role: str, sex: str) -> None:
    stated_sex = sex_mentioned(title)
    if sex != "total" and stated_sex not in (None, sex):
        raise sheet.error(None, f"the title says {stated_sex}, but sex is {sex!r}")
    if re.search(r"\(cohort \d+x\d+\)", title, re.I):
        raise sheet.error(None, "this is a cohort file; a period file is needed")
    # Only HMD's own titles, which state their grid, are trusted to say what a file holds.
    stated = _TITLE.match(title) if re.search(r"period \d+x\d+", title, re.I) else None
    if stated and not role.startswith(kind := stated[2].lower()):
        hint = "; are the two files swapped?" if kind in ("deaths", "exposure") else ""
        raise sheet.error(None, f"the title says that it holds {kind}, not {role}{hint}")


def _check_same_population(pair: str, *titles: str) -> None:
    found = [_TITLE.match(title) for title in titles if re.search(r"period \dx\d", title, re.I)]
    places = {label(match[1]): match[1] for match in found if match}
    sexes = {sex: sex for sex in map(sex_mentioned, titles) if sex}
    for names in (places, sexes):
        if len(names) > 1:
            raise ValueError(f"{pair} do not match: {' against '.join(names.values())}")


def _look_like_rates(grid: pd.DataFrame) -> bool:
    values = grid.to_numpy()
    positive = values[values > 0]
    return bool(positive.size and np.mean(positive < 1) > 0.8)


def _check_plausible(pair: str, data: MortalityData) -> None:
    if not data.observed.any():
        raise ValueError(f"{pair}: no cell in the window has both deaths and exposure")
    if data.deaths[data.observed].sum() > 2 * data.exposures[data.observed].sum():
        raise ValueError(f"{pair}: deaths far exceed exposures; are the two files swapped?")
    if (data.rates[data.observed] == 1).all():
        raise ValueError(f"{pair}: deaths equal exposures; was one file given twice?")
    impossible = (data.rates > 1) & (data.deaths > 50) & (data.ages[:, None] < 95)
    if impossible.any():
        row, column = np.argwhere(impossible)[0]
        raise ValueError(
            f"{pair}: deaths exceed exposure at age {data.ages[row]} in {data.years[column]}; "
            "are the files swapped or mismatched?"
        )


def _cut(grid: pd.DataFrame, ages: Span | None, years: Span | None) -> pd.DataFrame:
    return grid.loc[
        within("ages", ages, grid.index.to_numpy()), within("years", years, grid.columns.to_numpy())
    ]


def _extent(grid: pd.DataFrame) -> str:
    return f"ages {grid.index[0]}–{grid.index[-1]} in {grid.columns[0]}–{grid.columns[-1]}"
