"""The paper's goal program in PuLP, with its equations' numbers.

    minimise    Z = sum of d_minus[g, t] + d_plus[g, t]                                   (3)
    such that   sum over t of x[l, t] = the size of lot l                                 (4)
                min_size <= sum over l of x[l, t] <= max_size                             (5)
                sum over l in g of x[l, t] + d_minus[g, t] - d_plus[g, t] = target[g, t]  (6)
                d_minus, d_plus >= 0 (1), and x is whole (2)

for lots l, teams t and goal sets g. The paper has a lot for each person, so that its x is 0 or 1.
Rules are further constraints like (5), and other priorities are further goals like (6).
The tricks that make this small enough to solve are in ``shrink.py`` and ``prover.py``.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
import pulp

from fogpat._solver.costs.curves import Band, band_of
from fogpat._solver.costs.tallies import SIZE, Aim, Tallies, Tier
from fogpat._solver.problem import Floats, Ints
from fogpat._solver.proofs import further_goals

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


class GoalProgram:
    """Adds one roster to ``program``. The caller holds or minimises the costs that it returns."""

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

    def keep_rules(self, tier: Tier) -> None:
        """Equation 5 and its like: every count of the tier must be one that costs nothing."""
        for tally in range(tier.span.start, tier.span.stop):
            for team, members, name in self.counts(tier, tally):
                self.keep_in_band(name, members, self.band(team, tally))

    def keep_in_band(self, name: str, members: Sum, band: Band) -> None:
        if not len(members) or band.low > band.high:
            count = members.constant
            self.impossible |= not band.low <= count <= band.high or 0 < count < band.resumes
        elif band.resumes:  # none, or at least so many
            holds_any = self.variable(f"any_{name}", 0, 1, True)
            self.require(f"{name}_least", members >= band.resumes * holds_any)
            self.require(f"{name}_most", members <= band.high * holds_any)
        else:
            self.require(name, members == self._within(f"count_{name}", band))

    def cost(self, tier: Tier) -> Sum:
        """A priority's cost, in people. For a tier of goal sets this is Z: equation 3."""
        if tier.aim is Aim.ALIKE:
            return further_goals.misses(self, tier)
        if tier.aim is Aim.AVERAGES:
            return further_goals.widest_overshoot(self)
        total, scale = Sum(), self.tallies.share.sum()
        for tally in range(tier.span.start, tier.span.stop):
            for team, members, name in self.counts(tier, tally):
                if tier.aim is Aim.BALANCE:
                    weight = float(self.tallies.weight[tally] * scale / tier.unit)
                    total += weight * self.deviation(name, members, tier, team, tally)
                else:
                    total += self.cost_on_curve(name, members, team, tally)
        return total

    def deviation(self, name: str, members: Sum, tier: Tier, team: int, tally: int) -> Sum:
        """Equations 6 and 1: how far a team is from its fair share of a goal set."""
        share = self.tallies.share
        own_share = share[self.tallies.leader[tier.level] == team].sum()
        target = int(self.tallies.members[tally] * own_share) / int(share.sum())
        d_minus, d_plus = self.variable(f"d_minus_{name}"), self.variable(f"d_plus_{name}")
        self.require(name, members + d_minus - d_plus == target)
        self.round_target(name, d_minus, d_plus, target % 1)
        return d_minus + d_plus

    def round_target(
        self, name: str, d_minus: pulp.LpVariable, d_plus: pulp.LpVariable, fraction: float
    ) -> None:
        """Not in the paper: people are whole, so a target of 7.3 is missed by 0.3 or by 0.7.

        This rules out no assignment, yet without it no solver's bound rises from zero.
        """
        if fraction:
            miss = (1 - fraction) * d_minus + fraction * d_plus
            self.require(f"whole_{name}", miss >= fraction * (1 - fraction))

    def cost_on_curve(self, name: str, members: Sum, team: int, tally: int) -> Sum:
        """Equation 6 for any convex cost: the target is a range, and each step has its price."""
        band, cost, reached = self.band(team, tally), Sum(), members.copy()
        if band.high == 0 and len(band.above) == 1:  # a price for each member needs no constraint
            return band.above[0][0] * members
        for side, sign, steps in ("d_minus", 1, band.below), ("d_plus", -1, band.above):
            for number, (price, people) in enumerate(steps):
                deviation = self.variable(f"{side}{number or ''}_{name}", 0, people)
                reached.addterm(deviation, sign)
                cost.addterm(deviation, price)
        self.require(name, reached == self._within(f"target_{name}", band))
        return cost

    def counts(self, tier: Tier, tally: int) -> Iterator[tuple[int, Sum, str]]:
        """Each team or group's first team, the members of a tally in it, and a name for that."""
        entries = slice(*self._holders.indptr[tally : tally + 2])
        in_teams = self.sum_in_teams(self._holders.indices[entries], self._holders.data[entries])
        in_groups: dict[int, Sum] = {}
        for leader, members in zip(self.tallies.leader[tier.level].tolist(), in_teams, strict=True):
            if in_groups.setdefault(leader, members) is not members:
                in_groups[leader] += members
        number = tally - tier.span.start + 1
        if tier.aim is Aim.BALANCE:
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

    def _within(self, name: str, band: Band) -> pulp.LpVariable | int:
        return band.low if band.low == band.high else self.variable(name, band.low, band.high)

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
