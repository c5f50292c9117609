"""The rows behind the view ``scorecard``. They follow from a run's settings and metrics."""

import json
from contextlib import suppress

import polars as pl

from fogpat._base import duck
from fogpat._config.settings import Config
from fogpat._priorities.results import Metrics
from fogpat._priorities.scorecard import scores

_COLUMNS = {"position": pl.Int32, "priority": pl.String, "value": pl.Float64, "bound": pl.Float64}


def score_rows(config: Config, metrics: Metrics, status: str) -> pl.DataFrame:
    found = scores(config, metrics, optimal=status == "optimal")
    rows = [(place, one.priority.name, one.value, one.bound) for place, one in enumerate(found, 1)]
    return pl.DataFrame(rows, _COLUMNS, orient="row")


def score_every_run(warehouse: duck.Connection) -> None:
    """After a migration, so that older runs have today's scorecard too."""
    warehouse.execute("delete from priority_scores")
    runs = warehouse.execute(
        "select run_id, settings, status, list(metric), list(value) from runs "
        "inner join run_metrics using (run_id) group by all"
    )
    for run_id, settings, status, names, values in runs.fetchall():
        with suppress(KeyError, TypeError, ValueError):  # it was edited, which verify will say
            config = Config.model_validate(json.loads(settings))
            rows = score_rows(config, dict(zip(names, values, strict=True)), status)
            duck.insert(warehouse, "priority_scores", rows.with_columns(run_id=pl.lit(run_id)))
