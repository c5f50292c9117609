import gzip
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from helpers import ROOT, append, edit, missing, query, store_run

from fogpat._audit import schema


def released(number):
    return gzip.decompress((ROOT / f"tests/warehouse/format-{number}.duckdb.gz").read_bytes())


def current():
    return query("select distinct cohort, run_id from current_assignments order by 1")


def test_publishing_and_rolling_back_keep_the_history(cli):
    first, second, other = store_run(k=1), store_run(k=1, seed=1), store_run(k=1, cohort="o'ther")
    assert current() == []
    for run in first, other, second, second, first:
        cli("publish", run)
    assert current() == [("class of 2031", first), ("o'ther", other)]
    assert query("select run_id from publications order by publication") == [
        (first,),
        (other,),
        (second,),
        (first,),
    ]
    states = {run["run_id"]: run["state"] for run in cli("runs", "--json").json["runs"]}
    assert states == {first: "published", second: "replaced", other: "published"}
    assert query(
        "select share = share_before from year_on_year where cohort like 'o%' and level = 'F'"
    ) == [(True,)]


def test_diff_and_the_moves_view_agree(cli):
    first = store_run(k=1)
    edit("rules.csv", "pin,0007,3", "pin,0007,4")
    edit("class.csv", "0001,", "0999,")
    second = store_run(k=1, keep=first, seed=4)
    found = cli("diff", first, second, "--json").json
    assert (found["moved"], found["joined"], found["left"]) == (1, 1, 1)
    assert found["settings"]["solve.seed"] == [0, 4]
    assert [tuple(move.values()) for move in found["moves"]] == query(
        "select * exclude (run_id) from moves order by change desc"
    )
    assert "0007  moved   3" in cli("diff", first, "latest").out
    cli("verify", second)


def test_an_unknown_run_gets_the_nearest(cli):
    run = store_run(k=1)
    assert f'The nearest is "{run}"' in cli("publish", run[:-1] + "z", code=2).err


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("update assignments set team = '4' where person_id = '0007'", "Recomputing goal_counts"),
        ("delete from assignments where person_id = '0001'", "Rows of assignments"),
        (
            "update goal_counts set members = members + 1 where goal_id = 1 and team = '1'",
            "Recomputing goal_counts",
        ),
        ("update run_metrics set value = 0 where metric = 'deviation'", "deviation is stored as 0"),
        (
            "update roster_rows set cells = replace(cells, 'White', 'Asian')",
            "Recomputing person_levels",
        ),
        ("update runs set lower_bound = 0", "Rows of runs"),
        ("update runs set settings = '{}'", "cannot be recomputed"),
        ("delete from run_digests", "fingerprints are missing"),
    ],
)
def test_verify_catches_an_edit(cli, change, expected):
    run = store_run(k=1)
    with duckdb.connect("fogpat.duckdb") as connection:
        connection.execute(change)
    assert expected in cli("verify", run, code=1).err


def test_purge_leaves_no_trace_of_a_cohort_and_spares_the_others(cli):
    kept = store_run(k=1, cohort="stays")
    append("class.csv", "QZ,F,White,0,600,1,North,Z9\n")
    edit("class.csv", "QZ,", "Q" * 40 + ",")
    gone = store_run(k=1)
    cli("publish", gone)
    cli("purge", "class of 2031")
    assert b"Q" * 40 in Path("fogpat.duckdb").read_bytes()
    cli("purge", "class of 2031", "--yes")
    assert b"Q" * 40 not in Path("fogpat.duckdb").read_bytes()
    for (table,) in query(
        "select table_name from duckdb_columns() where column_name = 'person_id'"
    ):
        assert query(f"select count(*) from {table} where run_id = '{gone}'") == [(0,)]
    assert query(
        "select count(*) from duckdb_columns() where not internal and comment is null"
    ) == [(0,)]
    assert "was purged" in cli("export", gone, code=2).err
    cli("verify", kept)
    store_run(k=1)


