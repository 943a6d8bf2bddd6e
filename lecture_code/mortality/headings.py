"""What the headings and titles of mortality files mean."""

import re

from .sheets import label

_SEXES = {
    "female": ("female", "females", "women", "f"),
    "male": ("male", "males", "men", "m"),
    "total": ("total", "both", "unisex", "persons"),
}


def is_age(heading: str) -> bool:
    """Whether a heading names the ages. `Row\\Column` is the Society of Actuaries' name."""
    return bool(re.fullmatch(r"x|rowcolumn|ages?(x|years?|inyears|lastbirthday)?", label(heading)))


def sex_named(text: object) -> str | None:
    """The sex that a whole cell or argument names."""
    return next((sex for sex, words in _SEXES.items() if label(str(text)) in words), None)


def sex_mentioned(text: str) -> str | None:
    """The one sex that a title or heading mentions, if it mentions just one."""
    found = {sex_named(word) for word in re.findall(r"[a-z]{3,}", text.lower())} - {None}
    return found.pop() if len(found) == 1 else None
