"""Local search: pick a count that is off, make the best swap that helps it, and repeat.

When no swap gains, that count's penalty rises until one does, and penalties fade with time.
"""

import math

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.parties import PartyMoves
from fogpat._solver.prices import PERSON, Prices
from fogpat._solver.problem import Bools, Floats, Ints
from fogpat._solver.seating import Move, Seating
from fogpat._solver.swaps import lone_tallies, score_swaps
from fogpat._solver.tallies import Tallies, better

_PARTNERS = 10
_SEATS = 64  # the most candidates drawn from one team
_REPAIR = 0.3  # how often a step attends to an earlier tier that has slipped
_PROGRESS = 0.97  # a total must fall to this fraction to count as progress
_SLOW_STEP = 3
_WINDOW = 400  # teams among which partners are sought, most of the time
_BARRED = np.float32(1e9)


def step_cost(tallies: Tallies) -> float:
    """Roughly how much longer a step takes than on a small roster. Budgets divide by it."""
    seats = min(len(tallies.lots.lot) / tallies.teams, len(tallies.lots.heads), _SEATS)
    width = tallies.holds.nnz / len(tallies.lots.heads)
    heads = tallies.lots.heads
    in_parties = heads[heads > 1].sum() / len(tallies.lots.party)
    exchange = 0.5 + 4 * in_parties + heads[heads > 1].mean() / 3 if in_parties else 0
    return float(1 + seats * width / 1500 + len(tallies.most) / 2000 + exchange)


def in_view(tallies: Tallies, tier: int) -> Tallies:
    """Later tiers steer the search well, but are dropped where they slow it too much."""
    last = tier + 1 == len(tallies.tiers)
    if last or tallies.max_moves is not None or step_cost(tallies) < _SLOW_STEP:
        return tallies
    return tallies.up_to(tier)


