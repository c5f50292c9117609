"""One run's rows, in a private in-memory copy of the warehouse's tables.

A run is built and audited here, so the warehouse is locked only while it is copied in. A
stored run is copied back out in the same way to be verified, exported or reported.
"""

import json
import secrets
from collections.abc import Sequence
from typing import Any

import polars as pl

from fogpat._audit import schema
from fogpat._base import duck
from fogpat._config.settings import Config

RUN_TABLES = (
    "runs",
    "run_notes",
    "roster_rows",
    "attributes",
    "person_levels",
    "teams",
    "rules",
    "kept_assignments",
    "assignments",
    "goal_sets",
    "goal_counts",
    "team_means",
    "rule_checks",
    "run_metrics",
    "baselines",
    "validations",
    "validation_failures",
    "run_digests",
)


def snapshot_columns(cells: pl.Series, names: Sequence[str]) -> pl.DataFrame:
    """Some of the roster's columns, from the ``cells`` of ``roster_rows``."""
    return cells.str.json_decode(pl.Struct(dict.fromkeys(names, pl.String))).struct.unnest()


class Record:
    def __init__(self, run_id: str) -> None:
        self.run_id = run_id
        self.stored = False
        self.connection = duck.in_memory()
        schema.migrate(self.connection, comments=False)

    @classmethod
    def begin(cls) -> "Record":
        """A new run, which counts as failed until it is known to be better."""
        started = schema.now()
        record = cls(f"{started:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}")
        record.put(
            "runs", pl.DataFrame({"cohort": "default", "status": "failed", "started_at": started})
        )
        return record

    def put(self, table: str, rows: pl.DataFrame) -> None:
        if len(rows):
            duck.insert(self.connection, table, rows.with_columns(run_id=pl.lit(self.run_id)))

    def put_metrics(self, metrics: dict[str, float]) -> None:
        self.put(
            "run_metrics",
            pl.DataFrame({"metric": list(metrics), "value": list(map(float, metrics.values()))}),
        )

    def add_notes(self, notes: Sequence[str]) -> None:
        self.put(
            "run_notes", pl.DataFrame({"note": notes}).with_row_index("position", len(self.notes))
        )

    def describe(self, **facts: object) -> None:
        """Set columns of this run's row in ``runs``."""
        changes = ", ".join(f"{column} = ${column}" for column in facts)
        self.connection.execute(f"update runs set {changes}", facts)

    def select(self, query: str, **parameters: object) -> pl.DataFrame:
        return duck.fetch(self.connection, query, parameters)

    def query(self, name: str, **parameters: object) -> pl.DataFrame:
        return self.select(duck.sql_text(f"queries/{name}"), **parameters)

    def table(self, name: str, order: str = "all") -> pl.DataFrame:
        return self.select(f"select * exclude (run_id) from {name} order by {order}")

    @property
    def run(self) -> dict[str, Any]:
        return self.select("from runs").row(0, named=True)

    @property
    def config(self) -> Config:
        return Config.model_validate(json.loads(self.run["settings"]))

    @property
    def metrics(self) -> dict[str, float]:
        return dict(self.table("run_metrics").iter_rows())

    @property
    def notes(self) -> list[str]:
        return self.table("run_notes")["note"].to_list()
