"""Read a roster from a table or a query, fetching only the wanted columns."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
import polars as pl
import sqlalchemy as sa

from fogpat._base import duck
from fogpat._base.errors import InputError
from fogpat._base.files import is_held
from fogpat._base.text import read_bytes
from fogpat._config import limits
from fogpat._config.settings import RosterSettings
from fogpat._inputs.databases.connections import connect, file_of
from fogpat._inputs.databases.names import find_table, split_name
from fogpat._inputs.databases.values import (
    BYTES,
    Fetch,
    as_text,
    duckdb_fetch,
    holds_json,
    server_fetches,
)
from fogpat._inputs.frames import from_frame
from fogpat._inputs.table import Table, holds_fractions, locate, numbered

_BATCH = 50_000
_CLOSING = re.compile(r"(;\s*+(--[^\n']*+\s*+)*+)++$")
_NO_SUBQUERY_ON_SQL_SERVER = re.compile(r"\b(with|order|option|declare)\b", re.IGNORECASE)

Chooser = Callable[[Sequence[str]], dict[str, int]]
"""Finds where the wanted columns stand in a header."""
Fetches = dict[str, Fetch]
"""How each wanted column was fetched."""


def read_database(
    location: str,
    roster: RosterSettings,
    wanted: Sequence[str] | None,
    *,
    every_column: bool = False,
    section: str = "roster",
) -> Table:
    """``location`` is a URL, or the path of a SQLite or DuckDB file.

    None, or ``every_column``, wants all columns. Lists are refused only in those wanted by name.
    """
    name = f"the table {roster.table}" if roster.table else "the query"
    query = _CLOSING.sub("", (roster.query or "").strip())
    choose = partial(locate, wanted=wanted, name=name, every_column=every_column)
    path = file_of(location)
    if path and _is_duckdb(path):
        table, fetches = _read_duckdb(path, roster.table, query, choose, name)
    else:
        if path:
            _require_sqlite(path, "table" if roster.table else "query", section)
        with connect(location, f"read {name}") as connection:
            table, fetches = _read(connection, roster.table, query, choose, name)
    if len(table.rows) > limits.PEOPLE:
        raise InputError(
            f"There are more rows in {name} than the limit of {limits.PEOPLE:,} people. "
            "Select fewer with a query."
        )
    notes = []
    for column, fetch in fetches.items():
        if column not in (wanted or ()) or column in roster.exported:
            continue
        if fetch.nested or holds_json(table.cells[column]):
            raise InputError(
                f'Column "{column}" of {name} holds lists or records. Make it plain text with a '
                f"query, as array_to_string({column}, ';') does for an array. Several levels can "
                'share a cell, as in "Asian;Hispanic", if the attribute has split = ";".'
            )
        if fetch.commas and table.cells[column].str.contains(",").any():
            notes.append(f'"{column}" is a SET. Its members count apart only with split = ",".')
    return replace(table, notes=(*table.notes, *notes))


def _is_duckdb(path: Path) -> bool:
    try:
        return duck.is_duckdb(read_bytes(path, most=16))
    except InputError:
        if is_held(path):  # Windows lets nobody read a locked DuckDB file, so leave it to wait
            return True
        raise


def _require_sqlite(path: Path, key: str, section: str) -> None:
    start = read_bytes(path, most=16)
    if start and not start.startswith(b"SQLite format"):
        fix = f"Remove it from [{section}]"
        if section == "roster":
            fix += ", and choose rows there with only and skip"
        if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            fix += (
                ", and a sheet with sheet"
                if section == "roster"
                else ", and choose a sheet with sheet"
            )
        raise InputError(
            f"{path.name} is not a SQLite or DuckDB database, so {key} does not apply. {fix}."
        )


def _read(
    connection: sa.Connection,
    table: str | None,
    query: str,
    choose: Chooser,
    name: str,
) -> tuple[Table, Fetches]:
    # The new line ends any closing comment, and an escaped colon is no parameter.
    written = sa.text(query.replace(":", r"\:") + "\n")
    notes: list[str] = []
    source: sa.FromClause
    if table:
        found, notes = find_table(connection, table)
        source = found.clause()
    elif connection.dialect.name == "mssql" and _NO_SUBQUERY_ON_SQL_SERVER.search(query):
        result = connection.execute(written)
        header = list(result.keys())
        places = choose(header)
        batches = result.columns(*places.values()).partitions(_BATCH)
        read, fetches = _collect(batches, dict.fromkeys(places, Fetch()), name)
        return replace(read, header=tuple(header), places=places), fetches
    else:
        source = written.columns().subquery("roster")
    header, all_fetches = _describe(connection, source)
    places = choose(header)
    fetches = {column: all_fetches[place] for column, place in places.items()}
    chosen = [_ask(header[i], all_fetches[i], connection.dialect) for i in places.values()]
    select = sa.select(*chosen).select_from(source).limit(limits.PEOPLE + 1)
    with connection.execute(select, execution_options={"stream_results": True}) as result:
        read, fetches = _collect(result.partitions(_BATCH), fetches, name)
    return replace(read, notes=tuple(notes), header=tuple(header), places=places), fetches


def _describe(connection: sa.Connection, source: sa.FromClause) -> tuple[list[str], list[Fetch]]:
    """The columns' names as the database spells them, and how to fetch each."""
    probe = sa.select(sa.text("*")).select_from(source).where(sa.false())
    # SQLAlchemy would otherwise put Oracle's upper-case names in lower case.
    with connection.execute(probe, execution_options={"driver_column_names": True}) as result:
        return list(result.keys()), server_fetches(connection, result.cursor)


