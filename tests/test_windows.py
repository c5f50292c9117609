"""Windows' rules for open files, emulated: nobody replaces one, or reads one that is locked."""

import errno
import os
import sys
from contextlib import suppress
from pathlib import Path

import duckdb
import pytest
from helpers import query, store_run

from fogpat._base import files
from fogpat._warehouse import access

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it finds open files in /proc")


def refusal(path):
    error = PermissionError(errno.EACCES, "Permission denied", str(path))
    error.winerror = 32
    return error


def is_open(path):
    for descriptor in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            if descriptor.samefile(path):
                return True
    return False


@pytest.fixture(autouse=True)
def windows(monkeypatch):
    honest = Path.replace

    def replace(source, target):
        if is_open(source) or is_open(target):
            raise refusal(target)
        return honest(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    for module in files, access:
        monkeypatch.setattr(module, "PAUSES", [0])


def test_purge_closes_the_warehouse_first_and_loses_no_run_that_slips_in(cli, monkeypatch):
    store_run(k=1, cohort="gone")
    honest, late = access._stamp, []

    def stamp(path):
        found = honest(path)
        if not late:
            late.append(store_run(k=1))
        return found

    monkeypatch.setattr(access, "_stamp", stamp)
    before = Path("fogpat.duckdb").stat().st_ino
    cli("purge", "gone", "--yes")
    assert Path("fogpat.duckdb").stat().st_ino != before
    assert query("select distinct run_id from assignments") == [(late[0],)]
    assert list(Path().glob(".*")) == []


def test_a_purge_that_cannot_rewrite_says_so_and_can_be_repeated(cli, class_run):
    with Path("fogpat.duckdb").open("rb"):
        assert "traces remain" in cli("purge", "class of 2031", "--yes", code=1).err
    cli("purge", "class of 2031", "--yes")


@pytest.mark.parametrize(
    ("words", "holder"),
    [
        ("File is already open in \nC:\\dbeaver.exe (PID 42)", "C:\\dbeaver.exe (PID 42)"),
        ("Der Prozess kann nicht auf die Datei zugreifen.", "another process"),
    ],
)
@pytest.mark.parametrize("command", ["runs", "solve stored.toml"], ids=["warehouse", "roster"])
def test_a_locked_file_is_waited_for(cli, monkeypatch, words, holder, command, class_run):
    Path("stored.toml").write_text(
        'roster = { source = "fogpat.duckdb", table = "teams", id = "team" }\n'
        "teams.count = 2\nattributes = {}"
    )
    honest_open, honest_connect = Path.open, duckdb.connect
    held = Path("fogpat.duckdb").open("rb")  # noqa: SIM115 - closed while we wait
    refusals = [duckdb.IOException(f"Cannot open file: {words}")] * 2

    def open_(path, *arguments, **options):
        if refusals and path.name == "fogpat.duckdb":
            raise refusal(path)
        return honest_open(path, *arguments, **options)

    def connect(*arguments, **options):
        if refusals:
            raise refusals.pop()
        held.close()
        return honest_connect(*arguments, **options)

    monkeypatch.setattr(Path, "open", open_)
    monkeypatch.setattr(duckdb, "connect", connect)
    assert f"which {holder} has open" in cli(*command.split()).err


def test_an_output_that_is_open_is_refused_before_solving(cli, monkeypatch, class_run):
    monkeypatch.setattr("fogpat._steps.solve.assign", None)
    Path("teams.xlsx").write_text("old")
    with Path("teams.xlsx").open():
        for command in (
            "solve class.toml --out",
            "run class.toml --out",
            "run class.toml --report",
            "export latest --out",
            "report latest --out",
        ):
            message = cli(*command.split(), "teams.xlsx", code=2).err
            assert "close it there" in message
            assert "space" not in message
    assert Path("teams.xlsx").read_text() == "old"


def test_an_output_that_is_opened_meanwhile_gets_the_same_advice(tmp_path):
    target = tmp_path / "teams.csv"
    target.write_text("old")
    with (
        target.open(),
        pytest.raises(files.FogpatError, match="close it there"),
        files.whole_file(target) as draft,
    ):
        draft.write_text("new")
    assert os.listdir(tmp_path) == ["teams.csv"]  # noqa: PTH208 - only the names matter
