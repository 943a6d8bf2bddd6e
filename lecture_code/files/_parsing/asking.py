"""Ask once: give the cause, list the choices, and offer whole calls that have been tried."""

import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

import pandas as pd

from .sheets.opening import Source
from .sheets.sheet import ChoiceError, Row, Sheet

Arguments = dict[str, Any]  # A reader's, by name.

_MOST_CALLS = 4
_MOST_TRIALS = 30
_MOST_ROWS_IN_ALL_TRIALS = 300_000
_MOST_HEADINGS_SHOWN = 30


def those_that_work(
    offers: Iterable[Arguments], outcome: Callable[[Arguments], str], sheets: Sequence[Sheet]
) -> dict[str, Arguments]:
    """The first offer that gives each outcome, such as "q = 0.011 at 65". "" is a failure.

    Long sheets get fewer trials, so that a refusal comes soon.
    """
    rows = max(len(sheet.rows) for sheet in sheets)
    trials = min(_MOST_TRIALS, _MOST_ROWS_IN_ALL_TRIALS // max(rows, 1))
    found: dict[str, Arguments] = {}
    settled = []  # Once some cells have been read, there is no need to try another unit or kind.
    for offer in islice(offers, trials):
        if _cells_meant(offer) in settled:
            continue
        with suppress(ValueError), warnings.catch_warnings(action="ignore"):
            result = outcome(offer)
            if result:
                found.setdefault(result, offer)
                settled.append(_cells_meant(offer))
        if len(found) == _MOST_CALLS:
            break
    return found


def refusal(
    doubt: ChoiceError,
    choices: list[str],
    reader: str,
    paths: Sequence[Source],
    offers: dict[str, Arguments],
) -> ValueError:
    """`choices` has a line for each sheet. `reader` is the name of the function to call."""
    lines = [f"{doubt}."]
    if choices:
        lines.append("These could be meant:")
        lines += [f"  {choice}" for choice in choices]
    if offers:
        lines.append("Copy the call that you mean, and change any part that is wrong:")
        lines += [f"  {_call(reader, paths, offer)}  # {note}" for note, offer in offers.items()]
    elif doubt.headings is not None:
        lines.append(f"The headings are {_numbered(doubt.headings)}.")
        lines.append(
            "No call that we tried gives a likely result. If this is the right file, name its "
            "parts by heading or by position, as in columns={'age': 0, ...}."
        )
    return ValueError("\n".join(lines))


def _cells_meant(offer: Arguments) -> list[object]:
    return [offer.get("sheet"), offer.get("sheets"), offer.get("sex"), *offer["columns"].values()]


def _call(reader: str, paths: Sequence[Source], offer: Arguments) -> str:
    """Empty arguments are left out. A DataFrame is called `frame`, or one of two `frames`."""
    parts = []
    for number, path in enumerate(paths):
        if isinstance(path, pd.DataFrame):
            parts.append("frame" if len(paths) == 1 else f"frames[{number}]")
        else:
            parts.append(repr(os.fspath(path)))
    parts += [f"{name}={value!r}" for name, value in offer.items() if value not in (None, "", {})]
    return f"lc.{reader}({', '.join(parts)})"


def _numbered(headings: Row) -> str:
    listed = [f"{at}: {heading[:60]!r}" for at, heading in enumerate(headings) if heading]
    if len(listed) > _MOST_HEADINGS_SHOWN:
        listed = [*listed[:_MOST_HEADINGS_SHOWN], "…"]
    return ", ".join(listed) or "missing"
