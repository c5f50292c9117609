"""Price counts, and raise and fade the penalties that lead the search out of dead ends."""

from fogpat._solver.search.compiler import compiled, inlined
from fogpat._solver.search.state import Costs, Prices, Seating

MORE, FEWER = 0, 1

_CEILING = 1 << 17  # keeps sums of prices within 32 bits


@inlined
def price_at(costs: Costs, prices: Prices, team: int, tally: int, position: int) -> int:
    true_cost = int(costs.cost[position] * prices.rate[tally] + 0.5)
    per_person = prices.toll[tally] + prices.penalty[team, tally]
    return int(true_cost + per_person * costs.distance[position])


@inlined
def reprice(costs: Costs, seating: Seating, prices: Prices, team: int, tally: int) -> None:
    position = seating.position[team, tally]
    now = price_at(costs, prices, team, tally, position)
    prices.change[team, MORE, tally] = price_at(costs, prices, team, tally, position + 1) - now
    prices.change[team, FEWER, tally] = price_at(costs, prices, team, tally, position - 1) - now


@compiled
def raise_penalty(
    costs: Costs, seating: Seating, prices: Prices, team: int, tally: int, rise: int
) -> None:
    if prices.penalty[team, tally] == 0:
        prices.penalised[0] += 1
        prices.penalised[prices.penalised[0]] = team * len(costs.tier) + tally
    prices.penalty[team, tally] = min(prices.penalty[team, tally] + rise, _CEILING)
    prices.trouble[tally] += 1
    reprice(costs, seating, prices, team, tally)


@compiled
def fade_penalties(costs: Costs, seating: Seating, prices: Prices) -> None:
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
