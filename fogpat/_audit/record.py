"""One run's rows, in a private in-memory copy of the warehouse's tables.

A run is built and audited here, so the warehouse is locked only while it is copied in. A
stored run is copied back out in the same way to be verified, exported or reported.
"""

import datetime as dt
import json
import os
import secrets
import weakref
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

import polars as pl

from fogpat._audit import schema
from fogpat._base import duck
from fogpat._config.settings import Config

RUN_TABLES: tuple[str, ...] = (
    "runs",
    "run_notes",
    "roster_rows",
    "unmatched_rows",
    "attributes",
    "person_levels",
    "teams",
    "closed_teams",
    "rules",
    "kept_assignments",
    "assignments",
    "goal_sets",
    "goal_counts",
    "team_means",
    "rule_checks",
    "team_rows",
    "team_groups",
    "group_counts",
    "group_goal_sets",
    "quotas",
    "quota_members",
    "wishes",
    "wish_costs",
    "team_likeness",
    "manual_moves",
    "run_metrics",
    "priority_scores",
    "baselines",
    "validations",
    "validation_failures",
    "run_digests",
)
_AFTER_THE_AUDIT: tuple[str, ...] = (
    "runs",
    "priority_scores",
    "baselines",
    "validations",
    "validation_failures",
    "run_digests",
)


def snapshot_columns(cells: pl.Series, names: Sequence[str]) -> pl.DataFrame:
    """Some of the roster's columns, from the ``cells`` of ``roster_rows``."""
    if not names:
        return pl.DataFrame()
    return cells.str.json_decode(pl.Struct(dict.fromkeys(names, pl.String))).struct.unnest()


def tables_with_rows(connection: duck.Connection, run_id: str, tables: Sequence[str]) -> list[str]:
    """Most runs leave many tables empty, and asking is quicker than copying nothing from each."""
    firsts = (f"(select '{table}' from {table} where run_id = $1 limit 1)" for table in tables)
    found = connection.execute(" union all ".join(firsts), [run_id]).fetchall()
    return [table for table in tables if (table,) in found]


@dataclass(frozen=True)
class Start:
    """What a run is known by before any step, and so even if the first one fails."""

    run_id: str
    started_at: dt.datetime
    flow_run_id: str | None

    @classmethod
    def now(cls, flow_run_id: str | None = None) -> "Start":
        now = schema.now()
        return cls(f"{now:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}", now, flow_run_id)


@cache
def _template(_process: int) -> duck.Connection:
    """The empty tables. Copying them is far quicker than starting DuckDB and migrating."""
    connection = duck.in_memory()
    schema.migrate(connection, comments=False)
    return connection


class _Database:
    """A copy of the empty tables, which is dropped when no record is left that uses it."""

    def __init__(self) -> None:
        self._name, self._owner = f"run_{secrets.token_hex(8)}", _template(os.getpid()).cursor()
        self._owner.execute(f"attach ':memory:' as {self._name}")
        self._owner.execute(f"copy from database memory to {self._name} (schema)")
        weakref.finalize(self, self._owner.execute, f"detach {self._name}").atexit = False

    def connect(self) -> duck.Connection:
        return duck.quiet(self._owner.cursor()).execute(f"use {self._name}")


@dataclass(frozen=True)
class Record:
    """It can only be read. A ``RecordWriter`` makes one."""

    run_id: str
    _database: _Database = field(repr=False)
    _connection: duck.Connection = field(repr=False)

    def relation(self, table: str) -> duck.Relation:
        """A table's rows, to copy elsewhere without loading them all."""
        return self._connection.sql(f"from {table}")

    def with_rows(self, tables: Sequence[str]) -> list[str]:
        return tables_with_rows(self._connection, self.run_id, tables)

    def select(self, query: str, **parameters: object) -> pl.DataFrame:
        return duck.fetch(self._connection, query, parameters)

    def query(self, name: str, **parameters: object) -> pl.DataFrame:
        return self.select(duck.sql_text(f"queries/{name}"), **parameters)

    def table(self, name: str, order: str = "all") -> pl.DataFrame:
        return self.select(f"select * exclude (run_id) from {name} order by {order}")

    @cached_property
    def run(self) -> dict[str, Any]:
        return self.select("from runs").row(0, named=True)

    @cached_property
    def config(self) -> Config:
        return Config.model_validate(json.loads(self.run["settings"]))

    @cached_property
    def metrics(self) -> dict[str, float]:
        return dict(self.table("run_metrics").iter_rows())

    @cached_property
    def notes(self) -> list[str]:
        return self.table("run_notes")["note"].to_list()


class RecordWriter:
    """Builds one record, inside one step. It cannot be used after ``finish``."""

    def __init__(self, run_id: str, database: _Database) -> None:
        self.run_id, self._database, self._connection = run_id, database, database.connect()
        self._writable = RUN_TABLES

    @property
    def so_far(self) -> Record:
        """A record remembers what it has read, so ask again after writing."""
        return Record(self.run_id, self._database, self._connection)

    @classmethod
    def empty(cls, run_id: str) -> "RecordWriter":
        return cls(run_id, _Database())

    @classmethod
    def begin(cls, start: Start) -> "RecordWriter":
        """A new run, which counts as failed until it is known to be better."""
        writer = cls.empty(start.run_id)
        row = {"cohort": "default", "status": "failed", "started_at": start.started_at}
        writer.put("runs", pl.DataFrame(row))
        writer.describe(flow_run_id=start.flow_run_id)
        return writer

    @classmethod
    def extending(cls, record: Record) -> "RecordWriter":
        """Start from another record's rows, and leave that record as it is.

        Only the tables that are filled after the audit may be written. Each is copied to a
        temporary table, which hides the original from the new connection alone. The others,
        which are the large ones, are shared.
        """
        writer = cls(record.run_id, record._database)
        writer._writable = _AFTER_THE_AUDIT
        for table in _AFTER_THE_AUDIT:
            writer.execute(f"create temp table {table} as from {table} limit 0")
            writer.copy(table, record.relation(table))
        return writer

    def finish(self) -> Record:
        record = self.so_far
        del self._connection
        return record

    def execute(self, statement: str, parameters: object = None) -> None:
        self._connection.execute(statement, parameters)

    def copy(self, table: str, rows: pl.DataFrame | duck.Relation) -> None:
        """Add rows that have their ``run_id``."""
        assert table in self._writable, f"{table} is not this writer's to change"
        duck.insert(self._connection, table, rows)

    def put(self, table: str, rows: pl.DataFrame) -> None:
        if len(rows):
            self.copy(table, rows.with_columns(run_id=pl.lit(self.run_id)))

    def put_metrics(self, metrics: dict[str, float]) -> None:
        self.put(
            "run_metrics",
            pl.DataFrame({"metric": list(metrics), "value": list(map(float, metrics.values()))}),
        )

    def add_notes(self, notes: Sequence[str]) -> None:
        if notes:
            rows = pl.DataFrame({"note": notes})
            self.put("run_notes", rows.with_row_index("position", len(self.so_far.notes)))

    def describe(self, **facts: object) -> None:
        """Set columns of this run's row in ``runs``."""
        changes = ", ".join(f"{column} = ${column}" for column in facts)
        self.execute(f"update runs set {changes}", facts)
