"""A paper of two hours and its mark scheme, as pages to print."""

from collections.abc import Sequence
from decimal import Decimal
from hashlib import sha256
from pathlib import Path
from random import Random

from jinja2 import Template

from ..formats.typesetting import prose_html
from .drawing import Question

_SHORT_QUESTIONS = 10
_MARKS_FOR_A_SHORT_ONE = 4
_LONG_QUESTIONS = 3


def exam_files(name: str, questions: Sequence[Question], seed: int) -> dict[str, bytes]:
    """The paper and the scheme, by name."""
    short, long = _choose(questions, Random(f"exam {seed}"))
    long_draws = [question.draw(f"exam {seed}") for question in long]
    facts = {
        "short": [question.draw(f"exam {seed}") for question in short],
        "long": long_draws,
        "chapters": [question.chapter for question in short + long],
        "each": _MARKS_FOR_A_SHORT_ONE,
        "prose": prose_html,
        "figures": _to_figures,
    }
    # Students see this, so it must not give away the seed. It pairs a paper with its scheme.
    facts["version"] = sha256(repr([facts["short"], long_draws]).encode()).hexdigest()[:4].upper()
    page = Template(Path(__file__).with_name("exam.html").read_text("utf-8"), autoescape=True)
    return {
        f"{name}_paper.html": page.render(facts, is_scheme=False).encode(),
        f"{name}_scheme.html": page.render(facts, is_scheme=True).encode(),
    }


def _to_figures(value: float, figures: int) -> str:
    """Rounded to so many significant figures, and written out with no exponent."""
    return f"{Decimal(f'{value:.{figures}g}'):,f}"


def _choose(questions: Sequence[Question], random: Random) -> tuple[list[Question], list[Question]]:
    """The short questions and the long ones, spread over as many chapters as can be."""
    shuffled = random.sample(questions, len(questions))
    all_long = [question for question in shuffled if question.is_long]
    all_short = [question for question in shuffled if not question.is_long]
    if len(all_short) < _SHORT_QUESTIONS or len(all_long) < _LONG_QUESTIONS:
        raise ValueError(
            f"a paper needs {_SHORT_QUESTIONS} short questions and {_LONG_QUESTIONS} long ones, "
            f"and those chapters have {len(all_short)} and {len(all_long)}. Add some chapters"
        )
    long = _spread(all_long, _LONG_QUESTIONS, already=[])
    return _spread(all_short, _SHORT_QUESTIONS, already=long), long


def _spread(candidates: list[Question], count: int, already: list[Question]) -> list[Question]:
    """Take the lecturer's own first, and each from a chapter that has had the fewest so far."""
    chosen: list[Question] = []
    for _ in range(count):
        used = [question.chapter for question in already + chosen]
        free = [question for question in candidates if question not in chosen]
        own = [question for question in free if question.is_the_lecturers]
        chosen.append(min(own or free, key=lambda question: used.count(question.chapter)))
    return sorted(chosen, key=lambda question: question.chapter)
