"""Simulated counts of survivors."""

from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .._record import Record


@dataclass(frozen=True, eq=False, repr=False)
class Survivors(Record):
    r"""Simulated paths, a row a path and a column for each date :math:`1, \dots, T`.

    ``pool`` is the buyer's survivors :math:`l_t`, ``index`` the count :math:`z_t` on which the
    swap pays, and ``forecast`` its expectation a year earlier, :math:`\hat z_t`.

    >>> lc.Cohort([1.0, 0.0], lives=5).simulate(paths=1).pool
    array([[5., 0.]])
    """

    pool: Array
    index: Array
    forecast: Array


def binomial_chain(lives: int, survival: Array, rng: np.random.Generator) -> Array:
    """Thin the lives year by year, given each path's survival probabilities."""
    counts = np.empty(survival.shape)
    alive = np.full(len(survival), lives)
    for year, probability in enumerate(survival.T):
        counts[:, year] = alive = rng.binomial(alive, probability)
    return counts


def year_before(values: Array, start: float) -> Array:
    """Shift values at dates 1 to T, along the last axis, to dates 0 to T - 1."""
    return np.insert(values[..., :-1], 0, start, axis=-1)
