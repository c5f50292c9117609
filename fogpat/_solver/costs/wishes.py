"""Tallies for what people wish."""

import numpy as np

from fogpat._solver.costs.builder import Builder
from fogpat._solver.problem import NONE, Aim


def add_avoid(build: Builder, place: int) -> None:
    """A tally per pair. Sharing a team costs 1, or 2 if each named the other."""
    if build.problem.wishes is None:
        return
    named = build.problem.wishes.avoid
    pairs, times = np.unique(np.sort(named.reshape(-1, 2), axis=1), axis=0, return_counts=True)
    origins = build.store_each(np.array([[0.0, 0, 1], [0, 0, 2]])) if len(pairs) else np.zeros(0)
    tallies = np.array([build.add(int(origins[both - 1]), 2) for both in times], np.int64)
    build.count_people(pairs.ravel(), np.repeat(tallies, 2))
    build.close(Aim.AVOID, (place,))


def add_friends(build: Builder, place: int) -> None:
    """A tally per person, of 1 plus their friends less themself. It is 0 only if they are alone."""
    if build.problem.wishes is None:
        return
    named = build.problem.wishes.friends.reshape(-1, 2)
    people, whose, friends = np.unique(named[:, 0], return_inverse=True, return_counts=True)
    origin = build.store(np.append(1.0, np.zeros(friends.max(initial=0) + 1)))
    tallies = np.array([build.add(origin, count + 1, head_start=1) for count in friends], np.int64)
    build.count_people(named[:, 1], tallies[whose])
    build.count_people(people, tallies, amount=-1)
    build.close(Aim.FRIENDS, (place,))


def add_choices(build: Builder, place: int) -> None:
    """A tally per list of choices. The tier's least is its cost if everyone had their best."""
    if (wishes := build.problem.wishes) is None:
        return
    lists = np.column_stack([wishes.unlisted_cost, wishes.choices, wishes.choice_costs])
    distinct, which, holders = np.unique(lists, axis=0, return_inverse=True, return_counts=True)
    tallies, least = np.full(len(distinct), NONE), 0.0
    for index, row in enumerate(distinct):
        given, (teams, costs) = row[0], row[1:].reshape(2, -1)
        if not given:
            continue
        price = np.full(build.problem.teams, given)
        price[teams[teams != NONE]] = costs[teams != NONE]
        most = min(int(holders[index]), build.largest)
        origins = build.store_each(np.arange(given + 1)[:, None] * np.arange(most + 1.0))
        tallies[index] = build.add(origins[price], most)
        least += int(price.min() * holders[index])
    choosers = np.flatnonzero(tallies[which] != NONE)
    build.count_people(choosers, tallies[which[choosers]])
    build.close(Aim.CHOICES, (place,), least=least)
