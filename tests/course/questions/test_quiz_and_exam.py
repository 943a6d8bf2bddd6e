"""The two commands, as a lecturer runs them."""

import re
import shutil
import zipfile
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup
from pytest import approx

from exercises.__main__ import main
from exercises.questions import Number
from exercises.questions.drawing import questions_for

ALL = [str(number) for number in range(1, 20) if number != 18]


@pytest.fixture
def run(tmp_path, capsys):
    def run(*arguments):
        main([*arguments, "--course", str(tmp_path)])
        lines = capsys.readouterr().out.splitlines()
        return [tmp_path / line.removeprefix("Wrote ") for line in lines if "Wrote" in line]

    return run


def items_of(package):
    with zipfile.ZipFile(package) as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        files = [file.get("href") for file in manifest.iterfind(".//{*}file")]
        assert set(files) <= set(archive.namelist())
        quiz = manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']/{*}file").get("href")
        return ElementTree.fromstring(archive.read(quiz))


@pytest.mark.parametrize("chapters", [["4", "9"], pytest.param(ALL, marks=pytest.mark.sweep)])
def test_moodle_and_canvas_get_the_same_draws_in_their_own_forms(run, chapters):
    moodle, canvas = run("quiz", *chapters, "--seed", "7")
    pools = [
        question.short_draws("quiz 7", 20) for question in questions_for([*map(int, chapters)])
    ]
    draws = [draw for pool in pools for draw in pool]

    # The elements are those that Moodle's question/format/xml/format.php reads.
    assert moodle.read_bytes().startswith(b"<?xml")
    quiz = ElementTree.parse(moodle).getroot()
    categories = [text.text for text in quiz.iterfind("question[@type='category']/category/text")]
    assert len(set(categories)) == len(categories) == 3 * len(chapters)
    assert all(category.startswith("$course$/top/") for category in categories)
    entries = [entry for entry in quiz if entry.get("type") != "category"]
    for entry, draw in zip(entries, draws, strict=True):
        text = entry.findtext("questiontext[@format='html']/text")
        assert entry.findtext("name/text")
        assert "$" not in text
        assert text.count(r"\(") == text.count(r"\)") == draw.text.count("$") / 2
        (right,) = entry.findall("answer[@fraction='100']")
        if isinstance(draw, Number):
            assert entry.get("type") == "numerical"
            assert float(right.findtext("text")) == approx(draw.answer, rel=1e-5)
            assert float(right.findtext("tolerance")) == approx(draw.answer / 100, rel=1e-5)
            assert len(entry.findall("answer/feedback/text")) == 1 + len(draw.slips)
        else:
            assert (entry.get("type"), entry.findtext("single")) == ("multichoice", "true")
            assert right.findtext("text") == f"<p>{draw.answer}</p>"

    # Canvas takes QTI 1.2, and shows a formula as a picture from its own server.
    quiz = items_of(canvas)
    assert [pick.text for pick in quiz.iterfind(".//{*}selection_number")] == ["1"] * len(
        categories
    )
    for item, draw in zip(quiz.iterfind(".//{*}item"), draws, strict=True):
        text = BeautifulSoup(item.findtext("{*}presentation/{*}material/{*}mattext"), "html.parser")
        pictures = text.select("img.equation_image")
        assert [p["data-equation-content"] for p in pictures] == draw.text.split("$")[1::2]
        assert all(unquote(p["src"]).startswith("/equation_images/") for p in pictures)
        assert not set("$|") & set(text.get_text())
        (right,) = item.iterfind(".//{*}respcondition[{*}setvar='100']")
        if isinstance(draw, Number):
            limits = [float(right.findtext(f".//{{*}}{tag}")) for tag in ("vargte", "varlte")]
            assert limits == approx([0.99 * draw.answer, 1.01 * draw.answer], rel=1e-5, abs=1e-4)
        else:
            label = f".//{{*}}response_label[@ident='{right.findtext('.//{*}varequal')}']"
            assert item.findtext(label + "//{*}mattext") == f"<p>{draw.answer}</p>"


def test_a_paper_has_100_marks_and_no_answers_and_its_scheme_has_the_same_questions(run):
    paper, scheme = (
        BeautifulSoup(path.read_text("utf-8"), "html.parser")
        for path in run("exam", "--seed", "918273")
    )
    assert sum(int(marks.text.strip("[]")) for marks in paper.select("span.marks")) == 100
    assert sum(int(marks.text) for marks in scheme.select(".answer b.marks")) == 100
    assert not paper.select(".answer, code")
    assert not re.search(r"918273|[$\\]", paper.get_text())
    assert [row.text for row in paper.select("section > .row")] == [
        row.text for row in scheme.select("section > .row")
    ]