def _ask(title: str, fetch: Fetch, dialect: sa.Dialect) -> sa.TextClause:
    quoted = dialect.identifier_preparer.quote_identifier(title)
    if dialect.paramstyle in ("format", "pyformat"):  # sa.text will double each % again
        quoted = quoted.replace("%%", "%")
    return sa.text(fetch.sql.format(quoted).replace(":", r"\:"))


def _collect(
    batches: Iterable[Sequence[Sequence[Any]]], fetches: Fetches, name: str
) -> tuple[Table, Fetches]:
    """The rows as text, and the fetches with any column marked that proved to hold lists."""
    texts = {column: pl.Series(column, [], pl.String) for column in fetches}
    binary: dict[str, list[object]] = {}  # kept whole from the first batch that has bytes
    fractional, count = set(), 0
    for rows in batches:
        for column, values in zip(fetches, zip(*rows, strict=True), strict=True):
            kinds = set(map(type, values))
            if kinds & {list, dict}:
                fetches = fetches | {column: replace(fetches[column], nested=True)}
            if column in binary or kinds.intersection(BYTES):
                binary.setdefault(column, []).extend(values)
            else:
                texts[column].append(as_text(column, values, fetches[column]))
            if holds_fractions(values):
                fractional.add(column)
        if (count := count + len(rows)) > limits.PEOPLE:
            break
    for column, held in binary.items():
        texts[column].append(as_text(column, held, fetches[column]))
    return numbered(name, pl.DataFrame(texts).rechunk(), fractional), fetches


def _read_duckdb(
    path: Path, table: str | None, query: str, choose: Chooser, name: str
) -> tuple[Table, Fetches]:
    if table:
        query = "from " + ".".join(duck.quoted(part) for part, _ in split_name(table))
    try:
        with duck.open_file(path, write=False) as connection:
            source = connection.sql(f"from ({query}\n)")
            header = source.columns
            places = choose(header)
            fetches = {column: duckdb_fetch(source.types[i].id) for column, i in places.items()}
            chosen = ", ".join(
                f"{fetches[column].sql.format(duck.quoted(header[i]))} as column_{n}"
                for n, (column, i) in enumerate(places.items())
            )
            frame = pl.DataFrame(source.select(chosen).limit(limits.PEOPLE + 1))
    except duckdb.Error as error:
        raise InputError(f"Could not read {name} from {path.name}.", [str(error)]) from None
    frame.columns = list(places)
    frame = frame.with_columns(
        as_text(column, frame[column].to_list(), fetch)
        for column, fetch in fetches.items()
        if fetch.moments or frame[column].dtype == pl.Binary
    )
    read = from_frame(frame, list(places), name)
    return replace(read, header=tuple(header), places=places), fetches
