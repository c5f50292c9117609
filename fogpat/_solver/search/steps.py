"""The search itself: pick a count that is off, make the best swap that helps it, and repeat.

When no swap gains, that count's penalty rises until one does, and penalties decay with time.
"""

from fogpat._solver.problem import NONE
from fogpat._solver.search.alike import drop_anchors
from fogpat._solver.search.compiler import entry_point, inlined
from fogpat._solver.search.exchanges import best_exchange
from fogpat._solver.search.focus import choose_focus, is_about_means
from fogpat._solver.search.means import (
    decay_mean_penalties,
    raise_mean_penalties,
    set_windows,
    unevenness,
    widest_overshoot,
)
from fogpat._solver.search.prices import (
    counted_in,
    decay_penalties,
    list_if_off,
    raise_penalty,
    reprice,
)
from fogpat._solver.search.rng import below, happens
from fogpat._solver.search.seating import beats_best, keep_as_best, move
from fogpat._solver.search.state import NEVER, Settings, State
from fogpat._solver.search.swaps import best_swap


@entry_point
def take_steps(state: State, settings: Settings, work: int, new_rates: bool) -> None:
    """Search until the tier meets its bound, or ``progress.work`` reaches ``work``."""
    best, progress = state.best, state.progress
    if new_rates:
        _take_stock(state, settings)
    while best.totals[settings.tier] > settings.bound + 1e-4 and progress.work[0] < work:
        progress.steps[0] += 1
        progress.work[0] += 300
        tier = _tier_to_work_on(state, settings)
        _decay_if_due(state, settings, tier)
        if settings.nearly_back:
            _press_if_nearly_back(state, settings)
        if _step(state, settings, tier):
            _keep_if_best(state, settings)
        if progress.steps[0] > progress.at_best[0] + settings.restart_after:
            _return_to_best(state)


@inlined
def _step(state: State, settings: Settings, tier: int) -> bool:
    """Returns whether anyone moved."""
    costs, focus = state.costs, choose_focus(state, settings, tier)
    if focus.team == NONE:
        return False
    price = best_swap(state, settings, focus)
    if happens(state.rng, _chance_of_exchanges(state, settings, price)):
        price = best_exchange(state, settings, focus, price)
    if price >= 0 and focus.tally == NONE:
        raise_mean_penalties(state.means, focus.team, settings.increment)
    elif price >= 0:
        team = counted_in(costs, focus.team, focus.tally)
        raise_penalty(costs, state.seating, state.prices, team, focus.tally)
        if len(costs.families):
            drop_anchors(state, team)
    if price > settings.threshold:
        return False
    for row in range(state.progress.chosen[0]):
        party, target = state.scratch.chosen[row, 0], state.scratch.chosen[row, 1]
        if party != NONE:
            move(state, int(party), int(target))
    return True


@inlined
def _chance_of_exchanges(state: State, settings: Settings, price_of_swap: int) -> float:
    """They take longer than swaps, so they are tried where swaps fail or leave parties out."""
    if state.costs.in_parties > 0:
        chance = 1.0 if price_of_swap == NEVER else 0.1 + state.costs.in_parties
        return max(chance, settings.exchanges)
    return settings.exchanges if price_of_swap >= 0 else 0.0


@inlined
def _tier_to_work_on(state: State, settings: Settings) -> int:
    """Now and then one that has slipped, and always if mending it would give a new best."""
    totals, best, tier = state.seating.totals, state.best.totals, settings.tier
    slipped, count = NONE, 0
    if totals[state.costs.moves_tier] > state.costs.max_moves:
        slipped = state.costs.moves_tier
    for earlier in range(tier):  # by lot, if there are several
        if totals[earlier] > best[earlier] + 1e-4:
            count += 1
            slipped = earlier if below(state.rng, count) == 0 else slipped
    if slipped == NONE:
        return tier
    state.progress.slipped[0] += 1
    ahead = totals[tier] < best[tier] - 1e-4
    return slipped if ahead or happens(state.rng, settings.repair) else tier


@inlined
def _decay_if_due(state: State, settings: Settings, tier: int) -> None:
    """The more cells are off, the longer each waits for its turn, so the slower penalties decay."""
    progress, off_count = state.progress, state.seating.off_count
    off = len(state.means.sum) // 4 if is_about_means(state, tier) else off_count[tier]
    period = settings.decay_every + settings.decay_per_cell * off
    if progress.steps[0] - progress.decayed_at[0] >= period:
        progress.decayed_at[0] = progress.steps[0]
        decay_penalties(state.costs, state.seating, state.prices)
        decay_mean_penalties(state.means)
        progress.work[0] += 10 * state.prices.penalised[0] + state.means.penalty.size


@inlined
def _press_if_nearly_back(state: State, settings: Settings) -> None:
    """A light weight finds the better teams, but seldom mends the last few cells that are off."""
    costs, seating, prices, progress = state.costs, state.seating, state.prices, state.progress
    off = 0
    for earlier in range(settings.tier):
        off += seating.off_count[earlier]
    pressure = 2 if 0 < off <= settings.nearly_back else 1
    if pressure == progress.pressure[0]:
        return
    for tally in range(costs.tier_start[settings.tier]):
        prices.base_penalty[tally] = prices.base_penalty[tally] // progress.pressure[0] * pressure
        for team in range(len(seating.size)):
            reprice(costs, seating, prices, team, tally)
    progress.pressure[0] = pressure
    progress.work[0] += 4 * costs.tier_start[settings.tier] * len(seating.size)


@inlined
def _take_stock(state: State, settings: Settings) -> None:
    costs, seating = state.costs, state.seating
    for team in range(len(seating.size)):
        for tally in range(len(costs.tier)):
            reprice(costs, seating, state.prices, team, tally)
            list_if_off(costs, seating, team, tally)
    state.progress.pressure[0] = 1
    state.progress.work[0] += 8 * seating.position.size
    if state.progress.steps[0] == 0:
        seating.totals[-1] = unevenness(state.means)
        keep_as_best(seating, state.best)
        set_windows(state.means, settings.narrowing, _polishing(state, settings), state.rng)


@inlined
def _polishing(state: State, settings: Settings) -> bool:
    return settings.tier == len(state.seating.off_count)


@inlined
def _keep_if_best(state: State, settings: Settings) -> None:
    seating, best, means = state.seating, state.best, state.means
    tiers, polishing = len(seating.off_count), _polishing(state, settings)
    if means.tier != NONE:
        seating.totals[means.tier] = widest_overshoot(means)
        state.progress.work[0] += 2 * means.sum.size
    if seating.totals[state.costs.moves_tier] > state.costs.max_moves:
        return
    verdict = beats_best(seating, best, tiers)
    if verdict >= 0 and polishing:
        seating.totals[-1] = unevenness(means)
        state.progress.work[0] += 2 * means.sum.size
        verdict = beats_best(seating, best, tiers + 1)
    if verdict > 0 and settings.means_rate > 0:
        set_windows(means, settings.narrowing, polishing, state.rng)
    if verdict >= 0:
        keep_as_best(seating, best)
        state.progress.at_best[0] = state.progress.steps[0]


@inlined
def _return_to_best(state: State) -> None:
    best = state.best
    for place in range(1, best.strayed[0] + 1):
        party = int(best.strayed[place])
        if state.seating.team[party] != best.team[party]:
            move(state, party, int(best.team[party]))
    for tier in range(len(best.totals)):  # moves leave the totals of means as they were
        state.seating.totals[tier] = best.totals[tier]
    keep_as_best(state.seating, best)
    state.progress.at_best[0] = state.progress.steps[0]
