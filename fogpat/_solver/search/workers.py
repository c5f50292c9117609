"""Two searches side by side on threads, which compare their findings after each round.

Their number depends only on the roster, and they meet at fixed points of their work, so the teams
do not depend on the number of cores.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Self

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.tallies import Tallies, better
from fogpat._solver.problem import Bools, Floats, Ints
from fogpat._solver.search.search import Search
from fogpat._solver.search.setup import lay_out_costs
from fogpat._solver.search.tuning import PORTFOLIO

MOST_CELLS = 2_000_000
"""Past this, a second search costs more memory than it is worth."""


class Workers:
    def __init__(
        self,
        tallies: Tallies,
        tier: int,
        placed: Ints,
        rng: np.random.Generator,
        *,
        frozen: Bools | None = None,
        scores: Floats | None = None,
    ) -> None:
        costs = lay_out_costs(tallies)
        self._start = partial(Search, tallies, tier, frozen=frozen, scores=scores, costs=costs)
        self._rng = rng
        count = 2 if tallies.origin.size <= MOST_CELLS else 1
        self._searches = [self._start(placed, rng) for _ in range(count)]
        self._parameters = list(PORTFOLIO[:count])
        self._pool = ThreadPoolExecutor(1)
        self.placed, self.totals = placed, self._searches[0].totals
        """The best so far, and its totals with the means' last."""
        self.trouble = np.zeros(len(tallies.most), np.int64)
        """How often each tally was lately off with no swap that gained."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown()

    def run(self, bound: float, work: float, clock: Clock) -> None:
        """One round. A search that gains keeps its parameters, and any other draws new ones."""
        first, *others = [
            partial(search.run, bound, work, clock, parameters)
            for search, parameters in zip(self._searches, self._parameters, strict=True)
        ]
        running = [self._pool.submit(other) for other in others]
        first()
        for future in running:
            future.result()

        before = self.totals
        self.trouble //= 2
        for worker, search in enumerate(self._searches):
            self.trouble += search.state.prices.trouble
            search.state.prices.trouble[:] = 0
            if better(search.totals, self.totals):
                self.placed, self.totals = search.placed, search.totals
            if not better(search.totals, before):
                self._parameters[worker] = PORTFOLIO[self._rng.integers(len(PORTFOLIO))]
        self._catch_up()

    def offer(self, placed: Ints) -> None:
        """Go on from an assignment that was found elsewhere, if it is better."""
        if np.array_equal(placed, self.placed):
            return
        totals = np.append(self._searches[0].tallies.totals(placed), self.totals[-1])
        if better(totals, self.totals):
            self.placed, self.totals = placed, totals
            self._catch_up()

    def _catch_up(self) -> None:
        """A search that is behind starts again from the best, unless it is oscillating."""
        for worker, search in enumerate(self._searches):
            if better(self.totals, search.totals) and not search.penalties.oscillating:
                self._searches[worker] = self._start(self.placed, self._rng)
                self._searches[worker].penalties = search.penalties
                self._searches[worker].steering = search.steering
