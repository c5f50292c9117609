"""The ways to lower a tier or raise its bound. Each starts from one assignment and repeats."""

from dataclasses import dataclass

import numpy as np

from fogpat._solver import model
from fogpat._solver.clock import Clock
from fogpat._solver.pooled import pooled_bound
from fogpat._solver.problem import Ints
from fogpat._solver.relax import relax
from fogpat._solver.search import Search, in_view
from fogpat._solver.tallies import Aim, Tallies

_MAX_RELAXED = 40_000  # coefficients; a larger model spends its budget on the first LP


@dataclass(frozen=True)
class Attempt:
    """What a job starts from."""

    placed: Ints
    tier: int
    bound: float
    held: int
    """How many tiers a bound may assume to be no worse than in ``placed``."""
    seed: int


@dataclass(frozen=True)
class Finding:
    placed: Ints | None = None
    bound: float = 0.0
    trouble: Ints | None = None


def search(attempt: Attempt, steps: int, ceiling: float, tallies: Tallies, clock: Clock) -> Finding:
    run = Search(
        in_view(tallies, attempt.tier), attempt.placed, np.random.default_rng(attempt.seed)
    )
    run.settle(attempt.tier, attempt.bound, clock, steps=steps, ceiling=ceiling)
    return Finding(run.seating.placed(), trouble=run.trouble)


def whole_model(attempt: Attempt, checks: float, tallies: Tallies, clock: Clock) -> Finding:
    question = model.Question(attempt.placed, attempt.tier, attempt.held, checks)
    outcome = model.answer(tallies, clock, question)
    return Finding(outcome.placed, outcome.bound)


def few_teams(attempt: Attempt, count: int, models: int, tallies: Tallies, clock: Clock) -> Finding:
    """Solve a few teams at a time exactly, with at least one of them off."""
    rng, placed, tier = np.random.default_rng(attempt.seed), attempt.placed, attempt.tier
    for _ in range(models):
        costs = tallies.by_tier(tallies.positions(placed))[:, tier]
        if clock.expired or costs.sum() <= attempt.bound + 1e-4:
            break
        odds = costs + costs.mean()
        teams = np.sort(rng.choice(tallies.teams, count, replace=False, p=odds / odds.sum()))
        if costs[teams].any():
            found = model.answer(tallies, clock, model.Question(placed, tier, tier, 30, teams))
            placed = placed if found.placed is None else found.placed
    return Finding(placed)


def hardest_sets(attempt: Attempt, hardest: Ints, tallies: Tallies, clock: Clock) -> Finding:
    """Bound a tier by solving all teams for only the tallies that troubled the search most.

    A floor is usually out of reach because of a handful of sets that overlap awkwardly. Those
    alone make a model small enough to solve, where the whole one stalls at the floor.
    """
    wanted = np.zeros(len(tallies.most), bool)
    wanted[hardest] = True
    for tier in tallies.tiers:
        wanted[tier.span] |= tier.aim in (Aim.RULES, Aim.MOVES)
    relaxed, parties = relax(tallies, wanted)
    if model.coefficients(relaxed) > _MAX_RELAXED:
        return Finding()
    # The best assignment may spend an earlier tier's whole total on the tallies kept here.
    limits = tallies.totals(attempt.placed)
    question = model.Question(
        attempt.placed[parties], attempt.tier, attempt.held, 40, limits=limits
    )
    return Finding(bound=model.answer(relaxed, clock, question).bound)


def pooled_sizes(attempt: Attempt, tallies: Tallies, clock: Clock) -> Finding:
    totals = tallies.totals(attempt.placed)
    return Finding(bound=pooled_bound(tallies, clock, totals, attempt.tier, attempt.held))
