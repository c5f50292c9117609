"""Move one party, and keep the counts, the prices and the list of cells that are off in step."""

from fogpat._solver.search.alike import drop_anchors
from fogpat._solver.search.compiler import compiled, inlined
from fogpat._solver.search.prices import counted_in, list_if_off, reprice
from fogpat._solver.search.state import Best, Costs, Means, Seating, State


@inlined
def adds_to(costs: Costs, lot: int, tally: int) -> bool:
    word = costs.marks[lot, (tally >> 6) & (costs.marks.shape[1] - 1)]
    return bool((int(word) >> (tally & 63)) & 1)


@inlined
def may_join(costs: Costs, lot: int, team: int) -> bool:
    return bool(costs.open_teams[costs.pattern[lot], team])


@inlined
def has_room(costs: Costs, seating: Seating, team: int, heads: int) -> bool:
    """Whether the team's counts would stay on their curves, and its parties in their row."""
    return bool(
        seating.size[team] + heads <= costs.largest
        and seating.length[team] + 1 < seating.members.shape[1]
    )


@compiled
def shift(costs: Costs, seating: Seating, means: Means, party: int, target: int) -> None:
    """Move a party, leaving prices as they were. That will do for a move that is to be undone."""
    source, lot = seating.team[party], costs.lot[party]
    for entry in range(costs.first[lot], costs.first[lot + 1]):
        tally, amount = costs.tally[entry], costs.amount[entry]
        giver, taker = counted_in(costs, source, tally), counted_in(costs, target, tally)
        if giver == taker:
            continue
        here, there = seating.position[giver, tally], seating.position[taker, tally]
        change = costs.cost[here - amount] - costs.cost[here]
        change += costs.cost[there + amount] - costs.cost[there]
        seating.totals[costs.tier[tally]] += change * costs.weight[tally]
        seating.position[giver, tally] = here - amount
        seating.position[taker, tally] = there + amount
    for number in range(len(means.low)):
        means.sum[source, number] -= means.score[party, number]
        means.sum[target, number] += means.score[party, number]
        means.counted[source, number] -= means.known[party, number]
        means.counted[target, number] += means.known[party, number]

    seating.length[source] -= 1
    last = seating.members[source, seating.length[source]]
    seating.members[source, seating.seat[party]] = last
    seating.seat[last] = seating.seat[party]
    seating.members[target, seating.length[target]] = party
    seating.seat[party] = seating.length[target]
    seating.length[target] += 1
    seating.size[source] -= costs.heads[lot]
    seating.size[target] += costs.heads[lot]
    seating.team[party] = target


@compiled
def shift_and_reprice(state: State, party: int, target: int) -> None:
    """Move a party on trial, so that further moves can be priced from there."""
    costs, seating = state.costs, state.seating
    source, lot = int(seating.team[party]), costs.lot[party]
    shift(costs, seating, state.means, party, target)
    for entry in range(costs.first[lot], costs.first[lot + 1]):
        tally = int(costs.tally[entry])
        reprice(costs, seating, state.prices, counted_in(costs, source, tally), tally)
        reprice(costs, seating, state.prices, counted_in(costs, target, tally), tally)
    state.progress.work[0] += 20 + 14 * (costs.first[lot + 1] - costs.first[lot])


@compiled
def move(state: State, party: int, target: int) -> None:
    """Move a party for good."""
    costs, seating, best = state.costs, state.seating, state.best
    source, lot = int(seating.team[party]), costs.lot[party]
    shift_and_reprice(state, party, target)
    for side in range(2):
        team = target if side else source
        for entry in range(costs.first[lot], costs.first[lot + 1]):
            tally = int(costs.tally[entry])
            list_if_off(costs, seating, counted_in(costs, team, tally), tally)
        if len(costs.families):
            drop_anchors(state, team)
    state.progress.work[0] += 2 * (costs.first[lot + 1] - costs.first[lot])
    seating.moved_at[party] = state.progress.steps[0]
    if not best.has_strayed[party]:
        best.has_strayed[party] = True
        best.strayed[0] += 1
        best.strayed[best.strayed[0]] = party


@inlined
def beats_best(seating: Seating, best: Best, tiers: int) -> int:
    """1, 0 or -1 as the first ``tiers`` totals are better than the best's, equal or worse."""
    for tier in range(tiers):
        if abs(seating.totals[tier] - best.totals[tier]) > 1e-4:
            return 1 if seating.totals[tier] < best.totals[tier] else -1
    return 0


@compiled
def keep_as_best(seating: Seating, best: Best) -> None:
    for place in range(1, best.strayed[0] + 1):
        party = best.strayed[place]
        best.team[party] = seating.team[party]
        best.has_strayed[party] = False
    best.strayed[0] = 0
    for tier in range(len(best.totals)):
        best.totals[tier] = seating.totals[tier]
