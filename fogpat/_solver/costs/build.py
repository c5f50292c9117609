"""Restate a problem's sizes, rules, goal sets and moves as tallies, tier by tier."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.costs import curves
from fogpat._solver.costs.lots import Lots, form_lots
from fogpat._solver.costs.tallies import Aim, Tallies, Tier
from fogpat._solver.problem import NONE, Floats, Ints, Problem, TooLarge

MAX_COUNTS = 60_000_000
"""The most (team, tally) pairs that the solver holds."""

_WEIGHT_STEPS = 600  # makes the mean of up to six weights with one decimal a whole number


@dataclass
class _Builder:
    """Collects tallies, tier by tier."""

    problem: Problem
    lots: Lots
    largest: int
    """No team ever grows past this, so curves end here."""
    costs: list[Floats] = field(default_factory=lambda: [np.zeros(2)])
    distances: list[Floats] = field(default_factory=lambda: [np.zeros(2)])
    length: int = 2
    origins: list[Ints] = field(default_factory=list)
    most: list[int] = field(default_factory=list)
    weights: list[float] = field(default_factory=list)
    entries: list[tuple[Ints, Ints]] = field(default_factory=list)
    tiers: list[Tier] = field(default_factory=list)

    @cached_property
    def person_lot(self) -> Ints:
        return self.lots.lot[self.lots.party]

    @cached_property
    def examples(self) -> Ints:
        """The people of the first party of each lot."""
        first = np.searchsorted(self.lots.lot, self.person_lot)
        return np.flatnonzero(first == self.lots.party)

    def store(self, table: Floats) -> Ints:
        """Keep curves, one per row, and return where each begins."""
        rows = np.atleast_2d(table)
        begins: Ints = self.length + (rows.shape[1] + 1) * np.arange(len(rows))
        for row in rows:  # the repeated end keeps a look one step past it on the same curve
            self.costs += [row, row[-1:]]
            distance = curves.distance_to_zero(row)
            self.distances += [distance, distance[-1:]]
        self.length += rows.size + len(rows)
        return begins

    def add(self, origin: Ints, most: int, people: Ints | None = None, weight: float = 1) -> int:
        """Add a tally that counts ``people``, and return its index."""
        index = len(self.origins)
        if (index + 1) * self.problem.teams > MAX_COUNTS:
            raise TooLarge(
                f"Teams times goal sets, apart labels and former teams come to over "
                f"{MAX_COUNTS:,}. "
                "Use fewer of those, or form teams within a column."
            )
        self.origins.append(np.broadcast_to(origin, self.problem.teams))
        self.most.append(most)
        self.weights.append(weight)
        if people is not None:
            lots = self.person_lot[people]
            first = np.searchsorted(self.lots.lot, lots) == self.lots.party[people]
            self.entries.append((lots[first], np.full(first.sum(), index)))
        return index

    def close(self, aim: Aim, **facts: Any) -> None:
        """End a tier, unless it has no tallies."""
        start = self.tiers[-1].span.stop if self.tiers else 0
        if start < len(self.origins):
            self.tiers.append(Tier(aim, slice(start, len(self.origins)), **facts))


def build_tallies(problem: Problem, *, rules_only: bool = False) -> Tallies:
    """With ``rules_only``, nothing is asked but the rules and the fewest moves."""
    lots = form_lots(problem)
    build = _Builder(problem, lots, _largest_team(problem, lots))
    _add_rules(build)
    if not rules_only:
        if problem.kept is not None:
            _add_sizes(build, problem.min_size, problem.max_size, hard=False)
            build.close(Aim.SIZES)
        _add_reunions(build)
    first_goal = len(build.origins)
    goal_floor = np.zeros(0) if rules_only else _add_goals(build)
    goals = slice(first_goal, len(build.origins))
    if not rules_only and problem.kept is None and (problem.max_size - problem.min_size).max() > 1:
        even = np.full(problem.teams, problem.people / problem.teams)
        _add_sizes(build, np.floor(even).astype(int), np.ceil(even).astype(int), hard=False)
        build.close(Aim.EVEN_SIZES)
    _add_moves(build)
    rows, columns = map(np.concatenate, zip(*build.entries, strict=True))
    shape = len(lots.heads), len(build.origins)
    return Tallies(
        lots=lots,
        holds=csr_array((np.ones(len(rows), np.int32), (rows, columns)), shape=shape),
        cost=np.concatenate(build.costs),
        distance=np.concatenate(build.distances),
        origin=np.ascontiguousarray(np.array(build.origins, np.int32).T),
        most=np.array(build.most),
        weight=np.array(build.weights, np.float64),
        tiers=tuple(build.tiers),
        goals=goals,
        goal_floor=goal_floor,
        share=problem.share,
        max_moves=problem.max_moves if build.tiers[-1].aim is Aim.MOVES else None,
    )


def _largest_team(problem: Problem, lots: Lots) -> int:
    largest = int(problem.max_size.max())
    if problem.kept is not None:
        largest = max(largest, int(np.bincount(problem.kept + 1)[1:].max(initial=0)))
        largest += sum(r.values[0] for r in problem.rules if r.kind == "never_alone")
    ruled = (lots.pattern > 0) | (lots.heads > 1)
    return min(problem.people, 2 * largest + int((lots.heads * lots.parties)[ruled].sum()) + 2)


def _add_sizes(build: _Builder, lows: Ints, highs: Ints, *, hard: bool) -> None:
    most = build.largest
    ranges, which = np.unique([lows, highs], axis=1, return_inverse=True)
    table = np.array([curves.outside(low, high, most) for low, high in ranges.T])
    table = table if hard else curves.triangular(table)
    build.add(build.store(table)[which], most, build.examples)


def _add_rules(build: _Builder) -> None:
    problem = build.problem
    if problem.kept is None:
        _add_sizes(build, problem.min_size, problem.max_size, hard=True)
    else:  # late changes may leave sizes uneven
        build.add(build.store(np.zeros(build.largest + 1)), build.largest, build.examples)
    if groups := build.lots.apart:
        origin = build.store(curves.outside(0, 1, max(map(len, groups))))
        for people in groups:
            build.add(origin, len(people), np.array(people))
    for goal, least in _never_alone(problem).items():
        members = np.flatnonzero((problem.goals == goal).any(axis=1)[problem.profile])
        most = min(len(members), build.largest)
        build.add(build.store(curves.alone(least, most)), most, members)
    build.close(Aim.RULES)


def _never_alone(problem: Problem) -> dict[int, int]:
    return {r.subject: r.values[0] for r in problem.rules if r.kind == "never_alone"}


def _add_reunions(build: _Builder) -> None:
    """Pairs from one former team, who can go to any team but its successor."""
    reshuffle, teams = build.problem.reshuffle, build.problem.teams
    if reshuffle is None:
        return
    for former, people in _groups(reshuffle.former):
        successor = reshuffle.successor[former]
        most = min(len(people), build.largest)
        pairs = curves.triangular(np.arange(most + 1.0) - 1)[None]
        open_teams = np.array([max(teams - (successor != NONE), 1)])
        levelled = curves.level(pairs, open_teams, len(people)).curves[0]
        origin = build.store(np.array([levelled, np.zeros(most + 1)]))
        build.add(origin[(np.arange(teams) == successor).astype(int)], most, people)
    build.close(Aim.REUNIONS)


def _groups(labels: Ints) -> Iterator[tuple[int, Ints]]:
    """Each label that two or more people hold, with those people."""
    people, terms = np.nonzero(labels != NONE)
    held = labels[people, terms]
    order = np.argsort(held, kind="stable")
    names, starts = np.unique(held[order], return_index=True)
    for name, group in zip(names, np.split(people[order], starts[1:]), strict=False):
        if len(group) > 1:
            yield int(name), group


def _add_goals(build: _Builder) -> Floats:
    problem, first = build.problem, len(build.origins)
    scale, orders = int(problem.share.sum()), problem.goal_order
    shares, which, teams = np.unique(problem.share, return_inverse=True, return_counts=True)
    weights = np.maximum(np.round(problem.goal_weight * _WEIGHT_STEPS), 1).astype(np.int64)
    weights //= np.gcd.reduce(weights) or 1
    least_counts = _never_alone(problem)
    known: dict[tuple[int, int], tuple[Ints, float]] = {}
    floors, least = np.zeros(len(orders)), 0.0
    for goal, size in enumerate(problem.goal_size.tolist()):
        most, least_count = min(size, build.largest), least_counts.get(goal, 0)
        if (size, least_count) not in known:
            table = curves.deviation(size, shares, scale, most, least_count)
            levelled = curves.level(table, teams, size)
            known[size, least_count] = build.store(levelled.curves)[which], levelled.floor
        origin, floors[goal] = known[size, least_count]
        build.add(origin, most, weight=weights[goal])
        if 1 < least_count <= size:
            exact = curves.never_alone_floor(size, problem.share, least_count)
            least += weights[goal] * (exact - floors[goal])
        by_order = problem.objective == "priority"
        if goal + 1 == len(orders) or (by_order and orders[goal + 1] != orders[goal]):
            # A set's scaled gaps sum to zero, so their absolute values sum to an even number.
            unit, order = scale * int(weights.min()), int(orders[goal]) if by_order else None
            lightest = float(problem.goal_weight.min())
            build.close(Aim.BALANCE, unit=unit, weight=lightest, grain=2, least=least, order=order)
            least = 0.0
    goals = problem.goals[problem.profile[build.examples]]
    example, column = np.nonzero(goals != NONE)
    build.entries.append(
        (build.person_lot[build.examples][example], first + goals[example, column])
    )
    return floors


def _add_moves(build: _Builder) -> None:
    """One tally per lot with kept people, whose cost is how many of them had to leave."""
    kept, lots, teams = build.problem.kept, build.lots, build.problem.teams
    if kept is None:
        return
    stayers = np.flatnonzero(kept != NONE)
    ones = np.ones(len(stayers), np.int64)
    homes = csr_array(
        (ones, (build.person_lot[stayers], kept[stayers])), shape=(len(lots.heads), teams)
    )
    parties = lots.parties
    for lot in np.flatnonzero(np.diff(homes.indptr)):
        home, span = np.zeros(teams, np.int64), slice(*homes.indptr[lot : lot + 2])
        home[homes.indices[span]] = homes.data[span]
        counts, which = np.unique(home, return_inverse=True)
        most = min(int(parties[lot]), build.largest)
        if lots.heads[lot] == 1:
            table = np.array([curves.outside(count, most, most) for count in counts])
        else:
            table = np.array([[0.0, home.sum() - count] for count in counts])
        index = build.add(build.store(table)[which], most)
        build.entries.append((np.array([lot]), np.array([index])))
    build.close(Aim.MOVES)
