"""Interest, the growth of the loading, and the two parties' attitudes to risk."""

from dataclasses import dataclass, replace

import numpy as np

from .._checks import Array, number, whole
from .._record import Record


@dataclass(frozen=True, repr=False)
class Market(Record):
    r"""The rate :math:`r`, the loading's growth :math:`\delta`, and the risk aversions.

    A party with aversion :math:`\gamma` values a final surplus :math:`X` at
    :math:`E[X] - \frac{\gamma}{2} \mathrm{Var}[X]`.

    >>> lc.Market(rate=0.1).accumulation(3)
    array([1.21, 1.1 , 1.  ])
    """

    rate: float = 0.02
    loading_growth: float = 0.03
    buyer_aversion: float = 0.05
    seller_aversion: float = 0.02

    def __post_init__(self) -> None:
        self._store(
            rate=number("rate", self.rate, above=-1),
            loading_growth=number("loading_growth", self.loading_growth, above=-1),
            buyer_aversion=number("buyer_aversion", self.buyer_aversion, above=0),
            seller_aversion=number("seller_aversion", self.seller_aversion, least=0),
        )

    def accumulation(self, horizon: int) -> Array:
        r"""The factors :math:`R_t = (1+r)^{T-t}` for :math:`t = 1, \dots, T`."""
        return (1 + self.rate) ** np.arange(whole("horizon", horizon, least=1))[::-1]

    def loading_profile(self, horizon: int) -> Array:
        r"""The factors :math:`(1+\delta)^t` that turn :math:`\eta` into :math:`\tilde\eta_t`."""
        return (1 + self.loading_growth) ** np.arange(1, whole("horizon", horizon, least=1) + 1)

    def scaled(self, factor: float) -> "Market":
        """The same market with both risk aversions multiplied by a factor."""
        factor = number("factor", factor, above=0)
        return replace(
            self,
            buyer_aversion=factor * self.buyer_aversion,
            seller_aversion=factor * self.seller_aversion,
        )
