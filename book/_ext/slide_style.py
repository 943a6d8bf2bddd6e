"""The look of the decks: pandoc's own template, restyled, and the size of each equation."""

import io
import subprocess
from pathlib import Path
from typing import Any

import pptx
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser
from pptx.enum.text import MSO_ANCHOR
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Inches, Pt

# The slide is 10 inches by 5.625. A box is its top and its height, in inches.
_ACROSS = 10
_MARGIN = 0.45
_WIDTH = _ACROSS - 2 * _MARGIN
_TITLE = (0.15, 0.7)
_BODY = (0.9, 4.2)
_PICTURE = (0.85, 4.7)
_EQUATION = (1.0, 1.35)
_UNDER_AN_EQUATION = (2.55, 2.85)
_EQUATION_POINTS = 24
# An equation's box is this much larger than matplotlib draws it, since the others space it more.
_WIDER = 1.1
_TALLER = 1.25
_TEAL = "17565C"
_INK = "222222"


def write_template(pandoc: str, path: Path) -> None:
    default = subprocess.check_output([pandoc, "--print-default-data-file", "reference.pptx"])
    template = pptx.Presentation(io.BytesIO(default))
    theme: Any = template.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    # In Calibri, l and I look alike. The colour is that of the tables.
    theme.blob = theme.blob.replace(b"Calibri", b"Cambria").replace(b"4F81BD", _TEAL.encode())
    layouts = {layout.name: list(layout.placeholders) for layout in template.slide_layouts}

    title, question = layouts["Title Slide"][:2]
    _restyle(title, (1.0, 1.3), points=34, is_title=True)
    _restyle(question, (2.5, 2.2), points=24)
    title, body = layouts["Title and Content"][:2]
    _restyle(title, _TITLE, points=26, is_title=True)
    _restyle(body, _BODY, points=24)
    body.text_frame.vertical_anchor = MSO_ANCHOR.MIDDLE
    title, equation, body = layouts["Two Content"][:3]
    _restyle(title, _TITLE, points=26, is_title=True)
    _restyle(equation, _EQUATION, points=_EQUATION_POINTS)
    _restyle(body, _UNDER_AN_EQUATION, points=22)
    template.save(str(path))


def finish(deck: Path, equations: list[str], opening_notes: str) -> None:
    """Enlarge pictures and tables, and size the equations, whose TeX is given in order.

    `opening_notes` are the speaker's notes for the title slide, as plain text.
    """
    presentation = pptx.Presentation(str(deck))
    title_notes: Any = presentation.slides[0].notes_slide.notes_text_frame
    title_notes.text = opening_notes
    boxes = []
    for slide in presentation.slides:
        boxes += slide.element.xpath(".//p:sp[.//*[local-name()='oMath']]")
        for shape in slide.shapes:
            if hasattr(shape, "image"):
                _enlarge_picture(shape)
                _drop_file_from_description(shape)
            elif getattr(shape, "has_table", False):
                _enlarge_table(shape)
    for box, tex in zip(boxes, equations, strict=True):
        _fit_box(box, tex)
        _put_closing_brackets_in_order(box)
    presentation.save(str(deck))


def _restyle(shape: Any, box: tuple[float, float], points: int, is_title: bool = False) -> None:
    colour = _TEAL if is_title else _INK
    bold = "1" if is_title else "0"
    shape.left = Inches(_MARGIN)
    shape.width = Inches(_WIDTH)
    shape.top = Inches(box[0])
    shape.height = Inches(box[1])
    (old,) = shape.element.xpath(".//a:lstStyle")
    old[:] = parse_xml(
        f'<a:lstStyle {nsdecls("a")}><a:lvl1pPr algn="l">'
        '<a:spcBef><a:spcPts val="1000"/></a:spcBef>'
        f'<a:defRPr sz="{100 * points}" b="{bold}">'
        f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill></a:defRPr>'
        "</a:lvl1pPr></a:lstStyle>"
    )


def _enlarge_picture(shape: Any) -> None:
    top, height = _PICTURE
    pixels_across, pixels_down = shape.image.size
    scale = min(_WIDTH / pixels_across, height / pixels_down)
    _centre(shape, top + height / 2, scale * pixels_across, scale * pixels_down)


def _drop_file_from_description(shape: Any) -> None:
    """Pandoc ends a picture's description with the name of its file."""
    (properties,) = shape.element.xpath(".//p:cNvPr")
    properties.set("descr", properties.get("descr").rsplit(maxsplit=1)[0])


def _enlarge_table(shape: Any) -> None:
    """Columns share the width by their longest cells."""
    rows = list(shape.table.rows)
    lengths = [[len(cell.text) + 4 for cell in row.cells] for row in rows]
    longest = [max(column) for column in zip(*lengths, strict=True)]
    for column, length in zip(shape.table.columns, longest, strict=True):
        column.width = Inches(_WIDTH * length / sum(longest))
    for row in rows:
        row.height = Inches(0.6)
        for cell in row.cells:
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            for run in cell.text_frame.paragraphs[0].runs:
                run.font.size = Pt(22)
    shape.top = Inches(_BODY[0] + 0.4)


def _fit_box(box: Any, tex: str) -> None:
    """LibreOffice stretches an equation to fill its box, so the box must be the equation's size."""
    font = FontProperties(size=_EQUATION_POINTS, math_fontfamily="stix")
    drawn = MathTextParser("path").parse("$" + tex.replace(r"\frac", r"\dfrac") + "$", prop=font)
    width = min(_WIDTH, _WIDER * Pt(drawn.width).inches)
    height = _TALLER * Pt(drawn.height).inches
    middle = _EQUATION[0] + _EQUATION[1] / 2
    box.x = Inches((_ACROSS - width) / 2)
    box.y = Inches(middle - height / 2)
    box.cx = Inches(width)
    box.cy = Inches(height)
    (frame,) = box.xpath(".//a:bodyPr")
    frame.attrib.update({"wrap": "none", "anchor": "ctr"})


def _put_closing_brackets_in_order(box: Any) -> None:
    """Older pandocs name the bracket before the separator, and LibreOffice then draws E[X)."""
    for separator in box.xpath(".//*[local-name()='sepChr']"):
        before = separator.getprevious()
        if before is not None and before.tag.endswith("endChr"):
            separator.addnext(before)


def _centre(shape: Any, middle: float, width: float, height: float) -> None:
    shape.left = Inches((_ACROSS - width) / 2)
    shape.top = Inches(middle - height / 2)
    shape.width = Inches(width)
    shape.height = Inches(height)
