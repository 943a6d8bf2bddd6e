"""From the cells of qx, px, mx or lx to death probabilities that can be believed.

`rates` is a DataFrame with a row for each age:

    q          the death probability
    rounding   how far q may be out, given the digits that the file prints
"""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from ..sheets.sheet import Sheet
from ..tables.cells import first_column, refuse_any
from ..tables.table import Table
from ..words.ages_and_years import HMD_OPEN_AGE

SEVERAL_YEARS = re.compile(r"(?<![\w.^-])([2-9]|10)_?[qp]\W*_?x")  # 5qx, but not 10^3qx

_OUT_OF_RANGE = "{kind} = {value:g} at age {x} is out of range"
_MOST_SHARE_OF_SLIPS = 0.1
_MOST_SURVIVORS = 1e18
_MOST_DEATH_RATE = 10
_FIRST_AGE_FOR_RATES_OVER_1 = 95
_MOST_DECIMALS = 12
_FIRST_AGE_THAT_MAY_CLOSE = 100  # Few live longer, so a rate of 1 here does little harm.
_LOWEST_RATE_BEFORE_CLOSING = 0.3

# Human death rates double in under ten years from this age, until they level off at the next.
_OLD_AGE = 55
_VERY_OLD_AGE = 95
_FEWEST_AGES_FOR_A_TREND = 5

# How many times too high or too low rates may be without a warning. A few ages tell us less.
_MOST_FACTOR = 50
_MOST_FACTOR_IF_FEW_AGES = 300
_FEW_AGES = 10
_AGE_SHOWN = 65
_MOST_FACTOR_TO_OFFER = 5  # A unit that is wrong is so by ten times or more.

# For comparing two columns that should give the same probabilities.
_NEGLIGIBLE_GAP = 1e-6
_FLOATING_POINT_ERROR = 1e-12
_HARMLESS_ROUNDING = 2e-5
_MOST_SHARE_IN_DISAGREEMENT = 0.2


def read_rates(cells: pd.DataFrame, kind: str, per: float) -> pd.DataFrame:
    """The rates in cells of one kind, whose values are in units of `per`."""
    column = first_column(cells)
    if SEVERAL_YEARS.search(column.heading_text):
        cause = f"{column.name!r} spans several years, and one-year rates are needed"
        if kind not in column.table.named:
            raise column.table.doubt(cause)
        column.table.sheet.warn(f"by its heading, {cause}. We read it as {kind}, as you asked")
    cells = _without_open_age(cells, kind)
    cells = _without_blank_ends(cells).set_index("x", drop=False)

    is_divided_already = cells["text"].str.endswith("%")
    cells = cells.assign(value=cells["value"] / np.where(is_divided_already, 1, per))

    _check_values(cells, kind)
    return _death_probabilities(cells["value"], kind)


def cross_check(
    table: Table, rates: pd.DataFrame, kind: str, other_rates: pd.DataFrame, other_kind: str
) -> pd.DataFrame:
    """Compare with what the file says a second time, and use that where it has more digits."""
    # Some publishers close a table with 1 in one column only, so those ages are not compared.
    other = other_rates[other_rates["q"] < 1].reindex(rates.index).where(rates["q"] < 1)
    gap = (rates["q"] - other["q"]).abs()
    # Some cut digits off, which can be twice as far out as rounding.
    disagrees = gap > 2 * (rates["rounding"] + other["rounding"]) + _NEGLIGIBLE_GAP
    if disagrees.any():
        age = gap.index[disagrees][0]
        cause = (
            f"{kind} and {other_kind} disagree at {disagrees.sum()} of {gap.count()} ages. At age "
            f"{age} they give {rates['q'][age]:.6g} and {other['q'][age]:.6g}"
        )
        if disagrees.sum() > _MOST_SHARE_IN_DISAGREEMENT * gap.count():
            raise table.doubt(f"{cause}. Name the one to trust in columns, with its per if any")
        table.sheet.warn(f"{cause}. We used {kind}")

    has_more_digits = rates["rounding"] > 10 * other["rounding"]
    is_better = has_more_digits & (rates["rounding"] > _HARMLESS_ROUNDING) & ~disagrees
    really_differs = gap > 2 * other["rounding"] + _FLOATING_POINT_ERROR
    if not (is_better & really_differs).any():
        return rates
    table.sheet.warn(f"{kind} is rounded, so we used {other_kind} at {is_better.sum()} ages")
    return rates.mask(is_better, other, axis=0)


def check_plausible(sheet: Sheet, rates: pd.DataFrame, kind: str) -> None:
    """Refuse an empty table, and warn of rates that are far from any human's."""
    if rates.empty:
        raise sheet.error(f"too few values of {kind} to make a table")
    factor = times_usual_rates(rates["q"])
    most = _MOST_FACTOR_IF_FEW_AGES if len(rates) < _FEW_AGES else _MOST_FACTOR
    if max(factor, 1 / factor) > most:
        cause = f"these rates are about {factor:.2g} times those of a usual life table"
        sheet.warn(f"{cause}. Check the column, kind and per")
    elif not rise_through_old_age(rates["q"]):
        sheet.warn(
            "these rates do not rise through old age, as human death rates do. Check that they "
            "are not improvements or survival probabilities"
        )
    _warn_of_early_closing(sheet, rates["q"])


def summary_if_human(q: pd.Series[float]) -> str:
    """Such as "0.011 at 65", if these rates are so like a human's that a call may offer them."""
    is_usual = 1 / _MOST_FACTOR_TO_OFFER < times_usual_rates(q) < _MOST_FACTOR_TO_OFFER
    if q.empty or not (is_usual and rise_through_old_age(q)):
        return ""
    age = min(q.index, key=lambda other: abs(other - _AGE_SHOWN))
    return f"{q[age]:.3g} at {age}"


