import hashlib
import os
import shutil
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, nullcontext
from pathlib import Path

import duckdb
import pytest
from helpers import ROOT, analyst, query, released, store_run

STORE = f"import sys; sys.path.insert(0, {str(ROOT / 'tests')!r}); from helpers import store_run\n"


def test_a_held_lock_is_waited_for_and_then_its_holder_is_named(cli, monkeypatch, class_run):
    monkeypatch.setenv("FOGPAT_LOCK_SECONDS", "0.5")
    with analyst() as process:
        message = cli("publish", class_run, code=1).err
        assert "Waiting up to 0.5 s" in message
        assert f"(PID {process.pid}) after 0.5 s" in message
        monkeypatch.setenv("FOGPAT_LOCK_SECONDS", "60")
        threading.Timer(1, process.kill).start()
        cli("publish", class_run)


@pytest.mark.slow
def test_runs_that_start_together_on_a_new_warehouse_are_all_stored(cli):
    rivals = [
        subprocess.Popen([sys.executable, "-c", f"{STORE}store_run(k=1, seed={n})"])
        for n in range(3)
    ]
    assert [rival.wait() for rival in rivals] == [0, 0, 0]
    cli("runs")  # any that found it busy are waiting
    assert query(
        "select count(distinct seed), count(*) from runs join assignments using (run_id)"
    ) == [(3, 360)]


FILL = """
import resource
from fogpat import FogpatError
for room in sys.argv[1:]:
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(room), resource.RLIM_INFINITY))
    try:
        store_run(warehouse=f"{room}.duckdb")
    except FogpatError as error:
        print(error.summary)
"""


@pytest.mark.slow
def test_a_full_disk_leaves_earlier_runs_whole(cli, class_run):
    """The limit on file size makes writes fail as a full disk does, at different points."""
    rooms = ["0", "2000", "20000"]
    for room in rooms:
        shutil.copy("fogpat.duckdb", f"{room}.duckdb")
    said = subprocess.check_output([sys.executable, "-B", "-c", STORE + FILL, *rooms], text=True)
    assert said.count("Check the free space") == len(rooms)
    for path in (f"{room}.duckdb" for room in rooms):
        assert query("select distinct run_id from assignments", path) == [(class_run,)]
        for run in class_run, store_run(warehouse=path, k=1):
            cli("verify", run, "--warehouse", path)


def foreign_duckdb(path):
    with duckdb.connect(path) as connection:
        connection.execute("create table runs (pace double)")


def foreign_sqlite(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("create table runs (pace)")


def newer(path):
    store_run(warehouse=path, k=1)
    with duckdb.connect(path) as connection:
        connection.execute("insert into fogpat_migrations values (999, now(), '99.0')")


@pytest.mark.parametrize(
    "make", [foreign_duckdb, foreign_sqlite, newer, lambda path: Path(path).write_text("a,b\n")]
)
def test_a_file_that_is_not_ours_or_is_newer_is_left_untouched(cli, make):
    make("w.db")
    before = hashlib.sha256(Path("w.db").read_bytes()).digest()
    for command in ["run", "class.toml"], ["runs"], ["publish", "latest"], ["sql", "select 1"]:
        assert "left untouched" in cli(*command, "--warehouse", "w.db", code=1).err
    assert hashlib.sha256(Path("w.db").read_bytes()).digest() == before


@pytest.mark.parametrize("obstacle", ["permission", "reader"])
def test_an_older_warehouse_that_cannot_be_upgraded_is_read_as_it_is(cli, monkeypatch, obstacle):
    path = Path("fogpat.duckdb")
    path.write_bytes(released(1))
    monkeypatch.setenv("FOGPAT_LOCK_SECONDS", "0")
    if obstacle == "permission":  # the root account ignores real ones
        monkeypatch.setattr(os, "access", lambda file, _: file != path)
    with analyst() if obstacle == "reader" else nullcontext():
        cli("verify", "published")
        assert cli("sql", "select count(*) n from unmet_wishes", "--format", "json").json == [
            {"n": 0}
        ]
        assert "read-only" in cli("sql", "delete from runs", code=2).err
        refusal = cli("publish", "published", code=1).err
    if obstacle == "permission":
        assert "make a copy" in refusal
        assert "make a copy" in cli("run", "class.toml", code=1).err
    assert path.read_bytes() == released(1)
