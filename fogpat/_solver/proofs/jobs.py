"""The models that raise a tier's bound, and sometimes lower its total. Each repeats exactly."""

from dataclasses import dataclass

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.tallies import Aim, Tallies
from fogpat._solver.problem import Ints
from fogpat._solver.proofs.pooled_bound import pooled_bound
from fogpat._solver.proofs.prover import Question, answer
from fogpat._solver.proofs.shrink import coefficients, relax

_MAX_RELAXED = 40_000  # coefficients; a larger model spends its budget on the first LP


@dataclass(frozen=True)
class Attempt:
    """What a job starts from."""

    placed: Ints
    tier: int
    held: int
    """How many tiers a bound may assume to be no worse than in ``placed``."""


@dataclass(frozen=True)
class Finding:
    placed: Ints | None = None
    bound: float = 0.0
    solved: bool = False
    """Whether the model was solved to the end."""


def whole_model(attempt: Attempt, checks: float, tallies: Tallies, clock: Clock) -> Finding:
    outcome = answer(tallies, clock, Question(attempt.placed, attempt.tier, attempt.held, checks))
    return Finding(outcome.placed, outcome.bound, outcome.optimal)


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
    if coefficients(relaxed) > _MAX_RELAXED:
        return Finding()
    # The best assignment may spend an earlier tier's whole total on the tallies kept here.
    limits = tallies.totals(attempt.placed)
    question = Question(attempt.placed[parties], attempt.tier, attempt.held, 40, limits=limits)
    outcome = answer(relaxed, clock, question)
    return Finding(bound=outcome.bound, solved=outcome.optimal)


def pooled_sizes(attempt: Attempt, tallies: Tallies, clock: Clock) -> Finding:
    totals = tallies.totals(attempt.placed)
    return Finding(bound=pooled_bound(tallies, clock, totals, attempt.tier, attempt.held))
