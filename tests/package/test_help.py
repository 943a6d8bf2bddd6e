"""help() explains every argument and every result of every public name."""

import inspect
import pydoc
import re
from functools import cached_property

import pytest

import lecture_code as lc
from exercises import checks, course, questions, self_marking
from lecture_code import display


def public_things():
    for module in (lc, display, checks, self_marking, course, questions):
        for name in module.__all__:
            thing = getattr(module, name)
            if callable(thing):
                yield name, thing
            if inspect.isclass(thing) and not issubclass(thing, Warning):
                yield from public_members(name, thing)


def public_members(owner, kind):
    fields = getattr(kind, "__dataclass_fields__", {})
    for name, member in inspect.getmembers(kind):
        is_code = inspect.isroutine(member) or isinstance(member, property | cached_property)
        if is_code and not name.startswith("_") and name not in fields:
            yield f"{owner}.{name}", member


THINGS = dict(public_things())


@pytest.mark.parametrize("name", THINGS)
def test_help_explains_each_argument_and_what_comes_back(name):
    thing = THINGS[name]
    text = inspect.getdoc(thing)
    assert text
    if not callable(thing) or name.endswith("Warning"):
        return
    signature = inspect.signature(thing)
    explained = re.findall(r"^    \**(\w+): \S", text, re.M)
    arguments = [a for a in signature.parameters if a != "self" and not a.startswith("_")]
    assert [argument for argument in arguments if argument not in explained] == []
    if not inspect.isclass(thing) and signature.return_annotation not in (None, "None"):
        assert "\nReturns:\n" in text


@pytest.mark.parametrize("name", THINGS)
def test_help_does_not_spell_out_numpys_types(name):
    shown = pydoc.render_doc(THINGS[name], renderer=pydoc.plaintext)
    assert not re.search(r"numpy\._typing|_SupportsArray|numpy\.dtype\[", shown)
