"""What moving one person, or swapping them with anyone, would change. Nothing is searched."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csc_array

from fogpat._solver.costs.averages import PER_DEVIATION
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.costs.tallies import SIZE, Tier
from fogpat._solver.problem import NONE, Aim, Bools, Floats, Ints, Problem


@dataclass(frozen=True)
class Trials:
    """One row per trial: a move to a team, or a swap with someone."""

    changes: Floats
    """By the ``priorities``: how much each cost rises, in people or standard deviations."""
    deviation: Floats
    """How much Z rises."""
    breaks: Bools
    """Whether a rule other than team size would be broken."""

    @property
    def free(self) -> Bools:
        """Whether it keeps the rules and no priority suffers."""
        harmless: Bools = ~self.breaks & (self.changes <= 1e-9).all(axis=1)
        return harmless

    def best_first(self, rows: Ints) -> Ints:
        keys = [self.breaks[rows], *self.changes[rows].round(9).T]
        ordered: Ints = rows[np.lexsort(keys[::-1])]
        return ordered


class Appraiser:
    """Appraises changes to any assignment of one problem.

    Each person moves alone, which a ``together`` rule forbids. With ``in_parties``, all whom such
    rules join move as one.
    """

    def __init__(self, problem: Problem, *, in_parties: bool = False) -> None:
        groups = defaultdict(set)
        for rule in problem.rules:
            if rule.kind == "together" and not in_parties:
                groups[rule.values].add(rule.subject)
        self._joined = np.zeros(problem.people, bool)
        self._joined[[p for group in groups.values() if len(group) > 1 for p in group]] = True
        # With teams to keep, sizes are a priority of their own, and with none kept, no move is.
        loose = replace(
            problem,
            rules=tuple(rule for rule in problem.rules if in_parties or rule.kind != "together"),
            kept=np.full(problem.people, NONE),
        )
        self._tallies = build_tallies(loose)
        self._lot = self._tallies.lots.lot[self._tallies.lots.party]
        self._holds = self._tallies.holds[self._lot]
        self._tier = np.repeat(
            np.arange(len(self._tallies.tiers)),
            np.diff([*self._tallies.starts, self._holds.shape[1]]),
        )

    @property
    def priorities(self) -> tuple[Tier, ...]:
        """Most important first. Team sizes come first, as a change by hand may upset them."""
        return self._tallies.tiers[1:]

    @property
    def largest(self) -> int:
        """No team may grow past this, which is over twice its proper size."""
        return int(self._tallies.most[SIZE])

    def costs(self, team: Ints) -> Floats:
        """What each priority costs. Balance counts only what is above its floor."""
        return self._in_people(self._tallies.totals(self._tallies.lots.gather(team)))

    @property
    def least(self) -> Floats:
        """Costs that no assignment goes below."""
        return self._in_people(self._tallies.least)

    def _in_people(self, totals: Floats) -> Floats:
        return np.array(list(self._tallies.in_people(totals).values()))[1:]

    def moves(self, team: Ints, person: int) -> Trials:
        """A row for each team."""
        teams = np.arange(self._tallies.teams)
        return self._try(team, person, teams, np.full(len(teams), NONE))

    def swaps(self, team: Ints, person: int) -> Trials:
        """A row for each person. With a teammate, nothing changes."""
        return self._try(team, person, team, np.arange(len(team)))

    def _try(self, team: Ints, person: int, targets: Ints, others: Ints) -> Trials:
        tallies, home, trials = self._tallies, int(team[person]), len(targets)
        placed, moving = tallies.lots.gather(team), targets != home
        positions = tallies.positions(placed)
        # For each trial and tally, how much leaves the person's team for the target.
        outward = self._holds[np.full(trials, person)].multiply(moving[:, None])
        outward = (
            outward - self._holds[others].multiply((moving & (others != NONE))[:, None])
        ).tocoo()
        trial, tally, amount = outward.row, outward.col, outward.data
        level = np.array([tier.level for tier in tallies.tiers])[self._tier[tally]]
        giver, taker = tallies.leader[level, home], tallies.leader[level, targets[trial]]
        here, there = positions[giver, tally], positions[taker, tally]
        amount = amount * (giver != taker)
        # A team that outgrows the curves is barred below, whatever is read here.
        rise = tallies.cost.take(here - amount, mode="clip") - tallies.cost[here]
        rise += tallies.cost.take(there + amount, mode="clip") - tallies.cost[there]

        totals = np.zeros((trials, len(tallies.tiers)))
        np.add.at(totals, (trial, self._tier[tally]), rise * tallies.weight[tally])
        if tallies.families:
            totals[:, tallies.place_of(Aim.ALIKE)] = self._misses(
                team, home, targets, outward.tocsc()
            )
        if tallies.averages:
            totals[:, tallies.place_of(Aim.AVERAGES)] = moving * self._overshoot(
                team, person, targets, others
            )
        is_z = np.array([tier.is_z for tier in tallies.tiers])[self._tier[tally]]
        in_people = np.array([tier.weight / tier.unit for tier in tallies.tiers])

        open_teams, pattern = tallies.lots.open_teams, tallies.lots.pattern[self._lot]
        barred = self._joined[person] | ~open_teams[pattern[person], targets]
        barred |= (others != NONE) & (self._joined[others] | ~open_teams[pattern[others], home])
        of_rules = (self._tier[tally] == 0) & (rise > 1e-9)
        sizes = np.bincount(team, minlength=tallies.teams)
        heads = tallies.lots.heads[self._lot]
        leaving = heads[person] - heads[others] * (others != NONE)
        barred |= np.maximum(sizes[targets] + leaving, sizes[home] - leaving) > self.largest
        return Trials(
            changes=(totals * in_people)[:, 1:],
            deviation=np.bincount(trial, rise * is_z, trials) / tallies.share.sum(),
            breaks=moving & (barred | (np.bincount(trial, of_rules, trials) > 0)),
        )

    def _misses(self, team: Ints, home: int, targets: Ints, outward: csc_array) -> Floats:
        change = np.zeros(len(targets))
        for span, _ in self._tallies.families:
            lacking = np.zeros((self._tallies.teams, span.stop - span.start))
            np.add.at(lacking, team, self._holds[:, span].toarray())
            leaving, fewest = outward[:, span].toarray(), lacking.min(axis=1)
            change += (lacking[home] - leaving).min(axis=1) - fewest[home]
            change += (lacking[targets] + leaving).min(axis=1) - fewest[targets]
        return change

    def _overshoot(self, team: Ints, person: int, targets: Ints, others: Ints) -> Floats:
        averages, home = self._tallies.averages, team[person]
        assert averages
        seated = self._tallies.seated(self._tallies.lots.gather(team))
        sums = np.array([seated @ averages.score, seated @ averages.known])
        own = np.array([averages.score, averages.known])[:, self._lot]
        leaving = own[:, [person]] - own[:, others] * (others != NONE)[:, None]
        means = np.where(sums[1] > 0, sums[0] / np.maximum(sums[1], 1), np.nan)
        after = np.empty((len(targets), 4, len(averages.tolerance)))
        for side, changed in enumerate((sums[:, [home]] - leaving, sums[:, targets] + leaving)):
            after[:, side] = np.where(
                changed[1] > 0, changed[0] / np.maximum(changed[1], 1), np.nan
            )
        for target in range(len(means)):  # the extremes of the teams that do not change
            rest = np.delete(means, [home, target], axis=0)
            after[targets == target, 2] = np.fmin.reduce(rest, axis=0, initial=np.nan)
            after[targets == target, 3] = np.fmax.reduce(rest, axis=0, initial=np.nan)
        widths = np.nan_to_num(np.fmax.reduce(after, axis=1) - np.fmin.reduce(after, axis=1))
        overshoot = np.maximum((widths - averages.tolerance).max(axis=1), 0)
        change: Floats = PER_DEVIATION * overshoot - averages.cost(seated)
        return change