def test_sql_prints_three_formats(cli):
    store_run(k=1)
    sql = "select person_id, 1.5 as n, null as n from assignments order by 1 limit 1"
    assert cli("sql", sql).out.split() == [
        "person_id",
        "n",
        "n",
        "---------",
        "---",
        "-",
        "0001",
        "1.5",
    ]
    assert cli("sql", sql, "--format", "csv").out == "person_id,n,n_1\n0001,1.5,\n"
    assert cli("sql", sql, "--format", "json").json == [
        {"person_id": "0001", "n": 1.5, "n_1": None}
    ]


@pytest.mark.parametrize(
    "sql",
    [
        "delete from runs",
        "copy runs to 'leak.csv'",
        "from 'class.csv'",
        "attach 'other.db'",
        "set enable_external_access = true",
        "export database 'fogpat.duckdb.tmp'",
        "export database 'fogpat.duckdb.wal'",
        "select 1; copy runs to 'fogpat.duckdb.tmp/leak.csv'",
        "explain analyze /* é */ copy runs to 'fogpat.duckdb.wal.recovery'",
        "prepare p as copy runs to 'fogpat.duckdb.wal.checkpoint'; execute p",
        "copy (pivot teams on team) to 'fogpat.duckdb.wal.checkpoint'",
        "attach 'fogpat.duckdb.wal' as other (read_write)",
        "from enable_logging(storage = 'file', storage_path = 'fogpat.duckdb.tmp')",
        "create persistent secret s (type http)",
        "selct",
        "",
    ],
)
def test_sql_can_only_read_the_warehouse(cli, folder, monkeypatch, sql):
    monkeypatch.setenv("HOME", str(folder))
    Path("fogpat.duckdb").write_bytes(released(1))
    cli("runs")  # which brings it up to date
    before = {path: path.read_bytes() for path in folder.iterdir()}
    cli("sql", sql, code=2)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_sql_still_pivots_explains_and_keeps_temporary_tables(cli):
    store_run(k=1)
    for sql in (
        "pivot (select team from assignments) on team",
        "explain select 'copy' from runs",
        "create temp table t as select 1 as copy; from t",
        "pragma table_info('runs')",
    ):
        assert len(cli("sql", sql).out.splitlines()) > 2


@pytest.mark.parametrize("number", range(1, len(schema.scripts()) + 1))
def test_a_warehouse_of_every_released_format_opens_whole(cli, number):
    """Each file was written by the release that introduced its format. Never regenerate one."""
    Path("fogpat.duckdb").write_bytes(released(number))
    for run in cli("runs", "--json").json["runs"]:
        if run["status"] != "failed":
            cli("verify", run["run_id"])
            cli("report", run["run_id"])
    store_run(k=1, keep="published")
    assert query("select count(*) from current_assignments") == [(120,)]


@pytest.mark.parametrize("works", [True, False])
def test_a_migration_applies_whole_or_not_at_all(cli, monkeypatch, works):
    run, scripts = store_run(k=1), schema.scripts()
    later = "alter table teams add column motto varchar;" + ("" if works else "select error('no');")
    monkeypatch.setattr(schema, "scripts", lambda: [*scripts, later])
    if works:
        cli("verify", run)
    else:
        with pytest.raises(duckdb.Error):
            cli("runs")
    assert query("select max(version) from fogpat_migrations") == [(len(scripts) + works,)]
    assert query("select count(*) from duckdb_columns() where column_name = 'motto'") == [
        (int(works),)
    ]


def test_a_duckdb_1_client_reads_every_table_and_view(cli):
    if not (client := os.environ.get("FOGPAT_TEST_OLD_DUCKDB")):
        missing("FOGPAT_TEST_OLD_DUCKDB does not name a folder that holds duckdb 1.x")
    cli("publish", store_run(keep=store_run(k=1), k=1))
    store_run(k=1, cohort="old")
    cli("purge", "old", "--yes")
    names = [name for (name,) in query("show tables")]
    script = (
        "import duckdb, sys; c = duckdb.connect('fogpat.duckdb', read_only=True);"
        "print(duckdb.__version__[0], "
        "*(len(c.execute(f'from {n}').fetchall()) for n in sys.argv[1:]))"
    )
    seen = subprocess.check_output(
        [sys.executable, "-c", script, *names], env={"PYTHONPATH": client}, text=True
    )
    assert seen.split() == ["1", *(str(len(query(f"from {name}"))) for name in names)]
