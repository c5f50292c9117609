"""Find stored runs, and copy them out of the warehouse."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import polars as pl

from fogpat._audit.record import RUN_TABLES, Record, RecordWriter, tables_with_rows
from fogpat._base import duck
from fogpat._base.duck import Connection
from fogpat._base.errors import FogpatError, InputError, nearest
from fogpat._base.progress import log
from fogpat._inputs.table import Table, numbered
from fogpat._warehouse import access, storing


def list_runs(path: Path) -> pl.DataFrame:
    """Newest first, with those that wait beside the warehouse."""
    storing.store_waiting_if_free(path)
    with access.reading(path) as warehouse:
        return _listed(warehouse, path)


def _listed(warehouse: Connection, path: Path) -> pl.DataFrame:
    runs = [duck.fetch(warehouse, duck.sql_text("queries/run_list"))]
    for run_id in storing.waiting_runs(path):
        with suppress(FogpatError):  # a damaged one is warned of when it cannot be stored
            row = look_up(storing.waiting_file(path, run_id), "run_list")
            runs.append(row.with_columns(state=pl.lit("waiting")))
    once_each = pl.concat(runs).unique("run_id", keep="first")
    return once_each.sort("started_at", descending=True).drop("started_at")


def _find(runs: pl.DataFrame, name: str, cohort: str | None) -> dict[str, Any]:
    """The run that ``name`` means: an id, its start or end, "latest" or "published"."""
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
    return run


def load(
    path: Path, name: str, tables: Sequence[str] = RUN_TABLES, cohort: str | None = None
) -> Record:
    """A run that is waiting is stored first."""
    storing.store_waiting_if_free(path)
    with access.reading(path) as warehouse:
        run = _find(_listed(warehouse, path), name, cohort)
        run_id = run["run_id"]
        if run["state"] != "waiting":
            writer = RecordWriter.empty(run_id)
            for table in tables_with_rows(warehouse, run_id, tables):
                writer.copy(table, warehouse.sql(f"from {table} where run_id = ?", params=[run_id]))
            return writer.finish()
    log.warning("Run %s is waiting to be stored, which must come first", run_id)
    storing.store_waiting(path, run_id)
    return load(path, run_id, tables)


def load_assignment(path: Path, name: str, cohort: str) -> Table:
    """A stored run's teams, to keep. "published" means the cohort's official run."""
    record = load(path, name, ["assignments"], cohort)
    return numbered(f"run {record.run_id}", record.table("assignments").rename({"person_id": "id"}))


def look_up(
    path: Path, query: str, patience: float | None = None, **parameters: object
) -> pl.DataFrame:
    with access.reading(path, patience) as warehouse:
        return duck.fetch(warehouse, duck.sql_text(f"queries/{query}"), parameters)
