"""The directive {check-yourself}, which puts a chapter's short questions on its page.

Every edition gets the first draw of each, with its working folded. The web page also carries more
draws as data, from which _static/check_yourself.js makes a question that marks itself.
"""

import json
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from exercises.formats.mathjax import html_for_mathjax
from exercises.questions.drawing import questions_of_page
from exercises.questions.kinds import TOLERANCE, Choice, Short

_DRAWS = 12
_INTRODUCTION = "These need only a pencil and a calculator. Give three significant figures."
_ONE_DRAW = """
::::{{container}} question
**Question {number}.** {text}

{options}

:::{{admonition}} Working
:class: dropdown tip

{working}
:::
::::
"""


class _CheckYourself(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        questions = questions_of_page(self.env.docname)
        for question in questions:
            self.env.note_dependency(str(question.file))
        pools = [question.short_draws("book", _DRAWS) for question in questions]
        pools = [draws for draws in pools if draws]  # A long question has none.
        result = self.parse_text_to_nodes(_INTRODUCTION)
        for number, draws in enumerate(pools, start=1):
            (box,) = self.parse_text_to_nodes(_markdown(number, draws[0]))
            assert isinstance(box, nodes.container)
            box += _script([_data(number, draw) for draw in draws])
            result.append(box)
        return result


def _markdown(number: int, draw: Short) -> str:
    options = ""
    if isinstance(draw, Choice):
        options = "\n".join(f"- {option}" for option in draw.options)
    return _ONE_DRAW.format(number=number, text=draw.text, options=options, working=_working(draw))


def _working(draw: Short) -> str:
    return f"*{draw.answer}.* {draw.working}" if isinstance(draw, Choice) else draw.working


def _data(number: int, draw: Short) -> dict[str, Any]:
    data: dict[str, Any] = {
        "text": html_for_mathjax(f"**Question {number}.** {draw.text}"),
        "answer": draw.answer,
        "working": html_for_mathjax(_working(draw)),
    }
    if isinstance(draw, Choice):
        data["options"] = [[option, html_for_mathjax(why)] for option, why in draw.options.items()]
    else:
        data["slips"] = [[value, html_for_mathjax(why)] for why, value in draw.slips.items()]
        data["tolerance"] = TOLERANCE
    return data


def _script(draws: list[dict[str, Any]]) -> nodes.raw:
    text = json.dumps(draws).replace("</", r"<\/")  # So that no text can end the script.
    return nodes.raw("", f'<script type="application/json">{text}</script>', format="html")


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("check-yourself", _CheckYourself)
    return {"parallel_read_safe": True}
