"""The static swap: one hedge ratio and one fixed leg, both set at the start."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._checks import Array, ratio
from ..survivors.simulation import Survivors
from ..survivors.trend import TrendCohort
from .deal import Response
from .game import Game
from .swap import Swap


class _Terms(NamedTuple):
    """Moments per life of the accumulated pensions L and the accumulated floating leg Z."""

    loading_base: Array  # A: a full hedge costs fixed_excess + loading * A.
    fixed_excess: Array
    pool_variance: Array
    covariance: Array
    index_variance: Array


@dataclass(frozen=True, eq=False, repr=False)
class StaticSwap(Swap):
    r"""A swap whose hedge ratio :math:`u` and fixed leg are set once, at date 0.

    If a full hedge has expected cost :math:`C` and the pensions have variance :math:`D`, the
    buyer takes :math:`u = 1 - C / (\gamma_b D)`, kept within :math:`[0, 1]`. Against an index
    :math:`Z` she takes :math:`(\gamma_b \mathrm{Cov}(L, Z) - C) / (\gamma_b \mathrm{Var} Z)`.

    >>> market = lc.Market(buyer_aversion=0.5, seller_aversion=0.2)
    >>> round(lc.StaticSwap(lc.Cohort([0.9, 0.8, 0.6]), market).respond(0.1).hedge_ratio, 4)
    0.5747
    """

    @property
    def correlation(self) -> float:
        r"""The correlation :math:`\rho` of the pensions with the floating leg; 0 without risk."""
        terms = self._terms(np.ones(()))
        return float(ratio(terms.covariance, np.sqrt(terms.pool_variance * terms.index_variance)))

    def _terms(self, tilt: Array) -> _Terms:
        growth, cohort = self._growth, self.cohort
        if isinstance(cohort, TrendCohort):
            legs = np.kron(np.eye(2, 3), growth)
            moments = legs @ cohort.joint_covariance() @ legs.T / cohort.lives
            base = self._index_mean / cohort.lives @ (growth * self._profile)
            return _Terms(base, np.zeros_like(tilt), moments[0, 0], moments[0, 1], moments[1, 1])
        priced = cohort.alive()
        alive = priced ** tilt[..., None]
        # The double sum over Cov(l_i, l_j), with the sum over j > i done once for all i.
        paid = growth * alive
        paid_from_now = paid[..., ::-1].cumsum(axis=-1)[..., ::-1]
        variance = ((1 - alive) * (2 * paid_from_now - paid)) @ growth
        base = priced @ (growth * self._profile)
        return _Terms(base, (priced - alive) @ growth, variance, variance, variance)

    def _respond(self, loading: Array, tilt: Array, aversion: Array) -> Response:
        terms = self._terms(tilt)
        cost = terms.fixed_excess + loading * terms.loading_base
        hedge = ratio(terms.covariance - cost / aversion, terms.index_variance).clip(0, 1)
        seller_variance = hedge**2 * terms.index_variance
        removed = 2 * hedge * terms.covariance - seller_variance
        return Response(hedge, hedge * cost, seller_variance, removed, terms.pool_variance)

    def _choke(self, tilt: Array, aversion: Array) -> Array:
        terms = self._terms(tilt)
        return ratio(aversion * terms.covariance - terms.fixed_excess, terms.loading_base).clip(0)

    def _solve(self, game: Game) -> tuple[Array, Array, Array]:
        if game.tilts != (1, 1):
            return game.solve()
        buyer, seller = game.buyer_aversion, game.seller_aversion
        tilt = np.ones_like(buyer)
        terms = self._terms(np.ones(()))
        hedge = ratio(buyer * terms.covariance, (2 * buyer + seller) * terms.index_variance).clip(
            0, 1
        )
        cost = buyer * (terms.covariance - hedge * terms.index_variance)
        gain = hedge * cost - seller / 2 * hedge**2 * terms.index_variance
        return ratio(cost, terms.loading_base), tilt, gain

    def _fixed_count(self, lives: Survivors) -> Array:
        return self._index_mean
