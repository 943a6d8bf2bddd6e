"""The results of the game."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._checks import Array
from .._record import Record


class Response(NamedTuple):
    """What the buyer's best response does to the moments, per initial life."""

    hedge: Array
    premium: Array  # The expected net payment to the seller.
    seller_variance: Array
    variance_removed: Array  # From the buyer's surplus.
    unhedged_variance: Array

    def gains(self, buyer_aversion: Array, seller_aversion: Array) -> tuple[Array, Array]:
        """The seller's gain and the buyer's."""
        return (
            self.premium - seller_aversion / 2 * self.seller_variance,
            buyer_aversion / 2 * self.variance_removed - self.premium,
        )


@dataclass(frozen=True, eq=False, repr=False)
class Deal(Record):
    r"""A loading :math:`\eta`, the hedge :math:`u` bought at it, and what each party gains.

    Gains are per initial life, in money of date :math:`T`, against no trade, and under
    ``tilt``. ``hedge_ratio`` is one number for a static swap and :math:`T` for a dynamic one.
    ``hedge_effectiveness`` is the share of the buyer's variance that the swap removes.

    >>> deal = lc.StaticSwap(lc.uk_cohort()).equilibrium()
    >>> deal.trades, round(deal.hedge_ratio, 4)
    (True, 0.4167)
    """

    loading: float
    hedge_ratio: float | Array
    seller_gain: float
    buyer_gain: float
    hedge_effectiveness: float
    tilt: float
    trades: bool


@dataclass(frozen=True, eq=False, repr=False)
class Deals(Record):
    """Many deals: the fields of :class:`Deal` as arrays. Indexing picks one deal out.

    A dynamic ``hedge_ratio`` has one more axis, the last, for the :math:`T` years.

    >>> deals = lc.DynamicSwap(lc.uk_cohort()).curve([0.0, 0.01])
    >>> deals.hedge_ratio.shape, deals[1].loading
    ((2, 40), 0.01)
    """

    loading: Array
    hedge_ratio: Array
    seller_gain: Array
    buyer_gain: Array
    hedge_effectiveness: Array
    tilt: Array
    trades: NDArray[np.bool_]

    def __getitem__(self, position: int | tuple[int, ...]) -> Deal:
        if np.ndim(self.loading[position]):
            raise ValueError(f"give {self.loading.ndim} positions to pick out one deal")
        picked: list[Any] = [getattr(self, field.name)[position] for field in fields(self)]
        return Deal(*(value if np.ndim(value) else value.item() for value in picked))


@dataclass(frozen=True, eq=False, repr=False)
class Surpluses(Record):
    r"""Simulated surpluses of the whole pool, a row a path and a column for each date.

    All start from 0. ``buyer`` and ``seller`` add up to ``unhedged``, which follows
    :math:`B_t = (1+r) B_{t-1} - l_t`.

    >>> swap = lc.StaticSwap(lc.Cohort([0.9, 0.8], lives=100))
    >>> paths = swap.simulate(swap.equilibrium(), paths=5)
    >>> np.allclose(paths.buyer + paths.seller, paths.unhedged)
    True
    """

    unhedged: Array
    buyer: Array
    seller: Array
