"""Files as people save them give the same teams as a clean one, or a clear refusal."""

import csv
import io
import unicodedata
from pathlib import Path

import openpyxl
import polars as pl
import pytest
from helpers import append, edit, teams_of
from hypothesis import given
from hypothesis import strategies as st

from fogpat import InputError
from fogpat._inputs.files.delimited import read_delimited
from fogpat._inputs.files.reading import Reading

CONFIG = """
[teams]
count = 3
[attributes]
home_town = "category"
athlete = "flag"
score = "number"
[rules]
file = "rules"
[solve]
k = 1
[roster]
source = "roster"
id = "person_id"
"""
TOWNS = ["Zürich", "São Paulo", "Oslo, Norway", ""]
TABLES = {
    "roster": [["person_id", "home_town", "athlete", "score"]]
    + [
        [f"{n:03}", TOWNS[n * n % 7 % 4], str(int(n % 3 == 0)), f"{n * 37 % 50}.5"]
        for n in range(1, 19)
    ],
    "rules": [
        ["rule", "id", "value"],
        ["pin", "004", "2"],
        ["apart", "005", "é"],
        ["apart", "006", "é"],
    ],
    "keep": [["id", "team"], ["001", "3"], ["002", "3"], ["009", "1"]],
}


def text(rows, separator=",", **dialect):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, **dialect).writerows(rows)
    return out.getvalue()


def cells(rows, change, column=None):
    def changed(row):
        return [
            change(c) if column in (None, name) else c for name, c in zip(rows[0], row, strict=True)
        ]

    return [rows[0], *map(changed, rows[1:])]


def numeric(cell):
    return float(cell) if cell.replace(".", "").isdigit() else cell or None


def workbook(rows, before=()):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes on this file"])
    page = book.create_sheet("Data")
    for row in [*before, *rows]:
        page.append(row)
    book.save(data)
    return data.getvalue()


def parquet(rows):
    data = io.BytesIO()
    pl.DataFrame(cells(rows, numeric)[1:], rows[0], orient="row").write_parquet(data)
    return data.getvalue()


def flags(yes, no):
    return lambda rows: text(cells(rows, lambda cell: yes if cell == "1" else no, "athlete"))


FORMS = {
    "bom": lambda rows: text(rows).encode("utf-8-sig"),
    "utf-16": lambda rows: text(rows, "\t").encode("utf-16"),
    "utf-16 unmarked": lambda rows: text(rows).encode("utf-16-be"),
    "cp1252": lambda rows: text(rows).encode("cp1252"),
    "old mac": lambda rows: text(rows, lineterminator="\r"),
    "pipes": lambda rows: text(rows, "|"),
    "sep line": lambda rows: "sep=~\n" + text(rows, "~"),
    "decimal commas": lambda rows: text(cells(rows, lambda cell: cell.replace(".", ",")), ";"),
    "titles and gaps": lambda rows: text(
        [["Fall roster, final"], [], *rows[:2], [], [""] * 4, *rows[2:], []]
    ),
    "trailing columns": lambda rows: text([[*row, "", ""] for row in rows]),
    "padding": lambda rows: text([[f" {cell}\u00a0" for cell in row] for row in rows]),
    "padded quotes": lambda rows: text(rows, quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "decomposed": lambda rows: text(rows[:3]) + unicodedata.normalize("NFD", text(rows[3:])),
    "headers": lambda rows: text([[name.upper().replace("_", " ") for name in rows[0]], *rows[1:]]),
    "mixed case": lambda rows: text([*rows[:5], *cells(rows, str.upper)[5:]]),
    "Y/N": flags("Y", "N"),
    "1.0": flags("1.0", "0.0"),
    "true/false": flags("TRUE", "false"),
    "X/blank": flags("X", ""),
    "xlsx": lambda rows: workbook(rows, [["Title"], []]),
    "xlsx with numbers": lambda rows: workbook(cells(rows, numeric)),
    "parquet with numbers": parquet,
    "ids as floats": lambda rows: text(cells(rows, lambda cell: str(float(cell)), "id")),
}


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())


@pytest.fixture
def solve(cli):
    write("c.toml", CONFIG)
    for name, rows in TABLES.items():
        write(name, text(rows))

    def run(code=0):
        outcome = cli("solve", "c.toml", "--keep", "keep", "--out", "out.csv", code=code)
        return (
            outcome.err
            if code
            else ({int(id_): team for id_, team in teams_of("out.csv").items()}, outcome.err)
        )

    return run


@pytest.mark.slow
def test_every_form_gives_the_same_teams(solve):
    clean, _ = solve()
    for form, save in FORMS.items():
        for name, rows in TABLES.items():
            write(name, save(rows))
        assert solve()[0] == clean, form


