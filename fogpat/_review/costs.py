"""The run's priorities over the whole roster, from an appraiser for each of its parts."""

from collections.abc import Callable

import numpy as np

from fogpat._priorities import called
from fogpat._review.run import OpenRun
from fogpat._solver.by_hand.trials import Appraiser, Trials
from fogpat._solver.problem import Floats, Ints


class Costs:
    """With ``in_parties``, a trial moves all whom ``together`` rules join, and not one person."""

    def __init__(self, run: OpenRun, *, in_parties: bool = False) -> None:
        self._teams, self._config = run.teams, run.config
        self._people = [one.part.people for one in run.posed.problems]
        self._parts = [Appraiser(one.problem, in_parties=in_parties) for one in run.posed.problems]
        tiers = {tier.rank: tier for part in self._parts for tier in part.priorities}
        ranks = sorted(tiers)
        self.tiers = [tiers[rank].key for rank in ranks]
        """Most important first. These are the columns of every array of costs."""
        self._columns = [[ranks.index(t.rank) for t in part.priorities] for part in self._parts]
        self.largest: Ints = np.array([part.largest for part in self._parts])[run.teams.part]
        """For each team, the size past which nothing can be appraised."""

    def of(self, team: Ints) -> Floats:
        """Parts by tiers."""
        return self._by_part(lambda part: self._parts[part].costs(self.local(team, part)))

    def worse_in(self, rises: Floats) -> list[str]:
        """What the priorities are called whose cost has risen in any part, in their order."""
        risen = [tier for tier, column in zip(self.tiers, rises.T, strict=True) if column.max() > 0]
        return list(dict.fromkeys(called(self._config, tier) for tier in risen))

    @property
    def least(self) -> Floats:
        """Parts by tiers: what no assignment goes below."""
        return self._by_part(lambda part: self._parts[part].least)

    def moves(self, team: Ints, person: int) -> Trials:
        """A row for each team. One in another part breaks a rule, and is not appraised."""
        part, seat = self._seat(person)
        trials = self._parts[part].moves(self.local(team, part), seat)
        rows = np.flatnonzero(self._teams.part == part)
        return self._widened(trials, part, rows, len(self._teams.names))

    def swaps(self, team: Ints, person: int) -> Trials:
        """A row for each person on the roster, likewise."""
        part, seat = self._seat(person)
        trials = self._parts[part].swaps(self.local(team, part), seat)
        return self._widened(trials, part, self._people[part], len(team))

    def local(self, team: Ints, part: int) -> Ints:
        """The teams as that part's problem numbers them, and its people."""
        local: Ints = team[self._people[part]] - self._teams.span(part).start
        return local

    def _seat(self, person: int) -> tuple[int, int]:
        part = int(self._teams.part_of[person])
        return part, int(np.flatnonzero(self._people[part] == person)[0])

    def _by_part(self, find: Callable[[int], Floats]) -> Floats:
        costs = np.zeros((len(self._parts), len(self.tiers)))
        for part, columns in enumerate(self._columns):
            costs[part, columns] = find(part)
        return costs

    def _widened(self, trials: Trials, part: int, rows: Ints, count: int) -> Trials:
        whole = Trials(np.zeros((count, len(self.tiers))), np.zeros(count), np.ones(count, bool))
        whole.changes[rows[:, None], self._columns[part]] = trials.changes
        whole.deviation[rows], whole.breaks[rows] = trials.deviation, trials.breaks
        return whole
