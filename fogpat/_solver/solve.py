"""The whole method: keep the rules, search, prove, polish."""

import threading
import time
from dataclasses import replace
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from fogpat._solver import feasibility, model
from fogpat._solver.clock import Clock
from fogpat._solver.conflict import keep_rules_or_explain
from fogpat._solver.deal import deal
from fogpat._solver.improve import Improver
from fogpat._solver.lots import form_lots
from fogpat._solver.polish import polish
from fogpat._solver.problem import NONE, Bounds, Floats, Ints, ModelStatus, Problem, Solution, Stop
from fogpat._solver.restate import build_tallies
from fogpat._solver.search import Search, step_cost
from fogpat._solver.tallies import Aim, Tallies
from fogpat._solver.worker import Worker

_SECONDS_TO_DECIDE = 300  # with no time limit, how long hard rules may stay an open question
_SECONDS_TO_CONFIRM = 10


def solve(problem: Problem, seed: int, clock: Clock, *, confirm: bool = False) -> Solution:
    """Find the best assignment. ``confirm`` also puts it to the whole PuLP model.

    Raises Infeasible, Undecided or TooLarge.
    """
    rng, clock = np.random.default_rng(seed), replace(clock, cut_short=threading.Event())
    with threadpool_limits(1):  # the matrices are small, and the other core has its own job
        began = time.perf_counter()
        problem, evicted = _evict(problem)
        tallies, placed = _keep_rules(problem, rng, clock)
        reserve = min(clock.remaining / 5, 1.5 + problem.people / 20_000 + 2 * confirm)
        working = clock.within(clock.remaining - reserve) if clock.limited else clock
        best = Improver(tallies, placed, rng)
        best.search(working)
        search_seconds = time.perf_counter() - began
        best.persist(working, until_deadline=clock.limited)
        team = polish(problem, tallies, tallies.lots.scatter(best.placed, problem.kept), rng, clock)
    solution = _conclude(problem, best, team, clock)
    solution = replace(
        solution, search_seconds=search_seconds, moves_allowed=solution.moves_allowed + evicted
    )
    return _confirm(solution, best, int(problem.share.sum()), clock) if confirm else solution


def _evict(problem: Problem) -> tuple[Problem, int]:
    """Treat as newcomers those whose kept team is now closed to them, and count their moves."""
    if problem.kept is None:
        return problem, 0
    lots = form_lots(problem)
    may_stay = lots.open_teams[lots.pattern[lots.lot[lots.party]], problem.kept]
    evicted = int((~may_stay & (problem.kept != NONE)).sum())
    kept = np.where(may_stay, problem.kept, NONE)
    return replace(problem, kept=kept, max_moves=max(problem.max_moves - evicted, 0)), evicted


def _keep_rules(problem: Problem, rng: np.random.Generator, clock: Clock) -> tuple[Tallies, Ints]:
    """An assignment that keeps every rule, with the budget of moves raised if it must be."""
    tallies = build_tallies(problem)
    placed = deal(problem, tallies.lots)
    within_budget = tallies.max_moves is None or tallies.totals(placed)[-1] <= tallies.max_moves
    if within_budget and not feasibility.shut_out(tallies).any():
        if tallies.totals(placed)[0] > 0 and problem.teams > 1:
            search = Search(tallies, placed, rng)
            patience = (min(1000, 20 * problem.people) + 5 * problem.teams) / step_cost(tallies)
            search.settle(0, 0, clock.portion(0.5), patience=patience)
            placed = search.seating.placed()
        if tallies.totals(placed)[0] == 0:
            return tallies, placed

    clock.report("Checking that the rules can hold")
    team = keep_rules_or_explain(
        problem, clock if clock.limited else clock.within(_SECONDS_TO_DECIDE)
    )
    if tallies.max_moves is not None:
        _, bare = feasibility.rules_only(problem)
        fewest = Improver(bare, bare.lots.gather(team), rng)
        fewest.search(clock.portion(0.5))
        fewest.persist(clock.portion(0.5), until_deadline=False)
        team = bare.lots.scatter(fewest.placed, problem.kept)
        tallies = replace(tallies, max_moves=max(tallies.max_moves, round(fewest.totals[-1])))
    return tallies, tallies.lots.gather(team)


def _deviation_bounds(tallies: Tallies, scale: int, totals: Floats) -> Bounds:
    """By order, the least deviation that tier totals of at least ``totals`` allow."""
    bounds, first = {}, tallies.goals.start
    for tier, total in zip(tallies.tiers, totals, strict=True):
        if tier.aim is Aim.BALANCE:
            floor = tallies.goal_floor[tier.span.start - first : tier.span.stop - first].sum()
            bounds[tier.order] = float(floor + total / tallies.weight[tier.span].max()) / scale
    return bounds


def _conclude(problem: Problem, best: Improver, team: Ints, clock: Clock) -> Solution:
    tallies, scale = best.tallies, int(problem.share.sum())
    unweighted = replace(tallies, weight=np.ones_like(tallies.weight))
    reached = _deviation_bounds(unweighted, scale, unweighted.totals(tallies.lots.gather(team)))
    optimal = all(tallies.tiers[index].breaks_ties for index in best.open_tiers)
    bounds = reached if optimal else _deviation_bounds(tallies, scale, best.bounds)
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
        floors=_deviation_bounds(tallies, scale, tallies.least),
        at_floor=all(
            tier.breaks_ties or total <= tier.least + 1e-4
            for tier, total in zip(tallies.tiers, best.totals, strict=True)
        ),
        moves_allowed=tallies.max_moves or 0,
    )


def _confirm(solution: Solution, best: Improver, scale: int, clock: Clock) -> Solution:
    """Give the answer and its bounds to the whole model, and record what HiGHS makes of them.

    The teams stay as they are, so a run and a what-if agree.
    """
    tallies = best.tallies
    if best.coefficients > model.MAX_COEFFICIENTS:
        return replace(solution, model_status=ModelStatus.TOO_LARGE)
    clock.report("Putting the answer to the PuLP model")
    clock = clock.within(_SECONDS_TO_CONFIRM * (3 if solution.optimal else 1))
    placed = tallies.lots.gather(solution.team)
    if solution.optimal:
        question = model.Question(placed, min(1, len(tallies.tiers) - 1), 1, bounds=best.bounds)
        outcome: model.Outcome | None = model.answer(tallies, clock, question)
    else:
        tier = best.open_tiers[0]
        worker: Worker[model.Outcome] = Worker(tallies)
        question = model.Question(placed, tier, tier, checks=20)
        job = partial(model.answer, question=question)
        try:
            outcome = worker.finish(worker.start(job, clock), clock)
        finally:
            worker.close()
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
        model_bound=sum(_deviation_bounds(tallies, scale, totals).values()),
    )
