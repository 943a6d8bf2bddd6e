"""Argument checks whose errors name the argument and its valid range."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.floating[Any]]


def numbers(
    name: str,
    values: ArrayLike,
    *,
    least: float = -math.inf,
    above: float = -math.inf,
    most: float = math.inf,
    below: float = math.inf,
) -> Array:
    """Return the values as floats, provided that all are finite and within the limits."""
    limits = {"at least": least, "above": above, "at most": most, "below": below}
    rule = " and ".join(f"{word} {end:g}" for word, end in limits.items() if math.isfinite(end))
    wanted = f"{name} must be a finite number {rule}".rstrip()
    try:
        given = np.asarray(values)
    except ValueError:
        raise ValueError(f"{wanted}; got rows of unequal length") from None
    if given.size == 0:
        raise ValueError(f"{name} must not be empty")
    if given.dtype.kind not in "iuf":
        raise ValueError(f"{wanted}; got {values!r:.60}")
    array = given.astype(float)
    valid = (array >= least) & (array > above) & (array <= most) & (array < below)
    if not valid.all():
        place = f" at position {np.argwhere(~valid)[0].tolist()}" if array.ndim else ""
        raise ValueError(f"{wanted}; got {array[~valid][0]:g}{place}")
    return array


def number(name: str, value: ArrayLike, **limits: float) -> float:
    """Return one float within the limits."""
    array = numbers(name, value, **limits)
    if array.ndim:
        raise ValueError(f"{name} must be a single number; got {array.size} of them")
    return float(array)


def whole(name: str, value: ArrayLike, **limits: float) -> int:
    """Return one integer within the limits."""
    checked = number(name, value, **limits)
    if not checked.is_integer():
        raise ValueError(f"{name} must be a whole number; got {checked:g}")
    return int(checked)


def one_of(name: str, value: object, choices: Collection[object]) -> None:
    """Refuse a value that is not among the choices."""
    if value not in list(choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}")


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Array:
    """Divide where the denominator is positive, and give `otherwise` elsewhere."""
    top, bottom = np.asarray(top), np.asarray(bottom)
    result = np.full(np.broadcast_shapes(top.shape, bottom.shape), otherwise)
    with np.errstate(over="ignore"):
        np.divide(top, bottom, out=result, where=bottom > 0)
    return result
