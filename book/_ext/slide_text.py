"""From a deck's source in slides/ to pandoc's Markdown, with the book's own figures and numbers."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

FOLDER = "slides"
LABELS = "labelled.json"
Chapter = dict[str, Any]  # As labelled.py records it.

_QUOTATION = re.compile(r"\{(figure|eq|eval)\}`([^`]*)`")  # As in {eq}`eq-demand`.
_NOTES = re.compile(r"(^> .*\n)+", re.MULTILINE)
# An equation, and then the rest of its slide. The template sets one column above the other.
_EQUATION_THEN_TEXT = re.compile(r"^(\{eq\}`[^`]*`)\n((?:(?![>#]).*\n)*)", re.MULTILINE)
_COLUMNS = r":::: columns\n::: column\n\1\n:::\n::: column\2:::\n::::\n\n"

# Each pattern is replaced in turn, so that PowerPoint and LibreOffice both draw the equation.
_NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"
_PLAINER_TEX = {
    r"\{\}_": rf"\\text{{{_NO_BREAK_SPACE}}}_",  # A subscript on nothing would show a box.
    r"\\(begin|end)\{aligned\}|&|(?<=\s)\{\}": "",  # The book's marks for breaking lines.
    r"\\\\(\[\w+\])?|\\q?quad": rf"\\text{{{4 * _NO_BREAK_SPACE}}}",  # A new line becomes a gap.
    r"\\bar (\w)": r"\\overline{\1}",
    r"\\[Bb]igl": r"\\left",
    r"\\[Bb]igr": r"\\right",
    r"(?<!\\left)\(([^()]*)\)\^": r"\\left(\1\\right)^",  # A power of (1 - u), and not of its ).
    r"\\tfrac": r"\\frac",
    r"\\le\b": r"\\leq",
    r"\\ge\b": r"\\geq",
    r"\^\*": r"^{\\text{*}}",
    r"\\operatorname": r"\\text",
    r"[.,]\s*$": "",  # On a slide it ends no sentence.
}


class DeckText(NamedTuple):
    markdown: str
    opening_notes: str  # Kept apart, since older pandocs cannot put notes on a title slide.


def deck_name(number: int, page: str) -> str:
    return f"{number:02}_{page}.pptx"


def deck_text(source: Path, chapter: Chapter) -> DeckText:
    """The source's first notes belong to the title slide, which asks the trustee's question."""
    text = _EQUATION_THEN_TEXT.sub(_COLUMNS, source.read_text("utf-8"))
    try:
        text = _QUOTATION.sub(lambda match: _quoted(match[1], match[2], chapter), text)
    except KeyError as label:
        raise ValueError(f"slides/{source.name}: its chapter has no {label.args[0]}") from None
    opening = _NOTES.match(text)
    opening_lines = opening[0] if opening else ""
    slides = _NOTES.sub(_as_notes, text.removeprefix(opening_lines))
    return DeckText(_title_slide(chapter) + slides, _words_of(opening_lines))


def one_line_of_tex(equation: str) -> str:
    text = " ".join(equation.split())
    for pattern, plainer in _PLAINER_TEX.items():
        text = re.sub(pattern, plainer, text)
    return text.strip()


def _title_slide(chapter: Chapter) -> str:
    title = f"{chapter['number']}\\. {chapter['title']}"
    return f"---\ntitle: {json.dumps(title)}\nsubtitle: {json.dumps(chapter['question'])}\n---\n"


def _as_notes(match: re.Match[str]) -> str:
    return f"::: notes\n{_words_of(match[0])}\n:::\n"


def _words_of(notes: str) -> str:
    return " ".join(line.removeprefix("> ") for line in notes.splitlines())


def _quoted(role: str, label: str, chapter: Chapter) -> str:
    if role == "figure":
        figure = chapter["figures"][label]
        description = json.dumps(" ".join(figure["alt"].split()), ensure_ascii=False)
        return f"![]({figure['file']} {description})"  # In the brackets it would be a caption.
    if role == "eq":
        return f"$${one_line_of_tex(chapter['equations'][label])}$$"
    values = chapter["numbers"][label]
    if len(values) > 1:
        raise ValueError(f"a slide quotes {label}, which its chapter prints as each of {values}")
    return re.sub(r"^-", "−", values[0])
