import itertools

import numpy as np
import polars as pl
from helpers import rule_rows

import fogpat


def test_small_teams_get_level_means_at_no_cost():
    draw = np.random.default_rng(2)
    columns = {"a": draw.integers(2, size=150), "b": draw.integers(4, size=150)}
    roster = pl.DataFrame(columns | {"score": draw.normal(size=150)})
    attributes = {"a": "category", "b": "category", "score": "number"}
    result = fogpat.solve(roster, teams=30, attributes=attributes)
    means = roster.group_by(result.teams["team"]).agg(pl.mean("score"))["score"]
    assert (result.status, result.metrics["excess"]) == ("optimal", 0)
    assert (means.max() - means.min()) / roster["score"].std(ddof=0) < 0.2


def test_whole_groups_are_swapped_to_reach_the_most_level_means():
    values = np.random.default_rng(3).normal(size=(9, 2)).round(2)
    pairs = rule_rows(*(("together", str(n + 1), str(n // 2)) for n in range(18)))
    attributes = {"w": {"kind": "number", "bins": 1}}
    roster = pl.DataFrame({"w": values.ravel()})
    result = fogpat.solve(roster, teams=3, attributes=attributes, rules=pairs)

    def span(team):
        return np.ptp(np.bincount(team, values.sum(axis=1))) / 6 / values.std()

    best = min(map(span, set(itertools.permutations([0, 1, 2] * 3))))
    assert abs(result.metrics["mean_range_in_sd:w"] - best) < 1e-6


def test_a_time_limit_buys_more_level_means_though_the_counts_are_proven():
    draw = np.random.default_rng(4)
    roster = pl.DataFrame({name: draw.normal(size=48) for name in "abc"})
    attributes = {name: {"kind": "number", "bins": 1} for name in "abc"}
    spans = []
    for limit in None, 600:
        result = fogpat.solve(roster, teams=12, attributes=attributes, time_limit=limit)
        assert result.status == "optimal"
        spans.append(sum(result.metrics[f"mean_range_in_sd:{name}"] ** 2 for name in "abc"))
    assert spans[1] < spans[0]
