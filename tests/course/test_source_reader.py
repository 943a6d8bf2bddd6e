"""The one reader of the assignments' sources, which the last cell and the notebooks share."""

import re
from pathlib import Path

import jupytext
import pytest

from exercises.self_marking import mark
from exercises.sources import reader
from exercises.sources.reader import SourceCell, read_source

SOURCES = Path(reader.__file__).parent


def code_cell(*lines):
    return "\n".join(["```{code-cell} ipython3", *lines, "```", ""])


def labelled(*labels):
    return code_cell("---", *labels, "---", "pass")


def labels_of(cell):
    labels = {cell.role: cell.question} if cell.role else {}
    if cell.role in ("test", "written"):
        labels["points"] = cell.points
    return labels


def assert_read_as_jupytext_reads(path):
    ours = [(cell.is_code, cell.text, labels_of(cell)) for cell in read_source(path)]
    cells = jupytext.read(path, fmt="md:myst").cells
    assert ours == [(cell.cell_type == "code", cell.source, cell.metadata) for cell in cells]


@pytest.fixture
def source(tmp_path):
    def source(text):
        path = tmp_path / "week1.md"
        path.write_bytes(f"# Title\n\n{text}".encode())
        return path

    return source


@pytest.mark.parametrize("path", sorted(SOURCES.rglob("*.md")), ids=lambda path: path.stem)
def test_every_source_is_read_as_jupytext_reads_it(path):
    assert_read_as_jupytext_reads(path)


@pytest.mark.parametrize(
    "text",
    [
        "```python\n+++\n```\n\nMore, with ```a``` in it.\n",
        f"````markdown\n{labelled('test: shown')}````\n",
        "````{code-cell}\ntext = '''\n```\n'''\n````\n",
        "+++\n\n\n+++\n  Indented.  \n\n---\n\nUnder a rule.",
        code_cell("", "", "after_blank_lines = 1", "") + code_cell(),
        '+++   {"points": 2.5,"written" : "memo"}\nWords.\n' + code_cell() + "Plain again.",
    ],
)
def test_other_markdown_is_read_as_jupytext_reads_it(source, text):
    assert_read_as_jupytext_reads(source(text))


@pytest.mark.parametrize(
    "text",
    [
        labelled("test: size", "points: 2"),
        labelled("points: 2", "test: size"),
        labelled("", "  points :  2  ", "", "  test:size"),
        labelled("test: 'size'", "points:\t2"),
        labelled("points: 2", "test: size").replace("\n", "\r\n"),
        code_cell("\n--- ", "test: size", "points: 2", "----\n", "pass"),
        code_cell(":points: 2", ":test: size", "", "pass"),
        code_cell("", ":test: size", "", ":points: 2", "pass"),
    ],
)
def test_labels_may_have_any_order_and_spacing(source, text):
    _title, cell = read_source(source(text))
    assert cell == SourceCell(is_code=True, text="pass", role="test", question="size", points=2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (labelled("test: size"), "got test"),
        (labelled("points: 2"), "got points"),
        (labelled("tset: size", "points: 2"), "got tset, points"),
        (labelled("answer: size", "points: 2"), "got answer, points"),
        (labelled("answer: size", "test: size", "points: 2"), "got answer, test, points"),
        (labelled("test: size", "points: 2", "points: 3"), "got test, points, points"),
        (labelled("test: size", "points: two"), "points must be a number"),
        (labelled("test: size", "points: -1"), "points must be a number"),
        (labelled("answer: two words"), "only letters, digits and _"),
        (labelled("answer size"), "'answer size' is not a label"),
        (code_cell("---", "answer: size", "pass"), "need a line of --- after them"),
        (code_cell("test: size", "points: 2", "pass"), "a label is among the code"),
        ("```{code-cell} ipython3\npass\n", "this ``` is not closed"),
        ("```{code-cell} ipython3\npass\n\n" + code_cell(), "this ``` is not closed"),
        ("```{raw-cell}\n```", "start a cell with"),
        ("``` {code-cell}\n```", "start a cell with"),
        ("  " + code_cell(), "start a cell with"),
        (' +++ {"written": "memo", "points": 4}\nWords.', "start a cell with"),
        ("+++ written: memo\nWords.", "must look like"),
        ("+++ {written: memo}\nWords.", "must look like"),
        ('+++ {"test": "size", "points": 2}\nWords.', "only a code cell"),
        ('+++ {"written": "memo", "points": 4}\n\n', "no text under them"),
    ],
)
def test_what_is_not_understood_is_refused_with_its_line(source, text, message):
    with pytest.raises(ValueError, match=f"week1.md, line 3: .*{re.escape(message)}"):
        read_source(source(text))


def test_a_repeated_question_and_front_matter_are_refused(source):
    path = source(labelled("answer: size") + labelled("answer: size"))
    with pytest.raises(ValueError, match="line 9: an earlier cell is also labelled 'answer: size'"):
        read_source(path)
    path.write_text("---\ntitle: Week 1\n---\n")
    with pytest.raises(ValueError, match="no front matter"):
        read_source(path)


def test_the_last_cell_marks_a_test_whose_points_come_first(source, monkeypatch, capsys):
    path = source(labelled("test: one", "points: 1") + labelled("points: 2", "test: two"))
    (path.parent / "shared").mkdir()
    (path.parent / "shared" / "preamble.md").write_text(code_cell("import math"), "utf-8")
    monkeypatch.setattr(reader, "_FOLDER", path.parent)
    mark("week1", {})
    assert re.search(r"Question 2 \(two\) +2/2\nAutograded total +3/3", capsys.readouterr().out)
