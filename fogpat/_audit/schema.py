"""The warehouse's format: numbered SQL files, applied in order and never edited."""

import datetime as dt
import re
from collections.abc import Iterator
from importlib.metadata import version
from importlib.resources import files

from fogpat._base.duck import Connection, literal

_DEFINITION = re.compile(
    r"^-- (.+)\ncreate (?:or replace )?(table|view) (\w+) \(\n((?:    .+\n)+)\)", re.MULTILINE
)
_COLUMN = re.compile(r"^    (\w+).* -- (.+)$", re.MULTILINE)


def now() -> dt.datetime:
    """UTC without a zone, as the warehouse stores times."""
    return dt.datetime.now(dt.UTC).replace(tzinfo=None)


def scripts() -> list[str]:
    """The script at index i takes a warehouse from format i to i + 1."""
    found = sorted(files("fogpat.sql").joinpath("migrations").iterdir(), key=lambda file: file.name)
    return [file.read_text(encoding="utf-8") for file in found if file.name.endswith(".sql")]


def format_of(connection: Connection) -> int | None:
    """None if FOGPAT did not write this database."""
    if ("fogpat_migrations",) not in connection.execute("show tables").fetchall():
        return None
    found: int | None = connection.execute("select max(version) from fogpat_migrations").fetchall()[
        0
    ][0]
    return found


def migrate(connection: Connection, *, comments: bool = True) -> None:
    """Apply whatever is lacking, all or nothing."""
    applied = format_of(connection) or 0
    connection.begin()
    for number, script in enumerate(scripts()[applied:], applied + 1):
        connection.execute(script)
        for comment in _comments(script) if comments else ():
            connection.execute(comment)
        connection.execute(
            "insert into fogpat_migrations values (?, ?, ?)", [number, now(), version("fogpat")]
        )
    connection.commit()


def _comments(script: str) -> Iterator[str]:
    for about, kind, name, columns in _DEFINITION.findall(script):
        yield f"comment on {kind} {name} is {literal(about)}"
        for column, meaning in _COLUMN.findall(columns):
            yield f"comment on column {name}.{column} is {literal(meaning)}"
