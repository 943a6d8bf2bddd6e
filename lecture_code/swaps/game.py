"""The seller's problem: the loading whose worst case is best."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .deal import Response
from .search import Rows, maximise

# Shares of the choke loading. Cells shrink towards 0, where years with little risk are priced.
_LOADING_EDGES = np.r_[0, np.geomspace(1e-8, 0.04, 8), np.linspace(0.1, 1, 16)]
_TILT_CELLS = 4


@dataclass(frozen=True)
class Game:
    """One swap in several markets, which differ in the two risk aversions."""

    respond: Callable[[Array, Array, Array], Response]  # loading, tilt, buyer's aversion
    choke: Callable[[Array, Array], Array]  # tilt, buyer's aversion
    buyer_aversion: Array
    seller_aversion: Array
    tilts: tuple[float, float]
    participation: bool

    def solve(self) -> tuple[Array, Array, Array]:
        """Return each market's best loading, its worst tilt, and the seller's gain there.

        He first prices against the two extreme tilts. That can only flatter a loading, so
        the winner stands unless a tilt between them is worse for it. Only then is the search
        repeated with the whole range of tilts.
        """
        markets = np.arange(len(self.buyer_aversion))
        loading, hoped = self._best_loading(markets, np.full(len(markets), np.inf))
        tilt, gain = self.worst_tilt(markets, loading)
        again = markets[(hoped > 0) & (gain < hoped * (1 - 1e-9))]
        if len(again):
            loading[again], _ = self._best_loading(again, np.maximum(gain[again], 0))
            tilt[again], gain[again] = self.worst_tilt(again, loading[again])
        return loading, tilt, gain

    def worst_tilt(self, markets: Rows, loading: Array) -> tuple[Array, Array]:
        """The tilt under which the seller gains least at each loading, and that gain."""

        def seller_gain(seller: Array, buyer: Array) -> Array:
            # A buyer who declines cannot inflict a loss.
            return np.where(self.participation & (buyer < 0), np.maximum(seller, 0), seller)

        tilt, gain = self._lowest(markets, loading, seller_gain)
        if self.participation:
            reluctant, buyer_gain = self._lowest(markets, loading, lambda _, buyer: buyer)
            declined = (buyer_gain < 0) & (gain > 0)
            tilt, gain = np.where(declined, reluctant, tilt), np.where(declined, 0, gain)
        return tilt, gain

    def _gains(self, markets: Rows, loading: Array, tilt: Array) -> tuple[Array, Array]:
        shape = (-1,) + (1,) * (loading.ndim - 1)
        buyer = self.buyer_aversion[markets].reshape(shape)
        seller = self.seller_aversion[markets].reshape(shape)
        return self.respond(loading, tilt, buyer).gains(buyer, seller)

    def _best_loading(self, markets: Rows, in_hand: Array) -> tuple[Array, Array]:
        """Maximise the worst gain; only loadings that might beat `in_hand` meet every tilt."""
        extremes = np.unique(self.tilts)

        def worst_gains(rows: Rows, loading: Array) -> tuple[Array, Array | None]:
            gains = self._gains(markets[rows], loading[:, None], extremes[None, :, None])
            seller, buyer = (gain.min(axis=1) for gain in gains)
            promising = seller.max(axis=1) > in_hand[rows]
            if promising.any():
                points = loading[promising]
                where = np.repeat(markets[rows][promising], points.shape[1]), points.ravel()
                seller[promising] = self._lowest(*where, lambda s, _: s)[1].reshape(points.shape)
                if self.participation:
                    buyer[promising] = self._lowest(*where, lambda _, b: b)[1].reshape(points.shape)
            # A hair's breadth of margin keeps rounding from tipping the buyer into declining.
            return seller, buyer - 1e-10 * np.abs(seller) if self.participation else None

        # Above her choke loading a buyer takes nothing, so the worst case is no gain.
        choke = self.choke(extremes[None], self.buyer_aversion[markets, None]).min(axis=1)
        # A search over a search must stop short of the inner one's error.
        tolerance = 1e-9 if np.isfinite(in_hand).any() else 1e-12
        return maximise(worst_gains, np.outer(choke, _LOADING_EDGES), tolerance)

    def _lowest(
        self, markets: Rows, loading: Array, measure: Callable[[Array, Array], Array]
    ) -> tuple[Array, Array]:
        """Minimise a measure of the seller's and the buyer's gains over the tilts."""

        def loss(rows: Rows, tilt: Array) -> tuple[Array, None]:
            return -measure(*self._gains(markets[rows], loading[rows, None], tilt)), None

        low, high = self.tilts
        if low == high:
            tilt = np.full(len(markets), low)
            return tilt, measure(*self._gains(markets, loading, tilt))
        edges = np.tile(np.geomspace(low, high, _TILT_CELLS + 1), (len(markets), 1))
        tilt, most = maximise(loss, edges)
        return tilt, -most