class Search:
    def __init__(self, tallies: Tallies, placed: Ints, rng: np.random.Generator) -> None:
        self.tallies, self.rng = tallies, rng
        self.seating = Seating(tallies, placed)
        self.prices = Prices(self.seating)
        self.trouble = np.zeros(len(tallies.most), np.int64)
        """How often each tally was off with no swap that gained."""
        self._lone = lone_tallies(tallies.holds, tallies.lots.heads)
        self._parties = PartyMoves(self.prices, rng) if tallies.lots.heads.max() > 1 else None

    def settle(
        self,
        tier: int,
        bound: float,
        clock: Clock,
        *,
        patience: float = math.inf,
        steps: float = math.inf,
        ceiling: float = math.inf,
    ) -> None:
        """Lower one tier, and end on the best assignment seen.

        It stops at ``bound``, after ``steps``, or after ``patience`` steps without progress.
        No penalty passes ``ceiling``: a low one keeps the search near what it has.
        """
        seating = self.seating
        self.prices.favour(tier)
        best, milestone = seating.totals, seating.totals[tier] * _PROGRESS
        seating.mark()
        fade_every = max(10, self.tallies.teams * 5 // 4)
        step = progressed = 0
        while best[tier] > bound + 1e-4 and step < min(steps, progressed + patience):
            step += 1
            if step % 16 == 1 and clock.expired:
                break
            if step % 4096 == 0:
                clock.report(self.tallies.describe(tier, best[tier], bound))
            if step % fade_every == 0:
                self.prices.fade()
            if (
                self._step(self._focus(tier, best), ceiling)
                and seating.spare_moves >= 0
                and better(seating.totals, best)
            ):
                best = seating.totals
                seating.mark()
                if best[tier] <= milestone:
                    progressed, milestone = step, best[tier] * _PROGRESS
        seating.rewind()

    def _focus(self, tier: int, best: Floats) -> int:
        """The tier that the next step works on: now and then, one that has slipped."""
        totals = self.seating.totals
        slipped = (totals[:tier] > best[:tier] + 1e-4).nonzero()[0]
        ahead = totals[tier] < best[tier] - 1e-4
        if self.seating.spare_moves < 0 and (
            (ahead and not len(slipped)) or self.rng.random() < _REPAIR
        ):
            return len(totals) - 1
        return int(slipped[0]) if len(slipped) and (ahead or self.rng.random() < _REPAIR) else tier

    def _step(self, tier: int, ceiling: float) -> bool:
        seating, tallies, distance = self.seating, self.tallies, self.prices.distance
        luck = self.rng.random(4)
        teams = seating.teams_off(tier)
        team = int(teams[int(luck[0] * len(teams))])
        span = tallies.tiers[tier].span
        off = distance.take(seating.positions[team, span]).nonzero()[0]
        tally = span.start + int(off[int(luck[1] * len(off))])
        position = seating.positions[team, tally]
        count = position - tallies.origin[team, tally]
        lean = distance[position + 1] - distance[position - 1] + luck[2] - 0.5
        surplus = bool(count > 0 and (count == tallies.most[tally] or lean > 0))

        partners = self._partners(team, tally, surplus=surplus)
        change, moves = self._best_swap(team, tally, partners, surplus=surplus)
        if self._parties and change >= 0 and luck[3] < 0.5:
            other = self._parties.best(team, tally, partners, surplus=surplus)
            change, moves = min((change, moves), other, key=lambda option: option[0])
        if change >= 0:
            self.trouble[tally] += 1
            self.prices.raise_penalty(team, tally, ceiling)
        if change > 0 or not seating.admits(moves):
            self.prices.refresh(slice(team, team + 1))
            return False
        self.prices.refresh(seating.apply(moves))
        return True

    def _partners(self, team: int, tally: int, *, surplus: bool) -> Ints:
        """The teams that can best take or spare a member of the tally."""
        teams = self.tallies.teams
        if teams <= _PARTNERS + 1:
            return np.flatnonzero(np.arange(teams) != team)
        window = slice(0, teams)
        if teams > _WINDOW and self.rng.random() < 0.9:
            start = int(self.rng.integers(teams - _WINDOW + 1))
            window = slice(start, start + _WINDOW)
        cost = (self.prices.gain if surplus else self.prices.lose)[window, tally]
        score = cost + self.rng.random(len(cost)) * (PERSON / 3)
        if not surplus:
            empty = self.seating.positions[window, tally] == self.tallies.origin[window, tally]
            score += _BARRED * empty
        if window.start <= team < window.stop:
            score[team - window.start] = np.inf
        partners: Ints = window.start + np.sort(score.argpartition(_PARTNERS)[:_PARTNERS])
        return partners

    def _candidates(self, teams: Ints, wanted: Bools) -> tuple[Ints, Ints]:
        """Lone people of the wanted lots, and empty seats: where in ``teams``, and which lot."""
        lots = self.seating.lots[teams]
        fits = wanted.take(lots)
        fits[:, 1:] &= self.seating.heads.take(lots[:, 1:]) == 1
        where, seat = fits.nonzero()
        if len(where) > _SEATS * len(teams):
            drawn = self.rng.choice(len(where), _SEATS * len(teams), replace=False)
            where, seat = where[drawn], seat[drawn]
        return where, lots[where, seat]

    def _best_swap(
        self, team: int, tally: int, partners: Ints, *, surplus: bool
    ) -> tuple[float, list[Move]]:
        seating, prices = self.seating, self.prices
        leaving = seating.holders(tally) == surplus
        _, mine = self._candidates(np.array([team]), leaving)
        where, theirs = self._candidates(partners, ~leaving)
        if not len(mine) or not len(theirs):
            return math.inf, []
        give = prices.gain[partners] + prices.lose[team]
        take = prices.lose[partners] + prices.gain[team]
        change = score_swaps(give, take, self._lone[mine], self._lone[theirs], where)
        if len(open_teams := self.tallies.lots.open_teams) > 1:
            change += _BARRED * ~open_teams[seating.pattern[mine][:, None], partners][:, where]
            change += _BARRED * ~open_teams[seating.pattern[theirs], team]
        if self.tallies.max_moves is not None:
            out = seating.extra_moves(mine[:, None], team, partners)[:, where]
            back = seating.extra_moves(theirs, partners[where], team)
            change += _BARRED * (out + back > seating.spare_moves + seating.overdraft)
        least = change.min()
        ties = (change.ravel() == least).nonzero()[0]
        i, j = divmod(int(ties[int(self.rng.random() * len(ties))]), len(theirs))
        partner = int(partners[where[j]])
        moves = [Move(int(mine[i]), team, partner), Move(int(theirs[j]), partner, team)]
        return float(least), [move for move in moves if move.lot != seating.empty]
