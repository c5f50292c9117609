"""Swaps that cost nothing in any tier: first for within-team distance, then to level means.

Means come last because they matter more, and swaps of like people level them for free.
"""

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.distance import distances, level_matrix
from fogpat._solver.problem import NONE, Bools, Floats, Ints, Problem
from fogpat._solver.search import step_cost
from fogpat._solver.swaps import lone_tallies, score_swaps
from fogpat._solver.tallies import Aim, Tallies

_LEVEL = 0.002  # a team mean this many standard deviations from the roster's is level
_SLACK = 1.5  # the most distance that a swap may lose
_SEATS = 48  # the most candidates drawn from one team
_MAX_TEAM = 150  # in larger teams, distance hardly depends on who is where
_MAX_LEVELS = 2000


def polish(
    problem: Problem, tallies: Tallies, team: Ints, rng: np.random.Generator, clock: Clock
) -> Ints:
    if problem.teams == 1:
        return team
    state = _Polisher(problem, tallies, team, rng)
    teams, cost = problem.teams, step_cost(tallies)
    if state.seats.shape[1] <= _MAX_TEAM and state.vectors.shape[1]:
        clock.report("Mixing teams")
        state.mix(int(min(30 * teams, 1000 + 5 * teams, 5000) * 1.15 / cost), clock.portion(0.5))
    if problem.numbers.shape[1]:
        clock.report("Levelling team means")
        state.level(min(20 * teams + 200, 30_000), clock.portion(0.6), alike_only=True)
        state.level(int(min(20 * teams + 200, 4000) / cost), clock, alike_only=False)
    return state.team


