import sqlite3
from contextlib import closing
from pathlib import Path

import duckdb
import pytest
from helpers import class_frame, query, store_run

import fogpat
from fogpat._config.loading import load_config
from fogpat._steps.extract import read_inputs


@pytest.fixture(params=["csv", "parquet", "duckdb", "sqlite"])
def source(request, folder):
    """The settings of a [roster] with 12 people, in each kind of source."""
    roster, name = class_frame().head(12).select("student_id", Gender="gender"), request.param
    roster.write_csv("r.csv")
    roster.write_parquet("r.parquet")
    with duckdb.connect("r.duckdb") as connection:
        connection.execute("create table people as from 'r.parquet'")
    with closing(sqlite3.connect("r.sqlite")) as connection, connection:
        connection.execute("create table people (student_id, Gender)")
        connection.executemany("insert into people values (?, ?)", roster.rows())
    return f'source = "r.{name}"' + ', table = "people"' * (name in ("duckdb", "sqlite"))


@pytest.mark.parametrize("source", ["csv", "parquet"], indirect=True)  # a database needs ids
def test_a_draw_by_lot_needs_no_column_at_all(cli, source):
    Path("lot.toml").write_text(f"roster = {{ {source} }}\nteams.count = 3\nattributes = {{}}")
    run = store_run("lot.toml")
    assert query("select count(*) from assignments group by team") == [(4,)] * 3
    assert query("select distinct cells from roster_rows") == [("{}",)]
    cli("verify", run)
    assert len(cli("export", run).out.splitlines()) == 13


def test_nor_does_it_from_a_frame():
    for roster in class_frame(), class_frame().to_pandas():
        teams = fogpat.solve(roster, teams=4, attributes={}).teams
        assert teams["team"].value_counts()["count"].to_list() == [30] * 4


def test_a_suite_gets_the_header_as_the_source_spells_it(source):
    Path("s.json").write_text(
        '{"expectations": [{"type": "expect_column_to_exist", "kwargs": {"column": "Gender"}}]}'
    )
    Path("s.toml").write_text(
        f'roster = {{ {source}, id = "Student ID" }}\nteams.count = 3\n'
        'attributes.gender = "category"\n'
        'checks.suite = "s.json"'
    )
    inputs = read_inputs(load_config(Path("s.toml")), None, with_suite=True)
    assert inputs.suite.header == ["student_id", "Gender"]
