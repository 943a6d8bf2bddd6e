"""Backward induction for the dynamic hedge, under binomial risk and on general moments."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._checks import Array, ratio
from .deal import Response


class Years(NamedTuple):
    """The binomial problem year by year (first axis), for one person alive at the year's start."""

    growth: Array  # R
    priced: Array  # p
    profile: Array  # (1 + delta)^(t+1)
    survival: Array  # pi
    variance: Array  # v, or 0 if nobody can reach the year
    alive: Array  # The chance of reaching the year.
    stake: Array  # What one more survivor costs an unhedged buyer, now and later.


@dataclass(frozen=True)
class BinomialRecursion:
    """The paper's recursions, which take T steps whatever the number of lives."""

    survival: Array
    growth: Array
    profile: Array

    def years(self, tilt: Array, ndim: int) -> Years:
        shape = (-1,) + (1,) * ndim
        growth, priced, profile = (
            a.reshape(shape) for a in (self.growth, self.survival, self.profile)
        )
        survival = priced**tilt
        alive = np.concatenate([np.ones_like(survival[:1]), survival[:-1].cumprod(axis=0)])
        stake = growth + np.zeros_like(survival)
        for t in reversed(range(len(stake) - 1)):
            stake[t] += survival[t + 1] * stake[t + 1]
        variance = survival * (1 - survival) * (alive > 0)
        return Years(growth, priced, profile, survival, variance, alive, stake)

    @staticmethod
    def induct(years: Years, loading: Array, aversion: Array) -> tuple[Array, Array]:
        """Return the hedges u_t, and the premiums h_t still to come at dates 0 to T."""
        growth, survival = years.growth.ravel(), years.survival
        cost = years.profile * years.priced * loading + (years.priced - survival)
        # A year without risk is never hedged.
        demand = years.stake - ratio(cost, aversion * years.variance, otherwise=np.inf)
        hedge = np.empty_like(demand)
        premium = np.zeros((len(demand) + 1, *demand.shape[1:]))
        for t in reversed(range(len(demand))):
            cover = np.minimum(np.maximum(demand[t] + premium[t + 1], 0), growth[t])
            premium[t] = survival[t] * premium[t + 1] + cover * cost[t]
            hedge[t] = cover / growth[t]
        return hedge, premium

    def respond(self, loading: Array, tilt: Array, aversion: Array) -> Response:
        years = self.years(tilt, max(loading.ndim, tilt.ndim, aversion.ndim))
        hedge, premium = self.induct(years, loading, aversion)
        # Each year's surprise moves the seller's surplus by `passed`, and the buyer's by the rest.
        passed = hedge * years.growth - premium[1:]
        surprise = years.alive * years.variance
        weighted = surprise * passed
        seller_variance = (weighted * passed).sum(axis=0)
        removed = 2 * (weighted * years.stake).sum(axis=0) - seller_variance
        unhedged = (surprise * years.stake**2).sum(axis=0)
        return Response(np.moveaxis(hedge, 0, -1), premium[0], seller_variance, removed, unhedged)

    def choke(self, tilt: Array, aversion: Array) -> Array:
        years = self.years(tilt, max(tilt.ndim, aversion.ndim))
        worth = aversion * years.variance * years.stake + years.survival - years.priced
        yearly = ratio(worth * (years.variance > 0), years.priced * years.profile)
        return np.maximum(yearly.max(axis=0), 0)


class MomentRecursion:
    """The same game for any joint moments of (l, z, forecast of z), given per life."""

    def __init__(self, index_mean: Array, covariance: Array, growth: Array, profile: Array) -> None:
        horizon = len(growth)
        # In money of date T, the seller's surplus is u . (loading * fee - surprise).
        pensions = np.kron([1, 0, 0], growth)
        surprises = np.kron([0, 1, -1], np.diag(growth))
        fees = np.kron([0, 0, 1], np.diag(growth * profile))
        flows = np.vstack([surprises, fees])
        self.flow_covariance = flows @ covariance @ flows.T
        self.with_pensions = flows @ covariance @ pensions
        self.unhedged = pensions @ covariance @ pensions
        self.mean_fee = growth * profile * index_mean
        self.horizon = horizon

    def respond(self, loading: Array, tilt: Array, aversion: Array) -> Response:
        loading, _, aversion = np.broadcast_arrays(loading, tilt, aversion)
        hedge = np.zeros((*loading.shape, self.horizon))
        for t in reversed(range(self.horizon)):
            # Hedges not yet chosen are still 0, so this sums over later years alone.
            later_fees = hedge @ self.flow_covariance[t, self.horizon :]
            demand = self.with_pensions[t] + loading * (later_fees - self.mean_fee[t] / aversion)
            hedge[..., t] = ratio(demand, self.flow_covariance[t, t]).clip(0, 1)
        weights = np.concatenate([hedge, -loading[..., None] * hedge], axis=-1)
        seller_variance = (weights @ self.flow_covariance * weights).sum(axis=-1)
        removed = 2 * weights @ self.with_pensions - seller_variance
        premium = loading * (hedge @ self.mean_fee)
        return Response(hedge, premium, seller_variance, removed, self.unhedged)

    def choke(self, tilt: Array, aversion: Array) -> Array:
        highest = ratio(self.with_pensions[: self.horizon], self.mean_fee).max(initial=0)
        return np.full_like(tilt, highest, dtype=float) * aversion
