"""Give ids, and codes that are passed through, as the sheet shows them."""

from dataclasses import replace

import polars as pl

from fogpat._base.words import listed
from fogpat._inputs import titles
from fogpat._inputs.files.reading import Reading
from fogpat._inputs.files.workbooks.marks import Marks
from fogpat._inputs.table import Table


def with_codes(table: Table, marks: Marks, reading: Reading) -> Table:
    passed = reading.passthrough if reading.wanted is not None else _titled_as_ids(table)
    columns, notes = [], []
    numbers: dict[str, str] = {}
    for column, place in table.places.items():
        is_id = column in reading.ids
        if place not in marks.shows or not (is_id or column in passed):
            continue
        rows, stored = table.rows.to_list(), table.cells[column].to_list()
        looks = [marks.look((row, place), text) for row, text in zip(rows, stored, strict=True)]
        if not is_id and not any(look.is_code for look in looks):
            continue
        shown = [look.text or text for look, text in zip(looks, stored, strict=True)]
        if column not in reading.compared:
            columns.append(pl.Series(column, shown, pl.String))
            numbers |= {new: old for new, old in zip(shown, stored, strict=True) if new != old}
        elif shown != stored:
            notes.append(
                f'{table.name}: read "{column}" without its number format, since the teams depend '
                "on it. To export it as shown, pass a copy of the column through."
            )
        unsure = [str(row) for row, look in zip(rows, looks, strict=True) if look.text is None]
        if unsure:
            notes.append(
                f'{table.name}: read "{column}" without its number format in row {listed(unsure)}, '
                "since what the sheet shows there is not certain. If it matters, type it as text."
            )
    cells = table.cells.with_columns(columns)
    return replace(table, cells=cells, numbers=numbers, notes=(*table.notes, *notes))


def _titled_as_ids(table: Table) -> list[str]:
    """For ``init``, which has yet to choose the id."""
    return [column for column in table.places if titles.says(titles.ID, table, column)]
