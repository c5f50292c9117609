"""Settle the tiers in turn, with the search and PuLP models side by side on two cores."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from fogpat._solver import jobs, model
from fogpat._solver.clock import Clock
from fogpat._solver.forced import forced_totals
from fogpat._solver.jobs import Attempt, Finding
from fogpat._solver.problem import Ints
from fogpat._solver.search import Search, in_view, step_cost
from fogpat._solver.tallies import Tallies, better
from fogpat._solver.worker import Job, Worker

_SMALL_MODEL = 16_000  # coefficients up to which the whole model is tried before all else
_FAIR_MODEL = 80_000
_ROUND = 6000  # steps on a small roster
_STALL = 10  # rounds without progress
_MAX_ROUNDS = 60
_HARDEST = ((6, 13), (9, 20))  # how many tallies each relaxed model keeps
_CEILINGS = (160, math.inf, 80, math.inf)


class Improver:
    """Holds the best assignment so far, and what is proven about each tier."""

    def __init__(self, tallies: Tallies, placed: Ints, rng: np.random.Generator) -> None:
        self.tallies, self.rng = tallies, rng
        self.placed, self.totals = placed, tallies.totals(placed)
        self.bounds = np.maximum(tallies.least, forced_totals(tallies))
        self.coefficients = model.coefficients(tallies)
        # With nobody free to move but newcomers, a model is little more than a matching.
        self.small = self.coefficients <= _SMALL_MODEL * (4 if tallies.max_moves == 0 else 1)
        self.trouble = np.zeros(len(tallies.most), np.int64)

    @property
    def open_tiers(self) -> list[int]:
        return np.flatnonzero(self.totals > self.bounds + 1e-4).tolist()

    def search(self, clock: Clock) -> None:
        """One pass of the search over every tier, which meets the floor on most rosters."""
        # A small model settles the matter sooner than a long search would.
        patience = 75 if self.small else 750 + 10 * self.tallies.teams
        search = None
        for tier, bound in enumerate(self.bounds):
            share = clock.portion(1 if tier + 1 == len(self.bounds) else 0.7)
            if self.totals[tier] <= bound + 1e-4:
                continue
            tallies = in_view(self.tallies, tier)
            if search is None or search.tallies is not tallies:
                search = Search(tallies, self.placed, self.rng)
            steps = (30_000 + 75 * tallies.teams) / step_cost(tallies)
            for ceiling in math.inf, _CEILINGS[0]:
                search.settle(tier, bound, share, patience=patience, steps=steps, ceiling=ceiling)
            self._take(Finding(search.seating.placed(), trouble=search.trouble))

    def persist(self, clock: Clock, *, until_deadline: bool) -> None:
        """Work on the open tiers until they are proven, progress stalls or time is up."""
        worker: Worker[Finding] = Worker(self.tallies)
        try:
            for visit in count():
                for tier in range(len(self.totals)):
                    if tier in self.open_tiers and not clock.expired:
                        share = clock.portion(1 if tier == self.open_tiers[-1] else 0.6)
                        self._settle(tier, visit, worker, share)
                if not until_deadline or not self.open_tiers or clock.expired:
                    break
        finally:
            worker.close()

    def _settle(self, tier: int, visit: int, worker: Worker[Finding], clock: Clock) -> None:
        if self.small:
            checks = 60 * 4**visit * max(1, _SMALL_MODEL // (self.coefficients + 1))
            self._take(jobs.whole_model(self._attempt(tier), checks, self.tallies, clock), tier)
        steps = int(max(_ROUND, 30 * self.tallies.teams) / step_cost(in_view(self.tallies, tier)))
        second_jobs = self._second_jobs(tier, visit, steps)
        # Little is won below an unproven tier, or where few people may move: give up sooner.
        promising = tier in self.open_tiers[:1] and self.tallies.max_moves is None
        stall = _STALL if promising else _STALL // 4
        progressed, milestone = 0, self.totals.copy()
        for turn in range(_MAX_ROUNDS * stall // _STALL):
            if tier not in self.open_tiers or clock.expired or turn - progressed >= stall:
                break
            clock.report(self.tallies.describe(tier, self.totals[tier], self.bounds[tier]))
            pending = worker.start(next(second_jobs), clock)
            ceiling = _CEILINGS[turn % len(_CEILINGS)]
            first = jobs.search(self._attempt(tier), steps, ceiling, self.tallies, clock)
            for finding in first, worker.finish(pending, clock) or Finding():
                self._take(finding, tier)
            if better(self.totals[: tier + 1], 0.99 * milestone[: tier + 1]):
                progressed, milestone = turn + 1, self.totals.copy()

    def _second_jobs(self, tier: int, visit: int, steps: int) -> Iterator[Job[Finding]]:
        """What the second core does, round by round. Each job starts from the best so far."""
        tallies = self.tallies
        # A budget of moves ties all teams together and makes models slow, so they get their
        # turn only if there is time to spare.
        models = visit > 0 or not tallies.max_moves
        few = min(2 if tallies.max_moves is None else 5, tallies.teams - 1)
        unequal = (tallies.origin[:, tallies.goals] != tallies.origin[:1, tallies.goals]).any()
        for cycle in count():
            if unequal and cycle == 0:
                yield partial(jobs.pooled_sizes, self._attempt(tier))
            for sets in _HARDEST[cycle] if models and cycle < len(_HARDEST) else ():
                trouble = self.trouble[: tallies.tiers[tier].span.stop]
                hardest = np.argsort(-trouble, kind="stable")[:sets]
                yield partial(jobs.hardest_sets, self._attempt(tier), hardest)
            if models and few > 1 and self.coefficients * few / tallies.teams <= _FAIR_MODEL:
                yield partial(jobs.few_teams, self._attempt(tier), few, 6)
            if cycle == 0 and visit == 1 and self.coefficients <= _FAIR_MODEL:
                yield partial(jobs.whole_model, self._attempt(tier), 30)
            for ceiling in _CEILINGS[1:]:
                yield partial(jobs.search, self._attempt(tier), steps, ceiling)

    def _attempt(self, tier: int) -> Attempt:
        # The best assignment is no worse than ours up to our first unproven tier. Past that
        # tier it may be worse, so a bound can assume nothing there.
        held = min(tier, self.open_tiers[0] + 1)
        seed = int(self.rng.integers(1 << 62))
        return Attempt(self.placed, tier, self.bounds[tier], held, seed)

    def _take(self, finding: Finding, tier: int = 0) -> None:
        if finding.placed is not None:
            totals = self.tallies.totals(finding.placed)
            if not better(self.totals, totals):
                self.placed, self.totals = finding.placed, totals
        self.bounds[tier] = max(self.bounds[tier], finding.bound)
        if finding.trouble is not None:
            self.trouble //= 2
            self.trouble[: len(finding.trouble)] += finding.trouble
