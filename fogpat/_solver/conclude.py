"""Say what was found and what is proven, as deviations."""

from dataclasses import replace
from functools import partial

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.costs.tallies import Aim, Tallies
from fogpat._solver.improve import search_once
from fogpat._solver.problem import Bounds, Floats, Ints, ModelStatus, Problem, Reach, Solution, Stop
from fogpat._solver.proofs.background import Background
from fogpat._solver.proofs.jobs import Finding
from fogpat._solver.proofs.prover import Outcome, Question, answer
from fogpat._solver.proofs.shrink import MAX_COEFFICIENTS, coefficients
from fogpat._solver.standing import Standing

_SECONDS_TO_CONFIRM = 10


def _deviation_bounds(tallies: Tallies, totals: Floats, level: int = 0) -> Bounds:
    """By order, the least deviation that tier totals of at least ``totals`` allow."""
    bounds, scale = {}, int(tallies.share.sum())
    for tier, total in zip(tallies.tiers, totals, strict=True):
        if tier.aim is Aim.BALANCE and tier.level == level:
            floor = tallies.floor[tier.span].sum()
            bounds[tier.order] = float(floor + total / tallies.weight[tier.span].max()) / scale
    return bounds


def _deviations(tallies: Tallies, placed: Ints, level: int = 0) -> Bounds:
    unweighted = replace(tallies, weight=np.ones_like(tallies.weight))
    return _deviation_bounds(unweighted, unweighted.totals(placed), level)


def _other_priorities(best: Standing, *, optimal: bool) -> dict[tuple[str, int], Reach]:
    tallies, reached = best.tallies, {}
    bounds = best.totals if optimal else np.minimum(best.bounds, best.totals)
    for tier, total, bound in zip(
        tallies.tiers, best.totals.tolist(), bounds.tolist(), strict=True
    ):
        if tier.aim in (Aim.AVOID, Aim.FRIENDS, Aim.CHOICES, Aim.ALIKE, Aim.AVERAGES):
            reached[str(tier.aim), 0] = Reach(total / tier.unit, bound / tier.unit)
    for level in range(1, len(tallies.leader)):
        value = sum(_deviations(tallies, best.placed, level).values())
        bound = value if optimal else sum(_deviation_bounds(tallies, bounds, level).values())
        reached["grouping", level - 1] = Reach(value, bound)
    return reached


def saving_from_reunions(
    problem: Problem, best: Standing, team: Ints, rng: np.random.Generator, clock: Clock
) -> float:
    """How much lower a quick search takes Z once former teammates may meet.

    On a roster that is hard anyway, more search alone might do that, so slight gains are ignored.
    """
    reached = sum(_deviations(best.tallies, best.placed).values())
    excess = reached - sum(_deviation_bounds(best.tallies, best.tallies.least).values())
    if problem.reshuffle is None or excess < 1e-6:
        return 0.0
    tallies = build_tallies(replace(problem, reshuffle=None))
    tallies = replace(tallies, max_moves=best.tallies.max_moves)
    free = Standing(tallies, tallies.lots.gather(team), problem.kept)
    search_once(free, rng, clock)
    saving = reached - sum(_deviations(tallies, free.placed).values())
    return saving if saving > (0.1 * excess if best.open_tiers else 1e-6) else 0.0


def conclude(best: Standing, team: Ints, clock: Clock) -> Solution:
    tallies = best.tallies
    best.take(Finding(tallies.lots.gather(team)))  # the polish may have chanced on a gain
    reached = _deviations(tallies, best.placed)
    optimal = all(tallies.tiers[index].breaks_ties for index in best.open_tiers)
    bounds = reached if optimal else _deviation_bounds(tallies, best.bounds)
    stop = Stop.PROVEN if optimal else Stop.STALLED
    if clock.interrupt.is_set():
        stop = Stop.INTERRUPTED
    elif clock.cut_short.is_set():
        stop = Stop.TIME_LIMIT
    return Solution(
        team=team,
        optimal=optimal,
        stop=stop,
        deviation=sum(reached.values()),
        bounds=bounds,
        floors=_deviation_bounds(tallies, tallies.least),
        at_floor=all(
            tier.breaks_ties or total <= tier.least + 1e-4
            for tier, total in zip(tallies.tiers, best.totals, strict=True)
        ),
        proof_lost=best.proof_lost,
        moves_allowed=tallies.max_moves or 0,
        reached=_other_priorities(best, optimal=optimal),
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
        model_bound=sum(_deviation_bounds(tallies, totals).values()),
    )
