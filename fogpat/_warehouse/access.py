"""Open the warehouse for as short a time as possible, and only if it is one of ours."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from fogpat import _duckdb
from fogpat._duckdb import Connection
from fogpat._errors import FogpatError, InputError
from fogpat._files import draft_beside
from fogpat._text import read_bytes
from fogpat._warehouse import migrations


@contextmanager
def reading(path: Path) -> Iterator[Connection]:
    if not path.exists():
        raise InputError(
            f"There is no warehouse at {path}. Make a run, or name it with --warehouse."
        )
    with _explained(path):
        _bring_up_to_date(path)
        with _duckdb.open_file(path, write=False) as connection:
            yield connection


@contextmanager
def writing(path: Path) -> Iterator[Connection]:
    """One transaction, which commits if the block ends well. Creates the warehouse if need be."""
    with _explained(path):
        if not path.exists():
            _create(path)
        _bring_up_to_date(path)
        with _duckdb.open_file(path, write=True) as connection:
            connection.begin()
            yield connection
            connection.commit()


def require_ours(path: Path) -> None:
    """Refuse now a file that would be refused after the work. A busy one may yet be freed."""
    if path.exists():
        with _explained(path), suppress(_duckdb.LockedError):
            _format(path, wait=False)


def compact(path: Path) -> None:
    """Rewrite the file, since deleted rows would otherwise linger in its unused blocks."""
    with (
        _explained(path),
        _draft(path.resolve()) as draft,
        _duckdb.open_file(path, write=True) as old,
    ):
        old.execute("checkpoint")
        name = old.execute("select current_database()").fetchall()[0][0]
        old.execute(f"attach {_duckdb.literal(str(draft))} as fogpat_draft")
        old.execute(f"copy from database {_duckdb.quoted(name)} to fogpat_draft")
        old.execute("checkpoint fogpat_draft")
        old.execute("detach fogpat_draft")
        draft.chmod(path.stat().st_mode)
        draft.replace(path.resolve())


def _bring_up_to_date(path: Path) -> None:
    if _format(path) < len(migrations.scripts()):
        with _duckdb.open_file(path, write=True) as connection:
            migrations.migrate(connection)


def _format(path: Path, *, wait: bool = True) -> int:
    """Look without writing first, so that a file which is refused stays untouched."""
    found, latest = None, len(migrations.scripts())
    if _duckdb.is_duckdb(read_bytes(path, most=16)):
        with _duckdb.open_file(path, write=False, wait=wait) as connection:
            found = migrations.format_of(connection)
    if found is None:
        raise FogpatError(
            f"{path} is not a FOGPAT warehouse, so it was left untouched. "
            "Name another with --warehouse."
        )
    if found > latest:
        raise FogpatError(
            f"{path} was written by a newer FOGPAT (format {found}; this one knows {latest}), "
            "so it was left untouched. Upgrade FOGPAT."
        )
    return found


def _create(path: Path) -> None:
    """Build it aside, so that a crash or a rival never leaves half a warehouse."""
    with _draft(path) as draft:
        with _duckdb.open_file(draft, write=True) as connection:
            migrations.migrate(connection)
            connection.execute("checkpoint")
        try:
            os.link(draft, path)  # unlike a rename, this never replaces a rival's
        except OSError:
            if not path.exists():  # the file system has no links
                draft.rename(path)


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
    failures = (
        duckdb.IOException,
        duckdb.TransactionException,
        duckdb.FatalException,
        duckdb.SerializationException,
        OSError,
    )
    try:
        yield
    except failures as error:
        raise FogpatError(
            f"Could not use the warehouse {path}; no run in it was changed. Check the free space "
            "and the permissions. If the file is damaged, restore a backup.",
            [str(error)],
        ) from None
