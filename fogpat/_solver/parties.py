"""The search's move for people who must stay together."""

import math

import numpy as np

from fogpat._solver.prices import Prices
from fogpat._solver.problem import Floats, Ints
from fogpat._solver.seating import Move
from fogpat._solver.swaps import padded

_SEATS = 64  # the most candidates drawn from one team
_TARGETS = 4
_SIDES = np.array([1, -1])[:, None, None, None]


class PartyMoves:
    """Send a party of several to another team, and bring back whoever then fits best."""

    def __init__(self, prices: Prices, rng: np.random.Generator) -> None:
        self.prices, self.seating, self.rng = prices, prices.seating, rng
        self.held, self.amounts = padded(prices.tallies.holds)
        self.open_teams = prices.tallies.lots.open_teams

    def best(
        self, team: int, tally: int, partners: Ints, *, surplus: bool
    ) -> tuple[float, list[Move]]:
        seating = self.seating
        teams = np.array([team]) if surplus else partners
        lots = seating.lots[teams]
        where, seat = ((seating.heads[lots] > 1) & seating.holders(tally)[lots]).nonzero()
        if not len(where):  # no party counts toward it, but one may be in the way
            teams = np.append(partners, team)
            lots = seating.lots[teams]
            where, seat = (seating.heads[lots] > 1).nonzero()
        if not len(where):
            return math.inf, []
        drawn = self.rng.integers(len(where))
        lot, source = int(lots[where[drawn], seat[drawn]]), int(teams[where[drawn]])
        targets = partners if source == team else np.array([team])
        targets = targets[self.open_teams[seating.pattern[lot], targets]]
        targets = self.rng.permutation(targets)[:_TARGETS]
        return self._exchange(lot, source, targets) if len(targets) else (math.inf, [])

    def _exchange(self, lot: int, source: int, targets: Ints) -> tuple[float, list[Move]]:
        """Try every target at once, on copies of the two teams' counts."""
        seating, each = self.seating, np.arange(len(targets))
        sides = np.array([np.full(len(targets), source), targets])
        positions = np.zeros((*sides.shape, self.prices.gain.shape[1]), np.int64)
        penalty = np.zeros(positions.shape)
        positions[..., :-1], penalty[..., :-1] = (
            seating.positions[sides],
            self.prices.penalty[sides],
        )
        rate = np.append(self.prices.rate, 0)
        base = np.arange(sides.size).reshape(2, -1, 1, 1) * positions.shape[2]

        def price(lots: Ints, toward_source: int) -> Floats:
            cells = base + self.held[lots]
            now = positions.take(cells)
            both = np.array([now, now + toward_source * _SIDES * self.amounts[lots]])
            before, after = self.prices.at(both, rate[self.held[lots]], penalty.take(cells))
            change: Floats = (after - before).sum(axis=(0, 3))
            return change

        def shift(lots: Ints, toward_source: int) -> None:
            positions.ravel()[base + self.held[lots]] += toward_source * _SIDES * self.amounts[lots]

        sent = np.full((len(targets), 1), lot)
        totals, returned = [price(sent, -1)[:, 0]], []
        shift(sent, -1)
        seats = self.rng.permutation(seating.lots.shape[1])[:_SEATS]
        pool = seating.lots[targets][:, seats]
        left = seating.counts[targets][:, seats] * self.open_teams[seating.pattern[pool], source]
        owed = np.full((len(targets), 1), seating.heads[lot])
        while (fits := (left > 0) & (owed > 0) & (seating.heads[pool] <= owed + 1)).any():
            change = np.where(fits, price(pool, 1), math.inf)
            seat = change.argmin(axis=1)
            found = fits[each, seat]
            back = np.where(found, pool[each, seat], seating.empty)
            shift(back[:, None], 1)
            left[each, seat] -= found
            owed -= seating.heads[back][:, None]
            returned.append(back)
            totals.append(totals[-1] + np.where(found, change[each, seat], 0))
        depth, choice = divmod(int(np.argmin(totals)), len(targets))
        target = int(targets[choice])
        moves = [Move(lot, source, target)]
        moves += [Move(int(back[choice]), target, source) for back in returned[:depth]]
        return float(totals[depth][choice]), [move for move in moves if move.lot != seating.empty]
