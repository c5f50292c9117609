"""Notice teams that are filled only because they may not stay empty."""

from collections.abc import Sequence

import numpy as np

from fogpat._goals.plan import PartProblem, Plan
from fogpat._solver.problem import NONE, Ints, Problem


def teams_better_closed(plan: Plan, posed: Sequence[PartProblem], team: Ints) -> int:
    """How many could each, alone, send its people to spare seats that they would rather have."""
    if not plan.config.has_choices or plan.kept or plan.teams.closed is not None:
        return 0
    found = 0
    for part, problem, _ in posed:
        if problem.teams <= 2:  # one team would be no split at all
            continue
        local = team[part.people] - plan.teams.span(part.index).start
        sizes = np.bincount(local, minlength=problem.teams)
        room = problem.max_size - sizes
        if plan.teams.is_even(part.index):
            room = -(-problem.people // (problem.teams - 1)) - sizes
        bound = [rule.subject for rule in problem.rules if rule.kind == "only"]
        for own in np.setdiff1d(np.arange(problem.teams), local[bound]):
            if 2 * _first_choices(problem, own) <= sizes[own]:
                found += _saving(problem, np.flatnonzero(local == own), own, room.copy()) > 0
    return found


def _first_choices(problem: Problem, team: int) -> int:
    """If many want a team, some other priority kept them off it, and closing it would not help."""
    assert problem.wishes
    return int(((problem.wishes.choices == team) & (problem.wishes.choice_costs == 0)).sum())


def _saving(problem: Problem, members: Ints, own: int, room: Ints) -> int:
    """In the cost of choices, if each in turn takes the best seat that is left."""
    wishes, saving, room[own] = problem.wishes, 0, 0
    assert wishes
    if room.sum() < len(members):
        return 0
    for person in members:
        listed, unlisted = wishes.choices[person] != NONE, int(wishes.unlisted_cost[person])
        teams, costs = wishes.choices[person, listed], wishes.choice_costs[person, listed]
        saving += int(costs[teams == own].min(initial=unlisted))
        if len(spare := np.flatnonzero(room[teams] > 0)):
            room[teams[spare[0]]] -= 1
            saving -= int(costs[spare[0]])
        else:
            saving -= unlisted
    return saving
