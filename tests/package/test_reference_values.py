"""Figures from an independent prototype of the model."""

import pytest
from pytest import approx

import lecture_code as lc

STATIC, DYNAMIC = lc.StaticSwap, lc.DynamicSwap


@pytest.mark.parametrize(
    ("kind", "loading", "tilt", "hedge", "gains"),
    [
        (STATIC, 0.10, 1, 0.574735, (0.092921, 0.086049)),
        (DYNAMIC, 0.10, 1, [0.336572, 0.577296, 0.453636], (0.090109, 0.012752)),
        (DYNAMIC, 0.08, 1.15, [0.555891, 0.510210, 0.216599], (0.101527, 0.010805)),
    ],
)
def test_three_year_responses(kind, loading, tilt, hedge, gains):
    deal = kind(lc.Cohort([0.9, 0.8, 0.6]), lc.Market(0.02, 0.03, 0.5, 0.2)).respond(loading, tilt)
    assert deal.hedge_ratio == approx(hedge, abs=1e-6)
    assert (deal.seller_gain, deal.buyer_gain) == approx(gains, abs=1e-6)


@pytest.mark.parametrize(
    ("kind", "aversion", "ambiguity", "wanted"),
    [
        (STATIC, 0.02, 0, (0.098224, 2.150331, 0.895971)),
        (STATIC, 0.2, 0, (0.140321, 0.860132, 0.143355)),
        (STATIC, 0.2, 0.05, (0.139640, 0.119194)),
        (DYNAMIC, 0.02, 0, (0.012305, 0.684314, -0.070210)),
        (DYNAMIC, 0.2, 0, (0.012440, 0.597674, -0.077190)),
        (DYNAMIC, 0.2, 0.05, (0.012192, 0.452825)),
        (DYNAMIC, 0.2, 0.10, (0.012452, 0.239463)),
    ],
)
def test_gompertz_equilibria(gompertz, kind, aversion, ambiguity, wanted):
    deal = kind(gompertz, lc.Market(seller_aversion=aversion)).equilibrium(ambiguity)
    assert (deal.loading, deal.seller_gain, deal.buyer_gain)[: len(wanted)] == approx(
        wanted, abs=1e-6
    )


def test_ambiguity_of_ten_per_cent_closes_the_static_market(gompertz):
    deal = STATIC(gompertz, lc.Market(seller_aversion=0.2)).equilibrium(0.1)
    assert (deal.trades, deal.hedge_ratio, deal.seller_gain, deal.buyer_gain) == (False, 0, 0, 0)


@pytest.mark.parametrize(
    ("kind", "aversion", "wanted"),
    [
        (STATIC, 0, (0.0812, 2.598, 1.299)),
        (STATIC, 0.02, (0.0947, 2.165, 0.902)),
        (STATIC, 0.2, (0.1354, 0.866, 0.144)),
        (DYNAMIC, 0, (0.0111, 0.658, -0.053)),
        (DYNAMIC, 0.02, (0.0111, 0.649, -0.053)),
        (DYNAMIC, 0.2, (0.0114, 0.572, -0.064)),
    ],
)
def test_uk_equilibria(kind, aversion, wanted):
    deal = kind(lc.uk_cohort(), lc.Market(seller_aversion=aversion)).equilibrium()
    assert (deal.loading, deal.seller_gain, deal.buyer_gain) == approx(wanted, rel=0.01)


def test_uk_mortality():
    assert lc.uk_cohort().life_expectancy() == approx(24.93, abs=0.01)
    assert lc.uk_apci().sigma_kappa == approx(0.031, abs=5e-4)
    assert lc.uk_apci().with_jump_off(2019).sigma_kappa == approx(0.026, abs=5e-4)