class _Polisher:
    def __init__(
        self, problem: Problem, tallies: Tallies, team: Ints, rng: np.random.Generator
    ) -> None:
        self.problem, self.tallies, self.team, self.rng = problem, tallies, team.copy(), rng
        lots = tallies.lots
        self.lot = lots.lot[lots.party]
        self.lone = lone_tallies(tallies.holds, lots.heads)
        self.positions = tallies.positions(lots.gather(team))
        sizes = np.bincount(team, minlength=problem.teams)
        self.seats = np.full((problem.teams, sizes.max()), NONE)
        self.seats[np.arange(sizes.max()) < sizes[:, None]] = np.argsort(team, kind="stable")
        self.movable = lots.heads[self.lot] == 1
        if problem.kept is not None:  # a move made only for polish would be one too many
            self.movable &= problem.kept != team
        self.movable = np.append(self.movable, False)
        few_levels = (problem.goal_order == 1).sum() <= _MAX_LEVELS
        self.vectors = level_matrix(problem.levels if few_levels else problem.levels[:, :0])

        # With a random rate per tier, a swap that sums to zero all but surely changes no tier.
        self.rate = tallies.weight.copy()
        for tier in tallies.tiers:
            self.rate[tier.span] *= 0 if tier.aim is Aim.MOVES else rng.integers(1000, 9999)

        self.known = ~np.isnan(problem.numbers)
        values = np.where(self.known, problem.numbers, 0)
        counted = np.maximum(self.known.sum(axis=0), 1)
        centred = (values - values.sum(axis=0) / counted) * self.known
        spread = np.sqrt((centred**2).sum(axis=0) / counted)
        self.scores = centred / np.where(spread > 0, spread, 1)
        self.sums = np.zeros((problem.teams, values.shape[1]))
        self.counts = np.zeros(self.sums.shape)
        np.add.at(self.sums, team, self.scores)
        np.add.at(self.counts, team, self.known)

    def mix(self, steps: int, clock: Clock) -> None:
        """Raise within-team distance. Early on, small losses are taken to escape a dead end."""
        teams, profile = self._active_teams(), self.problem.profile
        if len(teams) < 2:
            return
        # Wandering pays only if every team gets many turns.
        slack = _SLACK if steps >= 15 * len(teams) else 0
        idle = 0
        for step in range(steps):
            if clock.expired or idle > 3 * len(teams):
                return
            team = teams[step % len(teams)]
            partners = self._draw(teams[teams != team], 7)
            mine, theirs, where = self._candidates(team, partners)
            free = self._costs_nothing(team, partners, mine, theirs, where)
            free &= profile[mine][:, None] != profile[theirs]
            gain = np.where(free, self._distance_gain(team, partners, mine, theirs, where), -np.inf)
            loss = slack * max(0.8 - step / steps, 0)
            gain += loss * self.rng.random(len(theirs))
            idle = 0 if self._swap_best(gain, mine, theirs, 1e-9) else idle + 1

    def level(self, steps: int, clock: Clock, *, alike_only: bool) -> None:
        """Bring the teams whose means stray furthest toward the roster's."""
        teams = self._active_teams()
        failures = np.zeros(len(teams))
        for _ in range(steps if len(teams) > 1 else 0):
            sums, counts = self.sums[teams], self.counts[teams]
            urgency = _stray(sums, counts) * (failures < 8) / 4**failures
            if clock.expired or not urgency[worst := urgency.argmax()]:
                return
            team = teams[worst]
            means = sums / np.maximum(counts, 1)
            others = self._draw(
                np.delete(np.arange(len(teams)), worst), 12 + 30 * (len(teams) > 50)
            )
            opposed = np.argsort((means[others] * means[worst]).sum(axis=1), kind="stable")
            partners = teams[others[opposed[:8] if failures[worst] < 2 else slice(8)]]
            mine, theirs, where = self._candidates(team, partners)
            if alike_only:
                free = self.lot[mine][:, None] == self.lot[theirs]
            else:
                free = self._costs_nothing(team, partners, mine, theirs, where)
            i, j = free.nonzero()
            gain = np.zeros(free.shape)
            gain[i, j] = self._level_gain(team, partners[where[j]], mine[i], theirs[j])
            swapped = self._swap_best(gain, mine, theirs, urgency[worst] * 1e-3)
            failures[worst] = 0 if swapped else failures[worst] + 1

    def _active_teams(self) -> Ints:
        return np.flatnonzero(self.movable[self.seats].any(axis=1))

    def _draw(self, values: Ints, most: int) -> Ints:
        return self.rng.choice(values, min(most, len(values)), replace=False)

    def _candidates(self, team: int, partners: Ints) -> tuple[Ints, Ints, Ints]:
        """Who may leave a team, who may leave its partners, and from which partner."""
        mine = self._draw(self.seats[team][self.movable[self.seats[team]]], _SEATS)
        pool = self.seats[partners]
        drawn = self._draw(self.movable[pool].ravel().nonzero()[0], _SEATS * len(partners))
        return mine, pool.ravel()[drawn], drawn // pool.shape[1]

    def _costs_nothing(
        self, team: int, partners: Ints, mine: Ints, theirs: Ints, where: Ints
    ) -> Bools:
        cost, lots = self.tallies.cost, self.tallies.lots
        positions = self.positions[np.append(partners, team)]
        now = cost.take(positions)
        gain, lose = np.zeros((2, len(positions), positions.shape[1] + 1))
        gain[:, :-1] = (cost.take(positions + 1) - now) * self.rate
        lose[:, :-1] = (cost.take(positions - 1) - now) * self.rate
        my_lots, their_lots = self.lot[mine], self.lot[theirs]
        give, take = gain[:-1] + lose[-1], lose[:-1] + gain[-1]
        change = score_swaps(give, take, self.lone[my_lots], self.lone[their_lots], where)
        free: Bools = np.abs(change) < 0.01
        if len(lots.open_teams) > 1:
            free &= lots.open_teams[lots.pattern[my_lots][:, None], partners][:, where]
            free &= lots.open_teams[lots.pattern[their_lots], team]
        return free

    def _distance_gain(
        self, team: int, partners: Ints, mine: Ints, theirs: Ints, where: Ints
    ) -> Floats:
        seats = self.seats[np.append(partners, team)]
        present = seats != NONE
        vectors = self.vectors[self.problem.profile[seats]]
        width = seats.shape[1]
        across = distances(vectors[-1], vectors[:-1].reshape(-1, vectors.shape[2]))
        across *= present[-1][:, None] & present[:-1].ravel()
        within = (distances(vectors, vectors) * present[:, None, :]).sum(axis=2)
        mine_there = across.reshape(width, len(partners), width).sum(axis=2) - within[-1][:, None]
        theirs_here = across.sum(axis=0) - within[:-1].ravel()
        i = (seats[-1] == mine[:, None]).argmax(axis=1)
        j = where * width + (seats[where] == theirs[:, None]).argmax(axis=1)
        gain: Floats = mine_there[i][:, where] + theirs_here[j] - 2 * across[i][:, j]
        return gain

    def _level_gain(self, team: int, partner: Ints, mine: Ints, theirs: Ints) -> Floats:
        score = self.scores[theirs] - self.scores[mine]
        known = self.known[theirs].astype(int) - self.known[mine]
        gain = _stray(self.sums[team], self.counts[team]) + _stray(
            self.sums[partner], self.counts[partner]
        )
        gain -= _stray(self.sums[team] + score, self.counts[team] + known)
        gain -= _stray(self.sums[partner] - score, self.counts[partner] - known)
        return gain

    def _swap_best(self, gain: Floats, mine: Ints, theirs: Ints, least: float) -> bool:
        i, j = np.unravel_index(gain.argmax(), gain.shape)
        if gain[i, j] <= least:
            return False
        people = np.array([mine[i], theirs[j]])
        teams = self.team[people]
        after = np.zeros((2, self.positions.shape[1] + 1), np.int64)  # a column for padding
        after[:, :-1] = self.positions[teams]
        for side, person in enumerate(people):
            after[side, self.lone[self.lot[person]]] -= 1
            after[1 - side, self.lone[self.lot[person]]] += 1
        change = self.tallies.by_tier(after[:, :-1]) - self.tallies.by_tier(self.positions[teams])
        if (change.sum(axis=0) > 1e-4).any():
            return False
        self.positions[teams] = after[:, :-1]
        self.seats[teams, (self.seats[teams] == people[:, None]).argmax(axis=1)] = people[::-1]
        self.team[people] = teams[::-1]
        self.sums[teams] += self.scores[people[::-1]] - self.scores[people]
        self.counts[teams] += self.known[people[::-1]].astype(int) - self.known[people]
        return True


def _stray(sums: Floats, counts: Floats) -> Floats:
    """How far means lie from level. The fourth power makes the extremes count most."""
    beyond = np.maximum(np.abs(sums) / np.maximum(counts, 1) - _LEVEL, 0) ** 2
    stray: Floats = (beyond * beyond).sum(axis=-1)
    return stray
