"""The package against every path of a small tree."""

import numpy as np
import pytest
from oracles import accounts, every_future, gains, score
from pytest import approx

import lecture_code as lc

LIVES = 3


@pytest.fixture(params=range(12))
def case(request):
    rng = np.random.default_rng(request.param)
    survival = rng.uniform(0.4, 0.95, 2 + request.param % 3)
    market = lc.Market(rng.uniform(-0.05, 0.1), rng.uniform(0, 0.1), *rng.uniform(0.2, 1, 2))
    tilt = rng.uniform(0.8, 1.25) if request.param % 2 else 1.0
    return survival, market, rng.uniform(0.02, 0.25), tilt


def dynamic_ends(survival, market, loading, tilt, hedges, lives=LIVES, start=0):
    paths, chances = every_future(survival[start:] ** tilt, lives)
    alive, base = paths[:, 1:], survival[start:] * paths[:, :-1]
    return accounts(alive, alive, base, hedges, loading, market, start), chances


def test_moments_are_those_of_the_tree(case):
    survival, _, _, tilt = case
    paths, chances = every_future(survival**tilt, LIVES)
    cohort = lc.Cohort(survival, LIVES)
    assert cohort.mean(tilt) == approx(chances @ paths[:, 1:])
    assert cohort.covariance(tilt) == approx(np.cov(paths[:, 1:].T, aweights=chances, bias=True))


def test_the_static_hedge_is_the_best_one_on_the_tree(case):
    survival, market, loading, tilt = case
    deal = lc.StaticSwap(lc.Cohort(survival, LIVES), market).respond(loading, tilt)
    paths, chances = every_future(survival**tilt, LIVES)

    def gains_at(hedge):
        ends = accounts(
            paths[:, 1:], paths[:, 1:], LIVES * survival.cumprod(), hedge, loading, market
        )
        return gains(ends, market, LIVES, chances)

    assert gains_at(deal.hedge_ratio) == approx([deal.seller_gain, deal.buyer_gain], abs=1e-12)
    assert max(gains_at(hedge)[1] for hedge in np.linspace(0, 1, 101)) <= deal.buyer_gain + 1e-12


def test_dynamic_gains_and_effectiveness_are_those_of_the_tree(case):
    survival, market, loading, tilt = case
    deal = lc.DynamicSwap(lc.Cohort(survival, LIVES), market).respond(loading, tilt)
    ends, chances = dynamic_ends(*case, deal.hedge_ratio)
    assert gains(ends, market, LIVES, chances) == approx(
        [deal.seller_gain, deal.buyer_gain], abs=1e-12
    )
    unhedged, hedged = (np.cov(end, aweights=chances, bias=True) for end in ends[:2])
    assert deal.hedge_effectiveness == approx(1 - hedged / unhedged, abs=1e-12)


def test_no_self_gains_by_deviating_at_any_node(case):
    survival, market, loading, tilt = case
    plan = lc.DynamicSwap(lc.Cohort(survival), market).respond(loading, tilt).hedge_ratio
    for t in range(len(survival)):
        for alive in range(1, LIVES + 1):
            scores = []
            for hedge in [
                plan[t],
                *np.clip(plan[t] + np.array([-1, -0.1, -1e-4, 1e-4, 0.1, 1]), 0, 1),
            ]:
                ends, chances = dynamic_ends(*case, [hedge, *plan[t + 1 :]], alive, start=t)
                scores.append(score(ends[1], market.buyer_aversion, chances))
            assert max(scores) <= scores[0] + 1e-13


def test_the_coefficients_are_the_means_and_scores_at_every_date(case):
    survival, market, loading, tilt = case
    swap = lc.DynamicSwap(lc.Cohort(survival), market)
    plan, values = swap.respond(loading, tilt).hedge_ratio, swap.coefficients(loading, tilt)
    for t in range(len(survival)):
        (_, buyer, seller), chances = dynamic_ends(*case, plan[t:], lives=1, start=t)
        assert [values.f[t], values.h[t]] == approx([chances @ buyer, chances @ seller])
        assert values.F[t] == approx(score(buyer, market.buyer_aversion, chances))
        assert values.H[t] == approx(score(seller, market.seller_aversion, chances))
