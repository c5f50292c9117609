"""only, skip and duplicates, and the limits on what is read."""

import sqlite3
from contextlib import closing
from pathlib import Path

import openpyxl
import polars as pl
import pytest
from helpers import append, edit, query, store_run, teams_of

from fogpat._config import limits
from fogpat._inputs.files import read as files
from fogpat._inputs.selection import matching
from fogpat._inputs.table import numbered

HEADER = ("id", "role", "going", "score")
ROWS = [
    ("t", "teacher", "yes", "#N/A"),
    ("a", "Student", "yes", "1"),
    ("b", "student", "No", "2"),
    ("c", " student", "", "3"),
    ("d", "student", "maybe", "4"),
    ("e", "student", "yes", "5"),
    ("f", "student", "yes", "6"),
]
CONFIG = """
[teams]
count = 2
[attributes]
score = "number"
[roster]
source = "r.csv"
id = "id"
only = { Role = "student" }
skip = { going = ["no", "maybe"] }
"""


@pytest.fixture(autouse=True)
def roster(folder):
    pl.DataFrame(ROWS, HEADER, orient="row").write_csv("r.csv")
    Path("c.toml").write_text(CONFIG)


@pytest.mark.parametrize(
    ("who", "rows"),
    [
        ({"a": ["09"]}, [0]),
        ({"a": [9]}, [0, 1]),
        ({"a": [""]}, [2]),
        ({"b": [True]}, [0, 1]),
        ({"a": [9, "X"], "b": ["yes", False]}, [0, 3]),
    ],
)
def test_matching(who, rows):
    cells = pl.DataFrame({"a": ["09", "9.0", "", "x"], "b": ["Yes", "1", "no", "0"]})
    assert matching(numbered("t", cells), who).arg_true().to_list() == rows


@pytest.mark.parametrize("source", ['"r.csv"', '"r.xlsx"', '"r.db"\ntable = "r"'])
def test_rows_are_left_out_counted_and_the_run_verifies(cli, source):
    book = openpyxl.Workbook()
    for row in HEADER, *ROWS:
        book.active.append(row)
    book.save("r.xlsx")
    with closing(sqlite3.connect("r.db")) as connection, connection:
        connection.execute(f"create table r {HEADER}")
        connection.executemany("insert into r values (?, ?, ?, ?)", ROWS)
    edit("c.toml", '"r.csv"', source)
    store_run("c.toml")
    assert query("select person_id from roster_rows order by 1") == [(id_,) for id_ in "acef"]
    assert query("select value from run_metrics where metric = 'rows_left_out'") == [(3,)]
    assert query("select count(*) from run_notes where note like '%left out 3 rows of 7%'") == [
        (1,)
    ]
    cli("verify", "latest")


def test_without_ids_people_are_numbered_afterwards(cli):
    edit("c.toml", 'id = "id"', "")
    store_run("c.toml")
    found = query("select person_id, source_row from roster_rows order by 1")
    assert found == [("1", 3), ("2", 5), ("3", 7), ("4", 8)]
    cli("verify", "latest")


def test_the_last_answer_decides_who_is_going(cli):
    append("r.csv", "a,student,no,1\nb,student,yes,9\n")
    append("c.toml", 'duplicates = "last"\n')
    store_run("c.toml")
    assert query("select person_id from assignments order by 1") == [(id_,) for id_ in "bcef"]
    assert "another row that would have stayed" in str(query("from run_notes"))
    cli("verify", "latest")


def test_rules_and_kept_rows_say_who_was_left_out(cli):
    Path("rules.csv").write_text("rule,id,value\npin,b,1\npin,a,2\n")
    Path("keep.csv").write_text("id,team\na,2\nc,2\nd,1\ne,1\nf,1\n")
    append("c.toml", '[rules]\nfile = "rules.csv"\n')
    found = cli("solve", "c.toml", "--keep", "keep.csv", "--out", "t.csv", "--json").json
    assert "1 rule for people whom only or skip left out (line 2)" in str(found["notes"])
    assert "1 person whom only or skip left out (line 4)" in str(found["notes"])
    assert teams_of("t.csv") == {"a": "2", "c": "2", "e": "1", "f": "1"}
    assert "Left out by only or skip: d" in cli("score", "c.toml", "keep.csv", code=2).err
    append("rules.csv", "with,a,x\n")
    assert "pin, allow, forbid, together and apart" in cli("solve", "c.toml", code=2).err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"student"', '"studnet"', 'No row has "studnet" in "Role"'),
        ("Role", "rolle", 'The nearest is "role"'),
        ('"student"', "[]", "a value or a list of values"),
        ('{ Role = "student" }', '"student"', "must name columns and values"),
        ('id = "id"', 'duplicates = "last"', "needs an id column"),
    ],
)
def test_a_bad_selection_is_explained(cli, old, new, message):
    edit("c.toml", old, new)
    assert message in cli("solve", "c.toml", code=2).err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_reading_stops_at_the_limit(cli, monkeypatch, encoding):
    monkeypatch.setattr(limits, "PEOPLE", 10)
    text = Path("r.csv").read_text()
    Path("r.csv").write_text(text + ",,,\n" * 500 + 'g,"' + "x\n" * 500 + '",no,1\n', encoding)
    cli("solve", "c.toml")
    Path("r.csv").write_text(text + "g,student,yes,1\n" * 500, encoding)
    monkeypatch.setattr(files, "read_delimited", None)
    assert "the limit is 10 people" in cli("solve", "c.toml", code=2).err


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("x" * 140_000, "the limit is 131,072 characters"),
        ('"' + "x\n" * 70_000 + '"', "the limit is 131,072 characters"),
        ('"' + "x\n" * 70_000, "quote on line 9"),
    ],
    ids=["long", "many lines", "unclosed"],
)
def test_a_long_cell_is_told_from_an_unclosed_quote(cli, cell, message):
    append("r.csv", f"g,student,{cell},1\n")
    assert message in cli("solve", "c.toml", code=2).err
