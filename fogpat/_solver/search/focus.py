"""Choose what a step works on: a cell or a mean that is off, and the teams that could help."""

from fogpat._solver.problem import NONE
from fogpat._solver.search.compiler import compiled, inlined
from fogpat._solver.search.means import team_with_a_mean_off
from fogpat._solver.search.prices import FEWER, MORE, counted_in
from fogpat._solver.search.rng import below, happens
from fogpat._solver.search.state import MOST_PARTNERS, PERSON, Focus, Settings, State

_WINDOW = 64  # teams among which partners are sought, most of the time
_NOISE = PERSON // 3


@inlined
def is_about_means(state: State, tier: int) -> bool:
    """The tier after the last stands for the polish of means."""
    return tier == len(state.seating.off_count) or tier == state.means.tier


@compiled
def choose_focus(state: State, settings: Settings, tier: int) -> Focus:
    """If no mean is off after all, the team is NONE."""
    if is_about_means(state, tier):
        team, looked = team_with_a_mean_off(state.means, state.rng)
        state.progress.work[0] += 4 * looked
        tally, surplus = NONE, happens(state.rng, 0.5)
    else:
        team, tally = _cell_that_is_off(state, tier)
        if tier == settings.tier:  # the dearer of two
            other_team, other_tally = _cell_that_is_off(state, tier)
            if _cost(state, other_team, other_tally) > _cost(state, team, tally):
                team, tally = other_team, other_tally
        surplus = _has_too_many(state, team, tally)
        team = _any_team_counted_in(state, team, tally)
        if state.costs.wisher[tally] != NONE:
            return Focus(team, tally, surplus, _teams_of_friends(state, tally))
    return Focus(team, tally, surplus, _choose_partners(state, settings, team, tally, surplus))


@inlined
def _cell_that_is_off(state: State, tier: int) -> tuple[int, int]:
    seating = state.seating
    first = len(seating.size) * state.costs.tier_start[tier]
    cell = int(seating.off[first + below(state.rng, seating.off_count[tier])])
    return divmod(cell, len(state.costs.tier))


@inlined
def _any_team_counted_in(state: State, leader: int, tally: int) -> int:
    team = leader if state.costs.level[tally] == 0 else below(state.rng, len(state.seating.size))
    while counted_in(state.costs, team, tally) != leader:
        team = below(state.rng, len(state.seating.size))
    return team


@inlined
def _cost(state: State, team: int, tally: int) -> float:
    return float(state.costs.cost[state.seating.position[team, tally]] * state.costs.weight[tally])


@inlined
def _has_too_many(state: State, team: int, tally: int) -> bool:
    """Whether the way to a count with no cost is down. If both ways are as near, by lot."""
    costs, position = state.costs, state.seating.position[team, tally]
    count = position - costs.origin[team, tally]
    if costs.head_start[tally]:  # one who is alone may leave, or a friend may come
        return happens(state.rng, 0.5)
    if count == 0 or count == costs.most[tally]:
        return bool(count > 0)
    lean = costs.distance[position + 1] - costs.distance[position - 1]
    return bool(lean > 0 or (lean == 0 and happens(state.rng, 0.5)))


@inlined
def _teams_of_friends(state: State, tally: int) -> int:
    """List the teams of those whom someone named, and return how many."""
    costs, first = state.costs, state.costs.first_friend[tally]
    named = costs.first_friend[tally + 1] - first
    start, count = below(state.rng, named), min(named, MOST_PARTNERS)
    for place in range(count):
        state.scratch.partners[place] = state.seating.team[
            costs.friend[first + (start + place) % named]
        ]
    return int(count)


@inlined
def _choose_partners(state: State, settings: Settings, team: int, tally: int, surplus: bool) -> int:
    """List the teams that can best take or spare a member of the tally, and return how many."""
    partners, prices = state.scratch.partners, state.scratch.partner_price
    costs, teams = state.costs, len(state.seating.size)
    thorough = happens(state.rng, 0.1)
    other, count = below(state.rng, teams), 0
    for looked in range(teams):
        state.progress.work[0] += 10
        if looked >= _WINDOW and count and (prices[0] < _NOISE or not thorough):
            break
        other = other + 1 if other + 1 < teams else 0
        price = below(state.rng, _NOISE)
        if tally != NONE:
            cell = counted_in(costs, other, tally)
            held = state.seating.position[cell, tally] - costs.origin[cell, tally]
            if cell == counted_in(costs, team, tally):
                continue
            if held == 0 and not surplus:
                continue
            price += state.prices.change[cell, 2 * tally + (MORE if surplus else FEWER)]
        if other == team or (count == settings.partners and price >= prices[count - 1]):
            continue
        count = min(count + 1, settings.partners)
        place = count - 1
        while place > 0 and prices[place - 1] > price:
            partners[place], prices[place] = partners[place - 1], prices[place - 1]
            place -= 1
        partners[place], prices[place] = other, price
    return count
