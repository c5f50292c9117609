"""Add runs to the warehouse. One that finds it busy waits in a folder beside it.

A waiting run is a warehouse of that one run, so a later release reads it through the same
migrations. Its file is deleted only after the commit, and a run that is there already is skipped.
So each is stored exactly once, whoever is killed and whoever else is storing.
"""

import stat
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import duckdb

from fogpat._audit.record import RUN_TABLES, Record
from fogpat._base import duck
from fogpat._base.duck import Connection, LockedError, Relation
from fogpat._base.errors import FogpatError
from fogpat._base.files import folder_beside
from fogpat._base.progress import log
from fogpat._warehouse import access

_KEPT_ON_FAILURE = ("runs", "run_notes", "validations", "validation_failures")


def store(warehouse: Path, record: Record, patience: float | None = None) -> None:
    with access.writing(warehouse, patience) as connection:
        # A commit can outlive its own error, and then the failure must not be added beside it.
        if not _holds(connection, record.run_id):
            _insert(connection, record.relation, _tables_of(record))


def store_or_leave_waiting(warehouse: Path, record: Record) -> bool:
    """Whether it is stored. This never waits, since a run that is only in memory could be lost."""
    store_waiting_if_free(warehouse)
    try:
        store(warehouse, record, patience=0)
    except LockedError:
        _leave_waiting(warehouse, record)
        return False
    return True


def store_waiting(warehouse: Path, run_id: str, patience: float | None = None) -> None:
    file = waiting_file(warehouse, run_id)
    with access.writing(warehouse, patience) as connection:
        if not _holds(connection, run_id):
            with access.reading(file) as source:
                _insert(connection, source.table, RUN_TABLES)
            log.warning("Storing run %s, which was waiting for the warehouse", run_id)
    with suppress(OSError):
        file.unlink()


def store_waiting_if_free(warehouse: Path) -> None:
    """Every command tries this, and none is stopped by it."""
    for run_id in waiting_runs(warehouse):
        try:
            store_waiting(warehouse, run_id, patience=0)
        except LockedError:
            return
        except FogpatError as error:
            log.warning("Run %s is still waiting to be stored. %s", run_id, error.summary)


def waiting_runs(warehouse: Path) -> list[str]:
    """Oldest first."""
    return sorted(file.stem for file in _folder(warehouse).glob("[!.]*.duckdb"))


def waiting_file(warehouse: Path, run_id: str) -> Path:
    return _folder(warehouse) / f"{run_id}.duckdb"


def delete_drafts(warehouse: Path) -> None:
    """Waiting runs that were killed half written. One that is still being written is locked."""
    for draft in _folder(warehouse).glob(".*.partial"):
        try:
            with suppress(duckdb.Error):
                duck.open_file(draft, write=False, patience=0).close()
        except LockedError:
            continue
        for leftover in draft, Path(f"{draft}.wal"):
            leftover.unlink(missing_ok=True)


def _folder(warehouse: Path) -> Path:
    return folder_beside(warehouse, "waiting")


def _leave_waiting(warehouse: Path, record: Record) -> None:
    """It is open to the same accounts as the warehouse."""
    file, mode = waiting_file(warehouse, record.run_id), stat.S_IMODE(warehouse.stat().st_mode)
    enterable = mode | stat.S_IRWXU | (mode & 0o444) >> 2
    with suppress(OSError):  # if there is no folder after this, the next line says why
        file.parent.mkdir(enterable)
        file.parent.chmod(enterable)
    with access.creating(file) as connection:
        _insert(connection, record.relation, _tables_of(record))
    with suppress(OSError):  # a rival may have stored it already
        file.chmod(mode)


def _holds(connection: Connection, run_id: str) -> bool:
    return bool(connection.execute("from runs where run_id = ?", [run_id]).fetchall())


def _tables_of(record: Record) -> Sequence[str]:
    """Of a run that failed: its reason and its checks, and nothing of any assignment."""
    return record.with_rows(_KEPT_ON_FAILURE if record.run["status"] == "failed" else RUN_TABLES)


def _insert(connection: Connection, rows: Callable[[str], Relation], tables: Sequence[str]) -> None:
    for table in tables:
        duck.insert(connection, table, rows(table))
