"""Open the warehouse for as short a time as possible, and only if it is one of ours."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from fogpat._audit import schema
from fogpat._base import duck
from fogpat._base.duck import Connection
from fogpat._base.errors import FogpatError, InputError
from fogpat._base.files import PAUSES, draft_beside

_REWRITES = 3
_FAILURES = (
    duckdb.IOException,
    duckdb.TransactionException,
    duckdb.FatalException,
    duckdb.SerializationException,
    OSError,
)


@contextmanager
def reading(path: Path, patience: float | None = None) -> Iterator[Connection]:
    """``patience`` is the seconds to wait for another program, as in ``duck.open_file``."""
    if not path.exists():
        raise InputError(
            f"There is no warehouse at {path}. Make a run, or name it with --warehouse."
        )
    with _explained(path):
        with _open_ours(path, patience) as connection:
            if not _is_old(connection):
                yield connection
                return
        upgraded = _upgraded(path)
        with _open_ours(path, patience) as connection:
            yield connection if upgraded else _upgraded_copy(path)


@contextmanager
def writing(path: Path, patience: float | None = None) -> Iterator[Connection]:
    """One transaction, which commits if the block ends well. Creates the warehouse if need be."""
    if not path.exists():
        with creating(path):
            pass
    with _explained(path):
        _open_ours(path, patience).close()
        _require_permission(path)
        with duck.open_file(path, write=True, patience=patience) as connection:
            if _is_old(connection):
                schema.migrate(connection)
            connection.begin()
            yield connection
            connection.commit()


@contextmanager
def creating(path: Path) -> Iterator[Connection]:
    """Build it aside, so that a crash or a rival never leaves half a warehouse."""
    with _explained(path), _draft(path) as draft:
        with duck.open_file(draft, write=True) as connection:
            schema.migrate(connection)
            yield connection
            connection.execute("checkpoint")
        # Neither replaces a rival's. On Windows, a link could outlive the draft as a second copy.
        place = os.rename if sys.platform == "win32" else os.link
        try:
            place(draft, path)
        except OSError:
            if not path.exists():  # the file system has no links
                draft.rename(path)


def require_usable(path: Path) -> None:
    """Refuse now a file that would be refused after the work. A busy one may yet be freed."""
    if path.exists():
        with _explained(path), suppress(duck.LockedError):
            _open_ours(path, patience=0).close()
        _require_permission(path)


def _require_permission(path: Path) -> None:
    if not os.access(path, os.W_OK):
        raise FogpatError(
            f"This account may read the warehouse {path}, but not write to it. Allow that, or make "
            "a copy that you may write to, and name it with --warehouse."
        )


def compact(path: Path) -> None:
    """Rewrite the file, since deleted rows would otherwise linger in its unused blocks."""
    with _explained(path):
        for _ in range(_REWRITES):
            if _rewrite(path.resolve()):
                return
    raise duck.LockedError(f"Another program keeps {path} open. Close it there.")


def _rewrite(path: Path) -> bool:
    """False if another program got to the file before its copy could replace it."""
    with _draft(path) as draft:
        with duck.open_file(path, write=True) as old:
            old.execute("checkpoint")
            name = old.execute("select current_database()").fetchall()[0][0]
            old.execute(f"attach {duck.literal(str(draft))} as fogpat_draft")
            old.execute(f"copy from database {duck.quoted(name)} to fogpat_draft")
            old.execute("checkpoint fogpat_draft")
            old.execute("detach fogpat_draft")
            draft.chmod(path.stat().st_mode)
            # Under the lock is safest, but Windows and its shared drives replace no open file.
            if sys.platform != "win32" and _replaced(draft, path):
                return True
        copied = _stamp(path)
        for pause in (0, *PAUSES):
            time.sleep(pause)
            if _stamp(path) != copied:  # the copy lacks what was written since
                return False
            if _replaced(draft, path):
                return True
        return False


def _replaced(draft: Path, path: Path) -> bool:
    try:
        draft.replace(path)
    except PermissionError:
        return False
    return True


def _stamp(path: Path) -> tuple[int, int, bool]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size, Path(f"{path}.wal").exists()


def _upgraded(path: Path) -> bool:
    """False if the file is read-only, or others are reading it."""
    try:
        with writing(path, patience=0):
            return True
    except FogpatError:
        return False


def _upgraded_copy(path: Path) -> Connection:
    """An older warehouse in today's format, in memory. Like the file, it can only be read."""
    copy = duck.in_memory()
    copy.execute(f"attach {duck.literal(str(path))} as old (read_only)")
    copy.execute("copy from database old to memory; detach old")
    schema.migrate(copy)
    copy.execute("begin transaction read only")
    return copy


def _is_old(connection: Connection) -> bool:
    return schema.format_of(connection) != len(schema.scripts())


def _open_ours(path: Path, patience: float | None) -> Connection:
    """Look without writing first, so that a file which is refused stays untouched."""
    found, latest = None, len(schema.scripts())
    if _may_be_duckdb(path):
        connection = duck.open_file(path, write=False, patience=patience)
        found = schema.format_of(connection)
        if found is not None and found <= latest:
            return connection
        connection.close()
    if found is None:
        raise FogpatError(
            f"{path} is not a FOGPAT warehouse, so it was left untouched. "
            "Name another with --warehouse."
        )
    raise FogpatError(
        f"{path} was written by a newer FOGPAT (format {found}; this one knows {latest}), "
        "so it was left untouched. Upgrade FOGPAT."
    )


def _may_be_duckdb(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return duck.is_duckdb(file.read(16))
    except PermissionError:  # Windows lets nobody read a locked file, so leave DuckDB to wait
        return True
    except IsADirectoryError:
        raise InputError(f"{path} is a folder. Name the warehouse's file.") from None


@contextmanager
def _draft(path: Path) -> Iterator[Path]:
    draft = draft_beside(path)
    try:
        yield draft
    finally:
        for leftover in draft, Path(f"{draft}.wal"):
            with suppress(OSError):
                leftover.unlink()


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except _FAILURES as error:
        raise FogpatError(
            f"Could not use the warehouse {path}; no run in it was changed. Check the free space "
            "and the permissions. If the file is damaged, restore a backup.",
            [str(error)],
        ) from None
