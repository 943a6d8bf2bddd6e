"""Layouts in which the obvious reading would give the wrong ages, people or unit."""

import pytest
from pytest import approx

import lecture_code as lc

WOMEN = {"sex": "female"}
SELECT = "x,q[x],q[x]+1,qx+2,x+2\n63,0.004,0.004,0.005,65\n64,0.004,0.004,0.006,66"
JUVENILES = "Age,Total Males Retired,,Age,Males\n65,0.011,,16,0.0002\n66,0.012,,17,0.0003"
EXPOSURES = "age,2019,2020\n65,9000,9100\n66,8000,8100"


def rates(table):
    return dict(zip(table.ages, table.rates, strict=True))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("X,Alter,qx\n1,65,0.005\n2,66,0.006", {"columns": {"age": "Alter"}}),
        ("Sex,Age,qx\nMale,65,0.011\n,66,0.012\nFemale,65,0.005\n,66,0.006", WOMEN),
        ("Year,Age,qx\n2019,65,0.005\n,66,0.006\n2020,65,0.007\n,66,0.008", {"year": 2019}),
        ("x,qx,y,qy\n68,0.011,65,0.005\n69,0.012,66,0.006", WOMEN),
        ("x,y,qx,qy\n65,62,0.005,0.003\n66,63,0.006,0.004", {"sex": "male"}),
        (SELECT, {"columns": {"qx": "qx+2"}}),
        (SELECT, {"columns": {"qx": "qx+2", "age": "x+2"}}),
        ("Alter,q,Alter,q\n65,0.005,66,0.006", {"columns": {"age": "Alter", "qx": "q"}}),
        ("age,qx x 1000\n65,5\n66,6", {}),
        ("age,1000 x qx\n65,5\n66,6", {"columns": {"qx": 1}}),
        ("age,qx × 10⁵\n65,500\n66,600", {}),
        ("age,10^3 qx\n65,5\n66,6", {}),
        ("sex,age,qx\nF,Y65,0.005\nF,Y66,0.006\nM,Y65,0.01\nT,Y65,0.008", WOMEN),
        ("Exact age (years),qx\n65,0.005\n66 (a),0.006", {}),
        ("Age   Male qx   Female qx\n65   0.011   0.005\n66   0.012   0.006", WOMEN),
        ("Widows of male pensioners\nage,qx\n65,0.005\n66,0.006", WOMEN | {"columns": {"qx": 1}}),
        ("Table for 2019, published 3 May 2020\nage,qx\n65,0.005\n66,0.006", {"year": 2019}),
        ("Age,Total Females\n65,0.005\n66,0.006", WOMEN | {"columns": {"qx": 1}}),
        ("age,qx\n65,0.005\n66,0.006\nFootnotes:\n1,These are for three years together", {}),
        ("Jahr;65;66\n2019;0,005;0,006", {"columns": {"year": "Jahr"}, "kind": "qx"}),
    ],
)
def test_the_rates_land_on_their_own_ages(write, text, options):
    assert rates(lc.read_life_table(write(text), **options)) == approx({65: 0.005, 66: 0.006})


@pytest.mark.parametrize("infant", ["Under 1", "Less than 1 year", "<1", "Y_LT1"])
def test_the_first_year_of_life_is_age_0(write, infant):
    table = lc.read_life_table(write(f"age,qx\n{infant},0.003\n1,0.0002"))
    assert rates(table) == {0: 0.003, 1: 0.0002}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("X,Alter,qx\n1,65,0.005\n2,66,0.006", {}, "(?s)may number the rows.*'age': 'Alter'"),
        ("sex,age,qx\nF,65,0.005\nM,65,0.01\n,66,0.006\nM,66,0.01", WOMEN, "line 4: the sex is"),
        ("Widows of male pensioners\nage,qx\n65,0.005", {"sex": "male"}, "nothing that we can"),
        ("Table for 2019, published 3 May 2020\nage,qx\n65,0.005", {"year": 2020}, "nothing that"),
        (JUVENILES, {"kind": "qx", "sex": "male"}, "(?s)several qx columns.*'Total Males Retired'"),
        ("age,US\n65,79684\n66,78351", {"columns": {"qx": 1}}, "it is lx"),
        ("Place,Time,Sex,AgeGrp,qx\nKenya,2020,Male,65,0.011", {}, "(?s)3: 'AgeGrp'.*columns="),
        (
            "A,q,A,q\n65,0.01,65,0.005",
            {"columns": {"age": "A", "qx": "q"}},
            r"1 \(0.01 at 65\), 3 \(",
        ),
    ],
)
def test_what_is_in_doubt_is_refused(write, text, options, message):
    with pytest.raises(ValueError, match=message):
        lc.read_life_table(write(text), **options)


@pytest.mark.parametrize(
    ("text", "options", "message", "ages"),
    [
        ("age,mx\n88,0.12\n89,0.13\n90+,0.22", {}, "left out the open age 90", [88, 89]),
        ("Year,Age,qx\n2018,75,0.02\n2019,76,0.03", {"year": 2018}, "follow a cohort", [75]),
        (",2019\n1,0.001\n2,0.001", {"kind": "qx"}, "may number the rows", [1, 2]),
        ("Säugling,0.003\n1,0.0002", {"columns": {"age": 0, "qx": 1}}, "for the headings", [1]),
    ],
)
def test_a_row_that_may_be_something_else_draws_a_warning(write, text, options, message, ages):
    with pytest.warns(UserWarning, match=message) as caught:
        assert lc.read_life_table(write(text), **options).ages.tolist() == ages
    assert {warning.filename for warning in caught} == {__file__}


def test_ultimate_survivors_may_start_above_the_first_select_age(write):
    path = write("x,l[x],l(x+2)\n-2,,1000\n-1,,990\n0,985,891")
    assert rates(lc.read_life_table(path, columns={"lx": 2})) == approx({0: 0.01, 1: 0.1})


def test_a_table_prints_only_what_its_file_bears_out(write):
    table = lc.read_life_table(write("age,q\n65,0.02"), "female", columns={"qx": 1})
    assert dict(table.origin)["sex"] == "female, as you asked"
    assert "1.0 years, up to age 66" in repr(table)


def test_a_cohort_table_prints_its_year_of_birth(write):
    text = "Sweden, Life tables (cohort 1x1), Females\n\nYear Age qx\n1920 65 0.02"
    assert dict(lc.read_life_table(write(text)).origin)["year of birth"] == "1920"


def test_r_may_write_the_years_down(write):
    deaths = write('"65" "66"\n"2019" 120 125\n"2020" 130 135', "deaths.txt")
    assert lc.read_mortality(deaths, write(EXPOSURES)).deaths.tolist() == [[120, 130], [125, 135]]


def test_exposures_that_are_something_else_are_noticed(write):
    deaths = write("age,2019,2020\n65,120,130\n66,125,135", "deaths.csv")
    with pytest.warns(UserWarning, match="not an exposure"):
        lc.read_mortality(deaths, write("Population on 1 January\n" + EXPOSURES))
    thousands = write("Exposure (thousands)\nage,2019,2020\n65,9,9.1\n66,8,8.1")
    for pair in [(deaths, thousands), (thousands, deaths)]:
        with pytest.raises(ValueError, match="says 'thousands'; multiply"):
            lc.read_mortality(*pair)
