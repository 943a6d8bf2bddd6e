"""One draw of a question. All text is Markdown, with formulas between dollar signs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

TOLERANCE = 0.01  # As a share of the answer. Three significant figures are always close enough.


@dataclass(frozen=True)
class Number:
    """A question whose answer is a number, to be marked right within 1%.

    Args:
        text: The question.
        answer: The right number. A share is a fraction, such as 0.42.
        working: How to get it.
        slips: For each likely mistake, what to tell the student, and the number that it gives.
    """

    text: str
    answer: float
    working: str
    slips: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Choice:
    """A question with a few options, of which one is right.

    Args:
        text: The question.
        answer: The right option.
        working: Why it is right.
        options: Every option, in the order shown, with what to tell a student who picks it wrongly.
    """

    text: str
    answer: str
    working: str
    options: Mapping[str, str]

    def __post_init__(self) -> None:
        if self.answer not in self.options or len(self.options) < 2:
            raise ValueError("a Choice needs two or more options, and its answer must be one")


@dataclass(frozen=True)
class Part:
    """One part of a longer question.

    Args:
        text: What is asked.
        steps: Each step of the model answer, with its marks.
    """

    text: str
    steps: Mapping[str, int]

    @property
    def marks(self) -> int:
        """The marks for all its steps."""
        return sum(self.steps.values())


@dataclass(frozen=True)
class InParts:
    """A longer question, for exams only. The book's own each have 20 marks.

    Args:
        text: The setting that the parts share.
        parts: The parts, in order.
    """

    text: str
    parts: Sequence[Part]

    @property
    def marks(self) -> int:
        """The marks for all its parts."""
        return sum(part.marks for part in self.parts)


Short = Number | Choice
Draw = Short | InParts
