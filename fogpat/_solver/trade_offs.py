"""What one priority has cost another, found by a quick search with their order changed.

On a roster that is hard anyway, more search alone might gain a little, so slight gains are ignored.
"""

from dataclasses import replace

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.conclude import deviation_at, deviation_of
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.improve import search_once
from fogpat._solver.problem import NONE, PRIORITIES, WISHES, Aim, Ints, Problem
from fogpat._solver.standing import Standing

_SLIGHT = 0.1


def saving_from_reunions(
    problem: Problem, best: Standing, team: Ints, rng: np.random.Generator, clock: Clock
) -> float:
    """How much lower Z goes once former teammates may meet."""
    if problem.reshuffle is None:
        return 0.0
    reached = deviation_of(best.tallies, best.placed)
    excess = reached - deviation_at(best.tallies, best.tallies.least)
    if excess < 1e-6:
        return 0.0
    tallies = _tallies_like(best, replace(problem, reshuffle=None))
    free = Standing(tallies, tallies.lots.gather(team), problem.kept)
    search_once(free, rng, clock)
    saving = reached - deviation_of(tallies, free.placed)
    return saving if saving > (_SLIGHT * excess if best.open_tiers else 1e-6) else 0.0


def unmet_if_first(problem: Problem, best: Standing, team: Ints, clock: Clock) -> dict[Aim, int]:
    """For each kind of wish that something outranks, how many go without once it comes first."""
    ranked = [tier.aim for tier in best.tallies.tiers if tier.aim in (*PRIORITIES, Aim.BALANCE)]
    found = {}
    for aim in WISHES:
        if aim not in ranked[1:] or not (before := unmet(problem, aim, team)):
            continue
        order = tuple(dict.fromkeys([aim, *problem.priorities]))
        tallies = _tallies_like(best, replace(problem, priorities=order))
        tallies = tallies.up_to(tallies.place_of(aim) or 0)
        first = Standing(tallies, tallies.lots.gather(team), problem.kept)
        search_once(first, np.random.default_rng(0), clock)
        after = unmet(problem, aim, tallies.lots.scatter(first.placed, problem.kept))
        is_open = best.tallies.place_of(aim) in best.open_tiers
        if before - after > (_SLIGHT * before if is_open else 0):
            found[aim] = after
    return found


def unmet(problem: Problem, aim: Aim, team: Ints) -> int:
    """How many people are with someone whom they avoid, have no friend, or got no choice."""
    wishes = problem.wishes
    assert wishes
    if aim is Aim.CHOICES:
        chose = (wishes.choices != NONE).any(axis=1)
        return int((chose & (wishes.choices != team[:, None]).all(axis=1)).sum())
    person, named = (wishes.avoid if aim is Aim.AVOID else wishes.friends).reshape(-1, 2).T
    together = len(np.unique(person[team[person] == team[named]]))
    return together if aim is Aim.AVOID else len(np.unique(person)) - together


def _tallies_like(best: Standing, problem: Problem) -> Tallies:
    return replace(build_tallies(problem), max_moves=best.tallies.max_moves)
