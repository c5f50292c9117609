"""Write an assignment as CSV, Parquet or an Excel workbook."""

import io
import re
from pathlib import Path
from typing import Any

import polars as pl

from fogpat._audit.record import Record, snapshot_columns
from fogpat._base.errors import InputError
from fogpat._base.files import require_writable, whole_file
from fogpat._outputs.diff import moves_between
from fogpat._outputs.verdict import verdict

_FORMULA = r"^'*[=+\-@\t\r]"
"""A spreadsheet may run text that begins like this, unless it is a plain number."""
_NUMBER = r"^-[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?$"

_SEPARATORS = {".csv": ",", ".txt": ",", ".tsv": "\t"}
_MAX_SHEETS = 100
_MAX_ROWS = 1_048_575
_MAX_CELL = 32_767


def require_exportable(path: Path, *inputs: Path | None) -> None:
    if path.suffix.lower() not in (*_SEPARATORS, ".parquet", ".xlsx"):
        raise InputError(
            f"Cannot tell what to write to {path.name}. End it in .csv, .tsv, .parquet or .xlsx."
        )
    require_writable(path, *inputs)


def assignment_rows(record: Record) -> pl.DataFrame:
    """``id``, ``team`` and the columns that the config passes through, in the roster's order."""
    rows = record.select(
        "select person_id as id, team, cells from assignments "
        "left join roster_rows using (person_id) order by source_row, assignments.rowid"
    )
    passed = record.config.roster.passthrough
    if not passed:
        return rows.drop("cells")
    cells = snapshot_columns(rows["cells"], passed)
    cells = cells.rename(
        lambda name: f"{name} (roster)" if name.lower() in ("id", "team") else name
    )
    return rows.drop("cells").hstack(cells)


def changed_rows(earlier: Record, record: Record) -> pl.DataFrame:
    """Those who moved, left or joined, with ``change`` and ``from_team``. Leavers have no team."""
    moves = moves_between(earlier, record).select(
        "id", pl.col("to_team").alias("team"), "change", "from_team"
    )
    now, before = assignment_rows(record), assignment_rows(earlier)
    leavers = before.join(now, on="id", how="anti")
    cells = pl.concat([now, leavers], how="diagonal").select(now.columns).drop("team")
    cells = cells.rename(
        lambda name: f"{name} (roster)" if name.lower() in ("change", "from_team") else name
    )
    return moves.join(cells, on="id", how="left", maintain_order="left")


def export(record: Record, path: Path) -> None:
    write_rows(assignment_rows(record), path, record)


def write_rows(rows: pl.DataFrame, path: Path, whole: Record | None = None) -> None:
    """If they are a ``whole`` run, a workbook also gets its summary and a sheet for each team."""
    suffix, data = path.suffix.lower(), io.BytesIO()
    if suffix == ".parquet":
        rows.write_parquet(data)
    elif suffix == ".xlsx":
        _write_workbook(whole, rows, data)
    else:
        data.write(as_csv(rows, _SEPARATORS[suffix]))
    with whole_file(path) as draft:
        draft.write_bytes(data.getbuffer())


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


def _write_workbook(record: Record | None, rows: pl.DataFrame, data: io.BytesIO) -> None:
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
