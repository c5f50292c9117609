"""Spend what freedom is left: first on mixed teams, then on level means, which matter more."""

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.averages import PER_DEVIATION, spans, standard_scores
from fogpat._solver.costs.distance import level_matrix
from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.problem import Bools, Floats, Ints, Problem
from fogpat._solver.search.free_swaps import Profiles, mix, swap_alike
from fogpat._solver.search.means import LEVEL
from fogpat._solver.search.rng import new_rng
from fogpat._solver.search.search import Search, effort
from fogpat._solver.search.setup import lay_out_means
from fogpat._solver.search.workers import Workers

_SLACK = 1.0  # the most distance that a swap may lose
_MAX_TEAM = 150  # in larger teams, distance hardly depends on who is where
_MAX_LEVELS = 2000
_STAGES = 20
_LEVEL_ENOUGH = 0.005  # standard deviations; only a time limit buys more than this


def polish(
    problem: Problem, tallies: Tallies, team: Ints, rng: np.random.Generator, clock: Clock
) -> Ints:
    """A team per person that is no worse in any tier."""
    if problem.teams == 1:
        return team
    placed, frozen = tallies.lots.gather(team), np.zeros(len(tallies.lots.lot), bool)
    if problem.kept is not None:  # a move made only for polish would be one too many
        frozen[tallies.lots.party[problem.kept == team]] = True
    levels = int((problem.goal_order == 1).sum())
    mixes = problem.people <= _MAX_TEAM * problem.teams and 0 < levels <= _MAX_LEVELS
    if mixes and not tallies.averages:  # mixing is blind to averages
        clock.report("Mixing teams")
        placed = _mix(problem, tallies, placed, frozen, rng, clock.portion(0.3))
    if problem.numbers.shape[1]:
        clock.report("Levelling averages")
        scores = standard_scores(problem.numbers)
        placed, span = _swap_alike(tallies, placed, frozen, scores, rng, clock.portion(0.5))
        if span > (LEVEL if clock.limited else _LEVEL_ENOUGH) and not frozen.all():
            placed = _level(tallies, placed, frozen, scores, rng, clock)
    return placed[tallies.lots.party]


def _mix(
    problem: Problem,
    tallies: Tallies,
    placed: Ints,
    frozen: Bools,
    rng: np.random.Generator,
    clock: Clock,
) -> Ints:
    party = tallies.lots.party
    ones = level_matrix(problem.levels).astype(bool)
    ones = np.pad(ones, ((0, 0), (0, -ones.shape[1] % 64)))
    profiles = Profiles(
        first=np.append(0, np.cumsum(np.bincount(party))).astype(np.int32),
        levels=np.packbits(ones, axis=1).view(np.uint64)[problem.profile[np.argsort(party)]],
        roots=np.sqrt(np.arange(ones.shape[1] + 1.0)),
    )
    state = Search(tallies, 0, placed, rng, frozen=frozen).state
    tries = min(5 * len(placed) ** 2, 6_000_000) // _STAGES
    wanders = len(placed) < 5000  # which pays only if everyone gets many turns
    tries //= 1 if len(placed) < 100_000 else 3  # each then waits on memory
    for stage in range(_STAGES):
        if not clock.expired:
            mix(state, profiles, tries, wanders * _SLACK * max(0.8 - stage / _STAGES, 0.0))
    return state.seating.team.astype(np.int64)


def _swap_alike(
    tallies: Tallies,
    placed: Ints,
    frozen: Bools,
    scores: Floats,
    rng: np.random.Generator,
    clock: Clock,
) -> tuple[Ints, float]:
    """Like for like, which leaves the distance as it is. Also returns the widest span."""
    means = lay_out_means(tallies, placed, scores)
    team, compiled_rng = placed.astype(np.int32), new_rng(rng)
    lot = tallies.lots.lot.astype(np.int32)
    lot_start = np.append(0, np.cumsum(tallies.lots.parties)).astype(np.int32)
    tries = min(5000 + 1000 * tallies.teams, 1_000_000)
    for _ in range(_STAGES):
        span = float(spans(means.sum, means.counted).max())
        if span <= LEVEL or clock.expired:
            break
        swap_alike(means, team, frozen, lot_start, lot, compiled_rng, tries)
    return team.astype(np.int64), span


def _level(
    tallies: Tallies,
    placed: Ints,
    frozen: Bools,
    scores: Floats,
    rng: np.random.Generator,
    clock: Clock,
) -> Ints:
    """Search on with the means as a last tier, until they stop drawing nearer."""
    work = min(3 * effort(tallies), 6e7)
    patience, rounds = (40, np.inf) if clock.limited else (10, max(24 * clock.share, 2))
    with Workers(tallies, len(tallies.tiers), placed, rng, frozen=frozen, scores=scores) as workers:
        turn, progressed, milestone = 0, 0, np.inf
        while turn < min(progressed + patience, rounds) and not clock.expired:
            turn += 1
            workers.run(0.0, work, clock)
            if workers.totals[-1] < 0.99 * milestone:
                progressed, milestone = turn, workers.totals[-1]
            if milestone <= 1e-4:
                break
            clock.report(
                f"Levelling averages: {LEVEL + workers.totals[-1] / PER_DEVIATION:.3f} SD apart"
            )
        return workers.placed
