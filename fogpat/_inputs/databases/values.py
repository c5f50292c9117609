"""Turn a database's typed values into text that a person would recognise."""

import datetime as dt
import json
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import polars as pl
import sqlalchemy as sa

from fogpat._inputs.databases.connections import family
from fogpat._inputs.table import cell_text, text_column

_POSTGRES_TYPES = sa.text("select oid, typname, typcategory from pg_type where oid = any(:oids)")
_POSTGRES_PLAIN = {
    "bool",
    "bytea",
    "float4",
    "float8",
    "numeric",
    "json",
    "jsonb",
    "inet",
    "time",
    "timetz",
}
_MYSQL_PRINTED = {1, 2, 3, 8, 9, 11}  # the integers, which may be ZEROFILL, and TIME
_MYSQL_DECIMAL, _MYSQL_BIT, _MYSQL_SET_FLAG = 246, 16, 2048
_DUCKDB_PLAIN = {"varchar", "boolean", "integer", "bigint", "float", "double", "decimal", "blob"}
BYTES = (bytes, bytearray, memoryview)


@dataclass(frozen=True)
class Fetch:
    """How to ask for a column so that the driver does not garble it."""

    sql: str = "{}"
    nested: bool = False
    """It holds lists or records."""
    moments: bool = False
    """It arrives as ISO dates and times, some of which Python may not hold, such as infinity."""
    commas: bool = False
    """It is a MySQL SET, whose members are joined by commas."""


def server_fetches(connection: sa.Connection, cursor: Any) -> list[Fetch]:
    """One for each column of the driver's cursor."""
    kind, columns = family(connection.dialect), cursor.description
    if kind == "postgresql":
        oids = [column[1] for column in columns]
        types = connection.execute(_POSTGRES_TYPES, {"oids": oids})
        by_oid = {oid: _postgres_fetch(name, category) for oid, name, category in types}
        return [by_oid.get(oid, Fetch()) for oid in oids]
    if kind == "mysql":
        fields = getattr(getattr(cursor, "_result", None), "fields", ())  # only PyMySQL has them
        flags = [field.flags for field in fields] or [0] * len(columns)
        return [_mysql_fetch(c[1], c[5], flag) for c, flag in zip(columns, flags, strict=True)]
    return [Fetch()] * len(columns)


def _postgres_fetch(name: str, category: str) -> Fetch:
    if category == "A":
        return Fetch("array_to_string({}, ';')", nested=True)
    if name in ("date", "timestamp", "timestamptz"):
        return Fetch("to_json({})", moments=True)  # ISO, whatever the DateStyle
    if name in _POSTGRES_PLAIN or category == "S":
        return Fetch()
    # The driver would, for one, count an interval's month as 30 days.
    return Fetch(
        "CAST({} AS text)", nested=category == "C" or name in ("record", "_record", "hstore")
    )


def _mysql_fetch(code: int, scale: int | None, flags: int) -> Fetch:
    if code in _MYSQL_PRINTED or (code == _MYSQL_DECIMAL and not scale):
        return Fetch("concat({})")
    if code == _MYSQL_BIT:
        return Fetch("CAST({} AS unsigned)")
    return Fetch(commas=bool(flags & _MYSQL_SET_FLAG))


def duckdb_fetch(type_id: str) -> Fetch:
    if type_id in ("list", "array"):
        return Fetch("array_to_string(CAST({} AS varchar[]), ';')", nested=True)
    if type_id in _DUCKDB_PLAIN:
        return Fetch()
    return Fetch(
        "CAST({} AS varchar)",
        nested=type_id in ("struct", "map", "tuple"),
        moments=type_id.startswith("timestamp"),
    )


def as_text(name: str, values: Sequence[object], fetch: Fetch) -> pl.Series:
    """Bytes are judged together, so a column that holds any must be passed whole."""
    if fetch.moments:
        return text_column(name, map(_moment, values))
    if set(map(type, values)) <= {str, type(None)}:
        return pl.Series(name, values, pl.String).fill_null("")
    spelt = _spell_bytes({bytes(value) for value in values if isinstance(value, BYTES)})
    texts = [spelt[bytes(value)] if isinstance(value, BYTES) else _text(value) for value in values]
    return pl.Series(name, texts, pl.String)


def holds_json(cells: pl.Series) -> bool:
    """Whether the text is JSON with lists or records. Few drivers say so themselves."""
    bracketed = cells.filter(cells.str.contains(r"^\s*[\[{]"))
    if bracketed.str.contains(r"^\[[-0-9.]+, *[-0-9.]+\]$").all():  # none, or bands like [18, 25]
        return False
    try:
        for text in cells.filter(cells != "").unique():
            json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def _text(value: object) -> str:
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    return "" if isinstance(value, Decimal) and value.is_nan() else cell_text(value)


def _moment(value: object) -> object:
    try:
        return dt.datetime.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        return value


def _spell_bytes(values: set[bytes]) -> dict[bytes, str]:
    """As flags or text if all of them are that, and otherwise all in hexadecimal."""
    if values <= {b"\0", b"\1"}:
        return {value: str(value[0]) for value in values}
    padding = b"\0" if len(set(map(len, values))) == 1 else b""  # as BINARY(n) adds
    try:
        texts = {value: value.rstrip(padding).decode() for value in values}
    except UnicodeDecodeError:
        texts = {}
    if any(texts.values()) and all(_is_legible(text) for text in texts.values()):
        return texts
    return {value: value.hex() for value in values}


def _is_legible(text: str) -> bool:
    return all(letter.isprintable() or letter in "\t\r\n\u00a0" for letter in text)
