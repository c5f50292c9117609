"""Open DuckDB with no way out to the network, and pass frames in and out of it."""

import os
import re
import time
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any

import duckdb
import polars as pl

from fogpat._base.errors import FogpatError, InputError
from fogpat._base.files import is_held
from fogpat._base.progress import log

Connection = duckdb.DuckDBPyConnection
Relation = duckdb.DuckDBPyRelation

_LOCK_SECONDS = 30
_SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "storage_compatibility_version": "v1.0.0",  # so that 1.x clients can open the file
}


class LockedError(FogpatError):
    """Another process kept the file for longer than we would wait."""


def is_duckdb(start: bytes) -> bool:
    """Whether a file that begins with these bytes is a DuckDB database."""
    return start[8:12] == b"DUCK"


def sql_text(name: str) -> str:
    return files("fogpat.sql").joinpath(f"{name}.sql").read_text(encoding="utf-8")


def quoted(identifier: str) -> str:
    return '"' + identifier.replace('"', '""') + '"'


def literal(text: str) -> str:
    """For the few statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"


def in_memory() -> Connection:
    # With no temporary folder, people's records cannot spill to disk.
    return quiet(duckdb.connect(config=_SETTINGS | {"temp_directory": ""}))


def open_file(path: Path, *, write: bool, patience: float | None = None) -> Connection:
    """If another process has the file, say so and wait ``patience`` seconds, or the usual time."""
    patience = lock_seconds() if patience is None else patience
    began, announced = time.monotonic(), None
    while True:
        try:
            return quiet(duckdb.connect(str(path), read_only=not write, config=_SETTINGS))
        except duckdb.Error as error:
            holder = _holder(error, path)
            if holder is None:
                raise
        if time.monotonic() - began >= patience:
            raise LockedError(
                f"{path} is still locked by {holder} after {patience:g} s. Close it there and try "
                "again, or set FOGPAT_LOCK_SECONDS to wait longer."
            )
        if holder != announced:
            log.warning("Waiting up to %g s for %s, which %s has open", patience, path.name, holder)
            announced = holder
        time.sleep(0.2)


def _holder(error: duckdb.Error, path: Path) -> str | None:
    if isinstance(error, duckdb.ConnectionException):
        return f"another connection in this process (PID {os.getpid()})"
    if match := re.search(
        r"(?:lock is held in|already open in)\s+(.*?\(PID \d+\))", str(error), re.DOTALL
    ):
        return match[1]
    # Windows words its refusal in the user's language, and names no holder on a shared drive.
    unnamed = re.search("Could not set lock|used by another process", str(error)) or is_held(path)
    return "another process" if unnamed else None


def lock_seconds() -> float:
    try:
        return float(os.environ.get("FOGPAT_LOCK_SECONDS", _LOCK_SECONDS))
    except ValueError:
        raise InputError("FOGPAT_LOCK_SECONDS must be a number of seconds.") from None


def quiet(connection: Connection) -> Connection:
    connection.execute("set enable_progress_bar = false")
    return connection


def fetch(
    connection: Connection, query: str, parameters: Mapping[str, object] | None = None
) -> pl.DataFrame:
    return pl.DataFrame(connection.sql(query, params=parameters))


class _Stream:
    """Shows DuckDB only the Arrow stream, which spares it importing PyArrow and pandas."""

    def __init__(self, source: Any) -> None:
        self.source = source

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.source.__arrow_c_stream__(requested_schema)


def insert(connection: Connection, table: str, rows: pl.DataFrame | Relation) -> None:
    incoming = _Stream(rows)  # noqa: F841 - DuckDB finds it by this name
    connection.execute(f"insert into {quoted(table)} by name select * from incoming")
