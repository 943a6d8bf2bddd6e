"""The look of the book's figures."""

from __future__ import annotations

from pathlib import Path

import matplotlib.style
from IPython.core.getipython import get_ipython
from matplotlib_inline.backend_inline import set_matplotlib_formats

# Blue and vermilion are kept for the two swaps. They are from the colour-blind-safe set of Okabe
# and Ito.
STATIC = "#0072B2"
DYNAMIC = "#D55E00"
BUYER = "#008A65"
SELLER = "#6A3D9A"
GREY = "#767676"


def use_style() -> None:
    """Draw every later figure in the book's style, sharp on high-density screens.

    Call it once, before you draw. It changes matplotlib's settings until Python restarts.

    Example:
        >>> use_style()
        >>> matplotlib.rcParams["axes.spines.top"]
        False
    """
    if get_ipython():
        set_matplotlib_formats("retina", bbox_inches=None)
    matplotlib.style.use(Path(__file__).with_name("book.mplstyle"))
