"""Cost curves: what it costs a team to hold 0, 1, 2, ... members of one set of people."""

from typing import NamedTuple

import numpy as np

from fogpat._solver.problem import Floats, Ints


class Levelled(NamedTuple):
    """Curves, one row per class of team, whose sum plus ``floor`` is the true cost."""

    curves: Floats
    floor: float


class Band(NamedTuple):
    """A curve's flat bottom, and runs of (cost per person, people) on either side of it."""

    low: int
    high: int
    below: list[tuple[float, int]]
    above: list[tuple[float, int]]
    resumes: int
    """For the one curve that is not convex, the first count above zero that is free."""


def band_of(curve: Floats) -> Band:
    free = np.flatnonzero(curve <= 1e-9)
    if not len(free):  # a rule that no count keeps
        return Band(1, 0, [], [], 0)
    low, high = int(free[0]), int(free[-1])
    resumes = int(free[1]) if len(free) <= high - low else 0
    return Band(low, high, _runs(curve[low::-1]), _runs(curve[high:]), resumes)


def _runs(rising: Floats) -> list[tuple[float, int]]:
    steps = np.diff(rising)
    _, first, people = np.unique(steps.round(6), return_index=True, return_counts=True)
    return list(zip(steps[first].tolist(), people.tolist(), strict=True))


def level(curves: Floats, teams: Ints, members: int) -> Levelled:
    """Tilt convex curves so that the best spread of ``members`` costs zero in every team.

    ``teams`` counts the teams that share each curve. The members' total is fixed, so a common
    slope and a constant can be taken from all curves without changing any comparison. The
    slope lies between the last step that the best spread takes and the first that it does
    not. What is left is never negative, which proves the floor.
    """
    steps = np.diff(curves, axis=1)
    rising = np.argsort(steps, axis=None, kind="stable")
    taken = np.cumsum(np.repeat(teams, steps.shape[1])[rising])
    last = np.minimum(np.searchsorted(taken, [members, members + 1]), len(rising) - 1)
    slope = steps.ravel()[rising[last]].mean()
    tilted = curves - slope * np.arange(curves.shape[1])
    lowest = tilted.min(axis=1, keepdims=True)
    return Levelled(tilted - lowest, float(slope * members + lowest[:, 0] @ teams))


def deviation(members: int, shares: Ints, scale: int, most: int, least: int = 0) -> Floats:
    """``scale`` times |count - target| for counts up to ``most``.

    Counts between zero and ``least`` are ruled out elsewhere. A chord bridges them, which
    keeps the curve convex and raises the floor to take account of the rule.
    """
    curves = np.abs(scale * np.arange(most + 1.0) - (members * shares)[:, None])
    if 1 < least <= most:
        rise = (curves[:, [least]] - curves[:, [0]]) / least
        curves[:, :least] = curves[:, [0]] + rise * np.arange(least)
    return curves


def never_alone_floor(members: int, shares: Ints, least: int) -> float:
    """The least scaled deviation of a set that each team holds none or ``least`` of."""
    scale = int(shares.sum())
    targets = np.sort(members * shares)[::-1]
    best = np.inf
    # The teams that hold any may as well be those with the highest targets.
    for holders in range(1, min(len(shares), members // least) + 1):
        start = np.maximum(targets[:holders] // scale, least)
        gaps = scale * start - targets[:holders]
        cost = np.abs(gaps).sum() + targets[holders:].sum()
        spare = members - int(start.sum())
        steps = np.sort(np.abs(gaps + scale) - np.abs(gaps))[: max(spare, 0)]
        best = min(best, cost + steps.sum() + scale * (abs(spare) - len(steps)))
    return float(best)


def outside(low: int, high: int, most: int) -> Floats:
    """How far each count up to ``most`` lies outside a range."""
    counts = np.arange(most + 1.0)
    return np.maximum(np.maximum(low - counts, counts - high), 0)


def triangular(values: Floats) -> Floats:
    """0, 1, 3, 6, ...: two teams that are one off cost less than one that is two off."""
    sums: Floats = values * (values + 1) / 2
    return sums


def distance_to_zero(curve: Floats) -> Floats:
    """For each count, the number of people to add or remove to reach a cost of zero."""
    zeros = np.flatnonzero(curve <= 1e-9)
    if not len(zeros):
        return curve
    counts = np.arange(len(curve))
    after = np.minimum(np.searchsorted(zeros, counts), len(zeros) - 1)
    before = np.maximum(after - 1, 0)
    gaps: Ints = np.minimum(np.abs(zeros[after] - counts), np.abs(counts - zeros[before]))
    return gaps.astype(np.float64)
