"""Collects tallies and their curves, tier by tier."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.costs import curves
from fogpat._solver.costs.averages import Averages
from fogpat._solver.costs.lots import Lots
from fogpat._solver.costs.tallies import Family, Tallies, Tier
from fogpat._solver.problem import Aim, Floats, Ints, Problem, Rank, TooLarge

MAX_COUNTS = 60_000_000
"""The most (team, tally) pairs that the solver holds."""

FREE = 0
"""The origin of a cell that nobody is ever counted in."""


@dataclass
class Builder:
    problem: Problem
    lots: Lots
    largest: int
    """No team ever grows past this, so curves end here."""
    tiers: list[Tier] = field(default_factory=list)
    families: list[Family] = field(default_factory=list)
    averages: Averages | None = None
    alike_numbers: list[Floats] = field(default_factory=list)
    _curves: dict[tuple[bool, bytes], int] = field(default_factory=dict)
    _costs: list[Floats] = field(default_factory=lambda: [np.zeros(2)])
    _distances: list[Floats] = field(default_factory=lambda: [np.zeros(2)])
    _length: int = 2
    _origins: list[Ints | int] = field(default_factory=list)
    _facts: list[tuple[int, float, float, int]] = field(default_factory=list)
    _entries: list[tuple[Ints, Ints, Ints]] = field(default_factory=list)

    @cached_property
    def person_lot(self) -> Ints:
        return self.lots.lot[self.lots.party]

    @cached_property
    def is_example(self) -> Ints:
        """Whether each person is in the first party of their lot, which stands for them all."""
        first: Ints = np.searchsorted(self.lots.lot, self.person_lot) == self.lots.party
        return first

    @cached_property
    def leader(self) -> Ints:
        rows = [np.arange(self.problem.teams)]
        rows += [np.unique(group, return_index=True)[1][group] for group in self.problem.groupings]
        return np.array(rows)

    @property
    def count(self) -> int:
        """How many tallies there are, which is the index of the next."""
        return len(self._origins)

    def store(self, curve: Floats, distance: Floats | None = None) -> int:
        """Keep a curve, and return where it begins. ``distance`` replaces that to a cost of 0."""
        given = curve if distance is None else np.append(curve, distance)
        key = distance is None, given.astype(np.float64).tobytes()
        if key not in self._curves:
            self._curves[key] = self._length
            distance = curves.distance_to_zero(curve) if distance is None else distance
            # The repeated end keeps a look one step past it on the same curve.
            self._costs += [curve, curve[-1:]]
            self._distances += [distance, distance[-1:]]
            self._length += len(curve) + 1
        return self._curves[key]

    def store_each(self, table: Floats) -> Ints:
        return np.array([self.store(curve) for curve in table])

    def add(
        self,
        origin: Ints | int,
        most: int,
        people: Ints | None = None,
        *,
        weight: float = 1,
        floor: float = 0,
        head_start: int = 0,
    ) -> int:
        """Add a tally that counts ``people``, with one curve or one per team. Returns its index."""
        index = self.count
        if (index + 1) * self.problem.teams > MAX_COUNTS:
            raise TooLarge(
                "Teams times goal sets, apart labels, former teams and wishes come to over "
                f"{MAX_COUNTS:,}. Use fewer of those, or form teams within a column."
            )
        self._origins.append(origin)
        self._facts.append((most, weight, floor, head_start))
        if people is not None:
            self.count_people(people, np.full(len(people), index))
        return index

    def count_people(self, people: Ints, tallies: Ints, amount: int = 1) -> None:
        """Each of the people adds ``amount`` to the tally beside them."""
        examples = self.is_example[people]
        self.count_lots(self.person_lot[people[examples]], tallies[examples], amount)

    def count_lots(self, lots: Ints, tallies: Ints, amount: int = 1) -> None:
        self._entries.append((lots, tallies, np.full(len(lots), amount, np.int32)))

    def close(self, aim: Aim, rank: Rank, **facts: Any) -> None:
        """End a tier, unless it has no tallies."""
        start = self.tiers[-1].span.stop if self.tiers else 0
        if start < self.count:
            self.tiers.append(Tier(aim, slice(start, self.count), rank, **facts))

    def finish(self) -> Tallies:
        lots, tallies, amounts = map(np.concatenate, zip(*self._entries, strict=True))
        holds = csr_array((amounts, (lots, tallies)), shape=(len(self.lots.heads), self.count))
        holds.eliminate_zeros()
        origin = np.empty((self.count, self.problem.teams), np.int32)
        for tally, origins in enumerate(self._origins):
            origin[tally] = origins
        most, weight, floor, head_start = np.array(self._facts, np.float64).T
        return Tallies(
            lots=self.lots,
            holds=holds,
            cost=np.concatenate(self._costs),
            distance=np.concatenate(self._distances),
            origin=np.ascontiguousarray(origin.T),
            head_start=head_start.astype(np.int32),
            most=most.astype(np.int64),
            weight=weight,
            floor=floor,
            tiers=tuple(self.tiers),
            share=self.problem.share,
            leader=self.leader,
            families=tuple(self.families),
            averages=self.averages,
            alike_numbers=self.alike_numbers,
            max_moves=self.problem.max_moves if self.tiers[-1].aim is Aim.MOVES else None,
        )
