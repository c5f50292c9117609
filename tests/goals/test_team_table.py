import sqlite3
from contextlib import closing
from pathlib import Path

import polars as pl
import pytest
from helpers import edit

import fogpat
from fogpat._config.loading import build_config, load_config
from fogpat._goals.teams import plan_teams
from fogpat._inputs.sources import teams_table


def teams_of(rows, campus=None):
    within = None if campus is None else "campus"
    config = build_config({"teams": {"rows": rows, "within": within}}, "the test")
    return plan_teams(config.teams, 12, campus, None, teams_table(config, None))


@pytest.mark.parametrize(
    ("a", "b", "share", "low", "high"),
    [
        ({}, {}, [1, 1], [6, 6], [6, 6]),
        ({"size": 4}, {"size": "8.0"}, [1, 2], [4, 8], [4, 8]),
        ({"Max Size": 20}, {"Max Size": 5}, [4, 1], [1, 1], [12, 5]),
        ({"size": 3}, {"min_size": 2, "max_size": 50}, [1, 3], [3, 2], [3, 12]),
    ],
)
def test_shares_follow_sizes_or_capacities(a, b, share, low, high):
    teams = teams_of([{"team": "A", **a}, {"team": "B", **b}])
    assert [teams.share.tolist(), teams.min_size.tolist(), teams.max_size.tolist()] == [
        share,
        low,
        high,
    ]


@pytest.mark.parametrize(
    ("second", "words"),
    [
        ({"team": "a"}, 'row 2: "a" is a duplicate'),
        ({"team": " "}, '"team" is blank'),
        ({"team": "B", "max_size": "1,000"}, "plain digits"),
        ({"team": "B", "max_size": 2.5}, "whole number"),
        ({"team": "B", "min_size": 5, "max_size": 4}, "out of order"),
        ({"team": "B", "max_size": 5}, "can seat 11, and there are 12 people"),
        ({"team": "B", "size": 12}, "to allow spare seats"),
    ],
)
def test_a_bad_table_is_refused(second, words):
    with pytest.raises(fogpat.InputError, match=words):
        teams_of([{"team": "A", "max_size": 6}, second])


def test_a_column_that_looks_like_a_size_is_not_ignored_in_silence():
    assert 'ignored the column "capacity"' in teams_of([{"team": "A", "capacity": 20}]).notes[0]


def test_within_repeats_the_table_unless_it_has_that_column():
    campus = pl.Series("campus", ["N", "S"] * 6)
    rows = [{"team": "A"}, {"team": "B"}]
    assert teams_of(rows, campus).names == ["N-A", "N-B", "S-A", "S-B"]
    rows = [{"team": "A", "campus": "s"}, {"team": "B", "campus": "N"}]
    assert teams_of(rows, campus).names == ["B", "A"]


def test_a_database_gives_the_same_table_as_a_file(folder, monkeypatch):
    config = Path("projects/projects.toml")
    from_file = teams_table(load_config(config), None).cells
    with closing(sqlite3.connect("teams.db")) as database, database:
        database.execute("create table offered (TEAM text, min_size int, max_size int, note text)")
        database.executemany("insert into offered values (?, ?, ?, '')", from_file.reverse().rows())
    monkeypatch.setenv("TEAMS_URL", "sqlite:///teams.db")
    edit(config, 'file = "projects.csv"', 'url_env = "TEAMS_URL"\ntable = "offered"')
    assert teams_table(load_config(config), None).cells.sort("team").equals(from_file)


@pytest.mark.parametrize("key", ["file", "url"])
def test_no_password_stands_in_a_config(key):
    teams = {key: "postgresql://me:zw-secret@127.0.0.1/db", "table": "t"}
    with pytest.raises(fogpat.InputError, match="password may not") as refusal:
        build_config({"teams": teams}, "the test")
    assert "zw-secret" not in str(refusal.value)