def rise_through_old_age(q: pd.Series[float]) -> bool:
    """Whether the later half of the old ages has the higher rates. Too few ages cannot say no."""
    old = q[q < 1].loc[_OLD_AGE:_VERY_OLD_AGE]
    if len(old) < _FEWEST_AGES_FOR_A_TREND:
        return True
    half = len(old) // 2
    return bool(old.iloc[half:].median() > old.iloc[:half].median())


def _warn_of_early_closing(sheet: Sheet, q: pd.Series[float]) -> None:
    leaps = q[(q == 1) & (q.shift() < _LOWEST_RATE_BEFORE_CLOSING)]
    if not leaps.empty and leaps.index[0] < _FIRST_AGE_THAT_MAY_CLOSE:
        sheet.warn(
            f"the rate leaps to 1 at age {leaps.index[0]}, so that no one lives longer. If that "
            "row stands for all the later ages, add .extended()"
        )


def _without_open_age(cells: pd.DataFrame, kind: str) -> pd.DataFrame:
    """The rate of a group such as 80+ is not the rate at 80. But its survivors are those at 80."""
    if kind == "lx":
        return cells
    closing_age = HMD_OPEN_AGE if kind == "mx" else _FIRST_AGE_THAT_MAY_CLOSE
    opens_early = cells["is_open"] & (cells["x"] < closing_age)
    if not opens_early.any() or opens_early.all():
        return cells
    first_column(cells).table.sheet.warn(
        f"left out the open age {cells['x'][opens_early].min()}+, which is a group of ages. "
        "To carry the table on, add .extended()"
    )
    is_last = cells["x"] == cells["x"].max()  # An open age elsewhere is refused as a gap.
    return cells[~(opens_early & is_last)]


def _without_blank_ends(cells: pd.DataFrame) -> pd.DataFrame:
    """One sex's column may start later than the other's, or end sooner."""
    ages_with_values = cells["x"][cells["value"].notna()]
    return cells[cells["x"].between(ages_with_values.min(), ages_with_values.max())]


def times_usual_rates(q: pd.Series[float]) -> float:
    """How many times a rough curve of human death probabilities these typically are."""
    if not (q > 0).any():
        return 1.0
    ages = q.index.to_numpy(float)
    makeham_curve = 0.0004 + 0.012 * np.exp(0.1 * (ages - 65))
    usual = np.minimum(makeham_curve, 0.7)
    return float((q / usual)[q > 0].median())


def _check_values(cells: pd.DataFrame, kind: str) -> None:
    values = cells["value"]
    refuse_any(cells[values.isna()], "a gap: {kind} is missing at age {x}", kind=kind)
    refuse_any(cells[values < 0], _OUT_OF_RANGE, kind=kind)
    is_too_high = _is_too_high(cells, kind)
    advice = (
        "Correct it, or if the column has a unit, pass it: per=100 for percentages, or per=1000. "
        "If it counts survivors, it is lx"
    )
    if is_too_high.mean() > _MOST_SHARE_OF_SLIPS:  # Then the unit is likelier to be at fault.
        cell = cells[is_too_high].iloc[0]
        cause = _OUT_OF_RANGE.format(**cell, kind=kind)
        raise cell["column"].table.sheet.doubt(f"{cause}. {advice}", cell["line"])
    refuse_any(cells[is_too_high], f"{_OUT_OF_RANGE}. {advice}", kind=kind)
    skips_an_age = cells["x"].diff() > 1
    follows_open_age = cells["is_open"].shift(fill_value=False)
    is_gap = skips_an_age | follows_open_age
    if is_gap.any():
        refuse_any(
            cells.assign(previous=cells["x"].shift())[is_gap],
            "a gap or grouped ages: age {x} follows age {previous:.0f}",
        )
    if kind == "lx":
        refuse_any(cells[values.diff() > 0], "lx rises at age {x}")


def _is_too_high(cells: pd.DataFrame, kind: str) -> pd.Series[bool]:
    values = cells["value"]
    if kind == "lx":
        return values > _MOST_SURVIVORS
    if kind == "mx":
        return values > np.where(cells["x"] >= _FIRST_AGE_FOR_RATES_OVER_1, _MOST_DEATH_RATE, 1)
    return values > 1


def _death_probabilities(values: pd.Series[float], kind: str) -> pd.DataFrame:
    """The columns `q` and `rounding`. Survivors give none for their last age."""
    rounding = 0.5 / 10 ** _decimals_printed(values)
    if kind == "lx":
        alive = values[values > 0]
        alive_next_year = values.shift(-1)
        rates = pd.DataFrame({"q": 1 - alive_next_year / alive, "rounding": 2 * rounding / alive})
        return rates.dropna()
    if kind == "px":
        return pd.DataFrame({"q": 1 - values, "rounding": rounding})
    if kind == "mx":
        return pd.DataFrame({"q": -np.expm1(-values), "rounding": rounding})
    return pd.DataFrame({"q": values, "rounding": rounding})


def _decimals_printed(values: pd.Series[float]) -> int:
    """The fewest decimal places that hold every value, apart from floating-point error."""
    for decimals in range(_MOST_DECIMALS):
        if np.allclose(values, values.round(decimals), rtol=1e-13, atol=1e-7 / 10**decimals):
            return decimals
    return _MOST_DECIMALS
