"""The tables and views that a record and a warehouse share.

Tables come from the numbered files in ``sql/migrations/``, which are applied in order and never
edited. Every migration ends by creating the views anew, from their files in ``sql/views/``, and
by scoring every run again.
"""

import datetime as dt
import re
from collections.abc import Iterator
from graphlib import TopologicalSorter
from importlib.metadata import version
from importlib.resources import files

import duckdb

from fogpat._audit.scores import score_every_run
from fogpat._base.duck import Connection, literal

_DEFINITION = re.compile(
    r"^-- (.+)\ncreate (?:or replace )?(table|view) (\w+) \(\n((?:    .+\n)+)\)", re.MULTILINE
)
_COLUMN = re.compile(r"^    (\w+).* -- (.+)$", re.MULTILINE)
_SOURCE = re.compile(r"\b(?:from|join)\s+(\w+)")
_REMARK = re.compile(r"--.*")


def now() -> dt.datetime:
    """UTC without a zone, as the warehouse stores times."""
    return dt.datetime.now(dt.UTC).replace(tzinfo=None)


def scripts() -> list[str]:
    """The script at index i takes a warehouse from format i to i + 1."""
    return list(_read_folder("migrations").values())


def views() -> list[str]:
    """Each view's script, after those of the views that it reads."""
    found = _read_folder("views")
    reads = {
        name: [source for source in _SOURCE.findall(_REMARK.sub("", script)) if source in found]
        for name, script in found.items()
    }
    return [found[name] for name in TopologicalSorter(reads).static_order()]


def _read_folder(folder: str) -> dict[str, str]:
    found = sorted(files("fogpat.sql").joinpath(folder).iterdir(), key=lambda file: file.name)
    return {
        file.name.removesuffix(".sql"): file.read_text(encoding="utf-8")
        for file in found
        if file.name.endswith(".sql")
    }


def format_of(connection: Connection) -> int | None:
    """None if FOGPAT did not write this database."""
    try:
        latest = connection.execute("select max(version) from fogpat_migrations").fetchall()
    except duckdb.CatalogException:
        return None
    found: int | None = latest[0][0]
    return found


def migrate(connection: Connection, *, comments: bool = True) -> None:
    """Apply whatever is lacking, all or nothing."""

    def apply(script: str) -> None:
        connection.execute(script)
        for comment in _comments(script) if comments else ():
            connection.execute(comment)

    applied = format_of(connection) or 0
    connection.begin()
    for number, script in enumerate(scripts()[applied:], applied + 1):
        apply(script)
        connection.execute(
            "insert into fogpat_migrations values (?, ?, ?)", [number, now(), version("fogpat")]
        )
    for script in views():
        apply(script)
    score_every_run(connection)
    connection.commit()


def _comments(script: str) -> Iterator[str]:
    for about, kind, name, columns in _DEFINITION.findall(script):
        yield f"comment on {kind} {name} is {literal(about)}"
        for column, meaning in _COLUMN.findall(columns):
            yield f"comment on column {name}.{column} is {literal(meaning)}"
