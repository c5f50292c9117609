"""A bound for teams of unequal sizes, from a linear program with one team of each size.

Each goal set is at its floor only if particular sizes of team round up, and the sets' wishes
clash. Averaging the teams of one size can only lower a convex cost, so this is a true bound.
"""

import math
from itertools import chain

import numpy as np
import pulp

from fogpat._solver.clock import Clock
from fogpat._solver.costs.tallies import SIZE, Tallies
from fogpat._solver.problem import Floats
from fogpat._solver.proofs import highs
from fogpat._solver.proofs.shrink import MAX_COEFFICIENTS


def pooled_bound(tallies: Tallies, clock: Clock, totals: Floats, tier: int, held: int) -> float:
    """The least total of a tier, with the first ``held`` tiers no worse than ``totals``."""
    spans = [range(one.span.start, one.span.stop) for one in tallies.tiers if one.is_z]
    pooled = [SIZE, *chain.from_iterable(spans)]
    origins, teams = np.unique(tallies.origin[:, pooled], axis=0, return_counts=True)
    lowered = tallies.tiers[tier]
    if (
        not lowered.is_z
        or len(teams) == 1
        or len(teams) * tallies.holds.nnz > MAX_COEFFICIENTS / 10
    ):
        return 0.0
    program = pulp.LpProblem("pooled", pulp.LpMinimize)
    parties = tallies.lots.parties.tolist()
    seats = [
        [program.add_variable(f"x_{size}_{lot}", 0) for lot in range(len(parties))]
        for size in range(len(teams))
    ]
    for lot, count in enumerate(parties):
        program += pulp.lpDot(teams.tolist(), [row[lot] for row in seats]) == count

    by_tally, costs = tallies.holds.tocsc(), {}
    for column, tally in enumerate(pooled):
        entries, terms = slice(*by_tally.indptr[tally : tally + 2]), []
        for size, row in enumerate(seats):
            count = program.add_variable(f"n_{size}_{tally}", 0, int(tallies.most[tally]))
            members = [row[lot] for lot in by_tally.indices[entries]]
            program += pulp.lpDot(by_tally.data[entries].tolist(), members) == count
            cost = program.add_variable(f"c_{size}_{tally}", 0)
            curve = tallies.cost[origins[size, column] :][: tallies.most[tally] + 1] / lowered.unit
            slopes = np.diff(curve)
            for at in np.unique(slopes.round(9), return_index=True)[1].tolist():
                program += cost >= float(curve[at]) + float(slopes[at]) * (count - at)
            terms.append((cost, float(teams[size] * tallies.weight[tally])))
        costs[tally] = pulp.LpAffineExpression(terms)

    for index, one in enumerate(tallies.tiers):
        total = pulp.lpSum(
            cost for tally, cost in costs.items() if one.span.start <= tally < one.span.stop
        )
        if index == tier:
            program.setObjective(total)
        elif index < held and len(total):
            program += total <= totals[index] / lowered.unit + 1e-9
    answer = highs.run(program, clock, math.inf, 0, {})
    return lowered.round_up(answer.value * lowered.unit, totals[tier]) if answer.optimal else 0.0
