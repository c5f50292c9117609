"""The models that raise a tier's bound, and sometimes lower its total. Each repeats exactly."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from fogpat._solver.clock import Clock
from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.problem import Aim, Floats, Ints
from fogpat._solver.proofs.pooled_bound import pooled_bound
from fogpat._solver.proofs.prover import Question, answer
from fogpat._solver.proofs.shrink import coefficients, relax

_MAX_RELAXED = 40_000  # coefficients; a larger model spends its budget on the first LP
_QUICK_CHECKS = 120_000_000  # over the square of a model's size
_FEW_MODELS, _FEW_TEAMS = 12, 100  # for a job of many models that is not thorough


@dataclass(frozen=True)
class Attempt:
    """What a job starts from."""

    placed: Ints
    tier: int
    held: int
    """How many tiers a bound may assume to be no worse than in ``placed``."""
    thorough: bool = True
    """Otherwise a job of many models gives up at the first that is hard."""


class Cluster(NamedTuple):
    """Some tallies of one tier, and the least that they cost between them."""

    tallies: Ints
    bound: float


@dataclass(frozen=True)
class Finding:
    placed: Ints | None = None
    bound: float = 0.0
    solved: bool = False
    """Whether the model was solved to the end."""
    clusters: tuple[Cluster, ...] = ()
    """What the bound is the sum of, if anything."""


def whole_model(attempt: Attempt, checks: float, tallies: Tallies, clock: Clock) -> Finding:
    outcome = answer(tallies, clock, Question(attempt.placed, attempt.tier, attempt.held, checks))
    return Finding(outcome.placed, outcome.bound, outcome.optimal)


def hardest_sets(attempt: Attempt, hardest: Ints, tallies: Tallies, clock: Clock) -> Finding:
    """Bound a tier by solving all teams for only the tallies that troubled the search most.

    A floor is usually out of reach because of a handful of sets that overlap awkwardly. Those
    alone make a model small enough to solve, where the whole one stalls at the floor.
    """
    return _bound_with_only(attempt, hardest, tallies, clock)


def hardest_clusters(attempt: Attempt, hardest: Ints, tallies: Tallies, clock: Clock) -> Finding:
    """Like ``hardest_sets``, for tallies of a few people each, such as wishes.

    Those that share nobody are bounded apart, with all earlier tiers, and their bounds add up.
    """
    holds = abs(tallies.holds[:, hardest])
    count, cluster = connected_components(holds.T @ holds, directed=False)
    earlier = np.arange(tallies.tiers[attempt.tier].span.start)
    is_off = tallies.cost[tallies.positions(attempt.placed)].sum(axis=0) > 0
    members = [hardest[cluster == index] for index in range(count)]
    members = [kept for kept in members if is_off[kept].any()]  # any other can cost nothing
    findings = (
        _bound_with_only(attempt, np.append(earlier, kept), tallies, clock) for kept in members
    )
    bounds, solved = _while_quick(findings, attempt, tallies)
    clusters = tuple(map(Cluster, members, bounds))
    return Finding(bound=sum(bounds), solved=solved, clusters=clusters)


def sets_under_wishes(
    attempt: Attempt, wished: int, clusters: tuple[Cluster, ...], tallies: Tallies, clock: Clock
) -> Finding:
    """Bound each goal set that is off by itself, given only the wishes of its own members.

    ``clusters`` bound the held tier ``wished``. Those left out use up their part of its total.
    """
    span, wishes = tallies.tiers[attempt.tier].span, tallies.tiers[wished].span
    is_off = tallies.cost[tallies.positions(attempt.placed)].sum(axis=0) > 0
    singles = [np.arange(t.span.start, t.span.stop) for t in tallies.tiers[:wished] if t.is_z]
    own = tallies.holds[:, wishes] < 0

    def bound_of(goal: int) -> Finding:
        members = tallies.holds[:, [goal]].nonzero()[0]
        theirs = wishes.start + own[members].nonzero()[1]
        kept, limits = [*singles, theirs, [goal]], tallies.totals(attempt.placed)
        for cluster in clusters:
            if np.isin(cluster.tallies, theirs).any():
                kept.append(cluster.tallies)
            else:
                limits[wished] -= cluster.bound
        return _bound_with_only(attempt, np.concatenate(kept), tallies, clock, limits)

    findings = map(bound_of, (span.start + np.flatnonzero(is_off[span])).tolist())
    return Finding(bound=sum(_while_quick(findings, attempt, tallies)[0]))


def _while_quick(
    findings: Iterator[Finding], attempt: Attempt, tallies: Tallies
) -> tuple[list[float], bool]:
    """The bounds of models that are solved in turn, and whether all were.

    With many teams, HiGHS can work on one for long before it asks whether to stop.
    """
    if tallies.teams > _FEW_TEAMS and not attempt.thorough:
        return [], False
    bounds = []
    for finding in findings:
        bounds.append(finding.bound)
        if not attempt.thorough and (not finding.solved or len(bounds) == _FEW_MODELS):
            return bounds, False
    return bounds, True


def _bound_with_only(
    attempt: Attempt, kept: Ints, tallies: Tallies, clock: Clock, limits: Floats | None = None
) -> Finding:
    wanted = np.zeros(len(tallies.most), bool)
    wanted[kept] = True
    for tier in tallies.tiers:
        wanted[tier.span] |= tier.aim in (Aim.RULES, Aim.MOVES)
    relaxed, parties = relax(tallies, wanted)
    size = coefficients(relaxed)
    if size > _MAX_RELAXED or clock.expired:
        return Finding()
    # The best assignment may spend an earlier tier's whole total on the tallies kept here.
    limits = tallies.totals(attempt.placed) if limits is None else limits
    checks = max(40, _QUICK_CHECKS // (size + 1) ** 2)
    question = Question(attempt.placed[parties], attempt.tier, attempt.held, checks, limits)
    outcome = answer(relaxed, clock, question)
    return Finding(bound=outcome.bound, solved=outcome.optimal)


def pooled_sizes(attempt: Attempt, tallies: Tallies, clock: Clock) -> Finding:
    totals = tallies.totals(attempt.placed)
    return Finding(bound=pooled_bound(tallies, clock, totals, attempt.tier, attempt.held))
