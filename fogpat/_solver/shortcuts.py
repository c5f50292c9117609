"""Use the answers of easier problems: as a tier's bound, and as teams for the search to mend."""

from dataclasses import replace

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.tallies import SIZE, Tallies
from fogpat._solver.exact.choices import best_members, best_projects, equally_good_teams
from fogpat._solver.exact.levels import best_levels
from fogpat._solver.exact.sizes import size_limits
from fogpat._solver.exact.sorting import best_runs, sort_like_for_like
from fogpat._solver.problem import Aim, Ints
from fogpat._solver.proofs.jobs import Finding
from fogpat._solver.search.search import Search, descend, effort
from fogpat._solver.standing import Standing


def solve_alone(best: Standing, tier: int, rng: np.random.Generator, clock: Clock) -> None:
    """Solve a tier as if it were the only one, if it is of a kind that allows that."""
    tallies, one = best.tallies, best.tallies.tiers[tier]
    if one.aim not in (Aim.CHOICES, Aim.ALIKE, Aim.SPANS) or clock.expired:
        return
    sizes = size_limits(tallies, best.totals)
    if one.aim is Aim.CHOICES:
        found = best_members(tallies, tier, sizes)
    elif one.aim is Aim.ALIKE:
        met = np.flatnonzero(best.totals[: best.attempt(tier).held] < 1e-6).tolist()
        found = best_levels(tallies, met, clock)
    else:
        found = best_runs(tallies, tier, sizes)
    best.take(Finding(bound=found.bound), tier)
    if found.placed is not None and best.kept is None and _can_start_from(tallies, found.placed):
        best.take(Finding(_mended(best, tier, found.placed, rng, clock)))


def rearrange(best: Standing, tier: int) -> None:
    """Make the changes that are too large for the search, and that leave earlier tiers alone."""
    aim = best.tallies.tiers[tier].aim
    if aim is Aim.CHOICES and best.kept is None:
        best.take(Finding(best_projects(best.tallies, tier, best.placed)))
    if aim is Aim.SPANS and best.kept is None:
        best.take(Finding(sort_like_for_like(best.tallies, tier, best.placed)))


def close_hopeless_teams(best: Standing, tier: int) -> None:
    """Once choices are proven, most people have few teams left, and later models are small."""
    tallies = best.tallies
    if tallies.tiers[tier].aim is not Aim.CHOICES or min(best.open_tiers, default=0) <= tier:
        return
    usable = equally_good_teams(tallies, tier, size_limits(tallies, best.totals), best.placed)
    if usable is not None:
        open_teams, pattern = np.unique(usable, axis=0, return_inverse=True)
        lots = replace(tallies.lots, open_teams=open_teams, pattern=pattern)
        best.tallies = replace(tallies, lots=lots)


def _can_start_from(tallies: Tallies, placed: Ints) -> bool:
    """Whether everyone is on a team that is open to them, and none has outgrown its curves."""
    lots = tallies.lots
    fits = np.bincount(placed[lots.party]).max() <= tallies.most[SIZE]
    return bool(fits and lots.open_teams[lots.pattern[lots.lot], placed].all())


def _mended(
    best: Standing, tier: int, placed: Ints, rng: np.random.Generator, clock: Clock
) -> Ints:
    """Win back the earlier tiers, with this one in view so that it loses little."""
    view = best.tallies.up_to(tier)
    for index, goal in enumerate([*best.totals[:tier], best.bounds[tier]]):
        if view.totals(placed)[index] > goal + 1e-4:
            search = Search(view, index, placed, rng)
            descend(search, goal, effort(view), clock)
            placed = search.placed
            if search.totals[index] > goal + 1e-4:
                break
    return placed
