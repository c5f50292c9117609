"""The best assignment so far, and what is proven about each of its tiers."""

from collections.abc import Callable

import numpy as np

from fogpat._solver.costs.tallies import Tallies, better
from fogpat._solver.problem import Bools, Ints
from fogpat._solver.proofs.forced_bound import forced_totals
from fogpat._solver.proofs.jobs import Attempt, Cluster, Finding


class Standing:
    def __init__(self, tallies: Tallies, placed: Ints, kept: Ints | None) -> None:
        self.tallies, self.kept = tallies, kept
        self.placed, self.totals = placed, tallies.totals(placed)
        self.bounds = np.maximum(tallies.least, forced_totals(tallies))
        self.clusters: dict[int, tuple[Cluster, ...]] = {}
        """For a tier whose bound is a sum, its parts."""
        self.proof_lost = False
        self._listener: Callable[[Ints], None] | None = None

    @property
    def open_tiers(self) -> list[int]:
        return np.flatnonzero(self.totals > self.bounds + 1e-4).tolist()

    def take(self, finding: Finding, tier: int = 0) -> None:
        if finding.placed is not None and not np.array_equal(finding.placed, self.placed):
            totals = self.tallies.totals(finding.placed)
            gains = better(totals, self.totals)
            if not better(self.totals, totals):
                self.placed, self.totals = finding.placed, totals
            if gains:
                self._hand_over()
        if finding.bound > self.bounds[tier]:
            self.bounds[tier], self.clusters[tier] = finding.bound, finding.clusters

    def hand_over_to(self, listener: Callable[[Ints], None]) -> None:
        """It hears each person's team now, and after every gain."""
        self._listener = listener
        self._hand_over()

    def _hand_over(self) -> None:
        if self._listener:
            self._listener(self.tallies.lots.scatter(self.placed, self.kept))

    def attempt(self, tier: int, *, thorough: bool = True) -> Attempt:
        # The best assignment is no worse than ours up to our first unproven tier. Past that
        # tier it may be worse, so a bound can assume nothing there.
        held = min([tier, *(first + 1 for first in self.open_tiers[:1])])
        return Attempt(self.placed, tier, held, thorough)

    def start(self) -> tuple[Ints, Bools]:
        """Where a search begins, and who may not move: with no moves allowed, all who are kept."""
        lots = self.tallies.lots
        frozen = np.zeros(len(self.placed), bool)
        if self.tallies.max_moves != 0:
            return self.placed, frozen
        team = lots.scatter(self.placed, self.kept)
        frozen[lots.party[team == self.kept]] = True
        return lots.gather(team), frozen
