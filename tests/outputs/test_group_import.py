import csv
from pathlib import Path

import polars as pl
import pytest
from helpers import class_frame, edit, query, store_run

from fogpat import InputError
from fogpat._outputs.group_import import _address_column, _group_names


def rows_of(text):
    return list(csv.reader(text.splitlines()))


def with_columns(**columns):
    class_frame().with_columns(**columns).write_csv("class.csv")
    edit("class.toml", '["room"]', str(list(columns)))


def test_both_sites_get_everyone_under_their_own_headings(cli):
    login = "zoë," + pl.col("student_id")
    no_sis_id = pl.col("student_id").replace("0003", "")
    address = pl.col("student_id") + "@example.org"
    logins = {"SIS User ID": no_sis_id, "SIS Login ID": login, "Username": login}
    with_columns(**logins, Contact=address)
    store_run(k=1)
    teams = query("select person_id, team from assignments order by 1")

    said = cli("export", "latest", "--format", "canvas", "--out", "c.csv")
    assert 'login_id is the roster\'s column "SIS Login ID"' in said.err
    assert rows_of(Path("c.csv").read_text(encoding="utf-8")) == [
        ["login_id", "group_name"],
        *([f"zoë,{person}", team] for person, team in teams),
    ]
    moodle = "export", "latest", "--format", "moodle"
    said = cli(*moodle, "--course", "B 1")
    for words in "site administrator", '"Update existing users only"', "a second time":
        assert words in said.err
    assert rows_of(said.out) == [
        ["username", "course1", "group1"],
        *([f"zoë,{person}", "B 1", f"Team {team}"] for person, team in teams),
    ]
    for options in "", "--user email=Contact", "--user email=Contact --course B":
        assert rows_of(cli(*moodle, *options.split()).out) == [
            ["email", "group1"],
            *([f"{person}@example.org", f"Team {team}"] for person, team in teams),
        ]
    assert cli(*moodle, "--changed-since", "latest").out == "email,group1\n"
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
        "--format moodle": ["Add --course", "--user email=COLUMN"],
        "--format moodle --user username=email": ["Add --course"],
        "--format moodle --user email=email": ['"0005", which is not an e-mail address'],
        "--format moodle --course =B": ["formula"],
        "--user username=email": ["needs --format"],
    }.items():
        message = cli("export", "latest", *options.split(), "--out", "g.csv", code=2).err
        assert all(word in message for word in words), message
    assert ".csv" in cli("export", "latest", "--format", "canvas", "--out", "g.xlsx", code=2).err
    assert not list(Path().glob("g.*"))


def test_only_an_evident_column_of_addresses_is_taken():
    def column_among(*names):
        return _address_column(pl.DataFrame({name: ["a@example.org"] for name in names}))

    assert column_among("Parent email", "Username") == "Username"
    assert column_among("Username", "E-mail Address") == "E-mail Address"
    with pytest.raises(InputError, match='"Home email" and "Work email" each hold'):
        column_among("Home email", "Work email")
    with pytest.raises(InputError, match="no column of people's own"):
        column_among("Mother's email")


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
