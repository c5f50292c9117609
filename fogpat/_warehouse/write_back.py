"""Put a cohort's teams in the institution's database: unaltered, and touching no other row."""

import re
import warnings
from collections import Counter
from collections.abc import Mapping
from typing import Any

import polars as pl
import sqlalchemy as sa

from fogpat._base import duck
from fogpat._base.errors import InputError, capped
from fogpat._base.text import read_bytes
from fogpat._base.words import listed
from fogpat._inputs.databases.connections import connect, family, file_of, lock_seconds
from fogpat._inputs.databases.names import TableName, exactly, find_table

_COLUMNS = ("cohort", "person_id", "team", "run_id")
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


def write_back(url: str, name: str, cohort: str, run_id: str, teams: pl.DataFrame) -> list[str]:
    """Replace the cohort's rows in one transaction. Returns notes for the user."""
    path = file_of(url)
    if url.startswith("duckdb:") or (
        path and path.is_file() and duck.is_duckdb(read_bytes(path, most=16))
    ):
        raise InputError(
            "Teams cannot be written back to a DuckDB file. Attach the warehouse there and read "
            "its view current_assignments, or write back to a SQLite file or a server."
        )
    rows = teams.with_columns(cohort=pl.lit(cohort), run_id=pl.lit(run_id)).select(_COLUMNS)
    with connect(url, f"write to the table {name}", write=True) as connection:
        target, notes = find_table(connection, name)
        if not target.exists(connection):
            _create(connection, target)
        if family(connection.dialect) == "mysql":
            _require_rollback(connection, target, name)
        columns = _find_columns(connection, target, name)
        connection.commit()  # MySQL would commit a new table anyway
        if family(connection.dialect) != "sqlite":  # which ignores a stated length
            _require_room(columns, rows, name)
        _replace(connection, target, columns, cohort, rows, name)
        connection.commit()
    return notes


def _create(connection: sa.Connection, target: TableName) -> None:
    options: dict[str, Any] = {}
    if (dialect := connection.dialect).name in ("mysql", "mariadb"):
        # The server's defaults may not roll back, hold every letter, or tell cohorts apart.
        collation = "utf8mb4_nopad_bin" if getattr(dialect, "is_mariadb", False) else "utf8mb4_bin"
        settings = {"engine": "InnoDB", "charset": "utf8mb4", "collate": collation}
        options = {f"{dialect.name}_{key}": value for key, value in settings.items()}
    columns = (sa.Column(column, sa.Unicode(255), nullable=False) for column in _COLUMNS)
    table = sa.Table(target.table, sa.MetaData(), *columns, schema=target.schema, **options)
    table.create(connection)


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
    connection: sa.Connection, target: TableName, name: str
) -> dict[str, sa.ColumnClause[Any]]:
    """The table's own column for each of ours, whatever its case."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sa.exc.SAWarning)  # of types unknown to SQLAlchemy
        present = sa.inspect(connection).get_columns(target.table, target.schema)
    found = {}
    for ours in _COLUMNS:
        alike = [column for column in present if column["name"].lower() == ours]
        alike = [column for column in alike if column["name"] == ours] or alike
        if len(alike) == 1:
            title = alike[0]["name"]
            found[ours] = sa.column(title if title == ours else exactly(title), alike[0]["type"])
    if absent := [column for column in _COLUMNS if column not in found]:
        raise InputError(
            f"The table {name} needs the columns {listed(_COLUMNS)}, and lacks {listed(absent)}. "
            "Change it, or name a new table under [write_back]."
        )
    return found


def _require_room(
    columns: Mapping[str, sa.ColumnClause[Any]], rows: pl.DataFrame, name: str
) -> None:
    for ours, column in columns.items():
        room = column.type.length if isinstance(column.type, sa.VARCHAR | sa.CHAR) else None
        if room and len(long := rows[ours].filter(rows[ours].str.len_chars() > room)):
            raise InputError(
                f"The column {column.name} of the table {name} holds {room} characters, which is "
                "too few, so nothing was written. Widen it.",
                capped([f'"{text}" has {len(text)}.' for text in long.unique().sort()]),
            )


def _replace(
    connection: sa.Connection,
    target: TableName,
    columns: Mapping[str, sa.ColumnClause[Any]],
    cohort: str,
    rows: pl.DataFrame,
    name: str,
) -> None:
    kind = family(connection.dialect)
    # PostgreSQL turns text into a column's type only if the text is given no type of its own.
    sent_as: sa.types.TypeEngine[Any] = (
        sa.types.NullType() if kind == "postgresql" else sa.Unicode()
    )
    table = target.clause(*(sa.column(column.name, sent_as) for column in columns.values()))
    texts = [
        _as_text(table.c[column.name], kind, padded=isinstance(column.type, sa.CHAR | sa.NCHAR))
        for column in columns.values()
    ]
    # The first test can use an index, and the second is not deceived by a collation.
    ours = table.c[columns["cohort"].name] == sa.bindparam(None, cohort, sent_as)
    if (same := _is_exactly(texts[0], cohort, kind)) is not None:
        ours &= same
    elif any(found != cohort for found in connection.scalars(sa.select(texts[0]).where(ours))):
        raise InputError(
            f'The table {name} cannot tell the cohort "{cohort}" from another that it holds. '
            "Give this one a name that differs by more than case, accents or spaces."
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
    stored = Counter(map(tuple, connection.execute(sa.select(*texts).where(ours))))
    _require_unaltered(stored, rows, name)


def _as_text(column: sa.ColumnElement[Any], kind: str, *, padded: bool) -> sa.ColumnElement[Any]:
    """What the column holds, whatever its type, less the spaces that fill out a CHAR."""
    if kind in ("postgresql", "sqlite"):
        return sa.cast(column, sa.Text)
    if kind == "mysql":
        return sa.func.convert(column.op("USING")(sa.literal_column("utf8mb4")))
    text = sa.cast(column, sa.Unicode(2000))
    return sa.func.rtrim(text) if padded else text


def _is_exactly(
    text: sa.ColumnElement[Any], cohort: str, kind: str
) -> sa.ColumnElement[bool] | None:
    """A comparison byte for byte, on the databases where one is known."""
    if kind == "mysql":
        return sa.func.hex(text) == cohort.encode().hex().upper()
    collation = {"postgresql": "C", "sqlite": "binary"}.get(kind)
    return text.collate(collation) == cohort if collation else None


def _require_unaltered(stored: Counter[tuple[Any, ...]], rows: pl.DataFrame, name: str) -> None:
    """Databases cut text short and turn 007 into 7 with no error, so see what was stored."""
    if stored == Counter(rows.iter_rows()):
        return
    for place, column in enumerate(_COLUMNS):
        if lost := sorted(set(rows[column]) - {row[place] for row in stored}):
            raise InputError(
                f"The column {column} of the table {name} would alter what is written to it, so "
                "nothing was written. Make it Unicode text that is long enough.",
                capped([f'"{text}" would not be kept as it is.' for text in lost]),
            )
    raise InputError(
        f"The table {name} would not hold just this run's rows for the cohort, so nothing was "
        "written. Check its triggers and row policies, and that nobody else is publishing to it."
    )
