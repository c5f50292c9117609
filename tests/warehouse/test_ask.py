import pytest


def test_sql_prints_three_formats(cli, class_run):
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
def test_sql_can_only_read_the_warehouse(cli, folder, monkeypatch, sql, class_run):
    monkeypatch.setenv("HOME", str(folder))
    before = {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}
    cli("sql", sql, code=2)
    assert {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")} == before


def test_sql_still_pivots_explains_and_keeps_temporary_tables(cli, class_run):
    for sql in (
        "pivot (select team from assignments) on team",
        "explain select 'copy' from runs",
        "create temp table t as select 1 as copy; from t",
        "pragma table_info('runs')",
    ):
        assert len(cli("sql", sql).out.splitlines()) > 2
