"""Tallies for what people wish, and for attributes that teammates should share."""

import numpy as np

from fogpat._solver.costs.builder import Builder
from fogpat._solver.costs.tallies import Aim, Family
from fogpat._solver.problem import NONE, Ints, TooLarge, Wishes

_MAX_LACKS = 30_000_000


def add_wishes(build: Builder, place: int) -> None:
    wishes = build.problem.wishes
    if wishes is None:
        return
    _add_avoid(build, wishes.avoid)
    build.close(Aim.AVOID, (place, 0))
    _add_friends(build, wishes.friends)
    build.close(Aim.FRIENDS, (place, 1))
    least = _add_choices(build, wishes)
    build.close(Aim.CHOICES, (place, 2), least=least)


def _add_avoid(build: Builder, named: Ints) -> None:
    """A tally per pair. Sharing a team costs 1, or 2 if each named the other."""
    pairs, times = np.unique(np.sort(named.reshape(-1, 2), axis=1), axis=0, return_counts=True)
    origins = build.store_each(np.array([[0.0, 0, 1], [0, 0, 2]])) if len(pairs) else np.zeros(0)
    tallies = np.array([build.add(int(origins[both - 1]), 2) for both in times], np.int64)
    build.count_people(pairs.ravel(), np.repeat(tallies, 2))


def _add_friends(build: Builder, named: Ints) -> None:
    """A tally per person, of 1 plus their friends less themself. It is 0 only if they are alone."""
    named = named.reshape(-1, 2)
    people, whose, friends = np.unique(named[:, 0], return_inverse=True, return_counts=True)
    origin = build.store(np.append(1.0, np.zeros(friends.max(initial=0) + 1)))
    tallies = np.array([build.add(origin, count + 1, head_start=1) for count in friends], np.int64)
    build.count_people(named[:, 1], tallies[whose])
    build.count_people(people, tallies, amount=-1)


def _add_choices(build: Builder, wishes: Wishes) -> float:
    """A tally per list of choices. Returns the cost if everyone had their best."""
    lists = np.column_stack([wishes.choices_given, wishes.choices])
    distinct, which, holders = np.unique(lists, axis=0, return_inverse=True, return_counts=True)
    tallies, least = np.full(len(distinct), NONE), 0.0
    for index, (given, *choices) in enumerate(distinct.tolist()):
        if not given:
            continue
        price = np.full(build.problem.teams, given)
        for rank, team in reversed(list(enumerate(choices))):
            if team != NONE:
                price[team] = rank
        most = min(int(holders[index]), build.largest)
        origins = build.store_each(np.arange(given + 1)[:, None] * np.arange(most + 1.0))
        tallies[index] = build.add(origins[price], most)
        least += int(price.min() * holders[index])
    choosers = np.flatnonzero(tallies[which] != NONE)
    build.count_people(choosers, tallies[which[choosers]])
    return least


def add_alike(build: Builder, place: int) -> None:
    """For each attribute, a family with a tally per level, of those who lack it."""
    examples, most = np.flatnonzero(build.is_example), build.largest
    for held in build.problem.alike:
        person, column = np.nonzero(held[examples] != NONE)
        levels, level = np.unique(held[examples][person, column], return_inverse=True)
        if len(levels) < 2:
            continue
        if len(examples) * len(levels) > _MAX_LACKS:
            raise TooLarge("An alike attribute has too many levels for so many people. Merge some.")
        lacks = np.zeros((len(examples), len(levels)), bool)
        lacks[person] = True  # a blank lacks nothing
        lacks[person, level] = False
        free, paid = build.store(np.zeros(most + 1)), build.store(np.arange(most + 1.0))
        tallies = np.array([build.add(free, most) for _ in levels])
        person, level = np.nonzero(lacks)
        build.count_people(examples[person], tallies[level])
        build.families.append(Family(slice(int(tallies[0]), build.count), paid - free))
    build.close(Aim.ALIKE, (place,))
