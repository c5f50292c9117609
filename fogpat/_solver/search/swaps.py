"""Find the best swap of two lone people between a team and its partners.

One team gives up a *holder* of the tally in focus, and gets back an *other*, who may be nobody.
"""

from fogpat._solver.problem import NONE, Ints
from fogpat._solver.search.compiler import compiled, inlined
from fogpat._solver.search.means import price_of_trade
from fogpat._solver.search.prices import counted_in
from fogpat._solver.search.rng import below
from fogpat._solver.search.seating import adds_to, has_room, may_join
from fogpat._solver.search.state import HOLDERS, NEVER, OTHERS, Focus, Settings, State
from fogpat._solver.search.swap_prices import price_swaps

_OVERDRAFT = 2  # moves that may be borrowed on the way to a better assignment


@compiled
def best_swap(state: State, settings: Settings, focus: Focus) -> int:
    """Leave in ``scratch.chosen`` the best swap that helps the focus, and return its price."""
    scratch, least, rough_least = state.scratch, NEVER, NEVER
    own = scratch.own[: _draw(state, settings, focus.team, focus.tally, focus.surplus, scratch.own)]
    for place in range(focus.partners):
        partner = int(scratch.partners[place])
        drawn = _draw(state, settings, partner, focus.tally, not focus.surplus, scratch.theirs)
        theirs = scratch.theirs[:drawn]
        giver, taker = (focus.team, partner) if focus.surplus else (partner, focus.team)
        holders, others = (own, theirs) if focus.surplus else (theirs, own)
        here, there = state.prices.change[giver], state.prices.change[taker]
        if len(state.costs.leader) > 1:
            _fill_in_groups(state, giver, taker)
            here, there = scratch.in_groups[0], scratch.in_groups[1]
        if settings.margin and len(holders):
            rough = price_swaps(state, here, there, holders, others, state.prices.lead_end)
            rough_least = min(rough_least, rough)
            columns, rows = _shortlist(state, holders, others, rough_least + settings.margin)
            holders, others = scratch.short_holders[:columns], scratch.short_others[:rows]
        cheapest = price_swaps(state, here, there, holders, others, state.costs.first[1:])
        if cheapest <= least or settings.means_rate > 0:
            least = _choose(state, settings, giver, taker, holders, others, least)
    state.progress.chosen[0] = 2
    return least


@inlined
def _draw(
    state: State, settings: Settings, team: int, tally: int, holding: bool, into: Ints
) -> int:
    """List some lone holders of a team, or nobody and some others. Returns how many."""
    costs, seating, scratch = state.costs, state.seating, state.scratch
    state.progress.draws[0] += 1
    draw, tabu_from = state.progress.draws[0], state.progress.steps[0] - settings.tenure
    into[0], count, most = NONE, int(not holding), HOLDERS if holding else OTHERS
    length = seating.length[team]
    seat = below(state.rng, length)
    for _ in range(length):
        seat = seat + 1 if seat + 1 < length else 0
        party = seating.members[team, seat]
        lot = costs.lot[party]
        wanted = (costs.heads[lot] == 1) & (not seating.frozen[party])
        wanted &= seating.moved_at[party] < tabu_from
        wanted &= (tally == NONE) | (adds_to(costs, lot, tally) == holding)
        # One of each lot will do, unless their numbers matter.
        wanted &= (settings.means_rate > 0) | (scratch.drawn_at[lot] != draw)
        scratch.drawn_at[lot] = draw if wanted else scratch.drawn_at[lot]
        into[count] = party
        count += wanted
        if count == most:
            break
    state.progress.work[0] += 5 * min(length, 20 * OTHERS)
    return count


@inlined
def _fill_in_groups(state: State, giver: int, taker: int) -> None:
    """Copy both teams' prices from their groups. Within one group, a swap changes nothing."""
    costs, change, rows = state.costs, state.prices.change, state.scratch.in_groups
    tiers = len(costs.tier_start)
    for tier in range(tiers):
        first = costs.tier_start[tier]
        stop = costs.tier_start[tier + 1] if tier + 1 < tiers else len(costs.tier)
        here, there = counted_in(costs, giver, first), counted_in(costs, taker, first)
        for slot in range(2 * first, 2 * stop):
            rows[0, slot] = change[here, slot] * (here != there)
            rows[1, slot] = change[there, slot] * (here != there)
    state.progress.work[0] += len(costs.tier)


@inlined
def _shortlist(state: State, holders: Ints, others: Ints, limit: int) -> tuple[int, int]:
    """List those who are in a swap that was just priced within the limit. Returns how many."""
    scratch, kept, useful = state.scratch, 0, 0
    for row in range(len(others)):
        if scratch.cheapest[row] <= limit:
            scratch.short_others[kept] = others[row]
            kept += 1
            for column in range(len(holders)):
                useful |= (scratch.price[row, column] <= limit) << column
    count = 0
    for column in range(len(holders)):
        scratch.short_holders[count] = holders[column]
        count += (useful >> column) & 1
    return count, kept


@inlined
def _choose(
    state: State,
    settings: Settings,
    giver: int,
    taker: int,
    holders: Ints,
    others: Ints,
    least: int,
) -> int:
    """Take a swap that was just priced if it is the cheapest so far; if as cheap, by lot."""
    scratch, means, rate, ties = state.scratch, state.means, settings.means_rate, 1
    for row in range(len(others)):
        if scratch.cheapest[row] > least and rate == 0:
            continue
        for column in range(len(holders)):
            holder, other = int(holders[column]), int(others[row])
            price = int(scratch.price[row, column])
            if rate > 0:
                price += price_of_trade(means, rate, giver, holder, other)
                price += price_of_trade(means, rate, taker, other, holder)
                state.progress.work[0] += 10 * len(means.low)
            if price <= least and _allowed(state, holder, giver, other, taker):
                ties, least = 1 if price < least else ties + 1, price
                if below(state.rng, ties) == 0:
                    scratch.chosen[0, 0], scratch.chosen[0, 1] = holder, taker
                    scratch.chosen[1, 0], scratch.chosen[1, 1] = other, giver
    return least


@inlined
def _allowed(state: State, holder: int, giver: int, other: int, taker: int) -> bool:
    costs, seating, moves = state.costs, state.seating, 0.0
    for side in range(1 if other == NONE else 2):
        mover, source, target = (other, taker, giver) if side else (holder, giver, taker)
        lot = costs.lot[mover]
        if not may_join(costs, lot, target) or not has_room(costs, seating, target, 1):
            return False
        # Trading places with a friend is no way to join them, though its price says so.
        wish, partner = costs.own_tally[lot], holder if side else other
        if wish != NONE and partner != NONE and adds_to(costs, costs.lot[partner], wish):
            return False
        tally = costs.move_tally[lot]
        if tally != NONE:
            here, there = seating.position[source, tally], seating.position[target, tally]
            moves += costs.cost[here - 1] - costs.cost[here]
            moves += costs.cost[there + 1] - costs.cost[there]
    return moves <= 0 or seating.totals[costs.moves_tier] + moves <= costs.max_moves + _OVERDRAFT
