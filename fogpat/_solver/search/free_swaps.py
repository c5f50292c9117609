"""Swaps that change no tier's cost, made for the sake of level means and of mixed teams."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fogpat._solver.problem import Bools, Floats, Ints
from fogpat._solver.search.compiler import entry_point, inlined
from fogpat._solver.search.prices import counted_in
from fogpat._solver.search.rng import Rng, below
from fogpat._solver.search.seating import may_join, shift
from fogpat._solver.search.state import Costs, Means, Seating, State


class Profiles(NamedTuple):
    """What distances are measured on."""

    first: Ints
    """Where each party's people begin in ``levels``."""
    levels: NDArray[np.uint64]
    """A row per person, with a bit per level."""
    roots: Floats


@entry_point
def swap_alike(
    means: Means, team: Ints, frozen: Bools, lot_start: Ints, lot: Ints, rng: Rng, tries: int
) -> None:
    """Swap parties of one lot wherever that brings their teams' means nearer the roster's."""
    for _ in range(tries):
        one = below(rng, len(team))
        first = lot_start[lot[one]]
        other = first + below(rng, lot_start[lot[one] + 1] - first)
        here, there = team[one], team[other]
        if here == there or frozen[one] or frozen[other]:
            continue
        if _stray_change(means, here, one, other) + _stray_change(means, there, other, one) < 0:
            _trade(means, here, one, other)
            _trade(means, there, other, one)
            team[one], team[other] = there, here


@inlined
def _stray_change(means: Means, team: int, leaving: int, joining: int) -> float:
    """In the fourth power of the means, so that the extremes count most."""
    change = 0.0
    for number in range(len(means.low)):
        total, count = means.sum[team, number], means.counted[team, number]
        before = total / max(count, 1.0)
        total += means.score[joining, number] - means.score[leaving, number]
        count += means.known[joining, number] - means.known[leaving, number]
        after = total / max(count, 1.0)
        change += after**4 - before**4
    return change


@inlined
def _trade(means: Means, team: int, leaving: int, joining: int) -> None:
    for number in range(len(means.low)):
        means.sum[team, number] += means.score[joining, number] - means.score[leaving, number]
        means.counted[team, number] += means.known[joining, number] - means.known[leaving, number]


@entry_point
def mix(state: State, profiles: Profiles, tries: int, slack: float) -> None:
    """Raise within-team distance. A swap may lose up to ``slack``, to escape a dead end."""
    costs, seating = state.costs, state.seating
    for _ in range(tries):
        one, other = below(state.rng, len(seating.team)), below(state.rng, len(seating.team))
        here, there = int(seating.team[one]), int(seating.team[other])
        if not _is_free(costs, seating, one, other):
            continue
        gain = _distance_gain(seating, profiles, here, one, other)
        gain += _distance_gain(seating, profiles, there, other, one)
        if gain > 1e-9 - slack * below(state.rng, 1000) / 1000:
            shift(costs, seating, state.means, one, there)
            shift(costs, seating, state.means, other, here)


@inlined
def _is_free(costs: Costs, seating: Seating, one: int, other: int) -> bool:
    """Whether two lone people of different lots can swap with no tally's cost rising."""
    mine, theirs = costs.lot[one], costs.lot[other]
    here, there = seating.team[one], seating.team[other]
    if here == there or mine == theirs or costs.heads[mine] + costs.heads[theirs] > 2:
        return False
    if seating.frozen[one] or seating.frozen[other]:
        return False
    i, j, past_all = costs.first[mine], costs.first[theirs], len(costs.tier)
    while i < costs.first[mine + 1] or j < costs.first[theirs + 1]:  # both lists ascend
        given = int(costs.tally[i]) if i < costs.first[mine + 1] else past_all
        taken = int(costs.tally[j]) if j < costs.first[theirs + 1] else past_all
        tally, outward = min(given, taken), 0
        if given == tally:
            outward, i = outward + costs.amount[i], i + 1
        if taken == tally:
            outward, j = outward - costs.amount[j], j + 1
        giver, taker = counted_in(costs, here, tally), counted_in(costs, there, tally)
        if giver != taker:
            ours, yours = seating.position[giver, tally], seating.position[taker, tally]
            after = costs.cost[ours - outward] + costs.cost[yours + outward]
            if after > costs.cost[ours] + costs.cost[yours] + 1e-9:
                return False
    return may_join(costs, mine, there) and may_join(costs, theirs, here)


@inlined
def _distance_gain(
    seating: Seating, profiles: Profiles, team: int, leaving: int, joining: int
) -> float:
    gain = 0.0
    for party in seating.members[team, : seating.length[team]]:
        for person in range(profiles.first[party], profiles.first[party + 1]):
            if party != leaving:
                gain += _distance(profiles, person, profiles.first[joining])
                gain -= _distance(profiles, person, profiles.first[leaving])
    return gain


@inlined
def _distance(profiles: Profiles, one: int, other: int) -> float:
    differing = 0
    for word in range(profiles.levels.shape[1]):
        bits = profiles.levels[one, word] ^ profiles.levels[other, word]
        while bits:
            bits &= bits - np.uint64(1)
            differing += 1
    return float(profiles.roots[differing])
