"""Poisson maximum likelihood under linear constraints, for any model of log death rates."""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack
from scipy.special import xlogy

from .._checks import Array, whole
from .data import Integers


class ConvergenceWarning(UserWarning):
    """A fit stopped before its deviance had settled.

    >>> issubclass(lc.ConvergenceWarning, UserWarning)
    True
    """


class Problem(NamedTuple):
    """A model in which each cell depends on a few parameters.

    `positions` says which, one row for each term. `predict` maps the parameters to the log
    rates and to their derivatives, laid out like `positions`.
    """

    deaths: Array
    exposures: Array
    positions: Integers
    predict: Callable[[Array], tuple[Array, Array]]
    constraints: Array


class Solution(NamedTuple):
    parameters: Array
    deviance: float
    iterations: int
    converged: bool


def unit_deviance(deaths: Array, expected: Array) -> Array:
    """Each cell's share of the deviance: 2 (D log(D / expected) - (D - expected))."""
    return 2 * (xlogy(deaths, deaths / expected) - deaths + expected)


def maximise_likelihood(problem: Problem, start: Array, max_iterations: int) -> Solution:
    """Take Gauss-Newton steps, halved until they help, from a start that meets the constraints."""
    max_iterations = whole("max_iterations", max_iterations, least=1)
    parameters, deviance = start, _deviance(problem, start)
    for iteration in range(1, max_iterations + 1):
        log_rates, slopes = problem.predict(parameters)
        expected = problem.exposures * np.exp(log_rates)
        step = least_squares(problem, slopes, expected, problem.deaths / expected - 1)
        promised = expected @ (slopes * step[problem.positions]).sum(axis=0) ** 2
        for _ in range(40):
            if (lower := _deviance(problem, parameters + step)) <= deviance:
                parameters, deviance = parameters + step, lower
                break
            step /= 2
        if promised < 1e-5 + 1e-10 * deviance:
            return Solution(parameters, deviance, iteration, True)
    warnings.warn(
        f"the fit did not converge in {max_iterations} iterations (deviance {deviance:,.3f}); "
        "raise max_iterations, or narrow the window to cells with more deaths",
        ConvergenceWarning,
        stacklevel=3,
    )
    return Solution(parameters, deviance, max_iterations, False)


def least_squares(problem: Problem, slopes: Array, weights: Array, target: Array) -> Array:
    """Solve the weighted normal equations, bordered by the constraints."""
    positions, constraints = problem.positions, problem.constraints
    count = constraints.shape[1]
    size = count + len(constraints)
    weighted = slopes * weights
    pairs = positions[:, None] * size + positions
    system = np.bincount(pairs.ravel(), (weighted[:, None] * slopes).ravel(), size * size)
    system = system.reshape(size, size)
    system[count:, :count] = constraints
    system[:count, count:] = constraints.T
    score = np.bincount(positions.ravel(), (weighted * target).ravel(), size)
    unused = np.flatnonzero(np.diag(system)[:count] == 0)
    system[unused, unused] = 1  # A parameter that no cell informs stays where it is.
    *_, step, failed = lapack.dgesv(system.T, score, overwrite_a=True)
    if failed or not np.isfinite(step).all():
        raise ValueError("too few cells carry weight to identify the model; widen the window")
    return np.asarray(step[:count])


def _deviance(problem: Problem, parameters: Array) -> float:
    with np.errstate(all="ignore"):  # A step that overflows is simply halved.
        expected = problem.exposures * np.exp(problem.predict(parameters)[0])
        return float(unit_deviance(problem.deaths, expected).sum())
