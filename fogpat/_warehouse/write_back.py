"""Put a cohort's rows in the institution's database: unaltered, and touching no other row."""

import math
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import polars as pl
import sqlalchemy as sa

from fogpat._base import duck
from fogpat._base.errors import InputError, capped
from fogpat._base.text import read_bytes
from fogpat._base.words import listed
from fogpat._inputs.databases.connections import connect, family, file_of, lock_seconds
from fogpat._inputs.databases.names import TableName, exactly, find_table

_SHORT_TEXT, _LONG_TEXT = 255, 2000
_QUOTES_A_TITLE = ("metric", "attribute", "level")  # which may be a survey's whole question
_NEAR = {"rel_tol": 1e-5, "abs_tol": 1e-6}  # as single precision, or six decimal places, keeps it
_BATCH = 10_000
_MYSQL_ENGINE = sa.text(
    "select engine, (select transactions from information_schema.engines as e "
    "where e.engine = t.engine) from information_schema.tables as t "
    "where table_schema = coalesce(:schema, database()) and table_name = :table"
)
_MYSQL_VIEW = sa.text(
    "select view_definition from information_schema.views "
    "where table_schema = coalesce(:schema, database()) and table_name = :table"
)


@dataclass(frozen=True)
class _Delivery:
    """Rows, and the table that is to hold them."""

    name: str
    """As the config spells it."""
    target: TableName
    rows: pl.DataFrame
    columns: dict[str, sa.ColumnClause[Any]]
    """The table's own column for each of ours."""


def write_back(url: str, cohort: str, tables: dict[str, pl.DataFrame]) -> list[str]:
    """Replace the cohort's rows in all the tables in one transaction. Returns notes for the user.

    Each frame has the column ``cohort``.
    """
    path = file_of(url)
    if url.startswith("duckdb:") or (
        path and path.is_file() and duck.is_duckdb(read_bytes(path, most=16))
    ):
        raise InputError(
            "Teams cannot be written back to a DuckDB file. Attach the warehouse there and read "
            "its view current_assignments, or write back to a SQLite file or a server."
        )
    which = "tables" if len(tables) > 1 else "table"
    with connect(url, f"write to the {which} {listed(list(tables))}", write=True) as connection:
        kind, deliveries, notes = family(connection.dialect), [], []
        for name, rows in tables.items():
            target, twins = find_table(connection, name)
            notes += twins
            if not target.exists(connection):
                _create(connection, target, rows.schema)
            if kind == "mysql":
                _require_rollback(connection, target, name)
            columns = _find_columns(connection, target, name, rows.columns)
            deliveries.append(_Delivery(name, target, rows, columns))
        connection.commit()  # MySQL would commit a new table anyway
        for delivery in deliveries if kind != "sqlite" else ():  # which ignores a stated length
            _require_room(delivery)
        written = [_replace(connection, delivery, cohort) for delivery in deliveries]
        for delivery, read_back in zip(deliveries, written, strict=True):
            _require_unaltered(connection.execute(read_back).all(), delivery)
        connection.commit()
    return notes


def _create(connection: sa.Connection, target: TableName, schema: pl.Schema) -> None:
    options: dict[str, Any] = {}
    if (dialect := connection.dialect).name in ("mysql", "mariadb"):
        # The server's defaults may not roll back, hold every letter, or tell cohorts apart.
        collation = "utf8mb4_nopad_bin" if getattr(dialect, "is_mariadb", False) else "utf8mb4_bin"
        settings = {"engine": "InnoDB", "charset": "utf8mb4", "collate": collation}
        options = {f"{dialect.name}_{key}": value for key, value in settings.items()}
    columns = (sa.Column(name, _type_of(name, schema[name]), nullable=False) for name in schema)
    table = sa.Table(target.table, sa.MetaData(), *columns, schema=target.schema, **options)
    table.create(connection)


def _type_of(column: str, kind: pl.DataType) -> sa.types.TypeEngine[Any]:
    if kind.is_numeric():
        return sa.Integer() if kind.is_integer() else sa.Double()
    return sa.Unicode(_LONG_TEXT if column in _QUOTES_A_TITLE else _SHORT_TEXT)


def _require_rollback(connection: sa.Connection, target: TableName, name: str) -> None:
    """Refuse a MySQL table, or a view of one, whose engine has no transactions."""
    where = {"schema": target.schema and str(target.schema), "table": str(target.table)}
    for engine, transactions in connection.execute(_MYSQL_ENGINE, where).all():
        if engine is None:
            definition = connection.scalar(_MYSQL_VIEW, where)
            if not definition:
                raise InputError(
                    f"{name} is a view, and this account cannot see whether the table under it "
                    "can roll back. Grant it SHOW VIEW, or write to that table."
                )
            for schema, table in set(re.findall(r"`([^`]+)`\.`([^`]+)`", definition)):
                _require_rollback(connection, TableName(schema, table), name)
        elif transactions != "YES":
            raise InputError(
                f"The table {name} uses the {engine} engine, which cannot roll back, so a failure "
                f"would lose rows. Convert it with: ALTER TABLE {target.table} ENGINE = InnoDB."
            )


