"""Alike attributes: each team is priced for one level, its anchor, which follows its members."""

from fogpat._solver.search.compiler import compiled
from fogpat._solver.search.prices import list_if_off, reprice
from fogpat._solver.search.rng import below
from fogpat._solver.search.state import NEVER, State


@compiled
def drop_anchors(state: State, team: int) -> None:
    """Count the team's misses, and anchor it where they are cheapest.

    A penalty on a miss that will not mend thus ends by turning the team to another level.
    """
    costs, seating, prices = state.costs, state.seating, state.prices
    for family in range(len(costs.families)):
        first, stop, shift = costs.families[family]
        old, new = seating.anchor[team, family], first
        seating.position[team, old] -= shift
        fewest, least = NEVER, NEVER
        for tally in range(first, stop):
            lacking = seating.position[team, tally] - costs.origin[team, tally]
            each = (
                int(prices.rate[tally]) + prices.base_penalty[tally] + prices.penalty[team, tally]
            )
            price = lacking * (each + 1) * 8 + below(state.rng, 8)
            fewest = min(fewest, lacking)
            if price < least:
                new, least = tally, price
        seating.position[team, new] += shift
        seating.anchor[team, family] = new
        seating.totals[costs.tier[first]] += fewest - seating.misses[team, family]
        seating.misses[team, family] = fewest
        for side in range(2):
            reprice(costs, seating, prices, team, new if side else old)
            list_if_off(costs, seating, team, new if side else old)
        state.progress.work[0] += 5 * (stop - first)
