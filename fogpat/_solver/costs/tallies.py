"""The one form of goal sets, sizes, rules and wishes that the search and the model both read.

A *tally* counts some set of people in every team, and a curve gives the cost of each count.
Tallies fall into *tiers*, the priorities: no gain in a later tier pays for a loss in an earlier.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.costs.averages import Averages
from fogpat._solver.costs.lots import Lots
from fogpat._solver.problem import COUNTS, Aim, Floats, Ints, Rank, TierKey

SIZE = 0
"""The tally that counts everyone."""


@dataclass(frozen=True)
class Tier:
    aim: Aim
    span: slice
    """Its tallies."""
    rank: Rank
    unit: float = 1.0
    """The cost of one person's worth of the aim."""
    weight: float = 1.0
    """What the config makes that one person weigh."""
    grain: float = 1.0
    """Two totals that differ do so by at least this much."""
    least: float = 0.0
    """A total that no assignment goes below."""
    order: int | None = None
    first_goal: int = 0
    level: int = 0
    """0 if it counts people in teams, and from 1 if in the groups of a grouping."""

    @property
    def breaks_ties(self) -> bool:
        """Whether it ranks below all priorities, and so has no bearing on optimality."""
        return self.aim in (Aim.EVEN_SIZES, Aim.MOVES)

    @property
    def key(self) -> TierKey:
        return TierKey(self.aim, self.level, self.order)

    @property
    def is_z(self) -> bool:
        return self.key.is_z

    @property
    def name(self) -> str:
        """What its total is called in a model."""
        if self.aim not in COUNTS:
            return f"{self.aim.name.lower()}_cost"
        return (f"Z_order{self.order}" if self.order else "Z") + self.level_name

    @property
    def level_name(self) -> str:
        return f"_grouping{self.level}" if self.level else ""

    def round_up(self, bound: float, reached: float) -> float:
        """Totals differ from one that was ``reached`` by whole grains, so a bound rounds up."""
        slack = np.floor((reached - bound + 1e-6 * self.unit) / self.grain)
        return float(max(reached - max(slack, 0) * self.grain, 0))


class Family(NamedTuple):
    """Tallies of those who lack each level of one attribute. A team pays only for its least."""

    span: slice
    shift: int
    """From a count's place on the free curve to its place on the one that is paid."""


@dataclass(frozen=True)
class Tallies:
    lots: Lots
    holds: csr_array
    """Lots by tallies: how much one party of the lot adds."""
    cost: Floats
    """Every curve, end to end."""
    distance: Floats
    """Beside ``cost``: how many people away a cost of zero is."""
    origin: Ints
    """Teams by tallies: where in ``cost`` the count of zero stands."""
    head_start: Ints
    """Each tally's count in an empty team: 1 if some party takes from it, and otherwise 0."""
    most: Ints
    """The highest count on each tally's curves."""
    weight: Floats
    floor: Floats
    """What ``cost`` leaves out of a goal set's scaled deviation."""
    tiers: tuple[Tier, ...]
    share: Ints
    """Each team's relative size."""
    leader: Ints
    """Levels by teams: the first team of its group, whose cell holds the whole group's count."""
    families: tuple[Family, ...]
    averages: Averages | None
    """What the tier of averages costs. Its one tally is empty."""
    alike_numbers: list[Floats]
    """People's values of each number in the tier of spans."""
    max_moves: int | None
    """A cap on the last tier, if that counts moves."""

    @property
    def teams(self) -> int:
        return len(self.origin)

    @cached_property
    def starts(self) -> Ints:
        return np.array([tier.span.start for tier in self.tiers])

    @property
    def least(self) -> Floats:
        return np.array([tier.least for tier in self.tiers])

    @property
    def floors(self) -> Floats:
        """What each tier's total leaves out."""
        return np.add.reduceat(self.floor * self.weight, self.starts)

    @cached_property
    def members(self) -> Ints:
        """What each tally comes to over all teams."""
        members: Ints = self.lots.parties @ self.holds
        return members

    def place_of(self, aim: Aim) -> int | None:
        return next((index for index, tier in enumerate(self.tiers) if tier.aim is aim), None)

    def curve(self, team: int, tally: int) -> Floats:
        origin = self.origin[team, tally]
        return self.cost[origin : origin + self.most[tally] + 1]

    def up_to(self, last: int) -> "Tallies":
        """The same lots, without the tiers after one. A budget of moves stays."""
        kept = [t for i, t in enumerate(self.tiers) if i <= last or t.aim is Aim.MOVES]
        if len(kept) == len(self.tiers):
            return self
        columns, tiers = list[int](), []
        for tier in kept:
            first = len(columns)
            columns += range(tier.span.start, tier.span.stop)
            tiers.append(replace(tier, span=slice(first, len(columns))))
        aims = {tier.aim for tier in tiers}
        return replace(
            self,
            holds=self.holds[:, columns].sorted_indices(),
            origin=self.origin.take(columns, axis=1),
            head_start=self.head_start[columns],
            most=self.most[columns],
            weight=self.weight[columns],
            floor=self.floor[columns],
            tiers=tuple(tiers),
            families=self.families if Aim.ALIKE in aims else (),
            averages=self.averages if Aim.AVERAGES in aims else None,
        )

    def seated(self, placed: Ints) -> csr_array:
        """Teams by lots: how many parties."""
        ones = np.ones(len(placed), np.int32)
        return csr_array((ones, (placed, self.lots.lot)), shape=(self.teams, len(self.lots.heads)))

    def positions(self, placed: Ints) -> Ints:
        """Teams by tallies: where in ``cost`` the present count stands."""
        counts: Ints = (self.seated(placed) @ self.holds).toarray()
        for tier in self.tiers:
            if tier.level:
                in_groups = np.zeros_like(counts[:, tier.span])
                np.add.at(in_groups, self.leader[tier.level], counts[:, tier.span])
                counts[:, tier.span] = in_groups
        for span, shift in self.families:
            counts[np.arange(self.teams), span.start + counts[:, span].argmin(axis=1)] += shift
        counts += self.origin
        counts += self.head_start
        return counts

    def totals(self, placed: Ints) -> Floats:
        by_tally = self.cost.take(self.positions(placed)).sum(axis=0)
        totals = np.add.reduceat(by_tally * self.weight, self.starts)
        if self.averages:
            totals[self.place_of(Aim.AVERAGES)] = self.averages.cost(self.seated(placed))
        return totals

    def in_people(self, totals: Floats) -> dict[Rank, float]:
        costs = {}
        for tier, total in zip(self.tiers, totals.tolist(), strict=True):
            costs[tier.rank] = total / tier.unit * tier.weight
        return costs


def better(first: Floats, second: Floats) -> bool:
    """Whether the first totals come strictly before the second, tier by tier."""
    for one, other in zip(first.tolist(), second.tolist(), strict=True):
        if one != other and abs(one - other) > 1e-4:
            return bool(one < other)
    return False
