import csv
import io
import random
from datetime import date

import pandas as pd
import pytest

import lecture_code as lc

AS_AT = "2025-06-15"
PEOPLE = [
    ("Secret, Zoë", date(1950, 6, 15), "F", 12345.67, 0),
    ("O'Secret", date(1950, 6, 16), "M", 987, 493.5),
    ("Secret Lee", date(1938, 2, 1), "M", 1_250_000, 1000),
]
WANTED = [[75, "female", 12345.67, 0], [74, "male", 987, 493.5], [87, "male", 1_250_000, 1000]]
HEADINGS = ["Name", "Member no", "Date of birth", "Sex", "Pension (£ p.a.)", "Spouse's pension"]
MONEY = {
    "plain": str,
    "pounds": "£{:,.2f}".format,
    "continental": lambda amount: f"{amount:,.2f} €".translate(str.maketrans(",.", ".,")),
    "spaced": lambda amount: f"{amount:,.2f}".replace(",", "\xa0").replace(".", ","),
    "dash for none": lambda amount: f" ${amount:,.2f} " if amount else " - ",
}
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%y", "%B %d, %Y", "%Y%m%d"]


def saved(separator=",", dates="%Y-%m-%d", money=str):
    text = io.StringIO()
    rows = [
        [name, 9090 + at, born.strftime(dates), sex, money(own), money(spouses)]
        for at, (name, born, sex, own, spouses) in enumerate(PEOPLE)
    ]
    csv.writer(text, delimiter=separator).writerows([["Pensioners"], [], HEADINGS, *rows])
    return text.getvalue()


@pytest.mark.parametrize("money", MONEY)
@pytest.mark.parametrize("dates", [*DATES, "%Y-%m-%d 00:00:00"])
def test_every_spelling_gives_the_same_members(write, dates, money):
    for separator, encoding in [(",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")]:
        members = lc.read_members(
            write(saved(separator, dates, MONEY[money]), "m.csv", encoding), AS_AT
        )
        assert members.to_numpy().tolist() == WANTED
    assert list(members) == ["age", "sex", "pension", "spouse_pension"]


def test_a_workbook_and_a_dataframe_give_the_same_members(tmp_path):
    frame = pd.DataFrame(PEOPLE, columns=["Name", "DOB", "Gender", "Pension", "Spouse pension"])
    path = tmp_path / "members.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"Notes": ["As at June"]}).to_excel(book, sheet_name="Cover", index=False)
        frame.to_excel(book, sheet_name="Pensioners", index=False)
    for source in (frame, path):
        assert lc.read_members(source, date(2025, 6, 15)).to_numpy().tolist() == WANTED


def test_asking_a_dataframe_for_a_sheet_shows_none_of_its_rows():
    frame = pd.DataFrame({"Name": ["Secret"], "Age": [65], "Sex": ["M"], "Pension": [1]})
    with pytest.raises(ValueError, match=r"^the DataFrame: there is no sheet 'Pensioners'"):
        lc.read_members(frame, sheet="Pensioners")


def test_the_user_settles_dates_and_columns(write):
    path = write("Naam;Geboren;Geslacht;Bedrag\nSecret;01/12/1950;M;900")
    columns = {"date_of_birth": "Geboren", "sex": 2, "pension": "Bedrag"}
    with pytest.raises(ValueError, match=r"columns=.*'Geboren'"):
        lc.read_members(path, AS_AT)
    with pytest.raises(ValueError, match="either way round; pass dayfirst"):
        lc.read_members(path, AS_AT, columns)
    assert lc.read_members(path, AS_AT, columns, dayfirst=True).age[0] == 74
    assert lc.read_members(path, AS_AT, columns, dayfirst=False).age[0] == 75


def test_a_file_without_headings_is_read_by_position(write):
    members = lc.read_members(
        write("Secret,65.9,M,10\nSecret,70,f,20"), None, {"age": 1, "sex": 2, "pension": 3}
    )
    assert members.to_numpy().tolist() == [[65, "male", 10, 0], [70, "female", 20, 0]]


