"""Alike numbers. With nothing else to mind, the best teams are runs of the sorted roster."""

import numpy as np

from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.exact.sizes import Sizes
from fogpat._solver.problem import Floats, Ints
from fogpat._solver.proofs.jobs import Finding
from fogpat._solver.proofs.shrink import relax

_MAX_STEPS = 300_000_000


def best_runs(tallies: Tallies, tier: int, sizes: Sizes) -> Finding:
    """The bounds of the numbers add up. People with a blank may fill any seat."""
    numbers = tallies.alike_numbers
    if tallies.teams * int(sizes.most.max()) * len(numbers[0]) > _MAX_STEPS:
        return Finding()
    least, most, bound = int(sizes.least.min()), int(sizes.most.max()), 0.0
    for values in numbers:
        known = np.sort(values[~np.isnan(values)])
        blanks = len(values) - len(known)
        loosest = Sizes(*np.tile([[max(least - blanks, 0)], [most]], tallies.teams))
        bound += _cut(known, loosest)[0]
    overall = _overall(numbers)
    order = np.argsort(overall, kind="stable")
    team = np.repeat(np.arange(tallies.teams), _cut(overall[order], sizes)[1])[np.argsort(order)]
    return Finding(tallies.lots.gather(team), bound * tallies.tiers[tier].unit)


def sort_like_for_like(tallies: Tallies, tier: int, placed: Ints) -> Ints:
    """Parties that no earlier tier tells apart trade seats, the lowest going to the lowest team."""
    lots, overall = tallies.lots, _overall(tallies.alike_numbers)
    merged, parties = relax(tallies, np.arange(len(tallies.most)) < tallies.starts[tier])
    kind = merged.lots.lot[np.argsort(parties)]
    value = np.bincount(lots.party, overall) / np.bincount(lots.party)
    team_value = np.bincount(placed, value) / np.maximum(np.bincount(placed), 1)
    seats = np.lexsort((placed, team_value[placed], kind))
    sorted_seats = np.empty_like(placed)
    sorted_seats[np.lexsort((value, kind))] = placed[seats]
    return sorted_seats


def _overall(numbers: list[Floats]) -> Floats:
    """One value to sort by: the sum, in which a blank counts as typical."""
    filled = [np.where(np.isnan(values), np.nanmedian(values), values) for values in numbers]
    total: Floats = np.sum(filled, axis=0)
    return total


def _cut(values: Floats, sizes: Sizes) -> tuple[float, Ints]:
    """Cut sorted values into a run for each team in turn. Returns their cost and their lengths."""
    count = len(values)
    cost = np.append(0, np.full(count, np.inf))  # of the teams so far, by the people that they hold
    last_run = np.zeros((len(sizes.least), count + 1), np.int32)
    for team, (least, most) in enumerate(zip(*sizes, strict=True)):
        before, cost = cost, np.full(count + 1, np.inf)
        for size in range(least, min(most, count) + 1):
            span = values[size - 1 :] - values[: count + 1 - size] if size else 0
            reached = before[: count + 1 - size] + span
            last_run[team, size:][reached < cost[size:]] = size
            cost[size:] = np.minimum(cost[size:], reached)
    lengths = np.zeros(len(last_run), np.int64)
    for team in reversed(range(len(last_run))):
        lengths[team] = last_run[team, count - lengths.sum()]
    return float(cost[-1]), lengths
