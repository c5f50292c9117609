"""Tallies for goal sets: in teams, and again in the groups of each grouping."""

import numpy as np

from fogpat._solver.costs import curves
from fogpat._solver.costs.builder import FREE, Builder
from fogpat._solver.problem import Aim, Ints, TierKey

_WEIGHT_STEPS = 600  # makes the mean of up to six weights with one decimal a whole number


def add_singles(build: Builder, place: int) -> None:
    _add_order(build, Aim.SINGLES, place, 1)


def add_combinations(build: Builder, place: int) -> None:
    for order in np.unique(build.problem.goal_order).tolist()[1:]:
        _add_order(build, Aim.COMBINATIONS, place, order)


def add_all_orders(build: Builder, place: int) -> None:
    _add_order(build, Aim.BALANCE, place, None)


def _add_order(build: Builder, aim: Aim, place: int, order: int | None) -> None:
    """A tier for the teams and one for each grouping. With no order, of all goal sets."""
    orders = build.problem.goal_order
    goals = np.flatnonzero(orders == order) if order else np.arange(len(orders))
    for level in range(len(build.leader) if len(goals) else 0):
        _add_tier(build, goals, place, TierKey(aim, level, order))


def _add_tier(build: Builder, goals: Ints, place: int, key: TierKey) -> None:
    aim, level, order = key
    problem, first, leader = build.problem, build.count, build.leader[level]
    scale, leaders = int(problem.share.sum()), np.unique(leader)
    share = np.bincount(leader, problem.share)[leaders].astype(np.int64)
    shares, which, alike = np.unique(share, return_inverse=True, return_counts=True)
    largest = build.largest * int(np.bincount(leader).max())
    weights = np.maximum(np.round(problem.goal_weight * _WEIGHT_STEPS), 1).astype(np.int64)
    weights //= np.gcd.reduce(weights)
    never_alone = {} if level else problem.never_alone

    known: dict[tuple[int, int], tuple[Ints, float]] = {}
    least = 0.0
    for goal, size in zip(goals.tolist(), problem.goal_size[goals].tolist(), strict=True):
        most, least_count = min(size, largest), never_alone.get(goal, 0)
        if (size, least_count) not in known:
            table = curves.deviation(size, shares, scale, most, least_count)
            levelled = curves.level(table, alike, size)
            origin = np.full(problem.teams, FREE)
            origin[leaders] = build.store_each(levelled.curves)[which]
            known[size, least_count] = origin, levelled.floor
        origin, floor = known[size, least_count]
        build.add(origin, most, weight=weights[goal], floor=floor)
        if 1 < least_count <= size:
            least += weights[goal] * (curves.never_alone_floor(size, share, least_count) - floor)

    examples = np.flatnonzero(build.is_example)
    held = problem.goals[problem.profile[examples]]
    example, column = np.nonzero((goals[0] <= held) & (held <= goals[-1]))
    build.count_people(examples[example], first + held[example, column] - goals[0])
    build.close(
        aim,
        (place, order or 0, level),
        unit=scale * int(weights.min()),
        weight=float(problem.goal_weight.min()),
        grain=2,  # a set's scaled gaps sum to zero, so their absolute values sum to an even number
        least=least,
        order=order,
        first_goal=int(goals[0]),
        level=level,
    )
