"""From a rate of interest, or a yield curve, to discount factors."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks import Array, numbers

_HIGHEST_SPOT_RATE = 0.5  # Anything more is surely a percentage.


def discount_factors(rate: ArrayLike, horizon: int) -> Array:
    """What 1 at each of the dates 1 to `horizon` is worth today. A curve's last rate goes on."""
    spots = _spot_rates(rate)
    dates = np.arange(1, horizon + 1)
    spot_for_each_date = spots[np.minimum(dates, len(spots)) - 1]
    return (1 + spot_for_each_date) ** -dates


def _spot_rates(rate: ArrayLike) -> Array:
    spots = numbers("rate", rate, above=-0.5)
    if spots.ndim == 0:
        return spots.reshape(1)  # One rate may be as high as a worked example likes.
    if spots.ndim > 1:
        raise ValueError("rate must be one number, or one list of spot rates for 1, 2, ... years")
    if spots.max() >= _HIGHEST_SPOT_RATE:
        raise ValueError(f"rate holds {spots.max():g}; write a spot rate of 4% as 0.04")
    if isinstance(rate, pd.Series):
        count = len(rate)
        if list(rate.index) not in (list(range(count)), list(range(1, count + 1))):
            raise ValueError(
                "rate needs a spot rate for every year from 1 on, and its index skips some. Fill "
                "them in, as with np.interp(range(1, 61), curve.index, curve)"
            )
    return spots
