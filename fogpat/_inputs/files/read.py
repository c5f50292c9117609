"""Read any file of rows, going by what it holds and not by its name."""

import hashlib
import io
import zipfile
import zlib
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from fogpat._base.duck import is_duckdb
from fogpat._base.errors import InputError
from fogpat._base.text import read_bytes
from fogpat._config import limits
from fogpat._config.settings import RosterSettings
from fogpat._inputs.files.delimited import read_delimited, require_few_lines
from fogpat._inputs.files.reading import Reading
from fogpat._inputs.frames import read_frame
from fogpat._inputs.table import Table, locate

_PARQUET, _ZIP, _OLD_OFFICE = b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LARGEST_UNZIPPED = 250_000_000


def read_file(
    path: Path,
    wanted: Sequence[str] | None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    every_column: bool = False,
    ids: Collection[str] = (),
) -> Table:
    """The wanted columns as text. None wants them all."""
    table = _read_path(
        path, Reading(path.name, wanted, every_column, sheet=sheet, encoding=encoding, ids=ids)
    )
    table.require_values(wanted or ())
    return table


def read_roster_file(
    path: Path,
    wanted: Sequence[str] | None,
    roster: RosterSettings,
    *,
    every_column: bool = False,
    ids: Collection[str] = (),
    compared: Collection[str] = (),
) -> Table:
    """Cells with no value are listed and not refused, since their rows may yet be left out."""
    reading = Reading(
        path.name,
        wanted,
        every_column=every_column,
        sheet=roster.sheet,
        encoding=roster.encoding,
        separator=roster.separator,
        header_row=roster.header_row,
        most_rows=limits.PEOPLE,
        ids=ids,
        passthrough=roster.exported,
        compared=compared,
    )
    return _read_path(path, reading)


def _read_path(path: Path, reading: Reading) -> Table:
    if path.is_file():  # a pipe can be read only once
        opening = read_bytes(path, most=2000)
        if opening.startswith(b"SQLite format") or is_duckdb(opening):
            raise InputError(
                f"{reading.name} is a database. Beside its name, give its table or a query."
            )
        if not opening.startswith((_PARQUET, _ZIP, _OLD_OFFICE)):
            require_few_lines(path, opening, reading)
    data = read_bytes(path)
    return replace(_read(data, reading), sha256=hashlib.sha256(data).hexdigest())


def _read(data: bytes, reading: Reading, *, unzipped: bool = False) -> Table:
    if data.startswith(_PARQUET):
        return _read_parquet(data, reading)
    if not data.startswith((_ZIP, _OLD_OFFICE)):
        return read_delimited(data, reading)
    from fogpat._inputs.files.workbooks import read_workbook  # noqa: PLC0415 - slow to import

    if data.startswith(_OLD_OFFICE):
        return read_workbook(data, "xls", reading)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = [part.lower() for part in archive.namelist()]
            if "content.xml" in parts:
                return read_workbook(data, "ods", reading)
            if unzipped or "[content_types].xml" in parts:
                return read_workbook(data, "xlsx", reading)
            inner = _only_file(archive, reading.name)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError):
        raise InputError(
            f"{reading.name} is damaged or cut short, or has a password. Save or download it again."
        ) from None
    return _read(inner, reading, unzipped=True)


def _only_file(archive: zipfile.ZipFile, name: str) -> bytes:
    """Survey tools zip their downloads."""
    files = [f for f in archive.infolist() if not f.is_dir() and "__MACOSX" not in f.filename]
    if len(files) != 1 or files[0].file_size > _LARGEST_UNZIPPED:
        raise InputError(
            f"{name} is an archive of several files, or of a very large one. "
            "Unzip it, and name the file to read."
        )
    return archive.read(files[0])


def _read_parquet(data: bytes, reading: Reading) -> Table:
    wanted, name = reading.wanted, reading.name
    try:
        scan = pl.scan_parquet(io.BytesIO(data))
        schema = scan.collect_schema()
        reading.require_few_rows(scan.select(pl.len()).collect().item())
        header = list(schema)
        located = locate(header, wanted, name, every_column=reading.every_column)
        places = {
            column: place
            for column, place in located.items()
            if column in (wanted or ()) or not schema[header[place]].is_nested()
        }
        frame = scan.select(pl.nth(sorted(set(places.values())) or [0])).collect()
    except (pl.exceptions.PolarsError, OSError):
        raise InputError(
            f"{name} is a damaged or cut-short Parquet file. Export it again."
        ) from None
    return replace(read_frame(frame, list(places), name), header=tuple(header), places=places)
