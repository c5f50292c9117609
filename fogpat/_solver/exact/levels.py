"""Alike attributes, by a model that only decides how many teams are built on each level."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pulp

from fogpat._solver.clock import Clock
from fogpat._solver.costs.curves import band_of
from fogpat._solver.costs.tallies import SIZE, Tallies
from fogpat._solver.problem import Bools, Floats, Ints
from fogpat._solver.proofs import highs
from fogpat._solver.proofs.jobs import Finding
from fogpat._solver.search.deal import seat_order

_MAX_VARIABLES = 2500
_MAX_COUNTED = 8  # tallies
_CHECKS = 200_000  # over the number of variables


class _Counts(NamedTuple):
    """Tallies that every team must keep within a range. The first is its size."""

    holds: Ints
    """Lots by tallies."""
    ranges: Ints
    """Teams by tallies by the least and the most."""


class _Pools(NamedTuple):
    """The teams of one level share a pool of members."""

    level_of_team: Ints
    parties: Ints
    """Lots by levels: how many are in that pool."""


def best_levels(tallies: Tallies, met: list[int], clock: Clock) -> Finding:
    """Each attribute is solved alone, so their bounds add up. The tiers in ``met`` must cost 0.

    The teams are those for the first attribute.
    """
    lots, counts, bound, placed = tallies.lots, _counts_to_keep(tallies, met), 0.0, None
    for span, _ in reversed(tallies.families):
        # A party counts as having any level that one of its people has.
        has_level = tallies.holds[:, span].toarray() < lots.heads[:, None]
        fewest, pools = _best_pools(has_level, lots.parties, counts, clock)
        bound += fewest
        placed = _dealt(tallies, pools) if pools else placed
    return Finding(placed, bound)


def _dealt(tallies: Tallies, pools: _Pools) -> Ints:
    """Deal each pool round its teams. Parties are in order of profile, so each spreads evenly."""
    lots = tallies.lots
    level_of_party = np.repeat(
        np.tile(np.arange(pools.parties.shape[1]), len(lots.heads)), pools.parties.ravel()
    )
    placed = np.empty(len(lots.lot), np.int64)
    for level in np.unique(level_of_party):
        teams, pool = np.flatnonzero(pools.level_of_team == level), level_of_party == level
        placed[pool] = teams[seat_order(tallies.share[teams], int(pool.sum()))]
    return placed


def _counts_to_keep(tallies: Tallies, met: list[int]) -> _Counts:
    """The largest tallies of those tiers."""
    kept = np.zeros(len(tallies.most), bool)
    for tier in (tallies.tiers[index] for index in met):
        kept[tier.span] = not tier.level
    kept &= (tallies.head_start == 0) & (tallies.members >= tallies.teams)
    kept[SIZE] = False
    largest = np.flatnonzero(kept)[np.argsort(-tallies.members[kept], kind="stable")]
    counted = [SIZE, *largest[:_MAX_COUNTED].tolist()]
    ranges = [
        [band_of(tallies.curve(team, tally))[:2] for tally in counted]
        for team in range(tallies.teams)
    ]
    return _Counts(tallies.holds[:, counted].toarray(), np.array(ranges))


def _best_pools(
    has_level: Bools, parties: Ints, counts: _Counts, clock: Clock
) -> tuple[float, _Pools | None]:
    """Also returns a bound on the misses."""
    levels = range(has_level.shape[1])
    profiles, profile = np.unique(counts.holds, axis=0, return_inverse=True)
    shapes, shape = np.unique(counts.ranges, axis=0, return_inverse=True)
    size = int(has_level.sum()) + (len(profiles) + len(shapes)) * len(levels)
    if size > _MAX_VARIABLES or clock.expired:
        return 0.0, None

    model = pulp.LpProblem("levels", pulp.LpMinimize)

    def whole(name: str, row: int, among: Iterable[int]) -> dict[int, pulp.LpVariable]:
        return {n: model.add_variable(f"{name}{row}_{n}", 0, None, pulp.LpInteger) for n in among}

    teams = [whole("teams", row, levels) for row in range(len(shapes))]
    misfits = [whole("misfits", row, levels) for row in range(len(profiles))]
    fitting = [
        whole("fitting", lot, np.flatnonzero(row).tolist()) for lot, row in enumerate(has_level)
    ]
    for row, count in enumerate(np.bincount(shape).tolist()):
        model += pulp.lpSum(teams[row].values()) == count
    seated = [[pulp.LpAffineExpression(one) for one in row.values()] for row in misfits]
    for lot, count in enumerate(parties.tolist()):
        model += pulp.lpSum(fitting[lot].values()) <= count
        for level, variable in fitting[lot].items():
            seated[profile[lot]][level].addterm(variable, 1)
    for row, count in enumerate(np.bincount(profile, parties).tolist()):
        model += pulp.lpSum(seated[row]) == count
    for level in levels:
        built, pool = [row[level] for row in teams], [row[level] for row in seated]
        for amounts, (least, most) in zip(profiles.T, shapes.transpose(1, 2, 0), strict=True):
            members = pulp.lpDot(amounts.tolist(), pool)
            model += members >= pulp.lpDot(least.tolist(), built)
            model += members <= pulp.lpDot(most.tolist(), built)
    missed = [pulp.lpSum(row.values()) for row in misfits]
    model.setObjective(pulp.lpDot(profiles[:, 0].tolist(), missed))

    found = highs.run(model, clock, max(_CHECKS // size, 30), 0.99, {})
    bound = float(math.ceil(max(found.bound, 0) - 1e-6))
    if found.values is None:
        return bound, None
    level_of_team = np.empty(len(shape), np.int64)
    for row, built in enumerate(_table(teams, found.values, levels)):
        level_of_team[shape == row] = np.repeat(levels, built)
    pooled = _table(fitting, found.values, levels)
    left = np.repeat(np.arange(len(parties)), parties - pooled.sum(axis=1))
    for row, wanted in enumerate(_table(misfits, found.values, levels)):
        np.add.at(pooled, (left[profile[left] == row], np.repeat(levels, wanted)), 1)
    return bound, _Pools(level_of_team, pooled)


def _table(variables: list[dict[int, pulp.LpVariable]], values: Floats, levels: range) -> Ints:
    table = np.zeros((len(variables), len(levels)), np.int64)
    for row, by_level in zip(table, variables, strict=True):
        for level, variable in by_level.items():
            row[level] = round(values[variable.index])
    return table
