"""Price counts, and raise and decay the penalties that lead the search out of dead ends."""

import numpy as np

from fogpat._solver.search.compiler import compiled, inlined
from fogpat._solver.search.state import Costs, Prices, Seating

MORE, FEWER = 0, 1
"""A tally's two slots are at twice its index, plus these."""

LEAVING = np.uint32(1)
"""Turns the slot for joining into that for leaving, by exclusive or."""

_CEILING = 1 << 17  # keeps sums of prices within 32 bits


@inlined
def counted_in(costs: Costs, team: int, tally: int) -> int:
    """The team whose cell holds this team's count: itself, or the leader of its group."""
    return int(costs.leader[costs.level[tally], team])


@inlined
def price_at(costs: Costs, prices: Prices, team: int, tally: int, position: int) -> int:
    true_cost = int(costs.cost[position] * prices.rate[tally] + 0.5)
    per_person = prices.base_penalty[tally] + prices.penalty[team, tally]
    return int(true_cost + per_person * costs.distance[position])


@inlined
def reprice(costs: Costs, seating: Seating, prices: Prices, team: int, tally: int) -> None:
    position = seating.position[team, tally]
    now = price_at(costs, prices, team, tally, position)
    prices.change[team, 2 * tally + MORE] = price_at(costs, prices, team, tally, position + 1) - now
    prices.change[team, 2 * tally + FEWER] = (
        price_at(costs, prices, team, tally, position - 1) - now
    )


@inlined
def list_if_off(costs: Costs, seating: Seating, team: int, tally: int) -> None:
    cell = team * len(costs.tier) + tally
    is_off = costs.distance[seating.position[team, tally]] > 0
    if is_off == (seating.off_place[cell] > 0):
        return
    tier = costs.tier[tally]
    end = len(seating.size) * costs.tier_start[tier] + seating.off_count[tier]
    if is_off:
        seating.off[end] = cell
        seating.off_place[cell] = end + 1
        seating.off_count[tier] += 1
    else:
        last = seating.off[end - 1]
        seating.off[seating.off_place[cell] - 1] = last
        seating.off_place[last] = seating.off_place[cell]
        seating.off_place[cell] = 0
        seating.off_count[tier] -= 1


@compiled
def raise_penalty(costs: Costs, seating: Seating, prices: Prices, team: int, tally: int) -> None:
    if prices.penalty[team, tally] == 0:
        prices.penalised[0] += 1
        prices.penalised[prices.penalised[0]] = team * len(costs.tier) + tally
    prices.penalty[team, tally] = min(
        prices.penalty[team, tally] + prices.increment[tally], _CEILING
    )
    prices.trouble[tally] += 1
    reprice(costs, seating, prices, team, tally)


@compiled
def decay_penalties(costs: Costs, seating: Seating, prices: Prices) -> None:
    """Every penalty loses an eighth."""
    left = 0
    for place in range(1, prices.penalised[0] + 1):
        cell = prices.penalised[place]
        team, tally = divmod(cell, len(costs.tier))
        prices.penalty[team, tally] = prices.penalty[team, tally] * 7 // 8
        reprice(costs, seating, prices, team, tally)
        if prices.penalty[team, tally] > 0:
            left += 1
            prices.penalised[left] = cell
    prices.penalised[0] = left
