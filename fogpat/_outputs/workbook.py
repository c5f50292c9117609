"""Lay rows out as an Excel workbook."""

import io
import re
from typing import Any

import polars as pl

from fogpat._audit.record import Record
from fogpat._base.errors import InputError
from fogpat._outputs.shared import ranges_by_team
from fogpat._outputs.verdict import Verdict, verdict

_MAX_SHEETS = 100
_MAX_ROWS = 1_048_575
_MAX_CELL = 32_767
_MAX_NAME = 31
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\'\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_TWO_UNITS = "[\U00010000-\U0010ffff]"
"""Excel measures text in UTF-16 units, and these characters, such as emoji, take two."""


def write_workbook(record: Record | None, rows: pl.DataFrame, data: io.BytesIO) -> None:
    import xlsxwriter  # noqa: PLC0415 - most exports do without it

    _require_room(rows)
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        if record is None:
            _write_sheet(book.add_worksheet("Changes"), rows.fill_null(""), bold, text)
            return
        # Dated by the run and not by the clock, so that one run always gives the same bytes.
        book.set_properties({"created": record.run["started_at"]})
        sizes = record.query("team_sizes")
        _write_summary(
            book.add_worksheet("Summary"), verdict(record), _team_rows(record, sizes), bold, text
        )
        order = {team: position for position, team in enumerate(sizes["team"])}
        by_team = rows.sort(pl.col("team").replace_strict(order), maintain_order=True)
        _write_sheet(book.add_worksheet("Assignment"), by_team, bold, text)
        taken = {"SUMMARY", "ASSIGNMENT", "HISTORY"}
        for (team,), members in (
            by_team.group_by("team", maintain_order=True) if len(sizes) <= _MAX_SHEETS else ()
        ):
            _write_sheet(
                book.add_worksheet(_sheet_name(team, taken)), members.drop("team"), bold, text
            )


def _team_rows(record: Record, sizes: pl.DataFrame) -> list[tuple[str, ...]]:
    """A header, and then each team's size and its range of every alike number."""
    numbers = record.config.alike_numbers
    ranges = [ranges_by_team(record, name) for name in numbers]
    rows: list[tuple[str, ...]] = [("Team name", "People", *numbers)]
    for team, size in sizes["team", "size"].rows():
        rows.append((team, str(size), *(one.get(team, "") for one in ranges)))
    return rows


def _write_summary(
    page: Any, said: Verdict, teams: list[tuple[str, ...]], bold: Any, text: Any
) -> None:
    """Each block opens with a bold row."""
    card = said.card
    blocks: list[list[tuple[str, ...]]] = [
        [(card.headline,), *((f"Warning: {warning}",) for warning in card.warnings)],
        [
            ("Priority", "Result", "Proof"),
            *((one.title, one.words, one.proof) for one in card.lines),
        ],
        [
            ("Attribute", "Every team has", "Spread"),
            *((s.attribute, s.counts, s.judgement) for s in said.spreads),
        ],
        [("Details",), *((detail,) for detail in said.details)],
        teams,
    ]
    page.set_column(0, 0, 28)
    page.set_column(1, 1, 90)
    number = 0
    for block in blocks:
        for place, row in enumerate(block):
            for column, value in enumerate(row):
                page.write_string(number + place, column, value, text if place else bold)
        number += len(block) + 1


def _require_room(rows: pl.DataFrame) -> None:
    if len(rows) > _MAX_ROWS:
        raise InputError("The assignment has more rows than Excel holds. Use CSV or Parquet.")
    for cells in rows:
        if (cells.str.len_chars() + cells.str.count_matches(_TWO_UNITS) > _MAX_CELL).any():
            raise InputError(
                f'The column "{cells.name}" has a longer cell than Excel holds. '
                "Shorten it, or use CSV or Parquet."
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
    base = _NOT_IN_A_NAME.sub("_", team)
    name, copy = _cut(base, _MAX_NAME), 1
    while _caseless(name) in taken:
        copy += 1
        name = f"{_cut(base, _MAX_NAME - len(' (100)'))} ({copy})"
    taken.add(_caseless(name))
    return name


def _cut(text: str, units: int) -> str:
    """Half an emoji is dropped."""
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", errors="ignore")


def _caseless(name: str) -> str:
    """Some letters are alike only in lower case, and others only in upper case."""
    return name.lower().upper()
