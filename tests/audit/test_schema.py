import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from helpers import ROOT, edit, missing, query, released, store_run

from fogpat._audit import record, schema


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
def test_a_migration_applies_whole_or_not_at_all(cli, monkeypatch, works, class_run):
    run, scripts = class_run, schema.scripts()
    later = "alter table teams add column motto varchar;" + ("" if works else "select error('no');")
    monkeypatch.setattr(schema, "scripts", lambda: [*scripts, later])
    monkeypatch.setattr(record, "_template", record._template.__wrapped__)
    if works:
        cli("verify", run)
    else:
        with pytest.raises(duckdb.Error):
            cli("runs")
    assert query("select max(version) from fogpat_migrations") == [(len(scripts) + works,)]
    assert query("select count(*) from duckdb_columns() where column_name = 'motto'") == [
        (int(works),)
    ]


def test_a_duckdb_1_client_reads_every_table_and_view(cli, class_run):
    if not (client := os.environ.get("FOGPAT_TEST_OLD_DUCKDB")):
        missing("FOGPAT_TEST_OLD_DUCKDB does not name a folder that holds duckdb 1.x")
    cli("publish", store_run(keep=class_run, k=1))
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


def test_the_view_files_agree_with_the_latest_released_warehouse(folder):
    """So a view cannot change without a migration, which is what brings it to old warehouses."""
    Path("fogpat.duckdb").write_bytes(released(len(schema.scripts())))
    names = sorted(path.stem for path in (ROOT / "sql/views").glob("*.sql"))
    about = "select view_name, comment from duckdb_views() where not internal order by 1"
    columns = (
        "select table_name, column_name, data_type, comment from duckdb_columns() "
        "where not internal order by table_name, column_index"
    )
    schema.migrate(new := duckdb.connect())
    assert [name for name, _ in query(about)] == names
    for question in about, columns:
        assert new.execute(question).fetchall() == query(question)

    edit("class.toml", 'race = "category"', 'race = { kind = "category", balance = false }')
    store_run(k=1)  # so that some goal sets are uneven
    frozen = {name: query(f"from {name} order by all") for name in names}
    assert all(frozen.values())
    with duckdb.connect("fogpat.duckdb") as warehouse:
        for name in names:
            warehouse.execute(f"drop view {name}")
        schema.migrate(warehouse)
    assert {name: query(f"from {name} order by all") for name in names} == frozen
