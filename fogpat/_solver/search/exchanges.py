"""The move for those who cannot go alone: parties, and people whose friends depend on them.

An exchange sends a party to another team, takes along whoever would be left without a friend, and
then evens the sizes by the cheapest moves back.
"""

from fogpat._solver.problem import NONE
from fogpat._solver.search.compiler import compiled, inlined
from fogpat._solver.search.means import price_of_trade
from fogpat._solver.search.prices import LEAVING, counted_in, price_at
from fogpat._solver.search.rng import below
from fogpat._solver.search.seating import adds_to, has_room, may_join, shift_and_reprice
from fogpat._solver.search.state import (
    LONGEST_EXCHANGE,
    NEVER,
    OTHERS,
    Focus,
    Settings,
    State,
)

_OPENINGS = 2  # parties that are tried as the first to go, for each partner
_LARGEST_GROUP = 4  # people who go one way together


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
    """Move groups from whichever team is ahead until neither is, then put them all back."""
    costs, scratch = state.costs, state.scratch
    source, target, lead, total, made = giver, taker, 0, 0, 0
    while party != NONE:
        price = _price_of_move(state, settings, party, source, target)
        shift_and_reprice(state, party, target)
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
        if made == LONGEST_EXCHANGE:
            break
        ahead = lead if target == taker else -lead
        party = _follower(state, settings, party, source, made) if ahead < _LARGEST_GROUP else NONE
        if party == NONE and lead != 0:
            source, target = (taker, giver) if lead > 0 else (giver, taker)
            party = _cheapest(state, settings, source, target, made)
    for row in range(made - 1, -1, -1):
        home = giver + taker - scratch.trial[row, 1]
        shift_and_reprice(state, int(scratch.trial[row, 0]), int(home))
    return least


@inlined
def _follower(state: State, settings: Settings, leader: int, source: int, made: int) -> int:
    """Someone whom the leader has just left friendless, or a friend for the leader, or NONE."""
    costs, seating, lot = state.costs, state.seating, state.costs.lot[leader]
    target, follower, least = int(seating.team[leader]), NONE, NEVER
    for entry in range(costs.first[lot], costs.first[lot + 1]):
        tally = int(costs.tally[entry])
        wisher = int(costs.wisher[tally])
        if wisher == NONE or costs.distance[seating.position[seating.team[wisher], tally]] == 0:
            continue
        if wisher != leader:
            if seating.team[wisher] == source and _is_fresh(state, settings, wisher, target, made):
                return wisher
            continue
        for friend in costs.friend[costs.first_friend[tally] : costs.first_friend[tally + 1]]:
            if seating.team[friend] == source and _is_fresh(
                state, settings, int(friend), target, made
            ):
                price = _price_of_move(state, settings, int(friend), source, target)
                if price < least:
                    follower, least = int(friend), price
    return follower


@inlined
def _cheapest(state: State, settings: Settings, source: int, target: int, made: int) -> int:
    """The party that it costs least to move, or NONE."""
    seating = state.seating
    length = seating.length[source]
    seat, cheapest, least = below(state.rng, length), NONE, NEVER
    for _ in range(min(length, OTHERS)):
        seat = seat + 1 if seat + 1 < length else 0
        party = int(seating.members[source, seat])
        price = _price_of_move(state, settings, party, source, target)
        if price < least and _is_fresh(state, settings, party, target, made):
            cheapest, least = party, price
    return cheapest


@inlined
def _is_fresh(state: State, settings: Settings, party: int, target: int, made: int) -> bool:
    """Whether a party may go, and has not yet moved in this exchange."""
    fresh = _may_go(state, settings, party, target)
    for row in range(made):
        fresh &= state.scratch.trial[row, 0] != party
    return fresh


@inlined
def _price_of_move(state: State, settings: Settings, party: int, source: int, target: int) -> int:
    costs, prices, lot = state.costs, state.prices, state.costs.lot[party]
    price = 0
    if costs.heads[lot] == 1 and len(costs.leader) == 1:  # whose prices are ready
        for slot in costs.slot[costs.first[lot] : costs.first[lot + 1]]:
            price += prices.change[source, slot ^ LEAVING] + prices.change[target, slot]
    else:
        price = _price_by_counts(state, lot, source, target)
    if settings.means_rate > 0:
        price += price_of_trade(state.means, settings.means_rate, source, party, NONE)
        price += price_of_trade(state.means, settings.means_rate, target, NONE, party)
    state.progress.work[0] += 8 + costs.first[lot + 1] - costs.first[lot]
    return price


@inlined
def _price_by_counts(state: State, lot: int, source: int, target: int) -> int:
    costs, prices, price = state.costs, state.prices, 0
    for entry in range(costs.first[lot], costs.first[lot + 1]):
        tally, amount = costs.tally[entry], costs.amount[entry]
        giver, taker = counted_in(costs, source, tally), counted_in(costs, target, tally)
        if giver != taker:
            here, there = state.seating.position[giver, tally], state.seating.position[taker, tally]
            price += price_at(costs, prices, giver, tally, here - amount)
            price -= price_at(costs, prices, giver, tally, here)
            price += price_at(costs, prices, taker, tally, there + amount)
            price -= price_at(costs, prices, taker, tally, there)
    state.progress.work[0] += 12 + 7 * (costs.first[lot + 1] - costs.first[lot])
    return price
