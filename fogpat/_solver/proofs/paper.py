"""The paper's model as printed, misprints aside: one binary per person and team.

It is here as a reference to compare with, and is far slower than the default engine.
"""

import warnings
from dataclasses import replace

import numpy as np
import pulp

from fogpat._solver.clock import Clock
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.costs.deviation import Deviation
from fogpat._solver.problem import (
    Aim,
    Ints,
    ModelStatus,
    Problem,
    Reach,
    Solution,
    Stop,
    TierKey,
    TooLarge,
    Undecided,
)
from fogpat._solver.proofs import highs
from fogpat._solver.proofs.goal_program import GoalProgram
from fogpat._solver.proofs.seat_model import all_seats
from fogpat._solver.proofs.shrink import MAX_COEFFICIENTS

_DEFAULT_SECONDS = 60
_TOLERANCE = 1e-6


class _PapersProgram(GoalProgram):
    def round_target(self, *_: object) -> None:
        """The paper has no such constraint."""


def solve_literal(problem: Problem, clock: Clock, *, cbc: bool) -> Solution:
    if (problem.people + problem.goal_size.sum()) * problem.teams > 5 * MAX_COEFFICIENTS:
        raise TooLarge('The literal model would be too large. Use engine = "search", or lower k.')
    clock = clock if clock.limited else clock.within(_DEFAULT_SECONDS)
    clock.report("Solving the paper's literal model")
    everyone_apart = replace(
        problem, profile=np.arange(problem.people), goals=problem.goals[problem.profile]
    )
    tallies, program = build_tallies(everyone_apart), pulp.LpProblem("paper", pulp.LpMinimize)
    model = _PapersProgram(program, tallies, all_seats(tallies))
    model.keep_rules(tallies.tiers[0])
    program.setObjective(pulp.lpSum(model.cost(tier) for tier in tallies.tiers if tier.is_z))
    if cbc:
        with warnings.catch_warnings(action="ignore"):  # PuLP 4 will stop shipping CBC
            program.solve(pulp.PULP_CBC_CMD(msg=False, gapRel=0, timeLimit=max(clock.remaining, 1)))
        proven, bound = program.sol_status == pulp.LpSolutionOptimal, 0.0
        if not proven and program.sol_status != pulp.LpSolutionIntegerFeasible:
            raise Undecided
        values = [x.varValue for x in model.x.values()]
    else:
        answer = highs.run(program, clock, np.inf, _TOLERANCE, {})
        proven, bound = answer.optimal, max(answer.bound, 0.0)
        if answer.values is None:
            raise Undecided
        values = [answer.values[x.index] for x in model.x.values()]
    placed = np.reshape(values, (problem.teams, problem.people)).argmax(axis=0)
    solution = _conclude(problem, placed[tallies.lots.party], proven=proven)
    return replace(solution, model_bound=solution.deviation if proven else bound)


def _conclude(problem: Problem, team: Ints, *, proven: bool) -> Solution:
    score = Deviation(problem)
    reached, floors = score.by_order(team), score.floors()
    at_floor = bool(reached.sum() <= floors.sum() + _TOLERANCE)
    # The least sum over orders need not be the best order by order.
    optimal = at_floor or (proven and (problem.objective == "sum" or len(reached) == 1))
    tiers = {TierKey(Aim.BALANCE): Reach(reached.sum(), floors.sum())}
    if problem.objective != "sum":
        tiers = {
            TierKey(Aim.COMBINATIONS if order > 1 else Aim.SINGLES, 0, order): Reach(value, floor)
            for order, (value, floor) in enumerate(zip(reached, floors, strict=True), 1)
        }
    if optimal:
        tiers = {key: Reach(reach.value, reach.value) for key, reach in tiers.items()}
    return Solution(
        team=team,
        optimal=optimal,
        stop=Stop.PROVEN if proven else Stop.TIME_LIMIT,
        deviation=float(reached.sum()),
        lower_bound=float(reached.sum() if proven else floors.sum()),
        reached=tiers,
        at_floor=at_floor,
        model_status=ModelStatus.OPTIMAL if proven else ModelStatus.FEASIBLE,
    )
