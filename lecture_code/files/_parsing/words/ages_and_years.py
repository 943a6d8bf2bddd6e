"""Ages and calendar years as people write them."""

import re
from functools import lru_cache
from typing import NamedTuple

HMD_OPEN_AGE = 110  # So few live longer that 110+ may stand for the single age 110.

_OLDEST_AGE = 150
_LONGEST_AGE_TEXT = 40
_AND_OVER = ("plus", "over", "older", "oltre")
_MONTHS_DAYS_OR_WEEKS = ("m", "d", "w")

_AGE = re.compile(
    r"""
    (?P<first>\d{1,3}) (?:[.,]0+)? [ ]*         # 65, or 65.0
    (?: (?:-|–|to) [ ]* (?P<last>\d+) [ ]* )?   # 60-64
    (?P<word>[^\W\d_]+\.?)? [ ]*                # 65 Jahre
    (?P<more>\+|[^\W\d]\D*)?                    # 90+, or more words, as in 90 and over
    """,
    re.VERBOSE,
)
_UNDER_ONE = re.compile(r"^(<|under|less than|y_lt) ?1\b")
_EUROSTAT_OPEN_AGE = re.compile(r"y_ge(\d+)")  # Y_GE85 is 85+.
_EUROSTAT_PREFIX = re.compile(r"^y(?=\d+$)")  # Y65 is 65.
_FOOTNOTE_MARK = re.compile(r" ?\([a-z]\)$")  # 66 (a)

# 1961, 1961.0, R's X1961, or a period such as 2018-2020.
_YEAR = re.compile(r"[xX]?(?P<first>[12]\d{3})(?:[.,]0+|(?P<until>[-–/]\d{2,4}))?", re.ASCII)


class Age(NamedTuple):
    years: int
    is_open: bool  # As 90+ is.
    is_group: bool  # As 60-64 is. 65-66 is the single age 65.


@lru_cache(maxsize=1024)  # A long file repeats the same few ages.
def read_age(text: str) -> Age | None:
    """The age in a cell, or None if it holds something else."""
    match = _AGE.fullmatch(_in_usual_spelling(text))
    if not match:
        return None
    years = int(match["first"])
    word = match["word"] or ""
    if years > _OLDEST_AGE or word.startswith(_MONTHS_DAYS_OR_WEEKS):
        return None
    is_open = match["more"] not in (None, "old", "of age") or word in _AND_OVER
    is_group = bool(match["last"]) and int(match["last"]) != years + 1
    return Age(years, is_open, is_group)


def without_r_prefix(heading: str) -> str:
    """R puts an X before a heading that is a number, so the age 65 becomes X65."""
    return heading.removeprefix("X")


@lru_cache(maxsize=1024)
def read_year(text: str) -> str:
    """The year or the period in a cell, or "" if it holds something else."""
    match = _YEAR.fullmatch(text)
    if not match:
        return ""
    first, until = match.groups(default="")
    return first + until


def _in_usual_spelling(text: str) -> str:
    text = " ".join(text[:_LONGEST_AGE_TEXT].lower().split())
    text = _UNDER_ONE.sub("0", text)
    text = _EUROSTAT_OPEN_AGE.sub(r"\1+", text)
    text = _EUROSTAT_PREFIX.sub("", text)
    return _FOOTNOTE_MARK.sub("", text)
