"""Read any file of rows, going by what it holds and not by its name."""

import hashlib
import io
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from fogpat._duckdb import is_duckdb
from fogpat._errors import InputError
from fogpat._inputs.delimited import read_delimited
from fogpat._inputs.table import Table, from_frame, locate
from fogpat._text import read_bytes


def read_file(
    path: Path,
    wanted: Sequence[str] | None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    every_column: bool = False,
) -> Table:
    """The wanted columns as text. None wants them all."""
    data = read_bytes(path)
    table = _read(data, wanted, path.name, sheet, encoding, separator, every_column)
    return replace(table, sha256=hashlib.sha256(data).hexdigest())


def _read(
    data: bytes,
    wanted: Sequence[str] | None,
    name: str,
    sheet: str | None,
    encoding: str | None,
    separator: str | None,
    every_column: bool,
) -> Table:
    if data.startswith(b"PAR1"):
        return _read_parquet(data, wanted, name, every_column)
    if data.startswith(b"PK\x03\x04"):
        from fogpat._inputs.workbook import read_workbook  # noqa: PLC0415 - slow to import

        return read_workbook(data, wanted, name, sheet, every_column)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{name} is an old .xls workbook, or has a password. Save it as .xlsx without one."
        )
    if data.startswith(b"SQLite format") or is_duckdb(data):
        raise InputError(f"{name} is a database. Under [roster], give its table or a query.")
    return read_delimited(data, wanted, name, encoding, separator, every_column)


def _read_parquet(
    data: bytes, wanted: Sequence[str] | None, name: str, every_column: bool
) -> Table:
    try:
        schema = pl.read_parquet_schema(io.BytesIO(data))
        header = list(schema)
        places = {
            column: place
            for column, place in locate(header, wanted, name, every_column=every_column).items()
            if column in (wanted or ()) or not schema[header[place]].is_nested()
        }
        frame = pl.read_parquet(
            io.BytesIO(data), columns=[header[i] for i in sorted(set(places.values()))]
        )
    except (pl.exceptions.PolarsError, OSError):
        raise InputError(
            f"{name} is a damaged or cut-short Parquet file. Export it again."
        ) from None
    return from_frame(frame, list(places), name)
