"""Calls that might read deaths and exposures, with the user's own choices first."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from ....mortality.data import MortalityData
from ..asking import Arguments
from ..rates.values import summary_if_human
from ..survey import Holding, keys_of, labels, wanted_or_each
from ..tables.columns import Column
from ..words.headings import sex_named


def offers(surveys: list[list[Holding]], request: Arguments) -> Iterator[Arguments]:
    """`surveys` has that of the deaths' file, and then of the exposures' if that is another."""
    pairs = list(product(surveys[0], surveys[-1]))
    pairs.sort(key=lambda pair: _names_of(pair) != tuple(request["sheets"] or ()))
    for deaths, exposures in pairs:
        keys = keys_of(deaths, deaths.columns[0])
        names = _names_of((deaths, exposures))
        for sex in wanted_or_each(labels(deaths.columns, keys, "sex"), request["sex"]):
            offer = request | {"sex": sex, "sheets": names if any(names) else None}
            for columns in _columns_to_try(deaths, exposures, sex):
                yield offer | {"columns": {**keys, **columns}}
                if request["ages"]:  # They may reach an open group.
                    yield offer | {"columns": {**keys, **columns}, "ages": None}


def summary(data: MortalityData) -> str:
    """Its death rate over all years, or "" if that is so unlikely that the columns are wrong."""
    deaths = np.where(data.observed, data.deaths, 0).sum(axis=1)
    exposures = np.where(data.observed, data.exposures, 0).sum(axis=1)
    rates = pd.Series(deaths, index=data.ages) / pd.Series(exposures, index=data.ages)
    return summary_if_human(rates.dropna())


def _names_of(pair: tuple[Holding, Holding]) -> tuple[str, ...]:
    return tuple(holding.sheet.name for holding in pair)


def _columns_to_try(deaths: Holding, exposures: Holding, sex: str | None) -> Iterator[Arguments]:
    yield {}  # The headings may do, once the sheets and the sex are settled.
    for one, other in product(_for_sex(deaths, sex), _for_sex(exposures, sex)):
        # In two files of one layout, a name that differs would be another year's or sex's.
        if deaths is exposures or one.position == other.position:
            yield {"deaths": one.name, "exposure": other.name}


def _for_sex(holding: Holding, sex: str | None) -> list[Column]:
    """A column for one year or one age is only a part of the counts, so it is not offered."""
    whole = [column for column in holding.columns if not column.heading.year and not column.age]
    return [column for column in whole if column.own_sex in ("", sex_named(sex or ""))]
