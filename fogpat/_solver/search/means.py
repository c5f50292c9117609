"""Price team means. Each number has a window, a little narrower than the best teams span."""

import math

from fogpat._solver.costs.averages import PER_DEVIATION
from fogpat._solver.problem import NONE
from fogpat._solver.search.compiler import compiled, inlined
from fogpat._solver.search.rng import Rng, below
from fogpat._solver.search.state import Means

LEVEL = 0.002
"""Means that span this many standard deviations are level."""

_STEP_OUTSIDE = 0.25  # added to any overshoot, so that a slight one is worth mending too


@inlined
def overshoot(means: Means, number: int, total: float, count: float) -> float:
    """How far outside its window a mean lies, in widths of the window."""
    low, high = means.low[number], means.high[number]
    mean = total / max(count, 1.0)
    outside = max(low - mean, mean - high)
    return float(_STEP_OUTSIDE + outside / (high - low)) if outside > 0 and count > 0 else 0.0


@inlined
def price_of_trade(means: Means, rate: float, team: int, leaving: int, joining: int) -> int:
    """The change in a team's price as one party leaves and another joins. Either may be NONE."""
    change = 0.0
    for number in range(len(means.low)):
        total, count = means.sum[team, number], means.counted[team, number]
        before = overshoot(means, number, total, count)
        # The last row, which NONE picks, is all zeros.
        total += means.score[joining, number] - means.score[leaving, number]
        count += means.known[joining, number] - means.known[leaving, number]
        after = overshoot(means, number, total, count)
        change += (after - before) * (rate + means.penalty[team, number])
    return int(max(min(change, 1e8), -1e8))


@inlined
def _extremes(means: Means, number: int) -> tuple[float, float]:
    lowest, highest = math.inf, -math.inf
    for team in range(len(means.sum)):
        if means.counted[team, number] > 0:
            mean = means.sum[team, number] / means.counted[team, number]
            lowest, highest = min(lowest, mean), max(highest, mean)
    return (lowest, highest) if lowest <= highest else (0.0, 0.0)


@compiled
def unevenness(means: Means) -> float:
    """How far apart the means are, in thousandths. The widest span counts most."""
    squares = 0.0
    for number in range(len(means.low)):
        lowest, highest = _extremes(means, number)
        squares += max(highest - lowest - LEVEL, 0.0) ** 2
    return PER_DEVIATION * math.sqrt(squares)


@compiled
def widest_overshoot(means: Means) -> float:
    """The total of the tier of averages."""
    widest = 0.0
    for number in range(len(means.low)):
        lowest, highest = _extremes(means, number)
        widest = max(widest, highest - lowest - means.tolerance[number])
    return PER_DEVIATION * widest


@compiled
def set_windows(means: Means, narrowing: float, polishing: bool, rng: Rng) -> None:
    """Narrow each window from what today's means span, by more from the end further out."""
    allowed = 0.0 if polishing else widest_overshoot(means) / PER_DEVIATION
    for number in range(len(means.low)):
        lowest, highest = _extremes(means, number)
        if polishing:
            width = max((highest - lowest) * narrowing, LEVEL)
        else:
            tolerance = means.tolerance[number]
            width = max((tolerance + allowed) * narrowing, tolerance, 1e-6)
        spare = highest - lowest - width
        centred = min(max(-width / 2, lowest + min(spare, 0.0)), lowest + max(spare, 0.0))
        anywhere = lowest + spare * below(rng, 101) / 100
        means.low[number] = (centred + anywhere) / 2
        means.high[number] = means.low[number] + width


@compiled
def team_with_a_mean_off(means: Means, rng: Rng) -> tuple[int, int]:
    """The team, or NONE, and how many means were looked at to find it."""
    teams, numbers = means.sum.shape
    start = below(rng, teams)
    for offset in range(teams):
        team = (start + offset) % teams
        for number in range(numbers):
            if overshoot(means, number, means.sum[team, number], means.counted[team, number]) > 0:
                return team, offset * numbers
    return NONE, teams * numbers


@compiled
def raise_mean_penalties(means: Means, team: int, increment: int) -> None:
    for number in range(len(means.low)):
        if overshoot(means, number, means.sum[team, number], means.counted[team, number]) > 0:
            means.penalty[team, number] += increment


@compiled
def decay_mean_penalties(means: Means) -> None:
    for team in range(len(means.sum)):
        for number in range(len(means.low)):
            means.penalty[team, number] = math.floor(means.penalty[team, number] * 7 / 8)
