"""The paper's goal program in PuLP, with its equations' numbers.

    minimise    Z = sum of d_minus[g, t] + d_plus[g, t]                                   (3)
    such that   sum over t of x[l, t] = the size of lot l                                 (4)
                min_size <= sum over l of x[l, t] <= max_size                             (5)
                sum over l in g of x[l, t] + d_minus[g, t] - d_plus[g, t] = target[g, t]  (6)
                d_minus, d_plus >= 0 (1), and x is whole (2)

for lots l, teams t and goal sets g. The paper has a lot for each person, so that its x is 0 or 1.
Rules are constraints like (5), and other priorities are goals like (6). Equations 2 and 4 are in
``seat_model.py``. The tricks that make this small enough to solve are in ``shrink.py`` and
``prover.py``.
"""

import pulp

from fogpat._solver.costs.curves import Band
from fogpat._solver.costs.tallies import Tier
from fogpat._solver.problem import COUNTS, Aim
from fogpat._solver.proofs import nonconvex
from fogpat._solver.proofs.seat_model import SeatModel, Sum


class GoalProgram(SeatModel):
    """The caller holds or minimises the costs that it returns."""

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
            return nonconvex.misses(self, tier)
        if tier.aim is Aim.SPANS:
            return nonconvex.spans(self, tier)
        if tier.aim is Aim.AVERAGES:
            return nonconvex.widest_overshoot(self)
        total, scale = Sum(), self.tallies.share.sum()
        for tally in range(tier.span.start, tier.span.stop):
            for team, members, name in self.counts(tier, tally):
                if tier.aim in COUNTS:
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

    def _within(self, name: str, band: Band) -> pulp.LpVariable | int:
        return band.low if band.low == band.high else self.variable(name, band.low, band.high)
