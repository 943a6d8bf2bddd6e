"""Whether the marks mean something: each question's tests, run on right and wrong answers."""

import importlib
import inspect
import re
import warnings
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pytest
from probes import probe
from slips import slips

from exercises.checks import expect
from exercises.notebook.making import instructor_notebook
from exercises.sources.reader import assignment_names

QUESTIONS = [
    (name, cell.id.removeprefix("answer-"))
    for name in assignment_names()
    for cell in instructor_notebook(name).cells
    if cell.id.startswith("answer-")
]
every_question = pytest.mark.parametrize(("assignment", "name"), QUESTIONS)


@dataclass
class Question:
    set_up: str
    text: str
    model: str
    test: str

    def function(self, source):
        names = {}
        exec(f"{self.set_up}\n{source}", names)
        return names[re.match(r"def (\w+)", self.model)[1]]

    def fault(self, function):
        """Why the function loses its marks, or None."""
        names = {re.match(r"def (\w+)", self.model)[1]: function}
        try:
            with warnings.catch_warnings(action="ignore"):
                exec(compiled(f"{self.set_up}\n{self.test}"), names)
        except Exception as error:
            return error
        return None

    def accuracy(self):
        """What the question tells the student, as arguments for `expect`."""
        stated = re.search(r"\*Accuracy: (.*)\.\*", self.text)[1]
        if stated.endswith("%"):
            return {"tolerance": float(stated[:-1]) / 100, "within": 1e-6}
        return {"tolerance": 0, "within": 0 if stated == "exact" else float(stated.lstrip("±"))}


@cache
def compiled(code):
    return compile(code, "<test>", "exec")


@cache
def question(assignment, name):
    cells = instructor_notebook(assignment).cells
    at = [cell.id for cell in cells].index(f"answer-{name}")
    return Question(cells[2].source, *(cell.source for cell in cells[at - 1 : at + 2]))


def off_by(value, tolerance, within):
    """The answer with an error in every number that is not a count or a position."""
    if isinstance(value, tuple):
        return tuple(off_by(part, tolerance, within) for part in value)
    if value is None or isinstance(value, int | np.integer):
        return value
    return np.multiply(value, 1 + tolerance) if tolerance else np.add(value, within)


@every_question
def test_an_answer_passes_just_inside_the_stated_accuracy_and_fails_well_outside(assignment, name):
    asked = question(assignment, name)
    model = asked.function(asked.model)
    accuracy = asked.accuracy()

    def rough(share):
        error = {key: share * size for key, size in accuracy.items()}
        return asked.fault(lambda *a, **k: off_by(model(*a, **k), **error))

    assert [rough(0), rough(0.8), rough(-0.8)] == [None] * 3
    assert not any(accuracy.values()) or isinstance(rough(3), AssertionError)


@pytest.mark.sweep
@every_question
def test_every_planted_slip_that_changes_a_result_loses_the_marks(assignment, name, tmp_path):
    asked = question(assignment, name)
    model = asked.function(asked.model)
    planted = slips(asked.model)
    assert len(planted) >= 5
    accuracy = {key: 2 * size for key, size in asked.accuracy().items()}
    escaped = []
    for source in planted:
        slip = asked.function(source)
        rng = np.random.default_rng(0)
        if asked.fault(slip):
            continue
        for _ in range(150):
            arguments = probe(assignment, name, rng, tmp_path)
            right = model(*arguments)
            try:
                with warnings.catch_warnings(action="ignore"):
                    expect(slip(*arguments), right, "", **accuracy)
            except Exception as difference:
                escaped.append(f"{source}\n{arguments}\n{difference}")
                break
    assert not escaped, "\n\n".join(escaped)


@pytest.mark.sweep
@every_question
def test_a_fresh_readers_right_answers_pass_and_their_wrong_ones_fail(assignment, name):
    """The answers were written by a model that saw the questions and not the solutions."""
    answers = dict(vars(importlib.import_module(f"answers.{assignment}")))
    passes = {
        label: question(assignment, name).fault(function) is None
        for label, function in answers.items()
        if label.startswith((f"right_{name}_", f"wrong_{name}_"))
    }
    assert passes == {label: label.startswith("right") for label in passes}
    assert set(passes.values()) == {True, False}


@pytest.mark.parametrize(
    ("assignment", "name", "right", "wrong"),
    [
        ("static_swap", "one_price", "hedges**2", "hedges * hedges.sum(axis=1, keepdims=True)"),
        ("static_swap", "cap", "seller > 0", "cap > 0.1"),
        ("dynamic_swap", "replies", "wanted, 0, 1)", "wanted, 0, None)"),
        ("dynamic_swap", "sunset", "np.clip(wanted, 0, 1)", "1"),
    ],
)
def test_a_wrong_answer_that_the_visible_test_misses_is_caught(assignment, name, right, wrong):
    asked = question(assignment, name)
    assert asked.model.count(right) == 1
    fault = asked.fault(asked.function(asked.model.replace(right, wrong)))
    assert "The arguments were" in str(fault)


def test_a_bounded_search_that_stops_short_of_its_bound_passes():
    asked = question("static_swap", "deferred")
    search = asked.model.replace(
        "return np.clip(worth / (covered @ one.covariance() @ covered), 0, 1)",
        "from scipy.optimize import minimize_scalar\n"
        "    risk = covered @ one.covariance() @ covered\n"
        "    return minimize_scalar(lambda u: risk * u**2 / 2 - worth * u, bounds=(0, 1)).x",
    )
    assert search != asked.model
    assert asked.fault(asked.function(search)) is None


def kind(argument):
    """What decides which operations work on an argument."""
    if isinstance(argument, np.ndarray):
        return f"array of {argument.ndim} dimensions"
    if isinstance(argument, list | tuple):
        return f"sequence of {kind(argument[0])}" if len(argument) else None
    if isinstance(argument, int | float | np.number):
        return "number"
    return type(argument).__name__


@every_question
def test_the_hidden_tests_pass_only_the_types_that_the_visible_ones_do(assignment, name):
    asked = question(assignment, name)
    model = asked.function(asked.model)

    def kinds_passed(test):
        kinds = set()

        def spy(*positional, **named):
            given = inspect.signature(model).bind(*positional, **named).arguments
            kinds.update((key, kind(value)) for key, value in given.items() if kind(value))
            return model(*positional, **named)

        assert replace(asked, test=test).fault(spy) is None
        return kinds

    visible = asked.test.partition("### BEGIN HIDDEN TESTS")[0]
    assert kinds_passed(asked.test) - kinds_passed(visible) == set()


@every_question
def test_a_solvers_array_of_one_number_counts_as_that_number(assignment, name):
    asked = question(assignment, name)
    model = asked.function(asked.model)

    def boxed(value):
        if isinstance(value, tuple):
            return tuple(map(boxed, value))
        return np.array([value]) if isinstance(value, float) else value

    assert asked.fault(lambda *a, **k: boxed(model(*a, **k))) is None
