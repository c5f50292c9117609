"""Copy runs into the warehouse and out of it. Runs are only ever added."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from fogpat._audit import schema
from fogpat._audit.record import RUN_TABLES, Record, RecordWriter
from fogpat._base import duck
from fogpat._base.duck import Connection
from fogpat._base.errors import InputError, nearest
from fogpat._base.progress import log
from fogpat._inputs.table import Table, numbered
from fogpat._warehouse import access

_KEPT_ON_FAILURE = ("runs", "run_notes", "validations", "validation_failures")


def store(path: Path, writer: RecordWriter) -> Record:
    """Finish a run with a fingerprint of each table, and add it in one transaction."""
    writer.describe(finished_at=schema.now())
    digests = []
    for table in RUN_TABLES:
        if table != "run_digests":
            columns = writer.so_far.relation(table).columns
            found = digest(writer.so_far, table, columns)
            digests.append({"table_name": table, "column_names": columns, "digest": found})
    writer.put("run_digests", pl.DataFrame(digests))
    record = writer.finish()
    _copy_in(path, record, RUN_TABLES)
    return record


def store_failure(path: Path, record: Record) -> None:
    """Add a run that failed: its reason and its checks, and nothing of any assignment."""
    _copy_in(path, record, _KEPT_ON_FAILURE)


def _copy_in(path: Path, record: Record, tables: Sequence[str]) -> None:
    with access.writing(path) as warehouse:
        # A commit can outlive its own error, and then the failure must not be added beside it.
        known = warehouse.execute("from runs where run_id = ?", [record.run_id]).fetchall()
        for table in () if known else tables:
            duck.insert(warehouse, table, record.relation(table))


def digest(record: Record, table: str, columns: Sequence[str]) -> str:
    """The same for the same rows in any order. It shows an edit; it does not stop a forger."""
    row_hash = (
        f"('0x' || left(md5(json_array({', '.join(map(duck.quoted, columns))})), 15))::bigint"
    )
    totals = record.relation(table).aggregate(f"count(*), sum({row_hash})")
    count, total = totals.fetchall()[0]
    return f"{count}:{total or 0:x}"


def find_run(warehouse: Connection, name: str, cohort: str | None) -> str:
    """The id of the run that ``name`` means: an id, its start or end, "latest" or "published"."""
    runs = duck.fetch(warehouse, duck.sql_text("queries/run_list"))
    finished = runs.filter(pl.col("status") != "failed")
    if name == "latest":
        matches = finished.head(1)
        if len(matches) and runs["status"][0] == "failed":
            log.warning("The newest run failed, so this is about the last one that did not")
    elif name == "published":
        matches = runs.filter(state="published")
        matches = matches if cohort is None else matches.filter(cohort=cohort)
        if matches.is_empty():
            whose = "" if cohort is None else f' for the cohort "{cohort}"'
            raise InputError(f"No run is published{whose}. `fogpat runs` lists runs and cohorts.")
    else:
        run_id = pl.col("run_id")
        matches = runs.filter(
            (run_id.str.starts_with(name) | run_id.str.ends_with(name)) & bool(name)
        )
    if len(matches) > 1:
        raise InputError(
            f'{len(matches)} runs match "{name}". Give an id; `fogpat runs` lists them.'
        )
    if matches.is_empty():
        raise InputError(f'There is no run "{name}". {nearest(name, finished["run_id"])}')
    run = matches.row(0, named=True)
    if run["status"] == "failed" or run["state"] == "purged":
        why = "was purged" if run["state"] == "purged" else "failed"
        raise InputError(
            f"Run {run['run_id']} {why}, so it has no assignment. `fogpat runs` lists the others."
        )
    return str(run["run_id"])


def load(
    path: Path, name: str, tables: Sequence[str] = RUN_TABLES, cohort: str | None = None
) -> Record:
    with access.reading(path) as warehouse:
        run_id = find_run(warehouse, name, cohort)
        writer = RecordWriter.empty(run_id)
        for table in tables:
            writer.copy(table, warehouse.sql(f"from {table} where run_id = ?", params=[run_id]))
    return writer.finish()


def load_assignment(path: Path, name: str, cohort: str) -> Table:
    """A stored run's teams, to keep. "published" means the cohort's official run."""
    record = load(path, name, ["assignments"], cohort)
    return numbered(f"run {record.run_id}", record.table("assignments").rename({"person_id": "id"}))


def look_up(path: Path, query: str, **parameters: object) -> pl.DataFrame:
    with access.reading(path) as warehouse:
        return duck.fetch(warehouse, duck.sql_text(f"queries/{query}"), parameters)