GOOD = "name,age,sex,pension\nSecret,65,M,100\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GOOD + "Secret,,M,100", "line 3: the age"),
        (GOOD + "Secret,1950,M,100", "line 3: the age"),
        (GOOD + "Secret,65,X,100\nSecret,65,,100", r"line 3: the sex .*\(2 such rows\)"),
        (GOOD + "Secret,65,F,", "line 3: the pension"),
        (GOOD + "Secret,65,F,-5", "line 3: the pension"),
        (GOOD + "Secret,65,F,12,345", "line 3: more values than headings"),
        (GOOD + "Ann,Secret,65,F", "line 3: the age"),
        (GOOD + "Total,,,100", "line 3: .* delete it"),
        (GOOD + "Secret,65,F,£5\nSecret,65,F,$5", "several currencies"),
        ("Secret,65,M,100\nSecret,66,F,100", "columns="),
        ("Secret,65,1,100\nSecret,66,2,100", "columns="),
        ("age,sex,monthly pension\n65,M,100", "yearly amounts"),
        ("age,sex,pension,pension 2024\n65,M,100,90", "not sure which column is the pension"),
        ("age,sex,pension,spouse %\n65,M,100,50", "not sure which column is the spouse_pension"),
        ("age,sex,pension,spouse pension\n65,M,100,50%", "line 2: the spouse_pension"),
        ("dob;sex;pension\n31.01.1950;M;12.345", "line 2: .* decimal mark"),
        ("dob,sex,pension\n31/01/1950,M,1\n01/31/1950,M,1", "line 3: .* same order"),
        ("dob,sex,pension\n31/01/24,M,1", "line 2: .* year that is beyond doubt"),
        ("dob,sex,pension\n30/02/1950,M,1", "line 2: the date_of_birth"),
        ("dob,sex,pension\n2031-01-01,M,1", "line 2: .* past date"),
        (
            "age,sex,pension,status\n65,M,1,Pensioner\n55,M,1,Deferred",
            "line 3: the column 'status'",
        ),
        ("age,sex,pension,date of death\n65,M,1,\n75,M,1,2020-01-01", "line 3: .*'date of death'"),
        ("age,sex,pension,frequency\n65,M,1,Monthly", "line 2: the column 'frequency'"),
        ("age,sex,pension,type\n65,M,1,Pensioner\n55,M,1,Deferred", "line 3: the column 'type'"),
        ("age,sex,pension,DOD\n65,M,1,2020-01-01", "line 2: the column 'DOD'"),
        ("age,sex,pension,alive\n65,M,1,Y\n65,M,1,N", "line 3: the column 'alive'"),
        ("age,sex,pension,No. of members\n65,M,1,1\n66,M,1,40", "line 3: the column 'No. of"),
        ("age,sex,pension,currency\n65,M,1,GBP\n65,M,1,JPY", "several currencies"),
        ("age,sex,pension,spouse pension\n65,M,9000,50", "look like shares"),
        ("age,sex,pension,spouse pension\n65,M,900,0.5", "look like shares"),
        ("Secret's monthly payroll\n" + GOOD, "says 'monthly'"),
        ("Amounts in £000s\n" + GOOD, "says '000s'"),
        ("Deferred members\n" + GOOD, "says 'deferred'"),
        ("Member,,Spouse\nage,pension,sex\n75,100,F", "the sex may be the spouse's"),
        ("age,sex,pension", "found no members"),
    ],
)
def test_a_bad_row_is_named_and_no_name_is_shown(write, text, message):
    with pytest.raises(ValueError, match=message) as refusal:
        lc.read_members(write(text), AS_AT)
    assert "Secret" not in str(refusal.value)


@pytest.mark.parametrize(
    "heading", ["Pension (£000)", "Pension £k", "Monthly pension", "Pension pcm"]
)
def test_naming_a_column_does_not_hide_its_unit(write, heading):
    with pytest.raises(ValueError, match="yearly amounts in whole units"):
        lc.read_members(write(f"age,sex,{heading}\n65,M,12.5"), columns={"pension": 2})


def test_harmless_titles_and_columns_pass(write):
    text = "Monthly return: pensions over £1,000\nage,sex,annual pension,alive,spouse\n65,M,9,Y,Y"
    with pytest.raises(ValueError, match="or be None"):
        lc.read_members(write(text))
    members = lc.read_members(write(text), columns={"spouse_pension": None})
    assert members.to_numpy().tolist() == [[65, "male", 9, 0]]


def test_a_repeated_reference_is_warned_of(write):
    row = "9090,Married,Retired,65,M,1\n"
    text = "Member no,Marital status,Status,Age,Sex,Pension\n" + row + row
    with pytest.warns(UserWarning, match="line 3: the 'Member no' is repeated"):
        assert len(lc.read_members(write(text))) == 2


def test_dates_of_birth_need_a_valuation_date(write):
    with pytest.raises(ValueError, match="as_at='2025-12-31'"):
        lc.read_members(write(saved()))


def test_a_damaged_file_is_read_whole_or_refused(write):
    outcomes = set()
    for seed in range(400):
        rng = random.Random(seed)
        lines = saved(
            rng.choice(",;"), rng.choice(DATES), rng.choice([*MONEY.values()])
        ).splitlines()
        row = rng.randrange(2, 6)
        at = rng.randrange(len(lines[row]))
        junk = rng.choice(["", *",;/-.%9", "1e999", "²", "9" * 30, "nan"])
        lines[row] = lines[row][:at] + junk + lines[row][at + rng.choice([0, 1, 4]) :]
        try:
            outcomes.add(len(lc.read_members(write("\n".join(lines)), AS_AT)))
        except ValueError as refusal:
            outcomes.add("table.csv" in str(refusal) and "Secret" not in str(refusal) and "named")
    assert outcomes == {3, "named"}