@pytest.mark.parametrize(
    ("form", "note"),
    [
        ("cp1252", "read as Western European"),
        ("mixed case", "Merged spellings"),
        ("decimal commas", 'comma in "score" as the decimal mark'),
        ("titles and gaps", "skipped 1 line above the header"),
        ("xlsx with numbers", "ignoring leading zeros"),
    ],
)
def test_nothing_is_assumed_in_silence(solve, form, note):
    write("roster", FORMS[form](TABLES["roster"]))
    assert note in solve()[1]


ROSTER = text(TABLES["roster"])
CYRILLIC = ROSTER.replace("Zürich", "Москва").replace("ã", "a").encode("cp1251")


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (ROSTER[:-8], "line 19 has 3 cells, and the header has 4. The file may be cut short"),
        (ROSTER + '019,"Oslo', "quote on line 20"),
        (ROSTER + "019,Oslo, Norway,1,\n", "line 20 has 5 cells"),
        (ROSTER + "Total,,,430\n", "line 20 looks like a total"),
        (text(cells(TABLES["roster"], lambda _: "1.250", "score"), ";"), "or a decimal comma"),
        (ROSTER + ROSTER, "line 20 repeats the header"),
        (ROSTER.encode("utf-16")[:-1], "cut short"),
        (ROSTER.encode() + "019,Zürich,1,2\n".encode("cp1252"), "mixes UTF-8"),
        (CYRILLIC, "code page"),
        (
            text(cells(TABLES["roster"], lambda _: "1,250", "score")),
            "decimal point or a decimal comma",
        ),
        (
            text([[*row, row[3]] for row in TABLES["roster"]]),
            'Columns 4 and 5 are all called "score"',
        ),
        (ROSTER.replace("018,", "1.23457E+11,"), "lost digits"),
        (workbook(TABLES["roster"])[:-200], "cut short"),
        (
            workbook([*TABLES["roster"], ["019", "#N/A", 1, 2]]),
            'row 20, column "home_town": the error #N/A',
        ),
        (workbook([*TABLES["roster"], ["019", "Oslo", 1, "=1+1"]]), "a formula with no result"),
        (parquet(TABLES["roster"])[:-20], "cut-short Parquet"),
        ("", "is empty"),
        (text(TABLES["roster"][:1]), "no rows below its header"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) and "\n" not in value else "",
)
def test_doubtful_files_are_refused_with_the_reason(solve, content, reason):
    write("roster", content)
    assert reason in solve(code=2)
    assert not Path("out.csv").exists()


def test_a_named_code_page_is_used(solve, cli):
    write("roster", CYRILLIC)
    append("c.toml", 'encoding = "cp1251"\n')
    assert "Москва" in cli("solve", "c.toml").out


def test_two_likely_sheets_need_a_choice(solve, cli):
    book = openpyxl.load_workbook(io.BytesIO(workbook(TABLES["roster"])))
    book.copy_worksheet(book["Data"]).delete_rows(17, 3)
    book.save("roster")
    assert '"Data" and "Data Copy"' in solve(code=2)
    append("c.toml", 'sheet = "data copy"\n')
    assert len(solve()[0]) == 15


def test_ids_keep_the_zeros_that_excel_shows(solve):
    book = openpyxl.load_workbook(io.BytesIO(workbook(cells(TABLES["roster"], numeric))))
    for cell in book["Data"]["A"]:
        cell.number_format = "000"
    book.save("roster")
    solve()
    assert "001" in teams_of("out.csv")


def test_a_blank_row_without_ids_might_be_a_person(cli):
    write("roster", "a,b\nx,\n,\n,x\n")
    write(
        "c.toml",
        '[roster]\nsource = "roster"\n[teams]\ncount = 2\n[attributes]\na = "flag"\nb = "flag"\n',
    )
    assert "could be a person" in cli("solve", "c.toml", code=2).err
    edit("roster", "\n,\n", "\n0,0\n")
    assert cli("solve", "c.toml", "--json").json["people"] == 3


CELL = st.text("ab,;\t|\"'\n é", max_size=5).map(lambda cell: f"x{cell}y")


@given(st.lists(st.tuples(CELL, CELL), min_size=1, max_size=5), st.sampled_from(",;\t|"))
def test_whatever_the_csv_module_writes_is_read_back(rows, separator):
    data = text([("one", "two"), *rows], separator).encode()
    assert read_delimited(data, Reading("f", ["one", "two"])).cells.rows() == rows


@given(st.binary(max_size=60))
def test_any_bytes_are_read_or_refused_and_never_crash(noise):
    try:
        table = read_delimited(b"one,two\n" + noise, Reading("f", ["one", "two"]))
    except InputError:
        return
    assert len(table.cells) == len(table.rows)


@pytest.mark.parametrize("save", [lambda rows: workbook(cells(rows, numeric)), parquet])
def test_true_fractions_are_not_read_again_as_text(solve, cli, save):
    write("roster", save(cells(TABLES["roster"], lambda _: "1.125", "score")))
    append("c.toml", 'decimal = ","\n')
    assert "score all 1.12 " in cli("solve", "c.toml").out
