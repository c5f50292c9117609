"""Write rows to a file, in the format that its name asks for."""

import io
from pathlib import Path

import polars as pl

from fogpat._audit.record import Record
from fogpat._base.errors import InputError
from fogpat._base.files import require_writable, whole_file
from fogpat._outputs.rows import exported_rows
from fogpat._outputs.workbook import write_workbook

_FORMULA = r"^'*[=+\-@\t\r]"
"""A spreadsheet may run text that begins like this, unless it is a plain number."""
_NUMBER = r"^-[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?$"

_SEPARATORS = {".csv": ",", ".txt": ",", ".tsv": "\t"}


def require_exportable(path: Path, *inputs: Path | None) -> None:
    if path.suffix.lower() not in (*_SEPARATORS, ".parquet", ".xlsx"):
        raise InputError(
            f"Cannot tell what to write to {path.name}. End it in .csv, .tsv, .parquet or .xlsx."
        )
    require_writable(path, *inputs)


def export(record: Record, path: Path) -> None:
    write_rows(exported_rows(record), path, record)


def write_rows(rows: pl.DataFrame, path: Path, whole: Record | None = None) -> None:
    data = as_file(rows, path.suffix.lower(), whole)
    with whole_file(path) as draft:
        draft.write_bytes(data)


def as_file(rows: pl.DataFrame, suffix: str, whole: Record | None = None) -> bytes:
    """If they are a ``whole`` run, a workbook also gets its summary and a sheet for each team."""
    if suffix in _SEPARATORS:
        return as_csv(rows, _SEPARATORS[suffix])
    data = io.BytesIO()
    if suffix == ".parquet":
        rows.write_parquet(data)
    else:
        write_workbook(whole, rows, data)
    return data.getvalue()


def as_csv(rows: pl.DataFrame, separator: str = ",") -> bytes:
    header = as_plain_text(pl.Series(rows.columns))
    cells = {
        name: as_plain_text(column).replace("", None)
        for name, column in zip(header, rows, strict=True)
    }
    return pl.DataFrame(cells).write_csv(separator=separator).encode()


def as_plain_text(cells: pl.Series) -> pl.Series:
    """Put an apostrophe before whatever a spreadsheet would take for a formula."""
    risky = cells.str.contains(_FORMULA) & ~cells.str.contains(_NUMBER)
    return pl.select(pl.when(risky).then("'" + cells).otherwise(cells)).to_series()