def test_a_paper_keeps_to_the_chapters_taught_and_a_resit_differs(run):
    taught = ["1", "2", "4", "5", "6", "7", "8", "9"]
    schemes = [run("exam", *taught, "--seed", seed)[1].read_text("utf-8") for seed in "12"]
    assert schemes[0] != schemes[1]
    assert set(re.findall(r"\(chapter (\d+)\)", schemes[0])) == set(taught)


@pytest.mark.parametrize("command", [["quiz", "5"], ["exam"]])
def test_a_seed_gives_the_same_files_and_no_edited_file_is_replaced(run, capsys, command):
    first, second = run(*command, "--seed", "3")
    contents = [first.read_bytes(), second.read_bytes()]
    first.unlink()
    assert [path.read_bytes() for path in run(*command, "--seed", "3")] == contents
    second.write_text("My own version")
    with pytest.raises(SystemExit):
        run(*command, "--seed", "3")
    assert "is there already" in capsys.readouterr().err
    assert second.read_text("utf-8") == "My own version"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("quiz 18 --seed 1", "chapter 18 has no questions; choose from 1, 2"),
        ("quiz 4-5 --seed 1", "must be a whole number"),
        ("quiz 4", "required: --seed"),
        ("exam --seed May", "must be a whole number"),
        ("exam 4 5 --seed 1", "those chapters have 6 and 1. Add some chapters"),
    ],
)
def test_a_bad_chapter_or_seed_is_refused_and_nothing_is_written(
    run, capsys, tmp_path, arguments, message
):
    with pytest.raises(SystemExit):
        run(*arguments.split())
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.fixture
def own_file(root, tmp_path):
    """The example on the page for instructors."""
    page = (root / "book/instructors.md").read_text("utf-8")
    (code,) = re.findall(r"```python\n(from exercises.questions.*?)```", page, re.S)
    (tmp_path / "questions").mkdir()
    (tmp_path / "questions/mine.py").write_text(code, "utf-8")
    return tmp_path / "questions/mine.py"


def test_a_lecturers_own_question_reaches_every_output_and_its_text_stays_text(run, own_file):
    words = "A <b>pension</b> of $5, or $6 if a<b,"
    code = own_file.read_text("utf-8").replace("A pension of 1", words)
    code += """
from exercises.questions import Choice

def sign(random):
    return Choice("\\n    Which of $x$?", "> 0", "", {"> 0": "", "- 1": ""})
"""
    own_file.write_text(code, "utf-8")
    moodle, canvas = run("quiz", "14", "--seed", "1")
    paper, _ = run("exam", "--seed", "1")
    for pieces in (
        [text.text or "" for text in ElementTree.parse(moodle).iter("text")],
        [text.text or "" for text in items_of(canvas).iterfind(".//{*}mattext")],
        [paper.read_text("utf-8")],
    ):
        page = BeautifulSoup("".join(pieces), "html.parser")
        assert all(typed in page.get_text() for typed in (words, "> 0", "- 1"))
        assert not page.select("code")


def test_a_copy_of_the_books_file_replaces_its_questions(root, tmp_path):
    (tmp_path / "questions").mkdir()
    shutil.copy(root / "exercises/questions/bank/sellers_price.py", tmp_path / "questions")
    assert [question.is_the_lecturers for question in questions_for([5], tmp_path)] == [True] * 4


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("CHAPTER = 14", "", "mine.py must name its chapter"),
        ("CHAPTER = 14", "CHAPTER = (", "mine.py does not run. SyntaxError"),
        ("return Number", "Number", "mine.py, in annuity: ValueError: return a Number"),
        ("random.choice", "random.pick", "mine.py, in annuity: AttributeError"),
        ("p / (1 + r)", r"p \times v", "put an r before the quotes"),
        ("        value,", "        'value',", "must be a finite number"),
        ("        value,", "        0,", "mine.py, in annuity: Canvas keeps four decimal places"),
        ('{"Discount the payment.": value * (1 + rate)}', "[1]", "slips must be a dictionary"),
        ("value * (1 + rate)", "value", "a slip always comes within 3%"),
    ],
)
def test_a_slip_in_a_lecturers_file_is_named(run, own_file, capsys, old, new, message):
    own_file.write_text(own_file.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(SystemExit):
        run("quiz", "14", "--seed", "1")
    assert message in capsys.readouterr().err
