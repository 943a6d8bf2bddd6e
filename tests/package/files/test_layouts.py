"""Files as people have them, each with its right answer or the cause of its refusal."""

import csv
import io
import re
import warnings

import pandas as pd
import pytest
from pytest import approx

import lecture_code as lc

HMD_WOMEN = (
    "UK, Life tables (period 1x1), Females\tLast modified: 11 Jul 2020\n\n"
    "Year Age mx qx\n2016 65 0.00787 0.00784\n2016 66 0.00881 0.00877\n"
)
QX_QY = "age,qx,qy\n65,0.011,0.005\n66,0.012,0.006\n"
CENTRED = (
    ",,Males,,,Females,\nage,qx,lx,ex,qx,lx,ex\n"
    "65,0.011,1000,18,0.005,1000,21\n66,0.012,989,17,0.006,995,20\n"
)
LONG = (
    "Year,Age,Sex,Deaths,Exposure\n2019,65,F,50,9000\n2019,65,M,90,8000\n"
    "2020,65,F,55,9100\n2020,65,M,99,8100\n"
)
FEMALE = {"sex": "female"}
MALE = {"sex": "male"}
READ = {
    "qy is the women's column": (QX_QY, FEMALE, 65, 0.005),
    "beside qy, qx is the men's": (QX_QY, MALE, 65, 0.011),
    "labels centred over their blocks": (CENTRED, MALE, 65, 0.011),
    "the second of those blocks": (CENTRED, FEMALE, 65, 0.005),
    "a unit in the title": ("Rates per 1000\nage,qx\n20,0.52\n21,0.55\n", {}, 20, 0.00052),
    "two halves": ("x,qx,x,qx\n64,0.010,66,0.012\n65,0.011,67,0.013\n", {}, 66, 0.012),
    "a column that starts later": (
        "age,qx male,qx female\n64,0.010,\n65,0.011,0.005\n66,0.012,0.006\n", FEMALE, 65, 0.005
    ),
    "ages such as 65-66": ("Age,qx\n65-66,0.011\n66-67,0.012\n", {}, 66, 0.012),
    "years across": ("age,2020,2021\n65,0.011,0.01\n", {"year": 2021, "kind": "qx"}, 65, 0.01),
    "ages across": (
        "year,65,66\n2020,0.011,0.012\n2021,0.01,0.02\n", {"year": 2020, "kind": "qx"}, 66, 0.012
    ),
    "positions, and ages with a unit": (
        "Alter,Mann,Frau\n65 Jahre,11.5,5.5\n66 Jahre,12.5,6.5\n",
        {"columns": {"age": 0, "qx": 2}, "per": 1000}, 66, 0.0065,
    ),
}  # fmt: skip
REFUSED = {
    "two sexes and none chosen": (QX_QY, {}, "female"),
    "a rival from pandas": ("age,qx,qx.1\n65,0.011,0.005\n66,0.012,0.006\n", {}, r"qx\.1"),
    "a rival for another year": ("age,qx,qx 2030\n65,0.011,0.005\n", {}, "qx 2030"),
    "a select table": ("x,q[x],q[x]+1,qx+2\n65,0.008,0.012,0.018\n", {}, "select"),
    "a column that splits the table": (
        "age,smoker,qx\n65,yes,0.02\n65,no,0.01\n66,yes,0.022\n66,no,0.011\n", {}, "smoker"
    ),
    "a sex that the file does not state": ("age,qx\n65,0.011\n", FEMALE, "nothing .* says"),
    "an improvement scale": ("Projection Scale B\nage,male\n65,0.01\n", {"kind": "qx"}, "scale"),
    "qx and px that disagree": ("age,qx,px\n65,0.011,0.98\n66,0.012,0.97\n", {}, "disagree"),
}  # fmt: skip


