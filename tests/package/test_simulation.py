"""The package against simulated lives and cash flows, at the paper's size."""

from dataclasses import replace

import numpy as np
import pytest
from oracles import accounts, assert_within_sampling_error
from pytest import approx

import lecture_code as lc

LIVES = 100_000


@pytest.mark.parametrize("kind", [lc.StaticSwap, lc.DynamicSwap])
@pytest.mark.parametrize(("ambiguity", "aversion"), [(0, 0.02), (0.05, 0.2)])
def test_binomial_gains_match_simulated_surpluses(kind, ambiguity, aversion):
    market = lc.Market(seller_aversion=aversion)
    swap = kind(lc.uk_cohort(lives=LIVES), market)
    deal = swap.equilibrium(ambiguity)
    paths = swap.simulate(deal, paths=60_000, seed=1)
    ends = [account[:, -1] for account in (paths.unhedged, paths.buyer, paths.seller)]
    assert_within_sampling_error(deal, ends, market, LIVES)


def test_simulated_surpluses_follow_the_contract_year_by_year():
    cohort, market = lc.Cohort([0.9, 0.8, 0.6], lives=50), lc.Market(0.05, 0.1, 0.5)
    swap = lc.DynamicSwap(cohort, market)
    deal, alive = swap.respond(0.1), cohort.simulate(paths=7, seed=3).pool
    base = cohort.survival * np.column_stack([np.full(7, 50), alive[:, :-1]])
    paths = swap.simulate(deal, paths=7, seed=3)
    for years in (1, 2, 3):
        ends = accounts(alive[:, :years], alive, base, deal.hedge_ratio[:years], 0.1, market)
        assert paths.buyer[:, years - 1] == approx(ends[1])


@pytest.fixture(scope="module")
def plain_world():
    """Both populations' lives, drawn from the model's equations with no variance reduction."""
    fit, rng, paths = lc.us_uk_gravity(), np.random.default_rng(4), 80_000
    law, nodes = fit.dynamics, np.linspace(-5, 5, 15)
    weights = np.exp(-(nodes**2) / 2) / np.exp(-(nodes**2) / 2).sum()
    kappa, alive = np.tile(fit.kappa[:, -1:], paths), np.full((2, paths), float(LIVES))
    counts, forecasts = [], []
    for row in range(40, 80):
        base = fit.level[:, row, None] + fit.theta[:, fit.cohorts == 1961]

        def survival(kappa, base=base, row=row):
            return np.exp(-np.exp(base + fit.sensitivity[row] * kappa))

        kappa = np.array(
            [kappa[0] + law.mu_1, kappa[1] + law.mu_2 + law.phi * (kappa[0] - kappa[1])]
        )
        sigmas = np.array([[law.sigma_1], [np.hypot(law.sigma_21, law.sigma_22)]])
        forecasts.append(
            alive
            * sum(w * survival(kappa + x * sigmas) for x, w in zip(nodes, weights, strict=True))
        )
        shared, own = rng.standard_normal((2, paths))
        kappa += [law.sigma_1 * shared, law.sigma_21 * shared + law.sigma_22 * own]
        chances = survival(kappa)
        alive = np.array([alive[0] * chances[0], rng.binomial(alive[1].astype(int), chances[1])])
        counts.append(alive)
    return np.stack(counts, axis=-1), np.stack(forecasts, axis=-1)


@pytest.mark.parametrize("kind", [lc.StaticSwap, lc.DynamicSwap])
@pytest.mark.parametrize(("index", "population"), [("pool", 1), ("reference", 0)])
def test_all_four_contracts_match_a_plain_simulation(plain_world, kind, index, population):
    counts, forecasts = plain_world
    cohort = lc.TrendCohort(lc.us_uk_gravity(), lives=LIVES, index=index)
    market = lc.Market().scaled(cohort.binomial_share())
    deal = kind(cohort, market).equilibrium()
    mean = cohort.joint_mean()[40:80]
    assert counts[population].mean(axis=0) == approx(mean, rel=2e-3)
    base = mean if kind is lc.StaticSwap else forecasts[population]
    ends = accounts(counts[1], counts[population], base, deal.hedge_ratio, deal.loading, market)
    assert_within_sampling_error(deal, ends, market, LIVES)


@pytest.mark.parametrize("index", ["pool", "national", "reference"])
def test_exact_binomial_risk_matches_drawn_lives_in_small_populations(index):
    cohort = lc.TrendCohort(lc.us_uk_gravity(), age=85, horizon=6, lives=300, index=index, noise=2)
    if index != "pool":
        cohort = replace(cohort, index_lives=900)
    drawn = cohort.simulate(paths=100_000, seed=5)
    stacked = np.hstack([drawn.pool, drawn.index, drawn.forecast])
    spread = stacked.std(axis=0) + 1e-6
    assert stacked.mean(axis=0) == approx(cohort.joint_mean(), rel=2e-3)
    assert (
        np.abs(np.cov(stacked.T) - cohort.joint_covariance())
        < 0.02 * np.outer(spread, spread) + 1e-9
    ).all()
