"""Tallies for attributes that teammates should share."""

import numpy as np

from fogpat._solver.costs.builder import Builder
from fogpat._solver.costs.tallies import Family
from fogpat._solver.problem import NONE, Aim, TooLarge

_MAX_LACKS = 30_000_000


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
