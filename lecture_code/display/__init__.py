"""Figure style and widgets. Nothing here knows about mortality or swaps."""

from .controls import Choice, Slider
from .explore import explore
from .style import BUYER, DYNAMIC, GREY, SELLER, STATIC, use_style

__all__ = [
    "BUYER",
    "DYNAMIC",
    "GREY",
    "SELLER",
    "STATIC",
    "Choice",
    "Slider",
    "explore",
    "use_style",
]
