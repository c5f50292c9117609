"""The paper's model as printed, misprints aside: one binary per person and team.

It is here as a reference to compare with, and is far slower than the default engine.
"""

import warnings
from dataclasses import replace

import numpy as np
import pulp

from fogpat._solver import highs
from fogpat._solver.clock import Clock
from fogpat._solver.model import MAX_COEFFICIENTS
from fogpat._solver.problem import (
    Bounds,
    Ints,
    ModelStatus,
    Problem,
    Solution,
    Stop,
    TooLarge,
    Undecided,
)
from fogpat._solver.scoring import Deviation

_DEFAULT_SECONDS = 60
_TOLERANCE = 1e-6


def solve_literal(problem: Problem, clock: Clock, *, cbc: bool) -> Solution:
    if (problem.people + problem.goal_size.sum()) * problem.teams > 5 * MAX_COEFFICIENTS:
        raise TooLarge('The literal model would be too large. Use engine = "search", or lower k.')
    clock = clock if clock.limited else clock.within(_DEFAULT_SECONDS)
    clock.report("Solving the paper's literal model")
    score = Deviation(problem)
    program, on_team = _build(problem, score)
    if cbc:
        with warnings.catch_warnings(action="ignore"):  # PuLP 4 will stop shipping CBC
            program.solve(pulp.PULP_CBC_CMD(msg=False, gapRel=0, timeLimit=max(clock.remaining, 1)))
        proven, bound = program.sol_status == pulp.LpSolutionOptimal, 0.0
        found = proven or program.sol_status == pulp.LpSolutionIntegerFeasible
        values = [[x.varValue or 0 for x in row] for row in on_team] if found else None
    else:
        answer = highs.run(program, clock, np.inf, _TOLERANCE, warm=False)
        proven, bound = answer.optimal, max(answer.bound, 0.0)
        values = (
            None
            if answer.values is None
            else [[answer.values[x.index] for x in row] for row in on_team]
        )
    if values is None:
        raise Undecided
    solution = _conclude(problem, score, np.argmax(values, axis=1), proven=proven)
    return replace(solution, model_bound=solution.deviation if proven else bound)


def _build(
    problem: Problem, score: Deviation
) -> tuple[pulp.LpProblem, list[list[pulp.LpVariable]]]:
    program, teams = pulp.LpProblem("paper", pulp.LpMinimize), range(problem.teams)
    on_team = [
        [program.add_variable(f"x_{person}_{team}", 0, 1, pulp.LpInteger) for team in teams]
        for person in range(problem.people)
    ]
    for row in on_team:
        program += pulp.lpSum(row) == 1
    for team in teams:
        size = pulp.lpSum(row[team] for row in on_team)
        program += size >= int(problem.min_size[team])
        program += size <= int(problem.max_size[team])
    deviations = []
    for goal, members in enumerate(score.holds[problem.profile].T.tolil().rows):
        for team in teams:
            under = program.add_variable(f"under_{goal}_{team}", 0)
            over = program.add_variable(f"over_{goal}_{team}", 0)
            count = pulp.lpSum(on_team[person][team] for person in members)
            program += count + under - over == float(score.targets[team, goal])
            deviations += [under, over]
    program.setObjective(pulp.lpSum(deviations))
    return program, on_team


def _conclude(problem: Problem, score: Deviation, team: Ints, *, proven: bool) -> Solution:
    reached, floors = score.by_order(team), score.floors()
    at_floor = bool(reached.sum() <= floors.sum() + _TOLERANCE)
    # The least sum over orders need not be the best order by order.
    optimal = at_floor or (proven and (problem.objective == "sum" or len(reached) == 1))
    by_order: Bounds = dict(enumerate(floors.tolist(), 1))
    return Solution(
        team=team,
        optimal=optimal,
        stop=Stop.PROVEN if proven else Stop.TIME_LIMIT,
        deviation=float(reached.sum()),
        bounds={None: float(reached.sum())} if proven and not at_floor else by_order,
        floors=by_order,
        at_floor=at_floor,
        model_status=ModelStatus.OPTIMAL if proven else ModelStatus.FEASIBLE,
    )
