"""What the search pays for each count: its true cost, plus a penalty that it learns.

Prices are whole numbers, so their sums are exact and do not depend on the processor.
"""

import numpy as np

from fogpat._solver.problem import Floats, Ints
from fogpat._solver.seating import Seating
from fogpat._solver.tallies import Aim

PERSON = 32
"""The price of one person's worth of a tier."""

_EARLIER = 0.6  # settled tiers must be cheap to cross; penalties bring the search back
_MOVE = 4  # dear, so that a move is made only when nothing else will do
_EVEN_SIZES = 0.25
_RISE = 40
_FADE = 0.8
_AROUND = np.array([-1, 0, 1])[:, None, None]


class Prices:
    def __init__(self, seating: Seating) -> None:
        self.seating, self.tallies = seating, seating.tallies
        teams, count = seating.positions.shape
        self.distance = self.tallies.distance.astype(np.float32)
        self.rate = np.zeros(count)
        self.penalty = np.zeros((teams, count), np.float32)
        self.gain = np.zeros((teams, count + 1), np.float32)
        """Teams by tallies: the price of one more. The last column, for padding, is zero."""
        self.lose = np.zeros((teams, count + 1), np.float32)
        """The price of one fewer."""

    def favour(self, settling: int) -> None:
        """Set the tiers' rates for work on one of them."""
        for index, tier in enumerate(self.tallies.tiers):
            rank = _EARLIER if 0 < index < settling else 1.0
            if tier.aim is Aim.MOVES:
                rank = _MOVE
            elif tier.aim is Aim.EVEN_SIZES and index != settling:
                rank = _EVEN_SIZES
            self.rate[tier.span] = PERSON * rank / tier.unit
        self.rate *= self.tallies.weight
        self.refresh(slice(None))

    def raise_penalty(self, team: int, tally: int, ceiling: float) -> None:
        self.penalty[team, tally] = min(self.penalty[team, tally] + _RISE, ceiling)

    def fade(self) -> None:
        np.floor(self.penalty * _FADE, out=self.penalty)
        self.refresh(slice(None))

    def at(self, positions: Ints, rate: Floats, penalty: Floats) -> Floats:
        cost = np.rint(self.tallies.cost.take(positions, mode="clip") * rate)
        prices: Floats = cost + penalty * self.distance.take(positions, mode="clip")
        return prices

    def refresh(self, teams: Ints | slice) -> None:
        positions = self.seating.positions[teams] + _AROUND
        fewer, now, more = self.at(positions, self.rate, self.penalty[teams])
        self.gain[teams, :-1] = more - now
        self.lose[teams, :-1] = fewer - now
