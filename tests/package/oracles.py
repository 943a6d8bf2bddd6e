"""Slow, plain calculations that share no code with the package."""

from itertools import product

import numpy as np
from scipy.stats import binom


def every_future(survival, lives):
    """All paths of a binomial chain, starting count included, and their probabilities."""
    paths = np.array([(lives, *path) for path in product(range(lives + 1), repeat=len(survival))])
    chances = binom.pmf(paths[:, 1:], paths[:, :-1], survival).prod(axis=1)
    return paths[chances > 0], chances[chances > 0]


def accounts(pool, index, base, hedges, loading, market, start=0):
    """Run both bank accounts year by year, and return the unhedged, buyer's and seller's ends."""
    unhedged = seller = 0
    for t, hedge in enumerate(np.broadcast_to(hedges, pool.shape[1])):
        fixed = (1 + loading * (1 + market.loading_growth) ** (start + t + 1)) * base[..., t]
        unhedged = unhedged * (1 + market.rate) - pool[:, t]
        seller = seller * (1 + market.rate) + hedge * (fixed - index[:, t])
    return unhedged, unhedged - seller, seller


def score(surplus, aversion, chances=None):
    mean = np.average(surplus, weights=chances)
    return mean - aversion / 2 * np.average((surplus - mean) ** 2, weights=chances)


def gains(ends, market, lives, chances=None):
    """The seller's and the buyer's gain per life."""
    unhedged, buyer, seller = ends
    bought = score(buyer, market.buyer_aversion, chances) - score(
        unhedged, market.buyer_aversion, chances
    )
    return np.array([score(seller, market.seller_aversion, chances), bought]) / lives


def assert_within_sampling_error(deal, ends, market, lives, batches=40):
    pieces = [gains(piece, market, lives) for piece in np.split(np.array(ends), batches, axis=1)]
    error = np.std(pieces, axis=0, ddof=1) / np.sqrt(batches)
    exact = np.array([deal.seller_gain, deal.buyer_gain])
    assert (np.abs(gains(ends, market, lives) - exact) < 3.5 * error).all()
    # Sampling error large enough to hide a wrong gain would make this a check that cannot fail.
    assert (error < 0.03 * np.abs(exact).sum()).all()
