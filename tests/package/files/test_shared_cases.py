"""Every case in the data folder's cases.toml and choices.toml, and each call that is offered."""

import re
import tomllib
import warnings

import pytest
from pytest import approx

import lecture_code as lc

# No argument can make an exposure of a census, so this one alone has no call.
WRONG_FILE = "population counts are not exposures"


def paths_of(case, data, write):
    given = case.get("text") or case["file"]
    sources = given if isinstance(given, list) else [given]
    if "file" in case:
        return [data / name for name in sources]
    return [write(text, f"{number}.csv") for number, text in enumerate(sources)]


def reader_for(case):
    if "members" in case:
        return lc.read_members
    has_counts = isinstance(case.get("text") or case["file"], list)
    return lc.read_mortality if has_counts else lc.read_life_table


def check_answer(case, result):
    if "q" in case:
        assert result[case["q"][0]] == approx(case["q"][1], rel=1e-3)
    if "last_age" in case:
        assert result.ages[-1] == case["last_age"]
    if "members" in case:
        assert [len(result), result["pension"].sum()] == case["members"]
    if "cell" in case:
        age, year, deaths, exposure = case["cell"]
        at = (age - result.ages[0], year - result.years[0])
        assert (result.deaths[at], result.exposures[at]) == approx((deaths, exposure))


def follow(refusal, case):
    assert re.search(case["refusal"], refusal, re.IGNORECASE | re.DOTALL)
    if case["name"] == WRONG_FILE:
        return None
    calls = [line.strip() for line in refusal.splitlines() if line.startswith("  lc.")]
    results = [eval(call, {"lc": lc}) for call in calls]
    assert all(isinstance(result, lc.LifeTable | lc.MortalityData) for result in results)
    return results[0]


def check(case, paths):
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            result = reader_for(case)(*paths, **case.get("arguments", {}))
            assert {"q", "cell", "members", "last_age", "warning"} & set(case), "it must refuse"
        except ValueError as refusal:
            result = follow(str(refusal), case)
    check_answer(case, result)
    if "warning" in case:
        assert any(re.search(case["warning"], str(warning.message)) for warning in caught)


@pytest.mark.parametrize("name", ["cases.toml", "choices.toml"])
def test_each_case_is_read_rightly_or_refused_with_a_call_that_reads_it(name, data, write):
    cases = tomllib.loads((data / name).read_text(encoding="utf-8"))["case"]
    assert cases
    for case in cases:
        print(case["name"])  # Shown if it fails.
        check(case, paths_of(case, data, write))
