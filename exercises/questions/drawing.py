"""Find the questions, and draw them from a seed."""

import inspect
import runpy
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from random import Random

from .kinds import TOLERANCE, Draw, InParts, Number, Short

_BANK = Path(__file__).with_name("bank")
_LEAST_GAP = 3 * TOLERANCE
_MOST_TRIES = 100
_TRIES_FOR_EACH_DRAW = 10  # A question may have fewer different draws than are wanted.


@dataclass(frozen=True)
class Question:
    """A function that makes draws, and where it came from."""

    chapter: int
    file: Path
    make: Callable[[Random], Draw]

    @property
    def name(self) -> str:
        return f"{self.file.stem}.{self.make.__name__}"

    @property
    def is_long(self) -> bool:
        return isinstance(self.draw(0), InParts)

    def draw(self, seed: int | str) -> Draw:
        """The name is part of the seed, so a new question changes no other's numbers."""
        random = Random(f"{self.name} {seed}")
        for _ in range(_MOST_TRIES):
            draw = self._made_with(random)
            if not isinstance(draw, Number) or _is_clear(draw):
                return draw
        raise self._error("a slip always comes within 3% of the answer, or of another slip")

    def short_draws(self, seed: int | str, count: int) -> list[Short]:
        """Up to `count` draws that all differ. A long question gives none."""
        by_text: dict[str, Short] = {}
        for attempt in range(count * _TRIES_FOR_EACH_DRAW):
            draw = self.draw(f"{seed} {attempt}")
            if isinstance(draw, InParts) or len(by_text) == count:
                break
            by_text.setdefault(draw.text, draw)
        return list(by_text.values())

    def _made_with(self, random: Random) -> Draw:
        try:
            draw = self.make(random)
        except Exception as cause:  # A lecturer's own code can fail in any way.
            raise self._error(f"{type(cause).__name__}: {cause}") from cause
        if not isinstance(draw, Draw):
            raise self._error("return a Number, a Choice or an InParts, or start its name with _")
        return draw

    def _error(self, cause: str) -> ValueError:
        return ValueError(f"{self.file.name}, in {self.make.__name__}: {cause}")


def _is_clear(draw: Number) -> bool:
    """Whether the answer and the slips are far enough apart to be told from each other."""
    pairs = combinations([draw.answer, *draw.slips.values()], 2)
    return all(abs(a - b) > _LEAST_GAP * max(abs(a), abs(b)) for a, b in pairs)


def questions_in(file: Path) -> list[Question]:
    """Each function that the file defines is a question, unless its name starts with _."""
    try:
        names = runpy.run_path(str(file), run_name=file.stem)
    except Exception as cause:
        raise ValueError(f"{file.name} does not run. {type(cause).__name__}: {cause}") from cause
    if type(names.get("CHAPTER")) is not int:
        raise ValueError(f"{file.name} must name its chapter, in a line such as CHAPTER = 4")
    return [
        Question(names["CHAPTER"], file, value)
        for name, value in names.items()
        if inspect.isfunction(value) and value.__module__ == file.stem and name[0] != "_"
    ]


def questions_for(chapters: Sequence[int] = (), course: Path | None = None) -> list[Question]:
    """The book's questions and any in the course's own folder. With no chapters, all of them."""
    files = sorted(_BANK.glob("[!_]*.py"))
    if course:
        files += sorted((course / "questions").glob("[!_.]*.py"))
    questions = [question for file in files for question in questions_in(file)]
    known = sorted({question.chapter for question in questions})
    for chapter in chapters:
        if chapter not in known:
            listed = ", ".join(map(str, known))
            raise ValueError(f"chapter {chapter} has no questions; choose from {listed}")
    wanted = [question for question in questions if question.chapter in (chapters or known)]
    return sorted(wanted, key=lambda question: question.chapter)


def questions_of_page(page: str) -> list[Question]:
    """The book's own questions for a chapter, by the name of its file."""
    return questions_in(_BANK / f"{page}.py")
