"""Every assignment, through the real nbgrader."""

import re

import nbformat
import pytest
from mistakes import MISTAKES
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions, LockCells

from exercises.course import Course
from exercises.notebook.making import instructor_notebook, student_notebook
from exercises.notebook.publishing import book_page
from exercises.sources.reader import assignment_names

pytestmark = pytest.mark.parametrize("name", assignment_names())


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return Course(tmp_path_factory.mktemp("course"))


def answers(name):
    cells = instructor_notebook(name).cells
    return {cell.id: cell.source for cell in cells if cell.id.startswith("answer-")}


def mistaken(name):
    wrong = {}
    for cell, source in answers(name).items():
        old, new = MISTAKES[name][cell.removeprefix("answer-")]
        assert old in source, f"the mistake for {cell} no longer applies"
        wrong[cell] = source.replace(old, new)
    return wrong


@pytest.mark.sweep
def test_the_solution_earns_everything_and_blanks_and_mistakes_nothing(course, name, tmp_path):
    course.release(name)

    def marks(student, sources):
        notebook = student_notebook(name)
        for cell in notebook.cells:
            cell.source = sources.get(cell.id, cell.source)
        nbformat.write(notebook, tmp_path / "work.ipynb")
        result = course.grade(name, student, [tmp_path / "work.ipynb"], feedback=False)
        assert (result.status, result.notes) == ("marked", [])
        assert [mark.out_of for mark in result.marks if mark.written] == [4]
        return [mark for mark in result.marks if not mark.written]

    assert [(mark.points, mark.out_of) for mark in marks("solution", answers(name))] == [(2, 2)] * 5
    assert [(mark.points, mark.hint) for mark in marks("blank", {})] == [(0, "Not attempted.")] * 5
    wrong = marks("mistaken", mistaken(name))
    assert [mark.question for mark in wrong] == list(MISTAKES[name])
    # A hint shows that the wrong answer ran, and was caught by a comparison.
    assert [(mark.points, "Expected" in mark.hint) for mark in wrong] == [(0, True)] * 5


def test_typing_in_the_visible_answers_fails_every_hidden_test(name):
    _set_up, *cells = [cell for cell in instructor_notebook(name).cells if cell.cell_type == "code"]
    for answer, test in zip(cells[1:-1:2], cells[2::2], strict=True):
        names = {}
        seen = []
        exec(cells[0].source + "\n" + answer.source, names)
        function = re.match(r"def (\w+)", answer.source)[1]
        solve = names[function]
        visible, hidden = test.source.split("### BEGIN HIDDEN TESTS")
        names[function] = lambda *a, solve=solve, seen=seen, **k: (
            seen.append(solve(*a, **k)) or seen[-1]
        )
        exec(visible, names)
        for constant in seen:
            names[function] = lambda *_, constant=constant, **__: constant
            with pytest.raises((AssertionError, ValueError)):
                exec(hidden, names)


def test_the_last_cell_gives_the_model_answers_full_marks(name, capsys):
    names = {}
    for cell in instructor_notebook(name).cells:
        if cell.cell_type == "code" and not cell.id.startswith("test-"):
            exec(cell.source, names)
    assert re.search(r"Autograded total +10/10", capsys.readouterr().out)


def test_the_books_student_notebook_is_the_one_that_nbgrader_makes(name):
    theirs = instructor_notebook(name)
    for step in (ClearSolutions, ClearHiddenTests, LockCells):
        theirs, _ = step().preprocess(theirs, {})
    assert student_notebook(name).cells == theirs.cells


def test_students_see_no_solution_and_no_hidden_test(name):
    shown = "\n".join(cell.source for cell in student_notebook(name).cells) + book_page(name)
    source = "\n".join(cell.source for cell in instructor_notebook(name).cells)
    secrets = re.findall(r"BEGIN (SOLUTION|HIDDEN TESTS)\n(.*?)(?:### )?END \1", source, re.S)
    assert len(secrets) == 11
    assert not [secret for _, secret in secrets if secret.strip() in shown]
    assert "SOLUTION" not in shown
    assert "HIDDEN" not in shown
    nbformat.validate(student_notebook(name))
