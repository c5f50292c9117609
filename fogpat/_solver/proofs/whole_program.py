"""The goal program of a whole run, without the prover's tricks, for another solver to check."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import pulp

from fogpat._solver.costs.build import build_tallies
from fogpat._solver.costs.tallies import Tier
from fogpat._solver.problem import Aim, Ints, Problem, Rank
from fogpat._solver.proofs.goal_program import GoalProgram
from fogpat._solver.proofs.seat_model import Sum, all_seats

_TOLERANCE = 1e-6


def part_prefix(index: int, parts: int) -> str:
    return f"part{index + 1}_" if parts > 1 else ""


class Variable(NamedTuple):
    """The cost of one priority."""

    name: str
    reached: float
    held: bool


class WholeProgram(NamedTuple):
    program: pulp.LpProblem
    objective: float
    """What the teams reach. If they are optimal, it is the least."""
    priorities: list[Variable]
    """Most important first."""


def whole_program(parts: Sequence[tuple[Problem, Ints]], max_moves: int) -> WholeProgram:
    """The objective is Z, with any weights. Priorities above its last order are held."""
    program = pulp.LpProblem("teams", pulp.LpMinimize)
    tiers: dict[Rank, Tier] = {}
    costs: dict[Rank, Sum] = defaultdict(Sum)
    reached: dict[Rank, float] = defaultdict(float)
    for index, (problem, team) in enumerate(parts):
        tallies = build_tallies(problem)
        model = GoalProgram(program, tallies, all_seats(tallies), part_prefix(index, len(parts)))
        model.keep_rules(tallies.tiers[0])
        totals = tallies.totals(tallies.lots.gather(team)) + tallies.floors
        for tier, total in zip(tallies.tiers[1:], totals[1:].tolist(), strict=True):
            if tier.aim is Aim.MOVES or not tier.breaks_ties:
                tiers[tier.rank] = tier
                costs[tier.rank] += tier.weight * model.cost(tier)
                reached[tier.rank] += tier.weight * total / tier.unit

    objective, priorities = Sum(), []
    last = max((rank for rank, tier in tiers.items() if tier.is_z), default=())
    for rank, tier in sorted(tiers.items()):
        total = program.add_variable(tier.name, 0)
        program.addConstraint(costs[rank] == total, f"sum_{tier.name}")
        if tier.aim is Aim.MOVES:
            program.addConstraint(total <= max_moves, "max_moves")
            continue
        priorities.append(Variable(tier.name, reached[rank], held=rank < last))
        if rank < last:
            program.addConstraint(total <= reached[rank] + _TOLERANCE, f"hold_{tier.name}")
        if tier.is_z:
            objective += total
    program.setObjective(objective)
    z = sum(reached[rank] for rank, tier in tiers.items() if tier.is_z)
    return WholeProgram(program, z, priorities)
