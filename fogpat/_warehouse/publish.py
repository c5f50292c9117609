"""Make a run the official one of its cohort, and tell the institution's database if asked."""

import datetime as dt
import getpass
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

import polars as pl

from fogpat._audit import schema
from fogpat._audit.record import Record
from fogpat._base.errors import FogpatError
from fogpat._base.words import listed
from fogpat._config.settings import WriteBackSettings
from fogpat._inputs.databases.connections import resolve_url
from fogpat._inputs.roster import SecretReader
from fogpat._warehouse import access, runs
from fogpat._warehouse.write_back import write_back

_TABLES_READ = ("runs", "assignments", "run_metrics", "goal_sets", "goal_counts")


class Publication(NamedTuple):
    run_id: str
    by: str
    at: dt.datetime


def official(path: Path, cohort: str) -> Publication | None:
    with access.reading(path) as warehouse:
        last = warehouse.execute(
            "select run_id, published_by, published_at from publications where cohort = ? "
            "order by publication desc limit 1",
            [cohort],
        ).fetchall()
    return Publication(*last[0]) if last else None


def publish(
    path: Path, name: str, read_secret: SecretReader, *, replacing: Container[str] | None = None
) -> str:
    """Publishing the official run again changes nothing. Returns what happened, in words.

    Given ``replacing``, it replaces no official run but those.
    """
    record = runs.load(path, name, _TABLES_READ)
    run_id, cohort, target = record.run_id, record.run["cohort"], record.config.write_back
    url = target and (target.url or resolve_url(target, read_secret))
    notes: list[str] = []
    with access.writing(path) as warehouse:
        current = warehouse.execute(
            "select run_id from current_runs where cohort = ?", [cohort]
        ).fetchall()
        if replacing is not None and current and current[0][0] not in replacing:
            raise FogpatError(
                f"Run {current[0][0]} has just been published, so nothing was changed. "
                "Publish again if you mean to replace it."
            )
        if current != [(run_id,)]:
            warehouse.execute(
                "insert into publications "
                "select coalesce(max(publication), 0) + 1, ?, ?, ?, ? from publications",
                [run_id, cohort, schema.now(), account()],
            )
        if target and url:  # inside the transaction, so that a failure publishes nothing
            notes = write_back(url, cohort, _rows_to_write(record, target))
    said = f'Run {run_id} is the official run of "{cohort}"'
    if current and current != [(run_id,)]:
        said += f", in place of {current[0][0]}"
    if target:
        said += f". Its teams are in the table {target.table}"
        said += f", and its audit in {listed(audit)}" if (audit := target.tables[1:]) else ""
    return " ".join([f"{said}.", *notes])


def _rows_to_write(record: Record, target: WriteBackSettings) -> dict[str, pl.DataFrame]:
    queries = {
        target.table: "select cohort, person_id, team, run_id from assignments",
        target.metrics_table: "select cohort, run_id, metric, value from run_metrics",
        target.makeup_table: "select cohort, team_makeup.* from team_makeup",
    }
    return {
        table: record.select(f"{query} join runs using (run_id)")
        for table, query in queries.items()
        if table
    }


def account() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"
