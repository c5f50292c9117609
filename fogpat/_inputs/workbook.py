"""Read an Excel workbook, cell by cell as Excel shows it."""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import openpyxl
import polars as pl

from fogpat._errors import InputError, capped, nearest
from fogpat._inputs.grid import TOP, Row, find_header, tabulate
from fogpat._inputs.table import Table, cell_text
from fogpat._text import fold
from fogpat._words import listed

_DAMAGE = (zipfile.BadZipFile, zlib.error, KeyError, OSError, SyntaxError, ValueError, EOFError)
# Marks that no real cell can hold: a cell with no usable value, and a true fraction.
_FAULT, _FRACTION = "\0", "\1"


def read_workbook(
    data: bytes, wanted: Sequence[str] | None, name: str, sheet: str | None, every_column: bool
) -> Table:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and the like
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
            title = _choose(book, wanted, name, sheet)
            table = tabulate(
                _rows(book[title], formulas[title]),
                wanted,
                name,
                delimited=False,
                every_column=every_column,
            )
    except _DAMAGE:
        raise InputError(
            f"{name} is damaged, cut short or not an .xlsx workbook. Save it again as .xlsx."
        ) from None
    faults = [
        f'{table.place(index)}, column "{column.name}": {column[index][1:]}'
        for column in table.cells
        if column.name in (wanted or ())
        for index in column.str.starts_with(_FAULT).arg_true()
    ]
    if faults:
        raise InputError(f"{name} has cells with no value.", capped(faults))
    fractional = frozenset(c.name for c in table.cells if c.str.starts_with(_FRACTION).any())
    cells = table.cells.with_columns(
        pl.col(pl.String).str.strip_prefix(_FRACTION).str.replace(f"(?s)^{_FAULT}.*", "")
    )
    table = replace(table, cells=cells, fractional=fractional)
    if len(book.worksheets) > 1 and not sheet:
        table = replace(table, notes=(f'{name}: read the sheet "{title}".', *table.notes))
    return table


def _choose(book: Any, wanted: Sequence[str] | None, name: str, sheet: str | None) -> str:
    titles: list[str] = [page.title for page in book.worksheets]
    if sheet:
        if match := next((title for title in titles if fold(title) == fold(sheet)), None):
            return match
        raise InputError(f'{name} has no sheet "{sheet}". {nearest(sheet, titles)}')
    found = {
        title: find_header(list(islice(_rows(book[title], None), TOP)), wanted)[1]
        for title in titles
    }
    best = [title for title in titles if found[title] == max(found.values())]
    if len(best) > 1 and found[best[0]] >= len(wanted or "-"):
        sheets = listed([f'"{title}"' for title in best])
        raise InputError(
            f"The sheets {sheets} of {name} could each be the one to read. "
            'Name it with sheet = "...", or save it as a file of its own.'
        )
    return best[0]


def _rows(page: Any, formulas: Any) -> Iterator[Row]:
    """``formulas`` is the same sheet, read only if a formula may lack its result."""
    page.reset_dimensions()  # some programs record too small a size, which would drop rows
    if formulas:
        formulas.reset_dimensions()
    written = enumerate(formulas.iter_rows(min_row=1) if formulas else (), 1)
    for number, cells in enumerate(page.iter_rows(min_row=1), 1):
        texts = [_shown(cell) for cell in cells]
        unset = [
            i
            for i, c in enumerate(cells)
            if hasattr(c, "row") and c.value is None and c.data_type == "n"
        ]
        if unset and formulas:
            sources = next(row for at, row in written if at == number)
            for index in unset:
                if sources[index].data_type == "f":
                    texts[index] = _FAULT + "a formula with no result. Open and save it in Excel."
        yield number, texts


def _shown(cell: Any) -> str:
    if cell.data_type == "e":
        return f"{_FAULT}the error {cell.value}. Correct the cell, or clear it."
    text = cell_text(cell.value)
    if cell.data_type == "n" and text.isdigit() and re.fullmatch("00+", cell.number_format or ""):
        return text.zfill(len(cell.number_format))
    return _FRACTION + text if isinstance(cell.value, float) and "." in text else text
