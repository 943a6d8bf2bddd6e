import zipfile

import numpy as np
import openpyxl
import pytest
from pytest import approx

import lecture_code as lc

CLEAN = "age,qx\n64,0.01\n65,0.02\n66,0.04\n"


@pytest.mark.parametrize(
    ("name", "options", "wanted"),
    [
        ("hmd_uk_bltper_1x1.txt", {"year": 2016}, 0.01010),
        ("ons_uk.xlsx", {"sheet": "2018-2020", "sex": "male"}, 0.01246),
        ("ons_uk.xlsx", {"year": "2018-2020", "sex": "Females"}, 0.008113),
        ("ssa_males.csv", {"year": 2017, "sex": "male"}, 0.016013),
        ("soa_t17.csv", {}, 0.01145),
    ],
)
def test_published_tables_give_the_known_rates(data, name, options, wanted):
    assert lc.read_life_table(data / "tables" / name, **options)[65] == approx(wanted)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("tables/ons_uk.xlsx", {}, "set sheet to one of 2018-2020, 2017-2019"),
        ("tables/ons_uk.xlsx", {"sheet": "2018-2020"}, "set sex to one of male, female"),
        ("tables/ssa_males.csv", {}, "set year to one of 1900, .* 2017"),
        ("tables/ssa_males.csv", {"year": 2017, "sex": "female"}, "'female' is not there"),
        ("awkward/soa_t1152_select.csv", {}, "line 24: this may be a select table"),
    ],
)
def test_published_tables_that_need_a_decision_say_so(data, name, options, message):
    with pytest.raises(ValueError, match=message):
        lc.read_life_table(data / name, **options)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        ("Régime – 2020\n" + CLEAN).encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").upper(),
        CLEAN.replace(",", "   "),
        "Table Name:, Mine\nRow\\Column, 1, note\n64, 0.01, a\n65, 0.02, b\n66, 0.04, c",
        "My plan\n\n" + CLEAN.replace("\n", "\n,\n") + "Source: the actuary, 2024\n",
        "Age,q(x) %\n64,1\n65,2\n66,4",
        "x;qx\n64;1,0 %\n65;2,0 %\n66;4,0 %",
        "age,qx per 1000\n64,10\n65,20\n66,40",
        "qx,age\n0.04,66\n0.02,65\n0.01,64",
        "age,px\n64,0.99\n65,0.98\n66,0.96",
        'age,lx\n64,"100,000"\n65,"99,000"\n66,"97,020"\n67,"93,139.2"',
        "age,mx\n"
        + "\n".join(f"{64 + i},{-np.log1p(-q)}" for i, q in enumerate([0.01, 0.02, 0.04])),
    ],
)
def test_every_way_of_saving_a_table_gives_the_same_rates(write, content):
    table = lc.read_life_table(write(content))
    assert (table.first_age, list(table)) == (64, approx([0.01, 0.02, 0.04]))


@pytest.mark.parametrize(
    "content",
    [
        "age,qx male,qx_female\n65,0.2,0.1",
        "sex,age,qx\nM,65,0.2\nF,65,0.1",
        ",Men,Women\nage,qx,qx\n65,0.2,0.1",
        "Males\nage,qx\n65,0.2\n\nFemales\nage,qx\n65,0.1",
    ],
)
def test_the_sex_is_found_wherever_it_is_written(write, content):
    assert [lc.read_life_table(write(content), sex)[65] for sex in ("male", "female")] == [0.2, 0.1]
    with pytest.raises(ValueError, match="set sex to one of male, female"):
        lc.read_life_table(write(content))


def test_a_workbooks_percentages_are_divided_only_once(tmp_path):
    book = openpyxl.Workbook()
    for row in [("age", "qx (%)"), (64, 0.01), (65, 1.234)]:
        book.active.append(row)
    book.active["B2"].number_format = "0.0%"
    book.save(tmp_path / "mine.xlsx")
    assert list(lc.read_life_table(tmp_path / "mine.xlsx")) == approx([0.01, 0.01234])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("age,qx\n60-64,0.05\n65-69,0.08", r"line 2: ages are grouped \(60-64\)"),
        ("age,qx\n60,0.05\n65,0.08", "line 3: a gap or grouped ages: age 65 follows age 60"),
        ("age,qx\n60,0.01\n61,\n62,0.02", "line 3: a gap: qx is missing at age 61"),
        ("age,qx\n60,0.01\n60,0.02", "line 3: duplicate entry for age 60"),
        ("age,qx\n60,0.9\n61,1.1", "line 3: qx = 1.1 at age 61 is out of range"),
        ("age,qx\n60,-0.01", "line 2: qx = -0.01 at age 60 is out of range"),
        ("age,lx\n60,900\n61,950", "line 3: lx rises"),
        ("age,qx\n60,0,01", "line 2: more values than headings"),
        ("age,qx\n60,0.01\n61,high", "line 3: 'high' is not a number"),
        ("age;lx\n60;100.000\n61;99.500", "line 2: '100.000' could hold thousands or decimals"),
        ("age,qx,qx\n60,0.01,0.02", "several qx columns"),
        ("sex,age,qx\nmael,60,0.01\nmale,61,0.02", "line 2: the sex 'mael' is not male"),
        ("year,age,qx\n2O20,60,0.01\n2020,61,0.02", "line 2: the year '2O20' is not a whole"),
        ("age,rate\n60,0.01", "found no header"),
        ("Row\\Column,note\n60,none", "found no header with qx"),
        ("age,qx", "no rows of data"),
        ("<!DOCTYPE html><title>Log in</title>", "login page"),
        ("", "empty"),
        (b"PK\x03\x04broken", "not a readable xlsx"),
    ],
)
def test_a_bad_table_is_refused_with_the_cause_and_the_place(write, content, message):
    with pytest.raises(ValueError, match=f"table.csv.*{message}"):
        lc.read_life_table(write(content))


def test_the_ages_cannot_be_named_as_the_rates(write):
    with pytest.raises(ValueError, match=r"(?s)table\.csv.*column 0 cannot hold the qx.*'qx'"):
        lc.read_life_table(write(CLEAN), columns={"qx": 0})


def test_a_negative_position_is_refused(write):
    with pytest.raises(ValueError, match="the column -2 is not there"):
        lc.read_life_table(write(CLEAN + "Provisional"), columns={"age": -2})


def test_a_file_over_the_limit_is_refused_packed_or_not(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(50_000_001)
    with zipfile.ZipFile(tmp_path / "large.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(tmp_path / "large.csv", "sheet.xml")
    for name in ("large.csv", "large.xlsx"):
        with pytest.raises(ValueError, match="over the limit of 50 MB"):
            lc.read_life_table(tmp_path / name)


def test_a_cohort_is_one_call_away():
    table = lc.LifeTable(64, [0.01, 0.02, 0.04, 1])
    cohort = lc.Cohort.from_life_table(table, age=65, horizon=3, improvement=0.1)
    assert cohort.survival == approx([0.98, 0.964, 0])
    with pytest.raises(ValueError, match=r"ends at age 66.*horizon must be at most 2.*extended"):
        lc.Cohort.from_life_table(lc.LifeTable(64, table.rates[:-1]), age=65, horizon=4)
    with pytest.raises(ValueError, match=r"age .* at least 64"):
        table[63]
