"""Valid arguments for each question, drawn more widely than its hidden tests draw them.

They decide whether a planted slip that passes the hidden tests changes any result.
"""

import numpy as np

import lecture_code as lc


def probe(assignment, question, rng, folder):
    T = int(rng.integers(1, 7))
    K = int(rng.integers(1, 4))

    def size(low, high, count=None):
        return np.exp(rng.uniform(np.log(low), np.log(high), count)).tolist()

    def shares(count=None):
        return np.array(rng.uniform(0.05, 0.98, count)).tolist()

    def whole(low, high):
        return int(rng.integers(low, high + 1))

    def falling(count):
        return sorted(rng.integers(1, 30, count).tolist(), reverse=True)

    def normal(*shape):
        return rng.normal(size=shape).tolist()

    def with_gaps(values):
        values = np.array(values, float)
        values.flat[1:] = np.where(rng.random(values.size - 1) < 0.3, np.nan, values.flat[1:])
        return values.tolist()

    def two_sexes():
        rows = [f"{age},{men},{women}" for age, (men, women) in enumerate(shares((9, 2)), 60)]
        (folder / "table.csv").write_text("\n".join(["age,qx male,qx female", *rows]), "utf-8")
        return folder / "table.csv"

    p = shares(T)
    rate = size(0.005, 0.3)
    loading = size(0.01, 2)
    market = lc.Market(rate, size(0.005, 0.3), *size(0.1, 5, 2))
    tables = shares((K, T))
    weights = rng.dirichlet(np.ones(K)).tolist()
    A, D, gamma_b, gamma_s = size(0.1, 10, 4)
    return {
        "survivors": {
            "couple": lambda: (p, shares(T)),
            "rising": lambda: (p, whole(1, 50), rate, size(0.005, 0.3)),
            "update": lambda: (p, falling(whole(1, T)), rate),
            "distribution": lambda: (p, whole(1, 6)),
            "size": lambda: (p, size(0.02, 2), rng.uniform(0.51, 0.999)),
        },
        "apci": {
            "experience": lambda: (with_gaps(falling(T)), size(50, 900, T), size(0.01, 0.1, T)),
            "gompertz": lambda: ([60, 68, 77, 90], falling(4)[::-1], size(200, 900, 4)),
            "constraints": lambda: (normal(K), normal(K), normal(T + 1), [*falling(T), 40]),
            "cohorts": lambda: (
                with_gaps(normal(K, T)),
                [*range(60, 60 + K)],
                [*range(2000, 2000 + T)],
            ),
            "fading": lambda: (lc.uk_apci(), whole(40, 90), T, shares()),
        },
        "static_swap": {
            "premium": lambda: (p, market, loading, shares()),
            "deferred": lambda: (p, market, loading, whole(1, T)),
            "expenses": lambda: (A, D, gamma_b, gamma_s, size(0.01, 10)),
            "cap": lambda: (A, D, gamma_b, gamma_s, size(0.01, 10)),
            "one_price": lambda: (A, D, size(0.1, 10, T), gamma_s),
        },
        "dynamic_swap": {
            "outcomes": lambda: (p, market, loading, shares(T)),
            "replies": lambda: (p, market, loading, shares(T)),
            "rising": lambda: (p, market, loading, size(0.2, 5, T), size(0.2, 3)),
            "boards": lambda: (p, market, loading, size(0.1, 5, T)),
            "sunset": lambda: (p, market, loading),
        },
        "ambiguity": {
            "implied": lambda: (p, whole(1, T), *sorted(shares(2))),
            "drain": lambda: (p, rate, size(0.3, 3)),
            "regret": lambda: (normal(T, K),),
            "quote": lambda: (p, market, shares(), size(0.3, 3, K)),
            "bayesian": lambda: (
                lc.Cohort(p, whole(1, 50)),
                market,
                loading,
                size(0.5, 2, K),
                weights,
            ),
        },
        "trend_risk": {
            "split": lambda: (tables, weights, whole(1, 50), rate),
            "learning": lambda: (tables, weights, falling(whole(2, T + 1))),
            "scale": lambda: (gamma_b, A, D, *((whole(1, 900), size(1, 900)) for _ in range(2))),
            "reverting": lambda: (normal(T), A, shares()),
            "first_year": lambda: (tables, weights, whole(1, 50)),
        },
        "basis_risk": {
            "gap": lambda: (normal(T + 3),),
            "correlation": lambda: (
                lc.GravityDynamics(
                    mu_1=-0.1, sigma_1=A, mu_2=-0.2, phi=shares(), sigma_21=rng.normal(), sigma_22=D
                ),
                T,
            ),
            "two_indices": lambda: normal(3, T + 4),
            "corner": lambda: (3 * rng.normal(), D, gamma_b, gamma_s),
            "size": lambda: (10 * A, D, *shares(2)),
        },
        "which_model": {
            "matching": lambda: (normal(T), size(0.2, 1, T), size(10, 1000, T), size(1, 1000)),
            "fan": lambda: (normal(T + 2), whole(1, 40)),
            "back_test": lambda: (*shares((2, K + 2, T)), 60, whole(60, 62)),
            "passing": lambda: (D, -shares() / 2, T),
            "mixture": lambda: (size(5, 30, K), size(1, 9, K), weights, gamma_b, gamma_s),
        },
        "real_scheme": {
            "couple": lambda: (p, shares(T), size(1, 9), size(1, 9), whole(0, T), rate),
            "amounts": lambda: (size(1, 50, T), shares(T), (rng.random(T) < 0.5).tolist()),
            "study": lambda: (size(0.03, 0.3), size(0.01, 0.4), size(1, 90)),
            "slice": lambda: (size(1, 50, T), size(1, 9, T), shares()),
            "level": lambda: (size(1, 50, T), size(0.01, 2, T), shares()),
        },
        "capstone": {
            "blend": lambda: (two_sexes(), shares(), whole(60, 62), T),
            "tail": lambda: (normal(K), weights, shares()),
            "budget": lambda: (size(50, 150, 9), size(1, 40), size(80, 150), shares()),
            "bargain": lambda: (D, gamma_b, gamma_s, shares(), size(0.01, 10)),
            "choose": lambda: (
                10 * A,
                D,
                size(0.02, 0.2),
                [(size(0.1, 5), shares(), size(0.01, 1)) for _ in range(K)],
            ),
        },
    }[assignment][question]()
