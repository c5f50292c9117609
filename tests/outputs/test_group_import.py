import csv
from pathlib import Path

import polars as pl
import pytest
from helpers import class_frame, edit, query, store_run

from fogpat._outputs.group_import import _group_names


def rows_of(text):
    return list(csv.reader(text.splitlines()))


def with_columns(**columns):
    class_frame().with_columns(**columns).write_csv("class.csv")
    edit("class.toml", '["room"]', str(list(columns)))


def test_both_sites_get_everyone_under_their_own_headings(cli):
    login = "zoë," + pl.col("student_id")
    no_sis_id = pl.col("student_id").replace("0003", "")
    with_columns(**{"SIS User ID": no_sis_id, "SIS Login ID": login, "Username": login})
    store_run(k=1)
    teams = query("select person_id, team from assignments order by 1")

    said = cli("export", "latest", "--format", "canvas", "--out", "c.csv")
    assert 'login_id is the roster\'s column "SIS Login ID"' in said.err
    assert rows_of(Path("c.csv").read_text(encoding="utf-8")) == [
        ["login_id", "group_name"],
        *([f"zoë,{person}", team] for person, team in teams),
    ]
    assert rows_of(cli("export", "latest", "--format", "moodle", "--course", "B 1").out) == [
        ["username", "course1", "group1"],
        *([f"zoë,{person}", "B 1", f"Team {team}"] for person, team in teams),
    ]
    named = cli("export", "latest", "--format", "canvas", "--user", "user_id=student_id")
    assert rows_of(named.out) == [["user_id", "group_name"], *map(list, teams)]


def test_what_a_site_could_not_import_is_refused(cli):
    spoiled = {"0001": " ", "0002": "Twin", "0003": "twin", "0004": "=1+1"}
    with_columns(email=pl.col("student_id").replace(spoiled))
    store_run(k=1)
    for options, words in {
        "--format canvas": ['"student_id" and "email"', "--user login_id=COLUMN", "passthrough"],
        "--format canvas --user email": ["--user user_id=COLUMN"],
        "--format canvas --user login_id=race": ['no column "race"'],
        "--format canvas --user login_id=emial": ['The nearest is "email"'],
        "--format canvas --user login_id=email": ["0001 has none", "0003 shares", '"=1+1"'],
        "--format canvas --course B": ["only for --format moodle"],
        "--format moodle": ["Add --course"],
        "--format moodle --course =B": ["formula"],
        "--user username=email": ["needs --format"],
    }.items():
        message = cli("export", "latest", *options.split(), "--out", "g.csv", code=2).err
        assert all(word in message for word in words), message
    assert ".csv" in cli("export", "latest", "--format", "canvas", "--out", "g.xlsx", code=2).err
    assert not list(Path().glob("g.*"))


@pytest.mark.parametrize(
    ("site", "teams", "renamed"),
    [
        ("moodle", ["7", "1.5", "1e3", "-2", "1A", "Oak"], ["7", "1.5", "1e3", "-2"]),
        ("moodle", ["1", "team 1"], ["1", "team 1"]),
        ("canvas", ["7", "=A1", "@home"], ["=A1", "@home"]),
    ],
)
def test_no_group_is_read_as_a_number_or_a_formula_or_merges_with_another(site, teams, renamed):
    assert _group_names(pl.Series(teams), site) == {team: f"Team {team}" for team in renamed}