def as_text(separator, encoding, spell=str, **options):
    def save(rows, folder):
        text = io.StringIO()
        writer = csv.writer(text, delimiter=separator, **options)
        writer.writerows([map(spell, row) for row in rows])
        path = folder / "table.csv"
        path.write_bytes(text.getvalue().encode(encoding))
        return path

    return save


def as_workbook(rows, folder):
    typed = [[float(c) if re.fullmatch(r"[\d.]+", c) else c for c in row] for row in rows]
    pd.DataFrame(map(pd.Series, typed)).to_excel(folder / "table.xlsx", header=False, index=False)
    return folder / "table.xlsx"


def decimal_comma(cell):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", cell)


SAVED = {
    "plain": as_text(",", "utf-8", lineterminator="\n"),
    "quoted, with a mark": as_text(",", "utf-8-sig", quoting=csv.QUOTE_ALL),
    "continental": as_text(";", "cp1252", decimal_comma),
    "Unicode text": as_text("\t", "utf-16"),
    "capitals": as_text("|", "utf-8", str.upper, lineterminator="\r"),
    "padded": as_text(",", "utf-8", lambda cell: f" {cell}\xa0"),
    "workbook": as_workbook,
}


@pytest.fixture(params=SAVED)
def saved(request, tmp_path):
    return lambda text: SAVED[request.param](list(csv.reader(text.splitlines())), tmp_path)


@pytest.mark.parametrize("name", READ)
def test_a_layout_gives_its_rate_however_it_is_saved(saved, name):
    text, options, age, rate = READ[name]
    assert lc.read_life_table(saved(text), **options)[age] == approx(rate)


@pytest.mark.parametrize("name", REFUSED)
def test_a_doubt_is_named_however_the_file_is_saved(saved, name):
    text, options, cause = REFUSED[name]
    with pytest.raises(ValueError, match=f"(?i){cause}"):
        lc.read_life_table(saved(text), **options)


def test_one_long_table_gives_deaths_and_exposures_however_it_is_saved(saved):
    data = lc.read_mortality(saved(LONG), sex="male")
    assert (data.deaths.tolist(), data.exposures.tolist()) == ([[90, 99]], [[8000, 8100]])


def test_an_hmd_title_gives_the_sex(write):
    assert lc.read_life_table(write(HMD_WOMEN), "female")[65] == 0.00784
    with pytest.raises(ValueError, match="set sex to one of female"):
        lc.read_life_table(write(HMD_WOMEN), "male")


def hmd(title, counts):
    return f"{title}\tLast modified: 14 Jul 2025\n\nYear Age Female Male Total\n2000 65 {counts}\n"


def test_a_countrys_name_may_say_total_population(write):
    deaths = hmd("France, Total Population, Deaths (period 1x1), ", "2027 4533 6560")
    lives = hmd("France, Total Population, Exposure to risk (period 1x1), ", "289453 254631 544084")
    data = lc.read_mortality(write(deaths, "d.txt"), write(lives, "e.txt"), "female")
    assert (data.deaths[0, 0], data.exposures[0, 0]) == (2027, 289453)


def test_population_counts_are_not_exposures(write):
    deaths = hmd("Iceland, Deaths (period 1x1)", "7 12 19")
    people = hmd("Australia, Population size (abridged)", "69000 67000 136000")
    with pytest.raises(ValueError, match="holds population size, not exposure"):
        lc.read_mortality(write(deaths, "d.txt"), write(people, "e.txt"))


def test_an_open_last_age_is_not_a_single_age(write):
    files = (
        write("age,2019,2020\n89,120,130\n90+,900,990\n", "d.csv"),
        write("age,2019,2020\n89,1000,1000\n90+,4000,4000\n", "e.csv"),
    )
    with pytest.raises(ValueError, match=r"90\+ is an open group"):
        lc.read_mortality(*files, ages=(89, 90))
    with pytest.warns(UserWarning, match=r"left out the open age 90\+"):
        assert lc.read_mortality(*files).ages.tolist() == [89]


