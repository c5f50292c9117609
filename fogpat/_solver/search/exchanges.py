"""The search's move for parties: send one to another team, then even the sizes cheaply."""

from fogpat._solver.problem import NONE
from fogpat._solver.search.compiler import compiled, inlined
from fogpat._solver.search.means import price_of_trade
from fogpat._solver.search.prices import counted_in, price_at
from fogpat._solver.search.rng import below
from fogpat._solver.search.seating import adds_to, has_room, may_join, shift
from fogpat._solver.search.state import (
    LONGEST_EXCHANGE,
    NEVER,
    OTHERS,
    Focus,
    Settings,
    State,
)

_OPENINGS = 2  # parties that are tried as the first to go, for each partner


@compiled
def best_exchange(state: State, settings: Settings, focus: Focus, least: int) -> int:
    """Leave in ``scratch.chosen`` any exchange that helps the focus for less than ``least``."""
    for place in range(focus.partners):
        partner = int(state.scratch.partners[place])
        giver, taker = (focus.team, partner) if focus.surplus else (partner, focus.team)
        length = state.seating.length[giver]
        start, tried = below(state.rng, length), 0
        for offset in range(length):
            party = int(state.seating.members[giver, (start + offset) % length])
            helps = focus.tally == NONE or adds_to(state.costs, state.costs.lot[party], focus.tally)
            if helps and _may_go(state, settings, party, taker):
                least = _try_exchange(state, settings, party, giver, taker, least)
                tried += 1
                if tried == _OPENINGS:
                    break
    return least


@inlined
def _may_go(state: State, settings: Settings, party: int, target: int) -> bool:
    costs, seating, lot = state.costs, state.seating, state.costs.lot[party]
    return bool(
        not seating.frozen[party]
        and seating.moved_at[party] < state.progress.steps[0] - settings.tenure
        and may_join(costs, lot, target)
        and has_room(costs, seating, target, costs.heads[lot])
    )


@inlined
def _try_exchange(
    state: State, settings: Settings, party: int, giver: int, taker: int, least: int
) -> int:
    """Move parties from whichever team is ahead until neither is, then put them all back."""
    costs, seating, scratch = state.costs, state.seating, state.scratch
    source, target, lead, total, made = giver, taker, 0, 0, 0
    while made < LONGEST_EXCHANGE:
        party, price = _cheapest(state, settings, source, target, made, party)
        if party == NONE:
            break
        shift(costs, seating, state.means, party, target)
        scratch.trial[made, 0], scratch.trial[made, 1] = party, target
        made += 1
        total += price
        if total < least:
            least, state.progress.chosen[0] = total, made
            for row in range(made):
                scratch.chosen[row, 0] = scratch.trial[row, 0]
                scratch.chosen[row, 1] = scratch.trial[row, 1]
        heads = costs.heads[costs.lot[party]]
        lead += heads if target == taker else -heads
        if lead == 0:
            break
        source, target = (taker, giver) if lead > 0 else (giver, taker)
    for row in range(made - 1, -1, -1):
        home = giver + taker - scratch.trial[row, 1]
        shift(costs, seating, state.means, int(scratch.trial[row, 0]), int(home))
    return least


@inlined
def _cheapest(
    state: State, settings: Settings, source: int, target: int, made: int, opening: int
) -> tuple[int, int]:
    """The party that moves next, and its price. The first is given, and none moves twice."""
    seating = state.seating
    length = seating.length[source]
    start = below(state.rng, length) if made else seating.seat[opening]
    cheapest, least = NONE, NEVER
    for offset in range(min(length, OTHERS) if made else 1):
        party = int(seating.members[source, (start + offset) % length])
        fresh = _may_go(state, settings, party, target)
        for row in range(made):
            fresh &= state.scratch.trial[row, 0] != party
        if fresh:
            price = _price_of_move(state, settings, party, source, target)
            if price < least:
                cheapest, least = party, price
    return cheapest, least


@inlined
def _price_of_move(state: State, settings: Settings, party: int, source: int, target: int) -> int:
    costs, prices, lot = state.costs, state.prices, state.costs.lot[party]
    price = 0
    for entry in range(costs.first[lot], costs.first[lot + 1]):
        tally, amount = costs.tally[entry], costs.amount[entry]
        giver, taker = counted_in(costs, source, tally), counted_in(costs, target, tally)
        if giver != taker:
            here, there = state.seating.position[giver, tally], state.seating.position[taker, tally]
            price += price_at(costs, prices, giver, tally, here - amount)
            price -= price_at(costs, prices, giver, tally, here)
            price += price_at(costs, prices, taker, tally, there + amount)
            price -= price_at(costs, prices, taker, tally, there)
    if settings.means_rate > 0:
        price += price_of_trade(state.means, settings.means_rate, source, party, NONE)
        price += price_of_trade(state.means, settings.means_rate, target, NONE, party)
    state.progress.work[0] += 20 + 8 * (costs.first[lot + 1] - costs.first[lot])
    return price
