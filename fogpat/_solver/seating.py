"""The search's working assignment: how many parties of each lot sit in each team."""

import math
from typing import NamedTuple

import numpy as np

from fogpat._solver.problem import Bools, Floats, Ints
from fogpat._solver.tallies import SIZE, Tallies


class Move(NamedTuple):
    lot: int
    source: int
    target: int


class Seating:
    """Each team lists only the lots that it holds, so a million people need few seats.

    A team's first seat is always empty: swapping with it is a plain move.
    """

    def __init__(self, tallies: Tallies, placed: Ints) -> None:
        self.tallies = tallies
        self.empty = len(tallies.lots.heads)
        self.heads = np.append(tallies.lots.heads, 0)
        self.pattern = np.append(tallies.lots.pattern, 0)
        seated = tallies.seated(placed)
        held = np.diff(seated.indptr)
        filled = np.arange(held.max() + 2) < held[:, None] + 1
        filled[:, 0] = False
        self.lots = np.full(filled.shape, self.empty)
        self.counts = np.zeros(filled.shape, np.int64)
        self.lots[filled], self.counts[filled] = seated.indices, seated.data
        self.positions = tallies.positions(placed)
        self.by_team = tallies.by_tier(self.positions)
        self.totals: Floats = self.by_team.sum(axis=0)
        self._by_tally = tallies.holds.tocsc()
        self.overdraft = 2 if tallies.max_moves else 0
        """Moves that may be borrowed on the way to a better assignment."""
        self._since_mark: list[Move] = []
        self._move_tally = np.full(self.empty + 1, -1)
        if tallies.max_moves is not None:
            span = tallies.tiers[-1].span
            lots = self._by_tally.indices[self._by_tally.indptr[span.start] :]
            self._move_tally[lots] = np.arange(span.start, span.stop)
            self._kept = tallies.by_tier(tallies.origin)[:, -1]

    @property
    def spare_moves(self) -> float:
        budget = self.tallies.max_moves
        return math.inf if budget is None else float(budget - self.totals[-1])

    def placed(self) -> Ints:
        """A team per party."""
        teams, seats = self.counts.nonzero()
        order = np.argsort(self.lots[teams, seats], kind="stable")
        return np.repeat(teams[order], self.counts[teams, seats][order])

    def teams_off(self, tier: int) -> Ints:
        """The teams with a cost in a tier; with no moves left, those where someone may move."""
        off = self.by_team[:, tier] > 1e-6
        if self.tallies.max_moves == 0:
            sizes = self.positions[:, SIZE] - self.tallies.origin[:, SIZE]
            able = off & (sizes > self._kept - self.by_team[:, -1])
            off = able if able.any() and tier > 1 else off
        return off.nonzero()[0]

    def holders(self, tally: int) -> Bools:
        """Which lots count toward a tally."""
        holders, starts = np.zeros(self.empty + 1, bool), self._by_tally.indptr
        holders[self._by_tally.indices[starts[tally] : starts[tally + 1]]] = True
        return holders

    def extra_moves(self, lots: Ints, source: Ints | int, target: Ints | int) -> Floats:
        """How many more people leave their kept team if one party of each lot goes over."""
        tally, cost = self._move_tally[lots], self.tallies.cost
        here, there = self.positions[source, tally], self.positions[target, tally]
        change = cost[here - 1] - cost[here] + cost[there + 1] - cost[there]
        return np.where(tally < 0, 0, change)

    def admits(self, moves: list[Move]) -> bool:
        """Whether moves keep teams on their curves and within the budget of moves."""
        tallies = self.tallies
        team, other = moves[0].source, moves[0].target
        growth = sum(self.heads[m.lot] * (1 if m.source == team else -1) for m in moves)
        grown = other if growth > 0 else team
        size = self.positions[grown, SIZE] - tallies.origin[grown, SIZE]
        if size + abs(growth) > tallies.most[SIZE]:
            return False
        if tallies.max_moves is None:
            return True
        pair = self.positions[[team, other]]
        for move in moves:
            self._shift(pair, move.lot, int(move.source != team), int(move.source == team))
        change = tallies.by_tier(pair)[:, -1].sum() - self.by_team[[team, other], -1].sum()
        return bool(change <= self.spare_moves + self.overdraft)

    def apply(self, moves: list[Move]) -> Ints:
        """Make moves between two teams, and return those teams."""
        for move in moves:
            self._move(move)
        self._since_mark += moves
        teams = np.array(moves[0][1:])
        now = self.tallies.by_tier(self.positions[teams])
        self.totals = self.totals + (now - self.by_team[teams]).sum(axis=0)
        self.by_team[teams] = now
        return teams

    def mark(self) -> None:
        """Make this the assignment that ``rewind`` returns to."""
        self._since_mark = []

    def rewind(self) -> None:
        for lot, source, target in reversed(self._since_mark):
            self._move(Move(lot, target, source))
        self.by_team = self.tallies.by_tier(self.positions)
        self.totals = self.by_team.sum(axis=0)
        self.mark()

    def _shift(self, positions: Ints, lot: int, source: int, target: int) -> None:
        holds = self.tallies.holds
        span = slice(holds.indptr[lot], holds.indptr[lot + 1])
        tallies, amounts = holds.indices[span], holds.data[span]
        positions[source][tallies] -= amounts
        positions[target][tallies] += amounts

    def _move(self, move: Move) -> None:
        lot, source, target = move
        self._shift(self.positions, lot, source, target)
        seat = self.lots[source].tolist().index(lot)
        self.counts[source, seat] -= 1
        if not self.counts[source, seat]:
            self.lots[source, seat] = self.empty
        seats = self.lots[target].tolist()
        if lot not in seats and seats.count(self.empty) < 2:
            self.lots = np.pad(self.lots, ((0, 0), (0, 2)), constant_values=self.empty)
            self.counts = np.pad(self.counts, ((0, 0), (0, 2)))
            seats.append(self.empty)
        seat = seats.index(lot) if lot in seats else seats.index(self.empty, 1)
        self.lots[target, seat] = lot
        self.counts[target, seat] += 1
