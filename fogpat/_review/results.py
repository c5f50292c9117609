"""Any teams as the priorities read them, quickly enough for every move on the board."""

import math
from dataclasses import replace

import numpy as np
import polars as pl

from fogpat._priorities import bounded_metrics, priorities_of, priority_of, wishes_of
from fogpat._priorities.priority import bound_name
from fogpat._priorities.results import Results
from fogpat._review.review import Review
from fogpat._solver.problem import COUNTS, NONE, Ints


def results_for(review: Review, team: Ints, *, optimal: bool) -> Results:
    """The same as the audit finds once these teams are saved."""
    run, counts, stored = review.run, review.counts, review.run.results
    if np.array_equal(team, run.team):
        return stored
    sizes = np.bincount(team, minlength=len(run.teams.names))
    goal_sets, means = _goal_sets(review, team), {}
    for name in stored.means:
        by_team = counts.means(team, name)
        means[name] = float(np.nanmin(by_team)), float(np.nanmax(by_team))
    spans = {name: _spans(review, team, name) for name in stored.spans}
    return replace(
        stored,
        metrics=_metrics(review, team, goal_sets, spans, optimal=optimal),
        optimal=optimal,
        sizes=sizes.tolist(),
        wrong_sizes=int(((sizes < run.teams.min_size) | (sizes > run.teams.max_size)).sum()),
        counts=goal_sets,
        wishes=review.wishes.rows(team) if len(stored.wishes) else stored.wishes,
        means=means,
        spans=spans,
    )


def _spans(review: Review, team: Ints, number: str) -> list[float]:
    lowest, highest = review.counts.ranges(team, number)
    return sorted((highest - lowest)[~np.isnan(lowest)].tolist())


def _goal_sets(review: Review, team: Ints) -> pl.DataFrame:
    """The stored rows, in their order, with these teams' counts."""
    counts, goals = review.counts, np.flatnonzero(review.counts.balanced)
    deviations, furthest = [], []
    for units in counts.teams, *sorted(counts.groupings, key=lambda units: units.grouping or ""):
        table = counts.table(team, goals, units)
        deviations.append(np.abs(table.members - table.target).sum(axis=0))
        furthest.append(table.off.max(axis=0))
    return review.run.results.counts.with_columns(
        excess=pl.Series(np.concatenate(deviations)) - pl.col("floor"),
        furthest_off=np.concatenate(furthest),
    )


def _metrics(
    review: Review,
    team: Ints,
    goal_sets: pl.DataFrame,
    spans: dict[str, list[float]],
    *,
    optimal: bool,
) -> dict[str, float]:
    run, config = review.run, review.run.config
    metrics = dict(run.results.metrics)
    rises = (review.costs.of(team) - review.costs.of(run.team)).sum(axis=0)
    for tier, rise in zip(review.costs.tiers, rises.tolist(), strict=True):
        if tier.aim not in COUNTS and (priority := priority_of(config, tier)):
            metrics[priority.metric] += rise
    for grouping, order, excess in (
        goal_sets.group_by("grouping_name", "goal_order").agg(pl.sum("excess")).rows()
    ):
        metrics[f"excess_order_{order}" + (f":{grouping}" if grouping else "")] = excess
    metrics["deviation"] = metrics["floor"] + float(
        goal_sets.filter(grouping_name="")["excess"].sum()
    )
    for name in run.results.means:
        metrics[f"mean_range_in_sd:{name}"] = review.counts.span(team, name)
    for index, name in enumerate(config.alike):
        metrics[f"alike_misses:{name}"] = _misses(review, team, index)
    for name, by_team in spans.items():
        metrics[f"alike_span:{name}"] = math.fsum(by_team)
    for priority in priorities_of(config):
        metrics |= priority.derived(metrics)

    # What the solver proved or tried was of its own teams.
    tried = ["reunions_would_save", *(wish.gain_metric for wish in wishes_of(config).values())]
    for name in *tried, *map(bound_name, bounded_metrics(config, metrics)):
        metrics.pop(name, None)
    return metrics | ({"lower_bound": metrics["deviation"]} if optimal else {})


def _misses(review: Review, team: Ints, attribute: int) -> int:
    misses = 0
    for part, problem, _ in review.run.posed.problems:
        held, local = problem.alike[attribute], review.costs.local(team, part.index)
        person, column = np.nonzero(held != NONE)
        holders = np.zeros((problem.teams, held.max() + 2), np.int64)
        np.add.at(holders, (local[person], held[person, column]), 1)
        misses += len(np.unique(person)) - int(holders.max(axis=1).sum())
    return misses
