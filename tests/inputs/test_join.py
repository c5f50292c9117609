import sqlite3
from contextlib import closing
from pathlib import Path

import polars as pl
import pytest
from helpers import append, edit, query, store_run, teams_of

import fogpat
from fogpat._config.loading import load_config
from fogpat._inputs.checks.suite import extract_with_suite

CONFIG = """
[roster]
source = "list.csv"
id = "Email"
passthrough = ["Name"]
skip = { Dropping = "yes" }
[[join]]
file = "survey.csv"
id = "Address"
[[join]]
url = "records.db"
table = "marks"
[teams]
count = 2
[attributes]
Gender = "category"
mark = "number"
[[quotas]]
who = { Drives = true }
at_least = 1
[wishes]
friends = "Friend"
aliases = { "the tall one" = "p3@example.edu" }
"""
SURVEY = """Address,Name,Gender,Drives,Friend,Dropping,Unused
P1@Example.edu,,M,no,,,
p1@example.edu,NAME1 SIX,F,yes,the tall one,,secret
p2@example.edu,,F,yes,Name4,,
p3@example.edu,,M,no,Nobody Known,,
p7@example.edu,,M,no,,yes,
p5@exampel.edu,,M,no,,,
"""


@pytest.fixture(autouse=True)
def _sources(folder):
    people = [(f"p{n}@example.edu", n) for n in range(1, 8)]
    Path("list.csv").write_text("Email,Name\n" + "".join(f"{p},Name{n} Six\n" for p, n in people))
    Path("survey.csv").write_text(SURVEY)
    Path("joined.toml").write_text(CONFIG)
    with closing(sqlite3.connect("records.db")) as database, database:
        database.execute("create table marks (email, mark)")
        database.executemany("insert into marks values (?, ?)", people)


def test_joined_columns_work_from_the_solve_to_the_purge(cli):
    found = cli("solve", "joined.toml", "--out", "out.csv", "--json").json
    team = {person[:2]: name for person, name in teams_of("out.csv").items()}
    assert sorted(team) == ["p1", "p2", "p3", "p4", "p5", "p6"]
    assert team["p1"] != team["p2"]
    assert (found["people_not_joined"], found["rows_not_joined"]) == (3, 1)
    notes = "\n".join(found["notes"])
    assert 'row 7: "p5@exampel.edu" is not an id on the roster.' in notes
    assert 'The nearest with no row is "p5@example.edu"' in notes
    assert 'row 5, column "Friend": "Nobody Known" matches nobody' in notes
    assert "3 people have no row" in found["verdict"]
    assert "survey.csv" in cli("solve", "joined.toml", "--out", "survey.csv", code=2).err

    run = store_run("joined.toml")
    cli("verify", run)
    cli("report", run, "--out", "report.html")
    assert "survey.csv" in cli("export", run, "--out", "survey.csv", code=2).err
    assert not any(word in Path("report.html").read_text() for word in ("tall one", "@exam"))
    cells = "select cells ->> 'Gender', cells ->> 'mark', cells ->> 'Unused' from roster_rows"
    assert query(f"{cells} where person_id like 'p1%'") == [("F", "1", None)]
    cli("purge", "default", "--yes")
    stored = [query(f"from {table}") for (table,) in query("show tables")]
    assert not any(word in str(stored) for word in ("tall one", "@exam"))


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("survey.csv", "NAME1 SIX", "Other", '"Name1 Six", but "Other" in line 3 of survey.csv'),
        ("joined.toml", 'id = "Address"', 'id = "Gender"', "No row of survey.csv matches"),
        ("joined.toml", "Gender =", "Gendre =", 'The nearest is "Gender"'),
        ("joined.toml", 'Gender = "category"', 'Gender = "flag"', "line 5 of survey.csv"),
        (
            "joined.toml",
            'table = "marks"',
            'query = "select * from marks, (values (1), (2))"',
            "no last",
        ),
        ("joined.toml", '"p3@example.edu"', '"p9@example.edu"', "some aliases lead to no id"),
    ],
)
def test_a_fault_is_named_where_it_stands(cli, file, old, new, said):
    edit(file, old, new)
    assert said in cli("solve", "joined.toml", code=2).err


def test_either_copy_of_a_column_in_dispute_can_be_named(cli):
    edit("survey.csv", "NAME1 SIX", "Other")
    assert 'write "Name (roster)"' in cli("solve", "joined.toml", code=2).err
    edit("joined.toml", '["Name"]', '["Name (roster)", "Name (joined)"]')
    edit("joined.toml", "friends =", 'refer_to = "Name (roster)"\nfriends =')
    found = cli("solve", "joined.toml", "--out", "out.csv", "--json").json
    first = pl.read_csv("out.csv").filter(id="p1@example.edu")
    assert first["Name (roster)", "Name (joined)"].row(0) == ("Name1 Six", "Other")
    assert '"Name4"' not in "".join(found["notes"])

    Path("suite.json").write_text('{"expectations": [{"type": "any", "kwargs": {}}]}')
    append("joined.toml", '[checks]\nsuite = "suite.json"\n')
    _, suite = extract_with_suite(load_config(Path("joined.toml")), None)
    assert suite.whole.cells["Name"][0] == "Name1 Six"


def test_a_suite_sees_every_joined_column_and_none_is_kept():
    Path("suite.json").write_text('{"expectations": [{"type": "any", "kwargs": {}}]}')
    append("joined.toml", '[checks]\nsuite = "suite.json"\n')
    table, suite = extract_with_suite(load_config(Path("joined.toml")), None)
    assert suite.whole.cells["Unused"].to_list() == ["secret", "", "", "", "", ""]
    assert "Unused" in suite.header
    assert "Unused" not in table.cells.columns


def test_the_api_joins_frames_and_files():
    roster = pl.read_csv("list.csv")
    marks = pl.DataFrame({"Email": roster["Email"], "mark": range(7)}).to_pandas()
    join = [marks, {"file": "survey.csv", "id": "Address"}]
    attributes = {"mark": "number", "Gender": "category"}
    result = fogpat.solve(roster, id="Email", teams=2, attributes=attributes, join=join)
    assert result.goal_counts.filter(goal="Gender=F")["members"].to_list() == [1, 1]
    assert (len(result.teams), result.metrics["people_not_joined"]) == (7, 3)
