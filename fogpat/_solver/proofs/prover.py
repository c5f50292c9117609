"""Put one question to the goal program, in the smallest form that answers it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pulp

from fogpat._solver.clock import Clock
from fogpat._solver.costs.tallies import SIZE, Tallies, Tier
from fogpat._solver.problem import Aim, Floats, Ints
from fogpat._solver.proofs import highs
from fogpat._solver.proofs.goal_program import GoalProgram
from fogpat._solver.proofs.seat_model import Seats, Sum
from fogpat._solver.proofs.shrink import fewest_seats


@dataclass(frozen=True)
class Question:
    """Lower one tier from ``placed``, keeping every rule. Tier 0 asks for any such answer."""

    placed: Ints
    tier: int
    held: int
    """How many tiers, from the first, may not get worse."""
    checks: float = math.inf
    """The budget of work: see ``highs.run``."""
    limits: Floats | None = None
    """What the held tiers may total, if that is not what they total in ``placed``."""
    bounds: Floats | None = None
    """If given, lower the sum of all tiers from ``tier`` on, each known to be at least this."""


@dataclass(frozen=True)
class Outcome:
    placed: Ints | None = None
    bound: float = 0.0
    """No answer has a lower total in the tier."""
    optimal: bool = False
    infeasible: bool = False


class _OutOfTime(Exception):
    pass


def answer(tallies: Tallies, clock: Clock, question: Question) -> Outcome:
    start, seats = tallies.seated(question.placed).toarray(), fewest_seats(tallies)
    try:
        model = _ShrunkProgram(tallies, seats, clock)
        objective = _pose(model, question)
    except _OutOfTime:
        return Outcome()
    if model.impossible:
        return Outcome(infeasible=True)

    tier, seated = tallies.tiers[question.tier], seats.fewest.copy()
    found = None
    if model.x:
        known = {x: start[seat] for seat, x in model.x.items()} if question.tier else {}
        gap = 0.99 * tier.grain / tier.unit
        found = highs.run(model.program, clock, question.checks, gap, known)
        if found.values is None:
            return Outcome(infeasible=found.infeasible)
        for seat, x in model.x.items():
            seated[seat] = round(found.values[x.index])
    placed = np.repeat(np.tile(np.arange(tallies.teams), seated.shape[1]), seated.T.ravel())
    total = tallies.totals(placed)[question.tier]
    if found is None or found.optimal:
        return Outcome(placed, total, optimal=True)
    return Outcome(placed, tier.round_up((found.bound + objective.constant) * tier.unit, total))


def _pose(model: "_ShrunkProgram", question: Question) -> Sum:
    """Hold the earlier tiers and the budget of moves, and set the objective, which is returned."""
    tallies = model.tallies
    held = tallies.totals(question.placed) if question.limits is None else question.limits
    objective = Sum()
    for index, tier in enumerate(tallies.tiers):
        limit = 0.0 if index == 0 else held[index] if index < question.held else math.inf
        if tier.aim is Aim.MOVES:
            limit = tallies.max_moves or 0
        lowered = index == question.tier or (
            question.bounds is not None and index > question.tier and not tier.breaks_ties
        )
        if limit < 1e-6 and tier.aim not in (Aim.ALIKE, Aim.SPANS, Aim.AVERAGES):
            model.keep_rules(tier)
        elif lowered or limit < math.inf:
            cost = model.cost(tier)
            if limit < math.inf:
                model.require(f"hold_tier{index}", cost <= (limit + tier.grain / 2) / tier.unit)
            if lowered and question.bounds is not None and question.bounds[index] > 0:
                proven = model.variable(f"tier{index}", question.bounds[index] / tier.unit)
                model.require(f"proven_tier{index}", cost == proven)
                objective += proven
            elif lowered:
                objective += cost
    model.program.setObjective(objective - objective.constant)
    return objective


class _ShrunkProgram(GoalProgram):
    """Its costs leave out the floor, as the tallies' own totals do."""

    def __init__(self, tallies: Tallies, seats: Seats, clock: Clock) -> None:
        super().__init__(pulp.LpProblem("teams", pulp.LpMinimize), tallies, seats)
        self._clock = clock
        self._scale = int(tallies.share.sum())
        self._room = np.full(tallies.teams, math.inf)
        """How many people each team can take beyond those who are bound to be in it."""

    def keep_rules(self, tier: Tier) -> None:
        super().keep_rules(tier)
        if tier.span.start == SIZE or tier.aim is Aim.SIZES:
            bound = self.seats.fewest @ self.tallies.lots.heads
            for team, people in enumerate(bound.tolist()):
                room = self.band(team, tier.span.start).high - people
                self._room[team] = min(self._room[team], room)

    def deviation(self, name: str, members: Sum, tier: Tier, team: int, tally: int) -> Sum:
        """One constraint in place of two: the target may be rounded either way at no cost.

        A team with one place left can take just one step, which needs no constraint at all.
        """
        if len(members) and (tier.level or self._room[team] > 1):
            return self.cost_on_curve(name, members, team, tally) / self._scale
        least = int(members.constant + sum(x.lowBound * amount for x, amount in members.items()))
        at = self.tallies.origin[team, tally] + least
        now, then = self.tallies.cost[at : at + 2].tolist()
        return (now + (then - now) * (members - least)) / self._scale

    def counts(self, tier: Tier, tally: int) -> Iterator[tuple[int, Sum, str]]:
        if self._clock.expired:
            raise _OutOfTime
        return super().counts(tier, tally)
