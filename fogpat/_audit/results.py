"""An audited run, as its priorities read it."""

import numpy as np
import polars as pl

from fogpat._audit.record import Record
from fogpat._priorities.results import Chance, Results

_DRAWS, _FEWEST_DRAWS = 200, 3
_MOST_VALUES = 500_000  # in all the draws of one number


def results_of(record: Record) -> Results:
    config, sizes = record.config, record.query("team_sizes")
    means = record.select("select attribute, min(mean), max(mean) from team_means group by all")
    set_aside = record.select(
        "select kind, count(*) from wishes where fault is not null group by all"
    )
    return Results(
        metrics=record.metrics,
        optimal=record.run["status"] == "optimal",
        sizes=sizes["size"].to_list(),
        max_sizes=sizes["max_size"].to_list(),
        wrong_sizes=len(sizes.remove(pl.col("size").is_between("min_size", "max_size"))),
        counts=record.query("balanced_counts"),
        wishes=record.table("wish_costs"),
        set_aside=dict(set_aside.rows()),
        means={name: (low, high) for name, low, high in means.rows()},
        chance={
            name: _chance(record, name) for name in means["attribute"] if name in config.tolerances
        },
        spans={name: _spans(record, name) for name in config.alike_numbers},
    )


def _spans(record: Record, number: str) -> list[float]:
    ranges = record.query("team_ranges", attribute=number)
    return sorted(ranges["highest"] - ranges["lowest"])


def _chance(record: Record, number: str) -> Chance:
    """Deal the values at random into teams that each hold as many as they do now."""
    held = record.query("values_by_team", attribute=number)
    draws = max(min(_DRAWS, _MOST_VALUES // len(held)), _FEWEST_DRAWS)
    rng, lowest, highest, spans = np.random.default_rng(0), [], [], []
    for part in held.sort("part", "value").partition_by("part"):
        values, sizes = (
            part["value"].to_numpy(),
            np.sort(part["team"].unique_counts().to_numpy().astype(np.int64)),
        )
        dealt = rng.permuted(np.tile(values, (draws, 1)), axis=1)
        means = np.add.reduceat(dealt, np.cumsum(sizes) - sizes, axis=1) / sizes
        lowest.append(means.min(axis=1))
        highest.append(means.max(axis=1))
        spans.append((highest[-1] - lowest[-1]) / (values.std() or 1))
    by_draw = np.min(lowest, axis=0), np.max(highest, axis=0), np.max(spans, axis=0)
    return Chance(*np.mean(by_draw, axis=1).tolist())
