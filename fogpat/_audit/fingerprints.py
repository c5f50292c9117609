"""A fingerprint of each of a run's tables. It shows an edit; it does not stop a forger."""

from collections.abc import Sequence

import polars as pl

from fogpat._audit.record import RUN_TABLES, Record, RecordWriter
from fogpat._base import duck

_UNPRINTED = ("run_digests", "priority_scores")  # a migration works the scores out again
_OF_NO_ROWS = "0:0"


def enter_fingerprints(writer: RecordWriter) -> None:
    rows, filled = [], writer.so_far.with_rows(RUN_TABLES)
    for table in RUN_TABLES:
        if table not in _UNPRINTED:
            columns = writer.so_far.relation(table).columns
            found = fingerprint(writer.so_far, table, columns) if table in filled else _OF_NO_ROWS
            rows.append({"table_name": table, "column_names": columns, "digest": found})
    writer.put("run_digests", pl.DataFrame(rows))


def fingerprint(record: Record, table: str, columns: Sequence[str]) -> str:
    """The same for the same rows in any order."""
    row_hash = (
        f"('0x' || left(md5(json_array({', '.join(map(duck.quoted, columns))})), 15))::bigint"
    )
    totals = record.relation(table).aggregate(f"count(*), sum({row_hash})")
    count, total = totals.fetchall()[0]
    return f"{count}:{total or 0:x}"
