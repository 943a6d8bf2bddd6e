"""Seeded random files: the reader gives the table that was asked for, or a ValueError."""

import contextlib
import io
import itertools
import random
import re
import zipfile

import numpy as np
import openpyxl
import pytest
from pytest import approx

import lecture_code as lc

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SEXES = {"male": ["Males", "men", "M"], "female": ["Females", "women", "F"]}
OTHER = {"male": "female", "female": "male"}


def random_file(rng):
    """Both sexes' rates in some layout, and what they truly are."""
    first = rng.randint(40, 70)
    ages = range(first, first + rng.randint(3, 25))
    truth = {
        sex: [round(level * rng.uniform(0.9, 1.1) * np.exp(0.09 * (age - 65)), 6) for age in ages]
        for sex, level in [("male", 0.014), ("female", 0.007)]
    }
    order = rng.sample(list(SEXES), 2)
    style = rng.randrange(3)
    word = {sex: names[style] for sex, names in SEXES.items()}
    title = {sex: names[style % 2] for sex, names in SEXES.items()}
    heading, spell = rng.choice(
        [
            ("qx", lambda q: f"{q:.6f}"),
            ("q(x) per 1000", lambda q: f"{1000 * q:.4f}"),
            ("qx", lambda q: f"{100 * q:.4f}%"),
            ("px", lambda q: f"{1 - q:.6f}"),
            ("mx", lambda q: f"{-np.log1p(-q):.9f}"),
        ]
    )
    rivals = rng.choice([[], [], [], ["ex"], [f"{heading}.1"], [f"{heading} 2030"], ["qx_smoker"]])

    def block(sex, name=heading):
        columns = [[name, *map(spell, truth[sex])]]
        columns += [[rival, *(spell(0.6 * q) for q in truth[sex])] for rival in rivals]
        return rng.sample(columns, len(columns))

    def rows(columns):
        return [list(row) for row in zip(*columns, strict=True)]

    age = [rng.choice(["age", "Age", "x"]), *map(str, ages)]
    layout = rng.choice(["suffix", "long", "stacked", "beside", "qy", "unlabelled"])
    if layout == "suffix":
        table = rows([age, *(c for sex in order for c in block(sex, f"{heading} {word[sex]}"))])
    elif layout == "qy":
        name = {"male": heading, "female": heading.replace("x", "y")}
        table = rows([age, *(c for sex in order for c in block(sex, name[sex]))])
    elif layout == "unlabelled":
        table = rows([age, *(c for sex in order for c in block(sex))])
    elif layout == "long":
        one, other = (
            rows([age, ["sex", *[word[sex]] * len(ages)], *sorted(block(sex))]) for sex in order
        )
        table = [one[0], *rng.sample(one[1:] + other[1:], 2 * len(ages))]
    elif layout == "stacked":
        table = [row for sex in order for row in [[title[sex]], *rows([age, *block(sex)]), []]]
    else:
        blocks = [[age, *block(sex)] for sex in order]
        width = len(blocks[0])
        at = rng.randrange(width)
        over = [title[sex] if column == at else "" for sex in order for column in range(width)]
        table = [over, *rows(blocks[0] + blocks[1])]
    table = rng.choice([[], [["Life table"]], [["Ruritania"], []]]) + table
    separator = rng.choice(",;\t")
    text = "\n".join(separator.join(row) for row in table)
    if separator == ";":
        text = re.sub(r"(?<=\d)\.(?=\d)", ",", text)
    return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])), first, truth


FEW_THEN_MANY = [60, pytest.param(600, marks=pytest.mark.sweep)]


@pytest.mark.parametrize("seeds", FEW_THEN_MANY)
def test_a_random_layout_gives_the_table_asked_for_or_a_refusal(write, seeds):
    read = 0
    for seed in range(seeds):
        rng = random.Random(seed)
        content, first, truth = random_file(rng)
        sex = rng.choice(list(SEXES))
        with contextlib.suppress(ValueError):
            table = lc.read_life_table(write(content), sex)
            assert (table.first_age, list(table)) == (first, approx(truth[sex], abs=1e-6)), seed
            read += 1
        with pytest.raises(ValueError, match=r"table\.csv"):
            lc.read_life_table(write(content))
    assert read > 0.4 * seeds  # Refusing everything would be safe, and useless.


@pytest.mark.parametrize("seeds", FEW_THEN_MANY)
def test_no_offered_call_gives_one_sex_the_others_rates(write, seeds):
    followed = 0
    for seed in range(seeds):
        rng = random.Random(seed)
        content, _, truth = random_file(rng)
        sex = rng.choice(list(SEXES))
        calls = []
        try:
            lc.read_life_table(write(content), sex)
        except ValueError as refusal:
            calls = re.findall(rf"lc\.read_life_table.*sex='{sex}'.*", str(refusal))
        for call in calls:
            assert list(eval(call)) != approx(truth[OTHER[sex]], abs=1e-6), seed
            followed += 1
    assert followed > seeds / 30


