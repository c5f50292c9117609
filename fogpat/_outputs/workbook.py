"""Lay rows out as an Excel workbook."""

import io
import re
from typing import Any

import polars as pl

from fogpat._audit.record import Record
from fogpat._base.errors import InputError
from fogpat._outputs.verdict import verdict

_MAX_SHEETS = 100
_MAX_ROWS = 1_048_575
_MAX_CELL = 32_767


def write_workbook(record: Record | None, rows: pl.DataFrame, data: io.BytesIO) -> None:
    import xlsxwriter  # noqa: PLC0415 - most exports do without it

    if len(rows) > _MAX_ROWS or any((column.str.len_chars() > _MAX_CELL).any() for column in rows):
        raise InputError(
            "The assignment has more rows, or a longer cell, than Excel holds. Use CSV or Parquet."
        )
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        if record is None:
            _write_sheet(book.add_worksheet("Changes"), rows.fill_null(""), bold, text)
            return
        said, sizes = verdict(record), record.query("team_sizes")
        page = book.add_worksheet("Summary")
        page.set_column(0, 0, 24)
        page.set_column(1, 1, 90)
        lines: list[tuple[str | int, ...]] = [
            (said.headline,),
            (said.sizes,),
            *((line,) for line in said.findings),
            (),
        ]
        lines += [("Attribute", "Every team has", "Spread")]
        lines += [*((s.attribute, s.counts, s.judgement) for s in said.spreads), ()]
        headings = {0, len(said.findings) + 3, len(lines)}
        lines += [
            ("Team name", "People"),
            *sizes.select("team", pl.col("size").cast(pl.String)).iter_rows(),
        ]
        for number, line in enumerate(lines):
            for column, value in enumerate(line):
                page.write_string(number, column, value, bold if number in headings else text)

        order = {team: position for position, team in enumerate(sizes["team"])}
        by_team = rows.sort(pl.col("team").replace_strict(order), maintain_order=True)
        _write_sheet(book.add_worksheet("Assignment"), by_team, bold, text)
        taken = {"summary", "assignment", "history"}
        for (team,), members in (
            by_team.group_by("team", maintain_order=True) if len(sizes) <= _MAX_SHEETS else ()
        ):
            _write_sheet(
                book.add_worksheet(_sheet_name(team, taken)), members.drop("team"), bold, text
            )


def _write_sheet(page: Any, rows: pl.DataFrame, bold: Any, text: Any) -> None:
    for column, cells in enumerate(rows):
        page.write_string(0, column, cells.name, bold)
        widest = max([len(cells.name), *cells.head(1000).str.len_chars()])
        page.set_column(column, column, min(widest + 4, 50), text)
        for number, value in enumerate(cells.to_list(), 1):
            page.write_string(number, column, value, text)
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(rows), rows.width - 1)
    page.ignore_errors({"number_stored_as_text": f"A1:XFD{len(rows) + 1}"})


def _sheet_name(team: str, taken: set[str]) -> str:
    """Excel limits a sheet's name in length and letters, and ignores case."""
    base = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", team)
    name, copy = base[:31], 1
    while name.lower() in taken:
        copy += 1
        name = f"{base[:25]} ({copy})"
    taken.add(name.lower())
    return name
