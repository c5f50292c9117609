"""Win back the balance that changes by hand have cost, with few further moves."""

from dataclasses import replace

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.costs.tallies import Tallies, better
from fogpat._solver.problem import Bools, Floats, Ints, Problem, Rule
from fogpat._solver.proofs.forced_bound import forced_totals
from fogpat._solver.search.search import Search, effort
from fogpat._solver.search.tuning import TEMPERS

MOST_MOVES = 80
_RUNGS = (1, 2, 3, 4, 5, 6, 8, 11, 16, 24, 40, MOST_MOVES)
_WORK = 6e8  # for all rungs together


def repair(
    problem: Problem, before: Ints, now: Ints, locked: Bools, clock: Clock, most: int = MOST_MOVES
) -> Ints:
    """From teams that keep every rule but size, allow up to ``most`` moves, to match ``before``.

    Nobody who is ``locked`` moves. The moves are the fewest found, which is not a proof. If none
    restore every priority, these are the nearest teams found.
    """
    pins = [Rule("only", person, (int(now[person]),)) for person in np.flatnonzero(locked).tolist()]
    kept = replace(problem, rules=(*problem.rules, *pins), kept=now)
    tallies, rng = build_tallies(kept), np.random.default_rng(0)
    unlocked = build_tallies(replace(problem, kept=now))
    aim = unlocked.totals(unlocked.lots.gather(before))[:-1]
    reachable = np.maximum(aim, np.maximum(tallies.least, forced_totals(tallies))[:-1])

    placed = tallies.lots.gather(now)
    for rung in [*(rung for rung in _RUNGS if rung < most), most]:
        if not better(reachable, tallies.totals(placed)[:-1]) or clock.expired:
            break
        placed = _descend(replace(tallies, max_moves=rung), placed, reachable, rng, clock)
    trim = Search(replace(tallies, max_moves=most), len(tallies.tiers) - 1, placed, rng)
    moves = tallies.totals(placed)[-1]  # a long repair has more to spare
    trim.run(0, min(effort(tallies) * moves / 2, _WORK * min(moves / 40, 0.5)), clock)
    return tallies.lots.scatter(trim.placed, now)


def _descend(
    tallies: Tallies, placed: Ints, aim: Floats, rng: np.random.Generator, clock: Clock
) -> Ints:
    """Every tier stays in view, so that no move is spent on one alone if another would do both."""
    work = min(4 * effort(tallies), _WORK / len(_RUNGS))
    short = np.flatnonzero(tallies.totals(placed)[:-1] > aim + 1e-4).tolist()
    for tier in short:
        search = Search(tallies, tier, placed, rng)
        for temper in TEMPERS:
            search.run(aim[tier], work / len(short) / len(TEMPERS), clock, temper)
        placed = search.placed
    return placed