def workbook_parts():
    book = openpyxl.Workbook()
    stream = io.BytesIO()
    for row in [("age", "qx (%)"), (64, 1.0), (65, 1.2)]:
        book.active.append(row)
    book.save(stream)
    with zipfile.ZipFile(stream) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def ods_parts(rows):
    prefix = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{prefix}:{name}:1.0"' for name in ("office", "table", "text"))
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Rates">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return {
        "mimetype": b"application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": b"<manifest/>",
        "content.xml": content.encode(),
    }


def ods_row(*values, repeated=1):
    word = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    cells = "".join((word if isinstance(value, str) else number).format(value) for value in values)
    return f'<table:table-row table:number-rows-repeated="{repeated}">{cells}</table:table-row>'


def packed(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


ODS = ods_row("age", "qx") + ods_row(64, 0.01) + ods_row(65, 0.012)
XTBML = (
    b"<XTbML><ContentType>Annuitant Mortality</ContentType><TableName>Mine</TableName><Table>"
    b"<AxisDef><AxisName>Age</AxisName></AxisDef><Values><Axis>"
    b'<Y t="64">0.01</Y><Y t="65">0.012</Y></Axis></Values></Table></XTbML>'
)
COUNTS = [
    b"Utopia, Deaths (period 1x1)\n\nYear Age Female Male Total\n2000 65 7 12 19\n2000 66+ 8 9 17",
    b"Year,Age,Sex,Deaths,Exposure\n2019,65,F,50,9000\n2019,65,M,90,8000\n2020,65,F,55,9100\n",
    b'"2000" "2001"\n"64" 10 11\n"65" 12 13\n',
    b"year,64,65\n2000,0.01,0.02\n2001,0.01,0.02",
]
JUNK = [
    *(bytes([byte]) for byte in b',;\t\n\r" .-+%0\0\xff'),
    *b"1e999 nan inf age qx lx year sex Total 2020 9999999999999999999999 1,234 110+".split(),
    *(text.encode() for text in ["²", "٣", "½", "‰"]),
]


def damaged(content, rng):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        added = rng.choice([b"", rng.choice(JUNK), content[rng.randrange(at + 1) : at][:80]])
        content = content[:at] + added + content[at + rng.choice([0, 0, 1, 3, 30, 10**6]) :]
    return content


@pytest.mark.parametrize(
    "sample", [packed(workbook_parts()), packed(ods_parts(ODS)), XTBML], ids=len
)
def test_xlsx_ods_and_xtbml_give_the_same_table(write, sample):
    assert list(lc.read_life_table(write(sample))) == approx([0.01, 0.012])


def test_one_far_off_cell_does_not_fill_the_memory(write):
    parts = workbook_parts()
    name = "xl/worksheets/sheet1.xml"
    parts[name] = parts[name].replace(b'r="B3"', b'r="XFD1048576"')
    for far in (parts, ods_parts(ODS + ods_row(*range(20), repeated=10**9))):
        with pytest.raises(ValueError, match="over the limit"):
            lc.read_life_table(write(packed(far)))


def test_a_file_of_millions_of_rows_is_refused_unread(write):
    with pytest.raises(ValueError, match=r"over the limit of .* 300,000 rows"):
        lc.read_life_table(write(b"age,qx\n" + b"1,0.1\n" * 8_000_000))


@pytest.mark.parametrize(
    "seeds", [range(250), pytest.param(range(250, 2000), marks=pytest.mark.sweep)], ids=len
)
def test_a_damaged_file_ends_in_a_result_or_a_value_error(write, seeds):
    workbooks = [workbook_parts(), ods_parts(ODS)]
    outcomes = set()
    options = [{}, {"sex": "male"}, {"columns": {"age": 0}}, {"columns": {"age": 1, "year": 0}}]
    for seed in seeds:
        rng = random.Random(seed)
        if seed % 10:
            content = damaged(rng.choice([random_file(rng)[0]] * 4 + [XTBML, *COUNTS]), rng)
        else:
            parts = rng.choice(workbooks)
            name = rng.choice([name for name in parts if re.search("sheet|content|style", name)])
            content = packed(parts | {name: damaged(parts[name], rng)})
        path = write(content)
        calls = [
            (lc.read_life_table, [path], rng.choice([{}, {"kind": "lx"}, {"year": 2000}])),
            (lc.read_mortality, [path] * rng.randint(1, 2), {}),
        ]
        for (read, paths, own), shared in itertools.product(calls, rng.sample(options, 2)):
            try:
                outcomes.add(type(read(*paths, **own, **shared)))
            except ValueError as refusal:
                outcomes.add(ValueError if "table.csv" in str(refusal) else str(refusal))
    assert outcomes - {lc.MortalityData} == {lc.LifeTable, ValueError}
