"""The goal program of a whole run, without the prover's tricks, for another solver to check."""

from collections import defaultdict
from collections.abc import Sequence

import pulp

from fogpat._solver.costs.build import build_tallies
from fogpat._solver.costs.tallies import Aim, Tier
from fogpat._solver.problem import Ints, Problem, Rank
from fogpat._solver.proofs.goal_program import GoalProgram, Sum, all_seats

_TOLERANCE = 1e-6


def part_prefix(index: int, parts: int) -> str:
    return f"part{index + 1}_" if parts > 1 else ""


def whole_program(parts: Sequence[tuple[Problem, Ints]], max_moves: int) -> pulp.LpProblem:
    """Each priority has a variable. Those above Z's last order are held at what the teams reach.

    The objective is Z, so its least value is the run's deviation if the run is optimal.
    """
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

    objective = Sum()
    last = max((rank for rank, tier in tiers.items() if tier.is_z), default=())
    for rank, tier in sorted(tiers.items()):
        total = program.add_variable(tier.name, 0)
        program.addConstraint(costs[rank] == total, f"sum_{tier.name}")
        if tier.aim is Aim.MOVES:
            program.addConstraint(total <= max_moves, "max_moves")
        elif rank < last:
            program.addConstraint(total <= reached[rank] + _TOLERANCE, f"hold_{tier.name}")
        if tier.is_z:
            objective += total
    program.setObjective(objective)
    return program
