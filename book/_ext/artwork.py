"""The logo, a picture for each part and the text face."""

import shutil
from collections.abc import Callable
from importlib.metadata import files
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import lecture_code as lc
from lecture_code.display import BUYER, DYNAMIC, GREY, SELLER, STATIC

_FONT_FILES = {
    "LICENSE.txt",
    "SourceSerifPro-Regular.ttf",
    "SourceSerifPro-It.ttf",
    "SourceSerifPro-Semibold.ttf",
    "SourceSerifPro-SemiboldIt.ttf",
}


def _logo(ax: Axes) -> None:
    """Expected survivors, and the band above them that a swap pays for."""
    cohort = lc.uk_cohort()
    ax.fill_between(range(40), cohort.alive(tilt=0.25), color=DYNAMIC, lw=0)
    ax.fill_between(range(40), cohort.alive(tilt=1.6), color=STATIC, lw=0)
    ax.margins(0)


def _survivors(ax: Axes) -> None:
    cohort = lc.uk_cohort(lives=25)
    ax.plot(cohort.simulate(paths=9).pool.T, color=BUYER, lw=1, alpha=0.6)
    ax.plot(cohort.mean(), color=BUYER, lw=3)


def _contracts(ax: Axes) -> None:
    cohort = lc.uk_cohort()
    for contract, colour in [(lc.StaticSwap, STATIC), (lc.DynamicSwap, DYNAMIC)]:
        deal = contract(cohort).equilibrium()
        hedges = np.broadcast_to(deal.hedge_ratio, cohort.horizon)
        ax.stairs(hedges, color=colour, fill=True, alpha=0.2)
        ax.stairs(hedges, baseline=None, color=colour, lw=3)


def _doubt(ax: Axes) -> None:
    fit = lc.load_calibration().lee_carter or lc.uk_apci()
    future = fit.project(paths=400)
    ax.plot(fit.years, fit.kappa, color=SELLER, lw=2)
    for tail in (2.5, 10, 25):
        low, high = np.percentile(future.kappa, [tail, 100 - tail], axis=0)
        ax.fill_between(future.years, low, high, color=SELLER, alpha=0.25, lw=0)


def _practice(ax: Axes) -> None:
    swap = lc.StaticSwap(lc.uk_cohort(lives=100))
    futures = swap.simulate(swap.respond(0.06), paths=8000)
    for surplus, colour in [(futures.unhedged, GREY), (futures.buyer, STATIC)]:
        ax.hist(-surplus[:, -1], bins=30, density=True, color=colour, alpha=0.65)


def _research(ax: Axes) -> None:
    aversions = np.geomspace(0.05, 2.5, 30)
    for contract, colour in [(lc.StaticSwap, STATIC), (lc.DynamicSwap, DYNAMIC)]:
        swap = contract(lc.uk_cohort())
        deals = swap.equilibrium_map(buyer_aversion=0.05, seller_aversion=aversions)
        ax.semilogx(aversions, deals.seller_gain, "o-", color=colour, ms=3.5, lw=1.5)


# The cards on the welcome page show these.
_PICTURES_OF_PARTS = {
    "survivors.png": _survivors,
    "contracts.png": _contracts,
    "doubt.png": _doubt,
    "practice.png": _practice,
    "research.png": _research,
}


def _save(draw: Callable[[Axes], None], path: Path, inches: tuple[float, float]) -> None:
    figure = Figure(figsize=inches)
    ax = figure.add_axes((0.02, 0.02, 0.96, 0.96))
    draw(ax)
    ax.set_axis_off()
    figure.savefig(path, dpi=160, transparent=True)


def _copy_fonts(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for file in files("font-source-serif-pro") or []:
        if file.name in _FONT_FILES:
            shutil.copy(file.locate(), folder)


def make_artwork(artwork: Path) -> None:
    """Write it all into this folder. What every page needs goes into its subfolder `static`."""
    static = artwork / "static"
    static.mkdir(parents=True, exist_ok=True)

    for name, draw in _PICTURES_OF_PARTS.items():
        _save(draw, artwork / name, inches=(2.6, 1.4))
    _save(_logo, static / "logo.png", inches=(1.5, 0.7))
    _save(_logo, static / "favicon.png", inches=(0.4, 0.4))
    _copy_fonts(static / "fonts")
