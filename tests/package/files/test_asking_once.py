"""A refusal lists the choices and offers a call that works, and what the user names is obeyed."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import lecture_code as lc

AGES = np.arange(60, 80)
Q = (0.008 * 1.1 ** (AGES - 60)).round(6)


def refusal_of(read, source, **arguments):
    with pytest.raises(ValueError, match="Copy the call") as refusal:
        read(source, **arguments)
    return str(refusal.value)


def calls_in(message):
    return [line.strip() for line in message.splitlines() if line.startswith("  lc.")]


def run_the_call_in(message, **names):
    return eval(calls_in(message)[0], {"lc": lc, **names})


def workbook(path, sheets):
    with pd.ExcelWriter(path) as book:
        for name, columns in sheets.items():
            pd.DataFrame(columns).to_excel(book, sheet_name=name, index=False)
    return path


@pytest.mark.parametrize(
    ("text", "arguments", "age", "rate"),
    [
        ("age,qx,qy\n65,0.011,0.005\n66,0.012,0.006", {}, 65, 0.011),
        ("age,qx,qx.1\n65,0.011,0.005\n66,0.012,0.006", {}, 65, 0.011),
        ("x,q[x],q[x]+1,qx+2\n65,0.008,0.012,0.018\n66,0.009,0.013,0.020", {}, 67, 0.018),
        ("age,smoker,qx\n65,yes,0.02\n65,no,0.01\n66,yes,0.022\n66,no,0.011", {}, 65, 0.02),
        ("age,qx (Por Mil)\n65,19.3\n66,20.9", {}, 65, 0.0193),
        ("age,qx\n65,19.3\n66,20.9", {}, 65, 0.0193),
        ("Age x,Durations 0+\n65,0.0122\n66,0.0140", {}, 65, 0.0122),
        ("age,men,women\n65,0.011,0.005\n66,0.012,0.006", {}, 65, 0.011),
        ("age,men,women\n65,0.011,0.005\n66,0.012,0.006", {"sex": "female"}, 65, 0.005),
        ("Females\nage,qx\n65,0.005\n66,0.006", {"sex": "male"}, 65, 0.005),
        ("Nr;Alter;Quote\n1;65;11,0\n2;66;12,0", {}, 65, 0.011),
        ("Alter,Lebende\n65,100000\n66,99000\n67,97900", {}, 65, 0.01),
        ("Alter,q,Alter,q\n65,0.011,67,0.013\n66,0.012,68,0.014", {}, 68, 0.014),
        ("G,Alter,Quote\n1,65,0.011\n1,66,0.012\n2,65,0.005\n2,66,0.006", {}, 65, 0.011),
        ("year,65,66\n2019,0.011,0.012\n2020,0.013,0.014", {}, 65, 0.013),
    ],
)
def test_the_call_in_a_refusal_gives_the_table(write, text, arguments, age, rate):
    message = refusal_of(lc.read_life_table, write(text), **arguments)
    assert run_the_call_in(message)[age] == approx(rate)


def test_sheet_kind_and_year_are_asked_for_at_once(tmp_path):
    sheets = {sex: {"age": AGES, 2030: share * Q, 2031: 0.9 * share * Q} for sex, share in
              [("Males", 1), ("Females", 0.5)]}  # fmt: skip
    path = workbook(tmp_path / "projection.xlsx", sheets)
    message = refusal_of(lc.read_life_table, path)
    assert f"sheet 'Females': '2030' ({0.5 * Q[5]:g} at 65), '2031'" in message
    assert list(run_the_call_in(message)) == approx(Q)
    message = refusal_of(lc.read_life_table, path, sex="female", year=2031)
    assert list(run_the_call_in(message)) == approx(0.45 * Q)


def test_a_sheet_that_we_do_not_understand_is_a_rival_and_notes_are_not(tmp_path):
    children = {"age": [0, 1, 2], "qx": [0.004, 0.0003, 0.0002]}
    notes = {"Note": [1, 2], "Text": ["Provisional", "Smoothed"], "Since": [2019, 2020]}
    sheets = {"Notes": notes, "Juvenile": children}
    assert lc.read_life_table(workbook(tmp_path / "a.xlsx", sheets)).first_age == 0
    for adults in ({"Alter": AGES, "Rentner": Q}, {"age": AGES, "Retiree": Q}):
        path = workbook(tmp_path / "b.xlsx", sheets | {"Adults": adults})
        message = refusal_of(lc.read_life_table, path)
        assert "sheet 'Adults': 'Re" in message
        assert "Notes" not in message


def test_life_expectancies_are_never_offered_as_survivors():
    frame = pd.DataFrame({"age": AGES, "LifeExp": 85.5 - AGES})
    with pytest.raises(ValueError, match="LifeExp") as refusal:
        lc.read_life_table(frame)
    assert "Copy the call" not in str(refusal.value)


@pytest.mark.parametrize(
    "sheets",
    [
        {"männlich": {"Alter": AGES, "q": Q}, "weiblich": {"Alter": AGES, "q": Q / 2}},
        {"Tabell": {"ålder": AGES, "män": Q, "kvinnor": Q / 2}},
        {"T": {"Età": [*AGES, *AGES], "Sesso": ["u"] * 20 + ["d"] * 20, "q": [*Q, *Q / 2]}},
    ],
)
def test_a_sex_that_we_cannot_find_gets_a_call_for_each_rival_and_labels_none(tmp_path, sheets):
    message = refusal_of(lc.read_life_table, workbook(tmp_path / "t.xlsx", sheets), sex="female")
    calls = calls_in(message)
    assert [eval(call)[65] for call in calls] == approx([Q[5], Q[5] / 2])
    assert not any("'female'" in call for call in calls)


def test_a_column_that_the_user_named_is_not_replaced():
    frame = pd.DataFrame({"age": AGES, "a": Q, "b": 50_000 * Q})
    message = refusal_of(lc.read_life_table, frame, columns={"qx": "b"})
    assert [eval(call, {"lc": lc, "frame": frame})[65] for call in calls_in(message)] == approx(
        [Q[5] / 2]
    )


def test_dates_of_retirement_are_not_offered_as_births_and_each_pension_is(write):
    text = "Ref,Gender,Retired,Born on,At first,Now\n1,M,2010-01-31,1945-01-31,100,150\n"
    path = write(text + "2,F,2012-01-31,1950-01-31,200,250")
    tables = [
        eval(call) for call in calls_in(refusal_of(lc.read_members, path, as_at="2025-06-30"))
    ]
    assert [table[["age", "pension"]].sum().tolist() for table in tables] == [
        [155, 300],
        [155, 400],
    ]


def test_counts_of_deaths_are_never_offered_as_rates_per_thousand():
    frame = pd.DataFrame({"age": AGES, "1958": (40_000 * Q).round()})
    with pytest.raises(ValueError, match="No call that we tried"):
        lc.read_life_table(frame)


def test_rates_headed_5qx_are_never_offered_but_are_read_if_named(write):
    path = write("age,5qx\n65,0.011\n66,0.012")
    with pytest.raises(ValueError, match="No call"):
        lc.read_life_table(path)
    with pytest.warns(UserWarning, match="several years"):
        assert lc.read_life_table(path, columns={"qx": "5qx"})[65] == 0.011


DEATHS = (10_000 * Q).round()


def long_table(headings):
    """Two years and two sexes, of which the first has DEATHS."""
    rows = [
        (year, code, age, deaths // code, 10_000)
        for year in (2019, 2020)
        for code in (1, 2)
        for age, deaths in zip(AGES, DEATHS, strict=True)
    ]
    return pd.DataFrame(rows, columns=headings)


@pytest.mark.parametrize("order", [[0, 1, 2, 3, 4], [4, 2, 3, 0, 1]])
def test_deaths_and_exposures_in_another_language_are_asked_about_once(order):
    frame = long_table(["År", "Kjønn", "Alder", "Døde", "Personår"]).iloc[:, order]
    message = refusal_of(lc.read_mortality, frame)
    assert f"'Døde' ({DEATHS[5]:g} at 65)" in message
    data = run_the_call_in(message, frame=frame)
    assert (list(data.years), list(data.deaths[:, 0])) == ([2019, 2020], list(DEATHS))


def test_two_tables_in_another_language_are_asked_about_once():
    both = long_table(["År", "Kjønn", "Alder", "Døde", "Personår"])
    frames = [both.drop(columns="Personår"), both.drop(columns="Døde")]
    message = refusal_of(lc.read_mortality, frames[0], exposures_path=frames[1])
    assert list(run_the_call_in(message, frames=frames).deaths[:, 0]) == list(DEATHS)


def test_the_sheets_of_deaths_and_exposures_are_offered_the_right_way_round(tmp_path):
    sheets = {"B": {"age": AGES, 2019: 10_000, 2020: 10_000}, "A": {"age": AGES, 2019: DEATHS}}
    sheets["A"][2020] = DEATHS
    message = refusal_of(lc.read_mortality, workbook(tmp_path / "counts.xlsx", sheets))
    assert list(run_the_call_in(message).deaths[:, 1]) == list(DEATHS)


def test_a_count_of_the_population_is_never_offered_as_the_exposure():
    frame = pd.DataFrame({"Year": 2020, "Age": AGES, "Deaths": DEATHS, "Population": 10_000})
    with pytest.raises(ValueError, match=r"not exposures[\s\S]*No call"):
        lc.read_mortality(frame)


HEADINGS = [
    *("age", "Age x", "qx", "qy", "lx", "px", "Year", "Period", "Sex", "Total", "Males", "2030"),
    *("Alter", "Quote 2025", "Durations 0+", "select", "年齢", "Notes:", "x", "value", "deaths"),
]


@pytest.mark.parametrize("seed", range(60))
def test_any_table_loads_once_its_parts_are_named(write, seed):
    rng = np.random.default_rng(seed)
    extras = [
        rng.random(20).round(3),
        rng.integers(1990, 2030, 20),
        rng.choice(["a", "M", "F", ""], 20),
        np.arange(1, 21),
    ]
    columns = [AGES, Q, *extras[: rng.integers(5)]]
    headings = rng.choice(HEADINGS, len(columns), replace=False).tolist()
    frame = pd.DataFrame(dict(zip(headings, columns, strict=True)))
    frame = frame[rng.permutation(headings)]
    named = {"age": headings[0], "qx": headings[1]}
    positions = {role: list(frame).index(name) for role, name in named.items()}
    for source in (frame, write(frame.to_csv(index=False))):
        for names in (named, positions):
            table = lc.read_life_table(source, columns=names)
            assert (table.first_age, list(table)) == (60, approx(Q))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        (
            "Alter,Geschlecht,Rente 2025",
            {"age": "Alter", "sex": "Geschlecht", "pension": "Rente 2025"},
        ),
        ("Alter,Geschlecht,Rente 2025", {"age": 0, "sex": 1, "pension": 2}),
        ("Age 31.12.25,M,P60", {"age": "Age 31.12.25", "sex": "M", "pension": "P60"}),
        ("Age,Sex,Total", {"pension": "Total"}),
        ("Age,Sex,Spouse and member", {"pension": "Spouse and member"}),
    ],
)
def test_no_guess_overrules_the_names_of_a_memberships_columns(write, text, columns):
    path = write(f"{text}\n65,M,5400\n70,F,3000")
    for source in (path, pd.read_csv(path)):
        assert list(lc.read_members(source, columns=columns)["pension"]) == [5400, 3000]


def test_a_column_headed_total_is_not_taken_for_a_member(write):
    members = lc.read_members(write("Age,Sex,Pension,Total\n70,M,12000,12000\n71,F,9000,9000"))
    assert list(members["pension"]) == [12000, 9000]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Alter,Geschlecht,Rente\nSecret,65,M,5432\nHidden,71,F,3456",
        "Name,Born,Sex,Pension\nSecret,01/02/1950,M,5432\nHidden,03/04/1955,F,3456",
        "Secret,65,M,5432\nHidden,71,F,3456",
    ],
)
def test_a_membership_is_asked_about_once_and_no_cell_is_shown(write, text):
    path = write(text)
    message = refusal_of(lc.read_members, path)
    shown = message.replace(str(path), "")
    assert not any(cell in shown for cell in ["Secret", "Hidden", "5432", "3456", "1950", "71"])
    assert list(run_the_call_in(message)["pension"]) == [5432, 3456]


def test_a_spouses_column_with_words_for_none_is_kept_in_the_offer(write):
    path = write("Alter,Sex,Pension,Widow\n65,M,5432,n/a\n71,F,3456,1700")
    assert list(run_the_call_in(refusal_of(lc.read_members, path))["spouse_pension"]) == [0, 1700]


def test_named_dates_of_birth_are_not_passed_over_in_silence(write):
    path = write("Age,Natus,Sex,Pension\n65,1950-01-31,M,5432")
    with pytest.warns(UserWarning, match="need as_at"):
        lc.read_members(path, columns={"date_of_birth": "Natus"})


def test_65_years_old_is_not_an_open_group(write):
    table = lc.read_life_table(write("age,qx\n65 years old,0.011\n66 years old,0.012"))
    assert list(table) == [0.011, 0.012]


def test_a_table_that_is_brought_forward_twice_says_so():
    table = lc.LifeTable(60, Q).brought_forward(0.01, 5).brought_forward(0.01, 3)
    assert "5 years" in repr(table)
    assert "3 years" in repr(table)