def test_a_dataframe_serves_for_a_path():
    frame = pd.read_csv(io.StringIO(QX_QY))
    for table in (frame, frame.set_index("age")):
        assert list(lc.read_life_table(table, "female")) == [0.005, 0.006]
    long = pd.read_csv(io.StringIO(LONG)).query("Sex == 'F'")
    deaths = long.pivot(index="Age", columns="Year", values="Deaths")
    lives = long.pivot(index="Age", columns="Year", values="Exposure")
    assert lc.read_mortality(deaths, lives).rates[0] == approx([50 / 9000, 55 / 9100])


def test_one_workbook_may_hold_both_counts(tmp_path):
    path = tmp_path / "both.xlsx"
    with pd.ExcelWriter(path) as book:
        for name, count in [("D", 9), ("E", 1000)]:
            pd.DataFrame({"age": [65], 2020: [count]}).to_excel(book, sheet_name=name, index=False)
    assert lc.read_mortality(path, sheets=("D", "E")).rates.tolist() == [[0.009]]
    with pytest.raises(ValueError, match=r"several sheets \('D', 'E'\); pass sheets="):
        lc.read_mortality(path)


def test_a_table_prints_what_it_is(write):
    text = repr(lc.read_life_table(write("year,age,qy per 1000\n2020,65,500\n2020,66,1000")))
    facts = dict(re.split(r"\s{2,}", line.strip()) for line in text.splitlines()[1:])
    assert facts == {
        "file": "table.csv",
        "column": "'qy per 1000', read as qx",
        "unit": "per 1,000",
        "sex": "female",
        "year": "2020",
        "ages": "65 to 66",
        "q(65)": "0.5",
        "life expectancy at 65": "1.0 years",
    }


ISTAT = {"columns": {"age": "Età", "qx": "Probabilità di morte (per mille)"}, "per": 1000}


@pytest.mark.parametrize(
    ("name", "options", "rate"),
    [
        ("dav1994r.csv", FEMALE, 0.004884),
        ("cdc_lifetable.csv", {}, 0.012586),
        ("soa_1971iam.csv", MALE | {"kind": "qx"}, 0.017405),
        ("ssa_wide_male.csv", {"year": 2025, "kind": "qx"}, 0.015623),
        ("ag2022.xlsx", MALE | {"sheet": "AG2022", "year": 2022, "kind": "qx"}, 0.0110336),
        ("ssa_dslabs.csv", MALE | {"columns": {"qx": "DeathProb"}}, 0.015967),
        ("istat_2014_f.csv", ISTAT, 0.00601187),
        ("destatis_2020_22.csv", {"columns": {"age": 0, "qx": 15}}, 0.0083497),
        ("insee_th0002.xls", {"sheet": "Table"}, 0.0171909),
    ],
)
def test_a_published_table_gives_its_rate_at_65(data, name, options, rate):
    with warnings.catch_warnings(action="ignore"):
        assert lc.read_life_table(data / "field" / name, **options)[65] == approx(rate, rel=1e-4)


def test_exact_survivors_replace_a_rounded_qx(data):
    with pytest.warns(UserWarning, match="qx is rounded, so we used lx"):
        table = lc.read_life_table(data / "field/ssa_male_2010_rounded.csv")
    assert table[65] == approx(0.01754, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("soa_1971iam.csv", "what kind"), ("ssa_dslabs.csv", "columns=.*'DeathProb'")],
)
def test_a_published_table_that_does_not_say_what_it_holds_asks(data, name, cause):
    with pytest.raises(ValueError, match=cause):
        lc.read_life_table(data / "field" / name, "male")


def test_r_writes_a_matrix_without_its_corner(data):
    counts = lc.read_mortality(data / "field/r_swi_deaths.txt", data / "field/r_swi_exposures.txt")
    cell = counts.window((65, 65), (2000, 2000))
    assert (cell.deaths[0, 0], cell.exposures[0, 0]) == (248, 34754.5)
