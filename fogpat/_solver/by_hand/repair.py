"""Win back the balance that changes by hand have cost, with few further moves."""

from dataclasses import replace

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.costs.tallies import Tallies, better
from fogpat._solver.problem import Bools, Floats, Ints, Problem, Rule
from fogpat._solver.proofs.forced_bound import forced_totals
from fogpat._solver.search.search import Search, effort
from fogpat._solver.search.tuning import PORTFOLIO

_RUNGS = (1, 2, 3, 4, 5, 6, 8, 11, 16, 24, 40, 80, 160)
_WORK = 5e7  # for each rung


class Repair:
    """From teams that keep every rule but size, back to costs as low as those of ``before``.

    Nobody who is ``locked`` moves. The moves are the fewest found, which is not a proof.
    """

    def __init__(self, problem: Problem, before: Ints, now: Ints, locked: Bools) -> None:
        pins = [Rule("only", one, (int(now[one]),)) for one in np.flatnonzero(locked).tolist()]
        self._tallies = build_tallies(replace(problem, rules=(*problem.rules, *pins), kept=now))
        self._now, self._rng = now, np.random.default_rng(0)
        unlocked = build_tallies(replace(problem, kept=now))
        least = np.maximum(self._tallies.least, forced_totals(self._tallies))
        self._aim = np.maximum(unlocked.totals(unlocked.lots.gather(before)), least)[:-1]

    def ladder(self, most: int, clock: Clock) -> list[Ints]:
        """The best teams found with ever more moves allowed, up to ``most``."""
        tallies, found = self._tallies, []
        placed = tallies.lots.gather(self._now)
        for rung in [*(rung for rung in _RUNGS if rung < most), most]:
            if better(self._aim, tallies.totals(placed)[:-1]) and not clock.expired:
                allowed = replace(tallies, max_moves=rung)
                placed = _descend(allowed, placed, self._aim, self._rng, clock)
            found.append(tallies.lots.scatter(placed, self._now))
        return found

    def trim(self, team: Ints, clock: Clock) -> Ints:
        """Teams that are as good, with fewer moves if any can be spared."""
        tallies, moves = self._tallies, int((team != self._now).sum())
        allowed, last = replace(tallies, max_moves=moves), len(tallies.tiers) - 1
        search = Search(allowed, last, tallies.lots.gather(team), self._rng)
        search.run(0, min(effort(tallies) / 2, 0.3 * _WORK) * min(moves, 20), clock)
        return tallies.lots.scatter(search.placed, self._now)


def _descend(
    tallies: Tallies, placed: Ints, aim: Floats, rng: np.random.Generator, clock: Clock
) -> Ints:
    """Every tier stays in view, so that no move is spent on one alone if another would do both."""
    work = min(4 * effort(tallies), _WORK)
    short = np.flatnonzero(tallies.totals(placed)[:-1] > aim + 1e-4).tolist()
    for tier in short:
        search = Search(tallies, tier, placed, rng)
        for parameters in PORTFOLIO:
            search.run(aim[tier], work / len(short) / len(PORTFOLIO), clock, parameters)
        placed = search.placed
    return placed
