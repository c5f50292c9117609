"""The rules file as rows to edit, with any columns of the user's own."""

from pathlib import Path

import polars as pl

from fogpat._base.text import read_bytes
from fogpat._goals.rules import COLUMNS
from fogpat._inputs.ids import ESCAPED
from fogpat._inputs.table import Table
from fogpat._outputs.export import as_csv

RuleRows = list[dict[str, str]]


def rule_rows(table: Table | None) -> RuleRows:
    if table is None:
        return []
    return table.cells.select(pl.all().str.replace(ESCAPED, "${1}")).to_dicts()


def as_file(rows: RuleRows, before: Table | None) -> bytes:
    columns = before.cells.columns if before else COLUMNS
    cells = {column: [row.get(column, "") for row in rows] for column in columns}
    return as_csv(pl.DataFrame(cells, dict.fromkeys(columns, pl.String)))


def can_be_rewritten(path: Path, table: Table) -> bool:
    """Whether writing it as plain CSV would lose nothing, as it would of a workbook."""
    return read_bytes(path).splitlines() == as_file(rule_rows(table), table).splitlines()
