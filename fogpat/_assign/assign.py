"""Solve every part, and put the solver's answers and refusals in the user's terms."""

import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fogpat._assign.conflicts import explain
from fogpat._assign.move_budget import moves_in, share_moves
from fogpat._assign.quota_conflicts import require_countable
from fogpat._assign.reached import Reached, add_up
from fogpat._assign.unwanted import teams_better_closed
from fogpat._base.errors import FogpatError, InputError
from fogpat._base.progress import log
from fogpat._goals.plan import Opening, PartProblem, Plan
from fogpat._priorities import progress_words
from fogpat._solver.clock import Clock
from fogpat._solver.problem import (
    NONE,
    PRIORITIES,
    Aim,
    Infeasible,
    Ints,
    ModelStatus,
    Solution,
    Stop,
    TierKey,
    TooLarge,
    Undecided,
)
from fogpat._solver.proofs.paper import solve_literal
from fogpat._solver.search.warm_up import warm_up
from fogpat._solver.solve import SECONDS_FOR_FIRST_TEAMS, first_teams, solve

_PEOPLE_TO_A_BUDGET = 2000  # a larger roster in parts takes longer


@dataclass(frozen=True)
class Assignment:
    solution: Solution
    """For the whole roster: its ``team`` is in the roster's order."""
    seconds: float
    teams_better_closed: int = 0


def assign(
    plan: Plan, posed: Sequence[PartProblem], clock: Clock, *, confirm: bool = False
) -> Assignment:
    _require_engine_can(plan, posed)
    require_countable(plan, posed)
    warm_up(log.warning)
    spent, limit = plan.opening.seconds if plan.opening else 0, plan.config.solve.time_limit
    began = time.perf_counter() - spent
    say = clock.report
    clock = replace(
        clock.within(limit and max(limit - spent, limit / 2)),
        improving=lambda *facts: say(progress_words(plan.config, *facts)),
    )
    solve_part, transfers = partial(_solve, plan, posed, confirm=confirm), int(plan.transfers.sum())
    sharing = len(posed) > 1 and plan.max_moves > transfers
    team = np.full(len(plan.roster.ids), NONE)

    def place(one: PartProblem, local: Ints) -> None:
        team[one.part.people] = local + plan.teams.span(one.part.index).start
        if clock.found and NONE not in team:
            clock.found(team.copy())

    if clock.found and len(posed) > 1:  # or nothing would be heard until the last part began
        hurried = clock.within(SECONDS_FOR_FIRST_TEAMS)
        with suppress(Infeasible, Undecided, TooLarge):  # that part's own turn will say so
            for one in posed:
                place(one, first_teams(one.problem, plan.config.solve.seed, hurried))
    if sharing:  # a part's trials may spend moves that the others need, so none is handed over
        budget = plan.max_moves - transfers
        solutions = share_moves(posed, budget, solve_part, replace(clock, found=None))
    else:
        solutions, waiting = [], len(plan.roster.ids)
        for one in posed:
            share = clock.portion(one.problem.people / waiting)
            share = replace(share, found=clock.found and partial(place, one))
            waiting -= one.problem.people
            solutions.append(solve_part(one, max(plan.max_moves - transfers, 0), share))
    for one, solution in zip(posed, solutions, strict=True):
        place(one, solution.team)
    whole = _combine(solutions, team, add_up(plan, posed, solutions))
    needed = transfers + (sum(map(moves_in, posed, solutions)) if sharing else whole.moves_allowed)
    whole = replace(whole, moves_allowed=max(plan.max_moves, needed))
    if plan.opening and plan.opening.stop is not Stop.PROVEN:
        whole = _with_doubt(whole, plan.opening)
    return Assignment(whole, time.perf_counter() - began, teams_better_closed(plan, posed, team))


def require_no_conflict(plan: Plan, posed: Sequence[PartProblem], seconds: float) -> None:
    """Refuse rules as solving would, if that can be shown in so many seconds."""
    require_countable(plan, posed)
    warm_up(log.warning)
    clock = Clock().within(seconds)
    for one in posed:
        try:
            first_teams(one.problem, plan.config.solve.seed, clock)
        except Infeasible as conflict:
            raise explain(plan, posed, one, conflict) from None
        except (Undecided, TooLarge):
            return


def _with_doubt(solution: Solution, opening: Opening) -> Solution:
    """Other teams may suit the choices better, whatever is proven of these."""
    reached, key = dict(solution.reached), TierKey(Aim.CHOICES)
    if key in reached:
        reached[key] = reached[key]._replace(bound=min(reached[key].bound, opening.bound))
    stop = max(solution.stop, opening.stop, key=list(Stop).index)
    return replace(solution, optimal=False, stop=stop, reached=reached)


def _require_engine_can(plan: Plan, posed: Sequence[PartProblem]) -> None:
    config = plan.config
    if config.solve.engine == "search":
        return
    beyond = (
        any(one.problem.rules or one.problem.reshuffle for one in posed),
        any(spec.weight != 1 or spec.alike for spec in config.attributes.values()),
        plan.kept,
        config.teams.groupings,
        config.wishes,
        config.solve.ranking != PRIORITIES,
    )
    if any(beyond):
        raise InputError(
            "The paper's literal model has no rules, weights or kept teams, and no groupings, "
            "quotas, wishes, alike attributes or priorities. "
            'Remove those, or use engine = "search".'
        )


def _solve(
    plan: Plan,
    posed: Sequence[PartProblem],
    one: PartProblem,
    max_moves: int,
    clock: Clock,
    *,
    confirm: bool,
) -> Solution:
    budgeted_for = min(len(plan.roster.ids), _PEOPLE_TO_A_BUDGET)
    clock = replace(clock, share=min(one.problem.people / budgeted_for, 1))
    settings, problem = plan.config.solve, replace(one.problem, max_moves=max_moves)
    try:
        if settings.engine == "search":
            return solve(problem, settings.seed, clock, confirm=confirm)
        return solve_literal(problem, clock, cbc=settings.engine == "literal-cbc")
    except Infeasible as conflict:
        raise explain(plan, posed, one, conflict) from None
    except Undecided:
        raise FogpatError(
            "The solver stopped before it found a valid assignment. That does not mean that "
            "none exists: allow more time with --time-limit."
        ) from None
    except TooLarge as error:
        raise InputError(str(error)) from None


def _combine(solutions: list[Solution], team: Ints, reached: Reached) -> Solution:
    model_bounds = [solution.model_bound for solution in solutions]
    return Solution(
        team=team,
        optimal=all(solution.optimal for solution in solutions),
        stop=max((solution.stop for solution in solutions), key=list(Stop).index),
        deviation=sum(solution.deviation for solution in solutions),
        lower_bound=sum(solution.lower_bound for solution in solutions),
        reached=reached,
        at_floor=all(solution.at_floor for solution in solutions),
        model_status=max(
            (solution.model_status for solution in solutions), key=list(ModelStatus).index
        ),
        model_bound=None if None in model_bounds else sum(filter(None, model_bounds)),
        proof_lost=any(solution.proof_lost for solution in solutions),
        search_seconds=sum(solution.search_seconds for solution in solutions),
        reunions_would_save=sum(solution.reunions_would_save for solution in solutions),
        met_if_first=dict(sum((Counter(one.met_if_first) for one in solutions), Counter[Aim]())),
        moves_allowed=sum(solution.moves_allowed for solution in solutions),
    )
