"""Check one draw, and write its text so that Moodle, Canvas and the exam all show it alike."""

import math
import re
from collections.abc import Mapping
from inspect import cleandoc
from numbers import Real
from typing import Any

from .kinds import Choice, Draw, InParts, Number, Part

# No space may stand just inside a formula's dollars, nor a digit just after it. So "$5 or $6" is
# money. The group is the formula with its dollars.
_FORMULA = re.compile(r"((?<!\\)\$(?!\s)[^$]+(?<![\s\\])\$(?!\d))")
_BARE_DOLLAR = re.compile(r"(?<!\\)\$")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x09\x0b-\x1f]")  # As \beta and \times give, without an r.
_START_OF_A_LIST = re.compile(r"^(?=[-+*#] )")


def checked(draw: object) -> Draw:
    """Raises ValueError, with the way out, at anything that would be shown or marked wrongly."""
    if isinstance(draw, Number):
        slips = _dictionary("slips", draw.slips)
        slips = {_text(why): _number(value) for why, value in slips.items()}
        return Number(_text(draw.text), _number(draw.answer), _text(draw.working), slips)
    if isinstance(draw, Choice):
        options = _dictionary("options", draw.options)
        options = {_option(option): _text(why) for option, why in options.items()}
        return Choice(_text(draw.text), _option(draw.answer), _text(draw.working), options)
    if isinstance(draw, InParts) and all(isinstance(part, Part) for part in draw.parts):
        return InParts(_text(draw.text), [_part(part) for part in draw.parts])
    raise ValueError("return a Number, a Choice or an InParts of Parts, or start its name with _")


def _part(part: Part) -> Part:
    steps = _dictionary("steps", part.steps)
    if not all(type(marks) is int for marks in steps.values()):
        raise ValueError("each step's marks must be a whole number")
    return Part(_text(part.text), {_text(step): marks for step, marks in steps.items()})


def _dictionary(name: str, value: object) -> Mapping[Any, Any]:
    if not isinstance(value, Mapping):
        raise ValueError(f"{name} must be a dictionary, as in the book's own questions")
    return value


def _number(value: object) -> float:
    if not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(f"an answer or a slip must be a finite number; got {value!r:.40}")
    return float(value)


def _option(value: object) -> str:
    """An option such as "- 1" is no item of a list."""
    return _START_OF_A_LIST.sub(r"\\", _text(value))


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"write {value!r:.40} as text, in quotes")
    if _CONTROL_CHARACTER.search(value):
        raise ValueError("put an r before the quotes of any text that has a backslash")
    pieces = _FORMULA.split(cleandoc(value).replace("$$", "$"))
    pieces[::2] = map(_as_plain_words, pieces[::2])  # The formulas lie between those.
    return "".join(pieces)


def _as_plain_words(words: str) -> str:
    return _BARE_DOLLAR.sub(r"\\$", words).replace("<", "&lt;").replace(">", "&gt;")
