"""Read a workbook, cell by cell as a spreadsheet shows it.

Calamine reads the values. It makes an error cell blank, knows nothing of formulas, number formats
or hidden rows, and loses a whole row to one absurd date. So a module for each format finds those
``Marks``, and calamine is never asked to make a date from a number.
"""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice, repeat
from typing import Literal
from xml.parsers.expat import ExpatError

import polars as pl
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from fogpat._base.errors import InputError, nearest
from fogpat._base.text import fold
from fogpat._base.words import counted, listed
from fogpat._inputs.files.grid import tabulate
from fogpat._inputs.files.header import Row, find_header
from fogpat._inputs.files.reading import Reading
from fogpat._inputs.files.workbooks import ods, xls, xlsx
from fogpat._inputs.files.workbooks.codes import with_codes
from fogpat._inputs.files.workbooks.marks import Marks
from fogpat._inputs.table import BadCell, Table

Format = Literal["xlsx", "xls", "ods"]

_READ_MARKS: dict[Format, Callable[[bytes, str], Marks]] = {
    "xlsx": xlsx.read_marks,
    "xls": xls.read_marks,
    "ods": ods.read_marks,
}
_DAMAGE = (
    CalamineError,
    ExpatError,
    zipfile.BadZipFile,
    zlib.error,
    ArithmeticError,
    LookupError,
    OSError,
    SyntaxError,
    ValueError,
    EOFError,
    RuntimeError,
)


@dataclass
class _Sheet:
    title: str
    hidden: bool
    marks: Marks
    values: CalamineSheet | None
    """None if it is too sparse to load, or its marks hold every value."""

    def rows(self) -> Iterator[Row]:
        marks = self.marks
        last_row, last_column = (self.values and self.values.end) or (-1, -1)
        width = max(last_column, marks.last_column) + 1
        stored = chain(self.values.iter_rows() if self.values else (), repeat([]))
        for number, values in enumerate(islice(stored, max([last_row + 1, *marks.texts])), 1):
            cells, texts = [""] * width, marks.texts.get(number, {})
            # Calamine leaves out any empty columns on the left.
            for column, value in enumerate(values, last_column + 1 - len(values)):
                if column not in texts:
                    cells[column] = marks.text_of(value, column)
            for column, text in texts.items():
                cells[column] = text
            while cells and not cells[-1]:
                cells.pop()
            yield number, cells


def read_workbook(data: bytes, form: Format, reading: Reading) -> Table:
    name = reading.name
    sheets = _open(data, form, reading)
    sheet = _choose(sheets, reading)
    table = tabulate(sheet.rows(), reading, delimited=False)
    notes = []
    if sheet.hidden or len(sheets) > 1:
        notes.append(f'{name}: read the {"hidden " * sheet.hidden}sheet "{sheet.title}".')
    if unread := [f'"{other.title}"' for other in sheets if other.hidden and other is not sheet]:
        notes.append(
            f"{name}: did not read {counted(len(unread), 'hidden sheet')} ({listed(unread)})."
        )
    if hidden := sum(number in sheet.marks.hidden_rows for number in table.rows):
        notes.append(
            f"{name}: read {counted(hidden, 'hidden row')} along with the rest. "
            "To leave people out, set only or skip under [roster]."
        )
    fractional = frozenset(c for c, place in table.places.items() if place in sheet.marks.fractions)
    table = replace(table, notes=(*notes, *table.notes), fractional=fractional)
    return with_codes(_with_bad_cells(table, sheet.marks), sheet.marks, reading)


def _open(data: bytes, form: Format, reading: Reading) -> list[_Sheet]:
    """The sheet that was named, or else all of them."""
    try:
        if form == "xlsx":
            data = xlsx.for_calamine(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        pages = [page for page in book.sheets_metadata if page.typ == SheetTypeEnum.WorkSheet]
        if title := reading.sheet:
            titles = [page.name for page in pages]
            pages = [page for page in pages if fold(page.name) == fold(title)][:1]
            if not pages:
                raise InputError(f'{reading.name} has no sheet "{title}". {nearest(title, titles)}')
        sheets = []
        for page in pages:
            marks = _READ_MARKS[form](data, page.name)
            values = (
                None if marks.too_sparse or form == "xls" else book.get_sheet_by_name(page.name)
            )
            sheets.append(
                _Sheet(page.name, page.visible != SheetVisibleEnum.Visible, marks, values)
            )
    except BaseException as error:
        # A panic in calamine is no Exception, and its class cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        sheets = []
    if not sheets:
        raise InputError(
            f"{reading.name} is damaged, cut short or not a workbook, or has a password. "
            "Save it again as .xlsx, without a password."
        )
    return sheets


def _choose(sheets: list[_Sheet], reading: Reading) -> _Sheet:
    """The sheet with the most of the wanted columns. A hidden one must be better to be chosen."""
    found = {
        sheet.title: find_header(list(islice(sheet.rows(), reading.top)), reading)[1]
        for sheet in sheets
    }

    def merit(sheet: _Sheet) -> tuple[int, bool]:
        if not reading.wanted and sheet.hidden:  # a list of choices can be wider than the roster
            return min(found[sheet.title], 1), False
        return found[sheet.title], not sheet.hidden

    best = [sheet for sheet in sheets if merit(sheet) == max(map(merit, sheets))]
    complete = found[best[0].title] >= len(reading.wanted or "-")
    if not complete and (sparse := next((s for s in sheets if s.marks.too_sparse), None)):
        raise InputError(
            f'The sheet "{sparse.title}" of {reading.name} has stray cells far from its table, as '
            f"far as row {sparse.marks.last_row:,} and column {sparse.marks.last_column + 1:,}. "
            "Delete them, or copy the table to a new workbook."
        )
    if len(best) > 1 and complete:
        titles = listed([f'"{sheet.title}"' for sheet in best])
        raise InputError(
            f"The sheets {titles} of {reading.name} could each be the one to read. "
            'Name it with sheet = "..." (for init, --sheet), or save it as a file of its own.'
        )
    return best[0]


def _with_bad_cells(table: Table, marks: Marks) -> Table:
    """List the table's cells that have no value, and make them blank."""
    if not marks.faults:
        return table
    rows, bad_cells, blanked = table.rows.to_list(), [], []
    for column, place in table.places.items():
        faults = [marks.faults.get((row, place)) for row in rows]
        bad_cells += [BadCell(row, column, f) for row, f in zip(rows, faults, strict=True) if f]
        blanked.append(
            table.cells[column].set(pl.Series(faults, dtype=pl.String).is_not_null(), "")
        )
    return replace(table, cells=pl.DataFrame(blanked), bad_cells=tuple(bad_cells))
