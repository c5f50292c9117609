"""The one form of goal sets, sizes and rules that the search and the model both read.

A *tally* counts some set of people in every team, and a curve gives the cost of each count.
Tallies fall into *tiers*, the priorities: no gain in a later tier pays for a loss in an earlier.
"""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.costs.lots import Lots
from fogpat._solver.problem import Floats, Ints, Rank

SIZE = 0
"""The tally that counts everyone."""


class Aim(StrEnum):
    RULES = "rules"
    SIZES = "team sizes"
    REUNIONS = "reunions"
    BALANCE = "balance"
    EVEN_SIZES = "even sizes"
    MOVES = "moves"


@dataclass(frozen=True)
class Tier:
    aim: Aim
    span: slice
    """Its tallies."""
    unit: float = 1.0
    """The cost of one person's worth of the aim."""
    weight: float = 1.0
    """What the config makes that one person weigh."""
    grain: float = 1.0
    """Two totals that differ do so by at least this much."""
    least: float = 0.0
    """A total that no assignment goes below."""
    order: int | None = None

    @property
    def breaks_ties(self) -> bool:
        """Whether it ranks below balance, and so has no bearing on optimality."""
        return self.aim in (Aim.EVEN_SIZES, Aim.MOVES)

    @property
    def rank(self) -> Rank:
        return list(Aim).index(self.aim), self.order or 0

    @property
    def name(self) -> str:
        """What its total is called in a model."""
        if self.aim is Aim.BALANCE:
            return f"Z_order{self.order}" if self.order else "Z"
        return f"{self.aim.name.lower()}_cost"

    def round_up(self, bound: float, reached: float) -> float:
        """Totals differ from one that was ``reached`` by whole grains, so a bound rounds up."""
        slack = np.floor((reached - bound + 1e-6 * self.unit) / self.grain)
        return float(max(reached - max(slack, 0) * self.grain, 0))

    def __str__(self) -> str:
        return f"order {self.order}" if self.order else str(self.aim)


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
    most: Ints
    """The highest count on each tally's curves."""
    weight: Floats
    tiers: tuple[Tier, ...]
    goals: slice
    """The tallies that are goal sets."""
    goal_floor: Floats
    """What ``cost`` leaves out of each goal set's scaled deviation."""
    share: Ints
    """Each team's relative size."""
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
        floor = np.zeros(len(self.most))
        floor[self.goals] = self.goal_floor
        return np.add.reduceat(floor * self.weight, self.starts)

    @cached_property
    def members(self) -> Ints:
        """What each tally comes to over all teams."""
        members: Ints = self.lots.parties @ self.holds
        return members

    def target(self, team: int, goal: int) -> float:
        return int(self.members[goal] * self.share[team]) / int(self.share.sum())

    def curve(self, team: int, tally: int) -> Floats:
        origin = self.origin[team, tally]
        return self.cost[origin : origin + self.most[tally] + 1]

    def name(self, tier: Tier, tally: int) -> str:
        """What a tally is called in a model."""
        if tier.aim is Aim.BALANCE:
            return f"goal{tally - self.goals.start + 1}"
        return "size" if tally == SIZE else f"{tier.aim.name.lower()}{tally - tier.span.start}"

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
        return replace(
            self,
            holds=self.holds[:, columns].sorted_indices(),
            origin=np.ascontiguousarray(self.origin[:, columns]),
            most=self.most[columns],
            weight=self.weight[columns],
            tiers=tuple(tiers),
        )

    def seated(self, placed: Ints) -> csr_array:
        """Teams by lots: how many parties."""
        ones = np.ones(len(placed), np.int64)
        return csr_array((ones, (placed, self.lots.lot)), shape=(self.teams, len(self.lots.heads)))

    def positions(self, placed: Ints) -> Ints:
        """Teams by tallies: where in ``cost`` the present count stands."""
        counts: Ints = (self.seated(placed) @ self.holds).toarray()
        return self.origin + counts

    def by_tier(self, positions: Ints) -> Floats:
        costs = self.cost.take(positions) * self.weight
        return np.add.reduceat(costs, self.starts, axis=-1)

    def totals(self, placed: Ints) -> Floats:
        totals: Floats = self.by_tier(self.positions(placed)).sum(axis=0)
        return totals

    def in_people(self, totals: Floats) -> dict[Rank, float]:
        costs = {}
        for tier, total in zip(self.tiers, totals.tolist(), strict=True):
            costs[tier.rank] = total / tier.unit * tier.weight
        return costs

    def describe(self, index: int, total: float, bound: float) -> str:
        tier = self.tiers[index]
        return f"Improving {tier}: {total / tier.unit:,.1f} off, at best {bound / tier.unit:,.1f}"


def better(first: Floats, second: Floats) -> bool:
    """Whether the first totals come strictly before the second, tier by tier."""
    for one, other in zip(first.tolist(), second.tolist(), strict=True):
        if abs(one - other) > 1e-4:
            return bool(one < other)
    return False
