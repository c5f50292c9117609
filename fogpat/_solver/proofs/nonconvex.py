"""The priorities that are no sum of convex costs, and so need yes-or-no variables."""

import numpy as np
import pulp

from fogpat._solver.costs.tallies import SIZE, Tier
from fogpat._solver.proofs.seat_model import SeatModel


def misses(model: SeatModel, tier: Tier) -> pulp.LpAffineExpression:
    """Each team picks a level of each alike attribute, and pays for those who lack it."""
    teams, total = range(model.tallies.teams), pulp.LpAffineExpression()
    for number, family in enumerate(model.tallies.families, 1):
        missed = [model.variable(f"misses{number}_team{team + 1}") for team in teams]
        picks: list[list[pulp.LpVariable]] = [[] for _ in teams]
        for tally in range(family.span.start, family.span.stop):
            for team, lacking, name in model.counts(tier, tally):
                picked = model.variable(f"picks_{name}", 0, 1, True)
                at_most = min(model.band(team, SIZE).high, int(model.tallies.members[tally]))
                model.require(name, missed[team] >= lacking - at_most * (1 - picked))
                picks[team].append(picked)
        for team in teams:
            model.require(f"one_level{number}_team{team + 1}", pulp.lpSum(picks[team]) == 1)
        total += pulp.lpSum(missed)
    return total


def spans(model: SeatModel, tier: Tier) -> pulp.LpAffineExpression:
    """Each tally has one price, for a team that holds any of its members."""
    tallies, total = model.tallies, pulp.LpAffineExpression()
    for tally in range(tier.span.start, tier.span.stop):
        for team, members, name in model.counts(tier, tally):
            holds_any = model.variable(f"any_{name}", 0, 1, True)
            at_most = min(model.band(team, SIZE).high, int(tallies.members[tally]))
            model.require(f"{name}_least", members >= holds_any)
            model.require(f"{name}_most", members <= at_most * holds_any)
            price = tallies.curve(team, tally)[1] * tallies.weight[tally] / tier.unit
            total.addterm(holds_any, float(price))
    return total


def widest_overshoot(model: SeatModel) -> pulp.LpAffineExpression:
    """Every team's mean lies between a lowest and a highest, whatever it is a mean of."""
    averages, lots = model.tallies.averages, model.tallies.lots
    if averages is None:  # a relaxed model leaves them out
        return pulp.LpAffineExpression()
    overshoot, every_lot = model.variable("overshoot"), np.arange(len(lots.heads))
    for number, tolerance in enumerate(averages.tolerance.tolist()):
        score, known = averages.score[:, number], averages.known[:, number]
        far = float(np.abs(score / np.maximum(known, 1)).max())
        blanks = int(lots.parties @ (lots.heads - known))
        lowest = model.variable(f"lowest{number + 1}", -far, far)
        highest = model.variable(f"highest{number + 1}", -far, far)
        model.require(f"span{number + 1}", highest - lowest <= tolerance + overshoot)
        sums = model.sum_in_teams(every_lot, score), model.sum_in_teams(every_lot, known)
        for team, (total, counted) in enumerate(zip(*sums, strict=True)):
            name, sizes = f"number{number + 1}_team{team + 1}", model.band(team, SIZE)
            counts = range(max(sizes.low - blanks, 0), sizes.high + 1)
            is_count = {n: model.variable(f"has{n}_{name}", 0, 1, True) for n in counts}
            model.require(f"one_count_{name}", pulp.lpSum(is_count.values()) == 1)
            model.require(f"count_{name}", pulp.lpSum(n * is_count[n] for n in counts) == counted)
            for count in filter(None, counts):
                unless = far * (count + sizes.high) * (1 - is_count[count])
                model.require(f"highest{count}_{name}", total <= count * highest + unless)
                model.require(f"lowest{count}_{name}", total >= count * lowest - unless)
    return pulp.LpAffineExpression(overshoot)
