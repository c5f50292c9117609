import shutil
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import analyst, append, query, store_run

WAITING = Path("fogpat.duckdb.waiting")
COPIES = "select run_id, count(*) from assignments group by run_id order by run_id"


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setenv("FOGPAT_LOCK_SECONDS", "0")


@pytest.fixture
def waiting_run(class_run):
    Path("fogpat.duckdb").chmod(0o640)
    append("class.csv", "Q" * 40 + ",F,White,0,600,1,North,Z9\n")
    with analyst():
        return store_run(k=1, cohort="late")


def test_a_waiting_run_is_listed_and_neither_skipped_nor_published(cli, class_run, waiting_run):
    assert [stat.S_IMODE(path.stat().st_mode) for path in (WAITING, *WAITING.iterdir())] == [
        0o750,
        0o640,
    ]
    with analyst():
        states = [(run["run_id"], run["state"]) for run in cli("runs", "--json").json["runs"]]
        assert states == [(waiting_run, "waiting"), (class_run, "draft")]
        for command in "export", "publish":
            assert "is waiting to be stored" in cli(command, "latest", code=1).err
        cli("export", class_run)
    assert query("from publications") == []
    assert f"Storing run {waiting_run}" in cli("sql", "select 1").err
    assert list(WAITING.iterdir()) == []
    cli("verify", waiting_run)


# Each rival is forked, so that all start at once. The first dies at a given point.
RIVALS = """
import os, pathlib, sys
from fogpat._base import duck
from fogpat._warehouse import storing

def rival(deadly):
    if child := os.fork():
        return child
    insert = duck.insert
    if deadly == "copying":
        duck.insert = lambda *a: (insert(*a), a[1] == "assignments" and os.kill(os.getpid(), 9))
    if deadly == "deleting":
        pathlib.Path.unlink = lambda _: os.kill(os.getpid(), 9)
    storing.store_waiting(pathlib.Path("fogpat.duckdb"), sys.argv[1], patience=60)
    os._exit(0)

for group in ["copying"], ["deleting"], [None] * 3:
    print(*(os.waitstatus_to_exitcode(os.waitpid(c, 0)[1]) for c in list(map(rival, group))))
    print(len(storing.waiting_runs(pathlib.Path("fogpat.duckdb"))))
"""


def test_it_is_stored_exactly_once_through_kills_and_rivals(cli, class_run, waiting_run):
    said = subprocess.check_output([sys.executable, "-c", RIVALS, waiting_run], text=True)
    assert said.splitlines() == ["-9", "1", "-9", "1", "0 0 0", "0"]
    assert query(COPIES) == [(class_run, 120), (waiting_run, 121)]
    cli("verify", waiting_run)


def test_purge_reaches_it_and_whatever_a_killed_run_left(cli, class_run, waiting_run):
    (file,) = WAITING.iterdir()
    shutil.copy(file, WAITING / f".{file.name}.1234.partial")
    with analyst():
        assert "1 run" in cli("purge", "late").out
        cli("purge", "late", "--yes", code=1)
    cli("purge", "late", "--yes")
    assert list(WAITING.iterdir()) == []
    assert b"Q" * 40 not in Path("fogpat.duckdb").read_bytes()
    assert query(COPIES) == [(class_run, 120)]


def test_a_damaged_one_stops_only_a_purge(cli, class_run):
    WAITING.mkdir()
    (WAITING / "20310615-100002-9f3c1a.duckdb").write_text("cut short")
    assert "9f3c1a is still waiting" in cli("export", "latest").err
    assert "9f3c1a.duckdb" in cli("purge", "class of 2031", "--yes", code=1).err
