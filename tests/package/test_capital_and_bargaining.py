import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar
from scipy.stats import norm

import lecture_code as lc


def test_tail_measures_of_a_case_solved_by_hand():
    losses = np.random.default_rng(0).permutation(np.repeat([0, 10, 50], [990, 7, 3]))
    assert (lc.value_at_risk(losses), lc.expected_shortfall(losses)) == approx((10, 34))
    assert (lc.value_at_risk(losses, 0.99), lc.expected_shortfall(losses, 0.99)) == approx((0, 22))


def test_tail_measures_of_a_normal_loss():
    losses, point = norm.ppf((np.arange(200_000) + 0.5) / 200_000), norm.ppf(0.995)
    assert lc.value_at_risk(losses) == approx(point, rel=1e-3)
    assert lc.expected_shortfall(losses) == approx(norm.pdf(point) / 0.005, rel=1e-3)


def test_capital_before_and_after_a_hedge_solved_by_hand():
    """Two lives with even chances: the bill is 2 a quarter of the time, and 1 on average."""
    swap = lc.StaticSwap(lc.Cohort([0.5], lives=2), lc.Market(0, 0, 2, 1))
    paths = swap.simulate(swap.equilibrium())  # A hedge of 0.4 on a fixed leg of 1.6.
    assert lc.value_at_risk(-paths.unhedged) == 2
    assert lc.value_at_risk(-paths.buyer) == approx(0.6 * 2 + 0.4 * 1.6)


@pytest.mark.parametrize("seed", range(10))
def test_the_efficient_hedge_and_the_stackelberg_waste_match_an_optimiser(gompertz, seed):
    buyer, seller = 10 ** np.random.default_rng(seed).uniform(-2, 0, 2)
    swap = lc.StaticSwap(gompertz, lc.Market(buyer_aversion=buyer, seller_aversion=seller))

    def joint(loading):
        deal = swap.respond(loading)
        return deal.seller_gain + deal.buyer_gain

    named = swap.equilibrium().loading
    best = minimize_scalar(lambda x: -joint(x), bounds=(0, named), options={"xatol": 1e-12}).x
    assert swap.respond(best).hedge_ratio == approx(buyer / (buyer + seller), abs=1e-6)
    assert 1 - joint(named) / joint(best) == approx((buyer / (2 * buyer + seller)) ** 2)
