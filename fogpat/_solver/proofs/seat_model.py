"""Who sits where, in PuLP: equations 2 and 4 of the goal program, and sums of people by team."""

import math
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
import pulp

from fogpat._solver.costs.builder import FREE
from fogpat._solver.costs.curves import Band, band_of
from fogpat._solver.costs.tallies import SIZE, Tallies, Tier
from fogpat._solver.problem import COUNTS, Floats, Ints

Sum: TypeAlias = pulp.LpAffineExpression


class Seats(NamedTuple):
    """Teams by lots: the bounds of x."""

    fewest: Ints
    most: Ints


def all_seats(tallies: Tallies) -> Seats:
    """Everyone, on any team that their rules leave open."""
    lots = tallies.lots
    most = lots.open_teams[lots.pattern].T * lots.parties
    return Seats(np.zeros_like(most), most)


class SeatModel:
    """Adds one roster to ``program``."""

    def __init__(
        self, program: pulp.LpProblem, tallies: Tallies, seats: Seats, prefix: str = ""
    ) -> None:
        self.program, self.tallies, self.seats, self.prefix = program, tallies, seats, prefix
        self.impossible = False
        """Whether some constraint is broken before anyone is placed."""
        self._holders = tallies.holds.tocsc()
        self._bands: dict[tuple[int, int], Band] = {}
        self.x = self._add_assignment_variables()
        self._place_everyone()

    def _add_assignment_variables(self) -> dict[tuple[int, int], pulp.LpVariable]:
        """Equation 2, by team and lot. What cannot vary has no variable."""
        seats, x = self.seats, {}
        for team, lot in np.argwhere(seats.most > seats.fewest).tolist():
            name = f"x_lot{lot + 1}_team{team + 1}"
            x[team, lot] = self.variable(name, seats.fewest[team, lot], seats.most[team, lot], True)
        return x

    def _place_everyone(self) -> None:
        """Equation 4."""
        seats = self.seats
        settled = (seats.fewest * (seats.most == seats.fewest)).sum(axis=0)
        for lot, waiting in enumerate((self.tallies.lots.parties - settled).tolist()):
            teams = range(self.tallies.teams)
            placed = Sum([(self.x[team, lot], 1) for team in teams if (team, lot) in self.x])
            self.require(f"place_lot{lot + 1}", placed == waiting)

    def counts(self, tier: Tier, tally: int) -> Iterator[tuple[int, Sum, str]]:
        """Each team or group's first team, the members of a tally in it, and a name for that."""
        if (self.tallies.origin[:, tally] == FREE).all():  # a relaxed model leaves it out
            return
        entries = slice(*self._holders.indptr[tally : tally + 2])
        in_teams = self.sum_in_teams(self._holders.indices[entries], self._holders.data[entries])
        in_groups: dict[int, Sum] = {}
        for leader, members in zip(self.tallies.leader[tier.level].tolist(), in_teams, strict=True):
            if in_groups.setdefault(leader, members) is not members:
                in_groups[leader] += members
        number = tally - tier.span.start + 1
        if tier.aim in COUNTS:
            name = f"goal{tier.first_goal + number}{tier.level_name}"
        else:
            name = "size" if tally == SIZE else f"{tier.aim.name.lower()}{number}"
        for team, members in in_groups.items():
            members.constant += int(self.tallies.head_start[tally])
            yield team, members, f"{name}_team{team + 1}"

    def sum_in_teams(self, lots: Ints, amounts: Ints | Floats) -> Iterator[Sum]:
        """For each team, the sum of an amount for each party of these lots that it holds."""
        free = self.seats.most[:, lots] > self.seats.fewest[:, lots]
        settled = ((self.seats.fewest[:, lots] * ~free) @ amounts).tolist()
        for team in range(self.tallies.teams):
            terms = zip(lots[free[team]].tolist(), amounts[free[team]].tolist(), strict=True)
            yield Sum([(self.x[team, lot], amount) for lot, amount in terms], settled[team])

    def band(self, team: int, tally: int) -> Band:
        key = int(self.tallies.origin[team, tally]), int(self.tallies.most[tally])
        if key not in self._bands:
            self._bands[key] = band_of(self.tallies.curve(team, tally))
        return self._bands[key]

    def variable(
        self, name: str, low: float = 0, high: float = math.inf, whole: bool = False
    ) -> pulp.LpVariable:
        return self.program.add_variable(
            self.prefix + name,
            float(low),
            float(high) if math.isfinite(high) else None,
            pulp.LpInteger if whole else pulp.LpContinuous,
        )

    def require(self, name: str, constraint: pulp.LpConstraint) -> None:
        if len(constraint):
            self.program.addConstraint(constraint, self.prefix + name)
        else:
            self.impossible |= not constraint.valid(1e-9)