def _find_columns(
    connection: sa.Connection, target: TableName, name: str, wanted: list[str]
) -> dict[str, sa.ColumnClause[Any]]:
    """The table's own column for each of ours, whatever its case."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sa.exc.SAWarning)  # of types unknown to SQLAlchemy
        present = sa.inspect(connection).get_columns(target.table, target.schema)
    found = {}
    for ours in wanted:
        alike = [column for column in present if column["name"].lower() == ours]
        alike = [column for column in alike if column["name"] == ours] or alike
        if len(alike) == 1:
            title = alike[0]["name"]
            found[ours] = sa.column(title if title == ours else exactly(title), alike[0]["type"])
    if absent := [column for column in wanted if column not in found]:
        raise InputError(
            f"The table {name} needs the columns {listed(wanted)}, and lacks {listed(absent)}. "
            "Change it, or name a new table under [write_back]."
        )
    return found


def _require_room(delivery: _Delivery) -> None:
    for ours, column in delivery.columns.items():
        room = column.type.length if isinstance(column.type, sa.VARCHAR | sa.CHAR) else None
        texts = delivery.rows[ours].cast(pl.String)
        if room and len(long := texts.filter(texts.str.len_chars() > room)):
            raise InputError(
                f"The column {column.name} of the table {delivery.name} holds {room} characters, "
                "which is too few, so nothing was written. Widen it.",
                capped([f'"{text}" has {len(text)}.' for text in long.unique().sort()]),
            )


def _replace(connection: sa.Connection, delivery: _Delivery, cohort: str) -> sa.Select[Any]:
    """Returns the query that reads the rows back."""
    kind, columns, rows = family(connection.dialect), delivery.columns, delivery.rows
    untyped = sa.types.NullType()
    # PostgreSQL turns text into a column's type only if the text is given no type of its own.
    text_type: sa.types.TypeEngine[Any] = untyped if kind == "postgresql" else sa.Unicode()
    sent, read = {}, {}
    for key, column in columns.items():
        is_number = rows.schema[key].is_numeric()
        sent[key] = sa.column(column.name, untyped if is_number else text_type)
        padded = isinstance(column.type, sa.CHAR | sa.NCHAR)
        read[key] = sent[key] if is_number else _as_text(sent[key], kind, padded=padded)
    table = delivery.target.clause(*sent.values())
    # The first test can use an index, and the second is not deceived by a collation.
    ours = sent["cohort"] == sa.bindparam(None, cohort, text_type)
    if (same := _is_exactly(read["cohort"], cohort, kind)) is not None:
        ours &= same
    elif any(
        found != cohort for found in connection.scalars(sa.select(read["cohort"]).where(ours))
    ):
        raise InputError(
            f'The table {delivery.name} cannot tell the cohort "{cohort}" from another that it '
            "holds. Give this one a name that differs by more than case, accents or spaces."
        )
    if kind == "oracle":  # which has no setting that bounds the wait for a row
        spelt = connection.dialect.identifier_preparer.format_table(table)
        connection.exec_driver_sql(f"LOCK TABLE {spelt} IN EXCLUSIVE MODE WAIT {lock_seconds()}")
    connection.execute(table.delete().where(ours))
    # A SQLite key may say ON CONFLICT REPLACE, which would delete the other cohort's row.
    insert = table.insert().prefix_with("OR ABORT", dialect="sqlite")
    renamed = rows.rename({key: str(column.name) for key, column in columns.items()})
    for batch in renamed.iter_slices(_BATCH):
        connection.execute(insert, batch.to_dicts())
    return sa.select(*read.values()).where(ours)


def _as_text(column: sa.ColumnElement[Any], kind: str, *, padded: bool) -> sa.ColumnElement[Any]:
    """What the column holds, whatever its type, less the spaces that fill out a CHAR."""
    if kind in ("postgresql", "sqlite"):
        return sa.cast(column, sa.Text)
    if kind == "mysql":
        return sa.func.convert(column.op("USING")(sa.literal_column("utf8mb4")))
    text = sa.cast(column, sa.Unicode(_LONG_TEXT))
    return sa.func.rtrim(text) if padded else text


def _is_exactly(
    text: sa.ColumnElement[Any], cohort: str, kind: str
) -> sa.ColumnElement[bool] | None:
    """A comparison byte for byte, on the databases where one is known."""
    if kind == "mysql":
        return sa.func.hex(text) == cohort.encode().hex().upper()
    collation = {"postgresql": "C", "sqlite": "binary"}.get(kind)
    return text.collate(collation) == cohort if collation else None


def _require_unaltered(stored: Sequence[Sequence[Any]], delivery: _Delivery) -> None:
    """Databases cut text short, turn 007 into 7 and round with no error, so see what was stored."""
    rows = delivery.rows
    keys = [place for place, column in enumerate(rows) if not column.dtype.is_numeric()]
    found = {tuple(row[place] for place in keys): row for row in stored}
    sent = {tuple(row[place] for place in keys): row for row in rows.iter_rows()}
    for place, column in enumerate(rows):
        if place in keys:
            lost, fix = (
                set(column) - {row[place] for row in stored},
                "Unicode text that is long enough",
            )
        else:
            pairs = ((row[place], found[key][place]) for key, row in sent.items() if key in found)
            lost, fix = (
                {ours for ours, held in pairs if not _is_near(ours, held)},
                "double precision",
            )
        if lost:
            raise InputError(
                f"The column {column.name} of the table {delivery.name} would alter what is "
                f"written to it, so nothing was written. Make it {fix}.",
                capped([f'"{value}" would not be kept as it is.' for value in sorted(lost)]),
            )
    if len(stored) != len(rows) or found.keys() != sent.keys():
        raise InputError(
            f"The table {delivery.name} would not hold just this run's rows for the cohort, so "
            "nothing was written. Check its triggers and row policies, and that nobody else is "
            "publishing to it."
        )


def _is_near(ours: float, held: Any) -> bool:
    try:
        return math.isclose(ours, float(held), **_NEAR)
    except (TypeError, ValueError):
        return False
