"""The whole method: draw lots, keep the rules, search, prove, polish."""

import threading
import time
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from fogpat._solver import late_changes, template, trade_offs
from fogpat._solver.clock import Clock
from fogpat._solver.conclude import conclude, confirm_with_model
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.improve import persist, search_once
from fogpat._solver.lottery import draw_lots
from fogpat._solver.problem import Ints, Problem, Solution, Undecided
from fogpat._solver.proofs import feasibility
from fogpat._solver.proofs.conflict import keep_rules_or_explain
from fogpat._solver.proofs.jobs import Finding
from fogpat._solver.search.deal import deal
from fogpat._solver.search.polish import polish
from fogpat._solver.search.search import Search, descend, effort
from fogpat._solver.standing import Standing

SECONDS_FOR_FIRST_TEAMS = 2
_SECONDS_TO_DECIDE = 300  # with no time limit, how long hard rules may stay an open question


def solve(problem: Problem, seed: int, clock: Clock, *, confirm: bool = False) -> Solution:
    """Find the best assignment. ``confirm`` also puts it to the whole PuLP model.

    Raises Infeasible, Undecided or TooLarge.
    """
    began, clock = time.perf_counter(), replace(clock, cut_short=threading.Event())
    drawn, true_team, rng = draw_lots(problem, seed)
    with threadpool_limits(1):  # the matrices are small, and the other core has its own job
        drawn, evicted = late_changes.evict(drawn)
        reserve = min(clock.remaining / 8, 1.5 + problem.people / 20_000 + 2 * confirm)
        working = clock.within(clock.remaining - reserve) if clock.limited else clock
        try:
            best = Standing(*_keep_rules(drawn, rng, clock), drawn.kept)
        except Undecided:
            if not (clock.found and clock.interrupt.is_set()):
                raise
            # A listener may have seen first teams already, so an interrupt must not leave none.
            grace = Clock().within(SECONDS_FOR_FIRST_TEAMS)
            best = Standing(*_keep_rules(drawn, rng, grace), drawn.kept)
        if found := clock.found:
            best.hand_over_to(lambda team: found(true_team[team]))
        if best.tallies.max_moves:
            late_changes.spend_moves_on_singles(best, rng, working.portion(0.5))
        search_once(best, rng, working)
        search_seconds = time.perf_counter() - began
        if late_changes.fresh_teams_may_win(drawn, best):
            aside = replace(working.portion(0.5), found=None)
            afresh = solve(replace(problem, kept=None, max_moves=0), seed, aside)
            best.take(Finding(best.tallies.lots.gather(np.argsort(true_team)[afresh.team])))
        persist(best, rng, working, until_deadline=clock.limited)
        team = best.tallies.lots.scatter(best.placed, drawn.kept)
        saving = trade_offs.saving_from_reunions(drawn, best, team, rng, clock.portion(0.3))
        if_first = trade_offs.unmet_if_first(drawn, best, team, clock.portion(0.3))
        team = polish(drawn, best.tallies, team, rng, clock)
        if clock.found:
            clock.found(true_team[team])
    solution = conclude(drawn, best, team, clock)
    if confirm:
        solution = confirm_with_model(solution, best, clock)
    return replace(
        solution,
        team=true_team[team],
        search_seconds=search_seconds,
        reunions_would_save=saving,
        met_if_first={
            aim: max(trade_offs.unmet(drawn, aim, team) - left, 0) for aim, left in if_first.items()
        },
        moves_allowed=solution.moves_allowed + evicted,
    )


def first_teams(problem: Problem, seed: int, clock: Clock) -> Ints:
    """Those that ``solve`` would begin from. They keep every rule, and it raises likewise."""
    drawn, true_team, rng = draw_lots(problem, seed)
    drawn, _ = late_changes.evict(drawn)
    tallies, placed = _keep_rules(drawn, rng, clock)
    team: Ints = true_team[tallies.lots.scatter(placed, drawn.kept)]
    return team


def _keep_rules(problem: Problem, rng: np.random.Generator, clock: Clock) -> tuple[Tallies, Ints]:
    """An assignment that keeps every rule, with the budget of moves raised if it must be."""
    tallies = build_tallies(problem)
    rules, placed = tallies.up_to(0), deal(problem, tallies.lots)
    if template.suits(problem):
        placed = tallies.lots.gather(template.from_template(problem, rng, clock.portion(0.2)))
    within_budget = tallies.max_moves is None or rules.totals(placed)[-1] <= tallies.max_moves
    if within_budget and not feasibility.shut_out(tallies).any():
        if rules.totals(placed)[0] > 0 and problem.teams > 1:
            search = Search(rules, 0, placed, rng)
            descend(search, 0, effort(rules), clock.portion(0.5))
            placed = search.placed
        if rules.totals(placed)[0] == 0:
            return tallies, placed

    clock.report("Checking that the rules can hold")
    team = keep_rules_or_explain(
        problem, clock if clock.limited else clock.within(_SECONDS_TO_DECIDE)
    )
    if tallies.max_moves is not None:
        team, moves = late_changes.fewest_moves(problem, team, rng, clock)
        tallies = replace(tallies, max_moves=max(tallies.max_moves, moves))
    return tallies, tallies.lots.gather(team)
