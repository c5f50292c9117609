"""Tallies for sizes, rules, quotas, reunions and moves."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.costs import curves
from fogpat._solver.costs.builder import Builder
from fogpat._solver.problem import NONE, Ints, Problem, Quota


def add_sizes(build: Builder, lows: Ints, highs: Ints, *, hard: bool) -> None:
    most = build.largest
    ranges, which = np.unique([lows, highs], axis=1, return_inverse=True)
    table = np.array([curves.outside(low, high, most) for low, high in ranges.T])
    table = table if hard else curves.triangular(table)
    build.add(build.store_each(table)[which], most, np.flatnonzero(build.is_example))


def add_rules(build: Builder) -> None:
    """Rules that close teams to people, or join people, are in the lots and need no tally."""
    problem = build.problem
    if problem.kept is None:
        add_sizes(build, problem.min_size, problem.max_size, hard=True)
    else:
        any_size = np.zeros(problem.teams, np.int64)
        add_sizes(build, any_size, any_size + build.largest, hard=True)
    for people in build.lots.apart:
        build.add(build.store(curves.outside(0, 1, len(people))), len(people), np.array(people))
    for quota in *never_alone_quotas(problem), *problem.quotas_in_force:
        _add_quota(build, quota)


def never_alone_quotas(problem: Problem) -> Iterator[Quota]:
    for goal, least in problem.never_alone.items():
        members = np.flatnonzero((problem.goals == goal).any(axis=1)[problem.profile])
        yield Quota(members, np.arange(problem.teams), none_or_at_least=least)


def _add_quota(build: Builder, quota: Quota) -> None:
    most = min(len(quota.people), build.largest)
    counts = np.arange(most + 1)
    allowed = (counts >= quota.at_least) & ((counts == 0) | (counts >= quota.none_or_at_least))
    if quota.at_most is not None:
        allowed &= counts <= quota.at_most
    origin = np.full(build.problem.teams, build.store(np.zeros(most + 1)))
    origin[quota.teams] = build.store(curves.distance_to_zero(1.0 - allowed))
    build.add(origin, most, quota.people)


def add_reunions(build: Builder) -> None:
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
        origin = build.store_each(np.array([levelled, np.zeros(most + 1)]))
        build.add(origin[(np.arange(teams) == successor).astype(int)], most, people)


def _groups(labels: Ints) -> Iterator[tuple[int, Ints]]:
    """Each label that two or more people hold, with those people."""
    people, terms = np.nonzero(labels != NONE)
    held = labels[people, terms]
    order = np.argsort(held, kind="stable")
    names, starts = np.unique(held[order], return_index=True)
    for name, group in zip(names, np.split(people[order], starts[1:]), strict=False):
        if len(group) > 1:
            yield int(name), group


def add_moves(build: Builder) -> None:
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
        index = build.add(build.store_each(table)[which], most)
        build.count_lots(np.array([lot]), np.array([index]))
