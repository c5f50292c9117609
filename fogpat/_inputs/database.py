"""Read a roster from a table or a query, fetching only the wanted columns."""

from collections.abc import Sequence
from pathlib import Path

import duckdb
import polars as pl
import sqlalchemy as sa

from fogpat import _duckdb
from fogpat._connections import connect, split_table_name
from fogpat._errors import InputError
from fogpat._inputs.table import Table, from_frame, holds_fractions, locate, numbered, text_column
from fogpat._settings import RosterSettings
from fogpat._text import read_bytes

_BATCH = 50_000


def read_database(location: str, roster: RosterSettings, wanted: Sequence[str] | None) -> Table:
    """``location`` is a URL, or the path of a SQLite or DuckDB file. None wants every column."""
    name = f"the table {roster.table}" if roster.table else "the query"
    query = (roster.query or "").strip().rstrip(";")
    location = location.removeprefix("duckdb:///").removeprefix("sqlite:///")
    if "://" not in location:
        path = Path(location)
        if _duckdb.is_duckdb(read_bytes(path, most=16)):
            return _read_duckdb(path, roster.table, query, wanted, name)
        location = f"sqlite:///{path.resolve().as_uri()}?mode=ro&uri=true"
    source: sa.FromClause
    if roster.table:
        schema, table = split_table_name(roster.table)
        source = sa.table(table, schema=schema)
    else:  # the new line ends any closing comment, and an escaped colon is no parameter
        source = sa.text(query.replace(":", r"\:") + "\n").columns().subquery("roster")
    with connect(location, f"read {name}") as connection:
        probe = sa.select(sa.text("*")).select_from(source).where(sa.false())
        header = list(connection.execute(probe).keys())
        places = locate(header, wanted, name)
        chosen: list[sa.ColumnClause[object]] = [
            sa.column(sa.quoted_name(header[i], quote=True)) for i in places.values()
        ]
        select = sa.select(*chosen).select_from(source)
        frames, fractional = [pl.DataFrame(schema=dict.fromkeys(places, pl.String))], set[str]()
        result = connection.execution_options(stream_results=True).execute(select)
        for rows in result.partitions(_BATCH):
            columns = dict(zip(places, zip(*rows, strict=True), strict=True))
            frames.append(pl.DataFrame([text_column(*column) for column in columns.items()]))
            fractional.update(column for column in places if holds_fractions(columns[column]))
    return numbered(name, pl.concat(frames, rechunk=True), fractional)


def _read_duckdb(
    path: Path, table: str | None, query: str, wanted: Sequence[str] | None, name: str
) -> Table:
    if table:
        query = "from " + ".".join(map(_duckdb.quoted, filter(None, split_table_name(table))))
    try:
        with _duckdb.open_file(path, write=False) as connection:
            source = connection.sql(f"from ({query}\n)")
            places = sorted(set(locate(source.columns, wanted, name).values()))
            chosen = source.select(", ".join(_duckdb.quoted(source.columns[i]) for i in places))
            return from_frame(pl.DataFrame(chosen), wanted, name)
    except duckdb.Error as error:
        raise InputError(f"Could not read {name} from {path.name}.", [str(error)]) from None
