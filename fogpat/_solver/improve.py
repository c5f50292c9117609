"""Settle the tiers in turn: two searches lower each total while PuLP models raise its bound."""

from collections.abc import Generator, Iterator
from functools import partial
from itertools import count

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.tallies import Tallies, better
from fogpat._solver.problem import Bools, Ints
from fogpat._solver.proofs import jobs
from fogpat._solver.proofs.background import Background, Job
from fogpat._solver.proofs.forced_bound import forced_totals
from fogpat._solver.proofs.jobs import Attempt, Finding
from fogpat._solver.proofs.shrink import coefficients
from fogpat._solver.search.lanes import Lanes
from fogpat._solver.search.search import Search, descend, effort

_TINY_MODEL = 1500  # coefficients up to which the whole model settles a tier sooner than a search
_SMALL_MODEL = 16_000
_FAIR_MODEL = 80_000
_ROUNDS = 32
_MOST_WORK = 4e9  # on one tier with no time limit, unless it is still falling fast
_ROUNDS_PER_PROOF = 4
_HARDEST = (6, 13, 9, 20)  # how many tallies each relaxed model keeps


class Improver:
    """Holds the best assignment so far, and what is proven about each tier."""

    def __init__(
        self, tallies: Tallies, placed: Ints, kept: Ints | None, rng: np.random.Generator
    ) -> None:
        self.tallies, self.kept, self.rng = tallies, kept, rng
        self.placed, self.totals = placed, tallies.totals(placed)
        self.bounds = np.maximum(tallies.least, forced_totals(tallies))
        self.coefficients = coefficients(tallies)

    @property
    def open_tiers(self) -> list[int]:
        return np.flatnonzero(self.totals > self.bounds + 1e-4).tolist()

    def search(self, clock: Clock) -> None:
        """One pass of the search over every tier, which meets the floor on most rosters."""
        for tier, bound in enumerate(self.bounds):
            share = clock.portion(1 if tier + 1 == len(self.bounds) else 0.7)
            if tier in self.open_tiers:
                view, (placed, frozen) = self.tallies.up_to(tier), self._start()
                search = Search(view, tier, placed, self.rng, frozen=frozen)
                descend(search, bound, effort(view), share)
                self.take(Finding(search.placed))

    def persist(self, clock: Clock, *, until_deadline: bool) -> None:
        """Work on the open tiers until they are proven, progress stalls or time is up."""
        with Background[Finding](self.tallies) as prover:
            for visit in count():
                for tier in range(len(self.totals)):
                    if tier in self.open_tiers and not clock.expired:
                        share = clock.portion(1 if tier == self.open_tiers[-1] else 0.6)
                        self._settle(tier, visit, prover, share)
                if not until_deadline or not self.open_tiers or clock.expired:
                    break

    def take(self, finding: Finding, tier: int = 0) -> None:
        if finding.placed is not None:
            totals = self.tallies.totals(finding.placed)
            if not better(self.totals, totals):
                self.placed, self.totals = finding.placed, totals
        self.bounds[tier] = max(self.bounds[tier], finding.bound)

    def _settle(self, tier: int, visit: int, prover: Background[Finding], clock: Clock) -> None:
        if self.coefficients <= _TINY_MODEL:
            self.take(self._whole_model(tier, visit)(self.tallies, clock), tier)
            if tier not in self.open_tiers:
                return
        view, (placed, frozen) = self.tallies.up_to(tier), self._start()
        work = min(2 * effort(view), _MOST_WORK / _ROUNDS)
        # Little is won below an unproven tier, or where few people may move: give up sooner.
        few_moves = view.max_moves is not None and view.max_moves < len(placed) / 4
        first = tier == self.open_tiers[0] and not self.tallies.tiers[tier].breaks_ties
        rounds = _ROUNDS * 2**visit // (1 if first else 4) // (4 if few_moves else 1)
        with Lanes(view, tier, placed, self.rng, frozen=frozen) as lanes:
            proofs = self._proofs(tier, visit, lanes, prover, clock)
            turn, falling = 0, False
            while (turn < rounds or falling) and tier in self.open_tiers and not clock.expired:
                clock.report(self.tallies.describe(tier, self.totals[tier], self.bounds[tier]))
                before = self.totals[tier]
                lanes.run(self.bounds[tier], work, clock)
                self.take(Finding(lanes.placed))
                if turn % _ROUNDS_PER_PROOF == 0 and tier in self.open_tiers:
                    next(proofs, None)
                turn, falling = turn + 1, self.totals[tier] < 0.98 * before
        if tier in self.open_tiers:
            self.take(prover.finish(clock) or Finding(), tier)
        prover.cancel()

    def _proofs(
        self, tier: int, visit: int, lanes: Lanes, prover: Background[Finding], clock: Clock
    ) -> Iterator[None]:
        """Start each model in turn, and yield while the searches run on beside it."""

        def run(job: Job[Finding], *, apart: bool = False) -> Generator[None, None, bool]:
            if tier not in self.open_tiers:
                return False
            prover.start(job, clock, apart=apart)
            yield
            finding = prover.finish(clock) or Finding()
            self.take(finding, tier)
            lanes.offer(self.placed)
            return finding.solved

        tallies = self.tallies
        # With nobody free to move but newcomers, a model is little more than a matching.
        small = self.coefficients <= _SMALL_MODEL * (4 if tallies.max_moves == 0 else 1)
        if small and self.coefficients > _TINY_MODEL:
            yield from run(self._whole_model(tier, visit))
        if visit == 0 and len(set(tallies.share.tolist())) > 1:
            yield from run(partial(jobs.pooled_sizes, self._attempt(tier)))
        # A budget of moves ties all teams together and makes models slow, and a bound below an
        # unproven tier proves nothing optimal. Those get their turn only with time to spare.
        promising = not tallies.max_moves and [tier] == self.open_tiers[:1]
        for sets in _HARDEST if visit == 1 or (visit == 0 and promising) else ():
            trouble = lanes.trouble[: tallies.tiers[tier].span.stop]
            hardest = np.argsort(-trouble, kind="stable")[:sets]
            few_to_blame = trouble[hardest].sum() >= 0.5 * trouble.sum()
            if few_to_blame or visit or sets == _HARDEST[0]:
                job = partial(jobs.hardest_sets, self._attempt(tier), hardest)
                if not (yield from run(job)) and not visit:
                    break
        if visit == 1 and not small and self.coefficients <= _FAIR_MODEL:
            yield from run(partial(jobs.whole_model, self._attempt(tier), 30), apart=True)

    def _whole_model(self, tier: int, visit: int) -> Job[Finding]:
        checks = 4**visit * max(15, 120 * _TINY_MODEL**2 // (self.coefficients + 1) ** 2)
        return partial(jobs.whole_model, self._attempt(tier), checks)

    def _attempt(self, tier: int) -> Attempt:
        # The best assignment is no worse than ours up to our first unproven tier. Past that
        # tier it may be worse, so a bound can assume nothing there.
        return Attempt(
            self.placed, tier, held=min([tier, *(first + 1 for first in self.open_tiers[:1])])
        )

    def _start(self) -> tuple[Ints, Bools]:
        """The best so far, and who may not move: with no moves allowed, all who are kept."""
        lots = self.tallies.lots
        frozen = np.zeros(len(self.placed), bool)
        if self.tallies.max_moves != 0:
            return self.placed, frozen
        team = lots.scatter(self.placed, self.kept)
        frozen[lots.party[team == self.kept]] = True
        return lots.gather(team), frozen
