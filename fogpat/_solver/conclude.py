"""Say what was found and what is proven, as the audit measures it."""

from dataclasses import replace
from functools import partial

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.tallies import Tallies, Tier
from fogpat._solver.problem import (
    COUNTS,
    NONE,
    Aim,
    Floats,
    Ints,
    ModelStatus,
    Problem,
    Reach,
    Solution,
    Stop,
    TierKey,
)
from fogpat._solver.proofs.background import Background
from fogpat._solver.proofs.jobs import Finding
from fogpat._solver.proofs.prover import Outcome, Question, answer
from fogpat._solver.proofs.shrink import MAX_COEFFICIENTS, coefficients
from fogpat._solver.standing import Standing

_SECONDS_TO_CONFIRM = 10


def _in_metric(tallies: Tallies, tier: Tier, total: float) -> float:
    """The least that the audit could measure, if the tier's total is at least this."""
    if tier.aim not in COUNTS:
        return total / tier.unit
    floor = tallies.floor[tier.span].sum()
    return float(floor + total / tallies.weight[tier.span].max()) / int(tallies.share.sum())


def deviation_at(tallies: Tallies, totals: Floats) -> float:
    """The least Z that tier totals of at least ``totals`` allow."""
    pairs = zip(tallies.tiers, totals.tolist(), strict=True)
    return sum(_in_metric(tallies, tier, total) for tier, total in pairs if tier.is_z)


def deviation_of(tallies: Tallies, placed: Ints) -> float:
    unweighted = _unweighted(tallies)
    return deviation_at(unweighted, unweighted.totals(placed))


def _unweighted(tallies: Tallies) -> Tallies:
    """Without the weights that the config gives to goal sets."""
    weight = tallies.weight.copy()
    for tier in tallies.tiers:
        if tier.aim in COUNTS:
            weight[tier.span] = 1
    return replace(tallies, weight=weight)


def _reached(
    problem: Problem, best: Standing, team: Ints, *, optimal: bool
) -> dict[TierKey, Reach]:
    tallies, unweighted, reached = best.tallies, _unweighted(best.tallies), {}
    totals, bounds = unweighted.totals(best.placed).tolist(), np.minimum(best.bounds, best.totals)
    for tier, total, bound in zip(tallies.tiers, totals, bounds.tolist(), strict=True):
        if tier.aim in (Aim.RULES, Aim.SIZES) or tier.breaks_ties:
            continue
        value = _in_metric(unweighted, tier, total)
        # The tallies of reunions leave out those that no assignment avoids.
        fixed = _reunions(problem, team) - value if tier.aim is Aim.REUNIONS else 0
        proven = value if optimal else _in_metric(tallies, tier, bound)
        floor = _in_metric(tallies, tier, tier.least)
        reached[tier.key] = Reach(fixed + value, fixed + proven, fixed + floor)
    return reached


def _reunions(problem: Problem, team: Ints) -> int:
    assert problem.reshuffle
    former = problem.reshuffle.former
    _, together = np.unique(
        (former * problem.teams + team[:, None])[former != NONE], return_counts=True
    )
    return int((together * (together - 1) // 2).sum())


def conclude(problem: Problem, best: Standing, team: Ints, clock: Clock) -> Solution:
    tallies = best.tallies
    best.take(Finding(tallies.lots.gather(team)))  # the polish may have chanced on a gain
    optimal = all(tallies.tiers[index].breaks_ties for index in best.open_tiers)
    reached = _reached(problem, best, team, optimal=optimal)
    in_z = [reach for key, reach in reached.items() if key.is_z]
    stop = Stop.PROVEN if optimal else Stop.STALLED
    if clock.interrupt.is_set():
        stop = Stop.INTERRUPTED
    elif clock.cut_short.is_set():
        stop = Stop.TIME_LIMIT
    return Solution(
        team=team,
        optimal=optimal,
        stop=stop,
        deviation=sum(reach.value for reach in in_z),
        lower_bound=sum(reach.bound for reach in in_z),
        reached=reached,
        at_floor=all(
            tier.breaks_ties or total <= tier.least + 1e-4
            for tier, total in zip(tallies.tiers, best.totals, strict=True)
        ),
        proof_lost=best.proof_lost,
        moves_allowed=tallies.max_moves or 0,
        costs=tallies.in_people(best.totals),
    )


def confirm_with_model(solution: Solution, best: Standing, clock: Clock) -> Solution:
    """Give the answer and its bounds to the whole model, and record what HiGHS makes of them.

    The teams stay as they are, so a run and a what-if agree.
    """
    tallies = best.tallies
    if coefficients(tallies) > MAX_COEFFICIENTS:
        return replace(solution, model_status=ModelStatus.TOO_LARGE)
    clock.report("Putting the answer to the PuLP model")
    clock = clock.within(_SECONDS_TO_CONFIRM * (3 if solution.optimal else 1))
    placed = tallies.lots.gather(solution.team)
    if solution.optimal:
        question = Question(placed, min(1, len(tallies.tiers) - 1), 1, bounds=best.bounds)
        outcome: Outcome | None = answer(tallies, clock, question)
    else:
        tier = best.open_tiers[0]
        question = Question(placed, tier, tier, checks=20)
        with Background[Outcome](tallies) as prover:
            prover.start(partial(answer, question=question), clock, apart=True)
            outcome = prover.finish(clock)
        if prover.failed:
            return replace(solution, model_status=ModelStatus.FAILED, proof_lost=True)
    if outcome and outcome.infeasible:
        raise RuntimeError("The PuLP model rejects the search's answer.")
    if outcome is None or outcome.placed is None:
        return replace(solution, model_status=ModelStatus.OUT_OF_TIME)
    confirmed = solution.optimal and outcome.optimal
    totals = tallies.least
    if confirmed:
        totals = tallies.totals(outcome.placed)
    elif not solution.optimal:
        totals[: question.tier + 1] = *best.totals[: question.tier], outcome.bound
    return replace(
        solution,
        model_status=ModelStatus.OPTIMAL if confirmed else ModelStatus.FEASIBLE,
        model_bound=deviation_at(tallies, totals),
    )
