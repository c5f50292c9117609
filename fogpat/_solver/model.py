"""The goal program in PuLP: one integer per lot and team, and steps along each cost curve."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pulp
from scipy.sparse import csr_array

from fogpat._solver import highs
from fogpat._solver.clock import Clock
from fogpat._solver.problem import Floats, Ints
from fogpat._solver.tallies import SIZE, Aim, Tallies, Tier

MAX_COEFFICIENTS = 1_000_000
"""A model with more coefficients than this is not built."""

Terms = list[tuple[pulp.LpVariable, float]]


@dataclass(frozen=True)
class Question:
    """Lower one tier from ``placed``, keeping every rule. Tier 0 asks for any such answer."""

    placed: Ints
    tier: int
    held: int
    """How many tiers, from the first, may not get worse."""
    checks: float = math.inf
    """The budget of work: see ``highs.run``."""
    teams: Ints | None = None
    """Only these teams may change."""
    limits: Floats | None = None
    """What the held tiers may total, if that is not what they total in ``placed``."""
    bounds: Floats | None = None
    """If given, lower the sum of all tiers from ``tier`` on, each known to be at least this."""


@dataclass(frozen=True)
class Outcome:
    placed: Ints | None = None
    bound: float = 0.0
    """No answer has a lower total in the tier. Meaningless if only some teams could change."""
    optimal: bool = False
    infeasible: bool = False


class _OutOfTime(Exception):
    pass


class _Shape(NamedTuple):
    """A convex curve: its flat bottom, and runs of (cost per person, people) on either side."""

    low: int
    high: int
    under: list[tuple[float, int]]
    over: list[tuple[float, int]]
    resumes: int
    """For the one curve that is not convex, the first count above zero that is free."""


def coefficients(tallies: Tallies) -> int:
    """How large the model of the whole roster is."""
    if tallies.teams * len(tallies.lots.heads) > 5 * MAX_COEFFICIENTS:
        return int(tallies.teams * tallies.holds.nnz)
    low, high = _seat_limits(tallies, tallies.lots.parties, np.arange(tallies.teams))
    return int((high > low).sum(axis=0) @ np.diff(tallies.holds.indptr))


def answer(tallies: Tallies, clock: Clock, question: Question) -> Outcome:
    try:
        model = _Model(tallies, clock, question)
    except _OutOfTime:
        return Outcome()
    if model.impossible:
        return Outcome(infeasible=True)
    tier, placed = tallies.tiers[question.tier], question.placed
    if not len(model.free[0]):
        placed = model.read(np.zeros(0))
        return Outcome(placed, tallies.totals(placed)[question.tier], optimal=True)
    gap = 0.99 * tier.grain / tier.unit
    found = highs.run(model.program, clock, question.checks, gap, warm=question.tier > 0)
    if found.values is None:
        return Outcome(infeasible=found.infeasible)
    solved = model.read(found.values)
    if found.optimal:
        return Outcome(solved, tallies.totals(solved)[question.tier], optimal=True)
    total = tallies.totals(placed)[question.tier]
    slack = (model.start_value - found.bound) * tier.unit
    return Outcome(solved, tier.round_up(total - slack, total))


def _seat_limits(tallies: Tallies, parties: Ints, teams: Ints) -> tuple[Ints, Ints]:
    """Teams by lots: the fewest and the most parties, given ``parties`` of each lot to seat."""
    lots = tallies.lots
    is_open = lots.open_teams[:, teams][lots.pattern].T
    low = np.where(is_open & (is_open.sum(axis=0) == 1), parties, 0)
    if tallies.max_moves == 0:
        span = tallies.tiers[-1].span
        lot, tally = tallies.holds[:, span].nonzero()
        origin = tallies.origin[teams][:, span][:, tally]
        # A lot's cost with nobody in a team is the number of its people kept there.
        stay = tallies.cost[origin].astype(np.int64)
        low[:, lot] = np.maximum(low[:, lot], stay)
    return low, np.where(is_open, low + np.maximum(parties - low.sum(axis=0), 0), 0)


class _Model:
    def __init__(self, tallies: Tallies, clock: Clock, question: Question) -> None:
        self.tallies, self.clock, self.question = tallies, clock, question
        self.teams = np.arange(tallies.teams) if question.teams is None else question.teams
        self.program = pulp.LpProblem("teams", pulp.LpMinimize)
        self.shapes: dict[int, _Shape] = {}
        self.variables = 0
        self.impossible = False

        self.start = tallies.seated(question.placed)[self.teams].toarray()
        parties = self.start.sum(axis=0)
        low, high = _seat_limits(tallies, parties, self.teams)
        self.free = np.nonzero(high > low)
        self.fixed = low
        self.seats = np.empty(low.shape, object)
        """Teams by lots: a variable for the parties beyond those that are fixed."""
        for team, lot in zip(*self.free, strict=True):
            most, start = high[team, lot] - low[team, lot], self.start[team, lot] - low[team, lot]
            self.seats[team, lot] = self._variable(0, most, start, integer=True)
        self.impossible = bool((low > high).any())
        for lot, waiting in enumerate(parties - self.fixed.sum(axis=0)):
            self._require([(x, 1) for x in self.seats[:, lot] if x is not None], waiting, waiting)
        self.fixed_counts = csr_array(self.fixed) @ tallies.holds
        self.start_counts = tallies.positions(question.placed) - tallies.origin
        self.start_value = 0.0
        self.room = np.full(len(self.teams), math.inf)
        """How many people each team can still take."""
        self._add_tiers()

    def read(self, values: Floats) -> Ints:
        seated = self.fixed.copy()
        columns = np.array([seat.index for seat in self.seats[self.free]], int)
        seated[self.free] += np.rint(values[columns]).astype(int)
        placed = self.question.placed.copy()
        moved = np.isin(placed, self.teams)
        placed[moved] = np.repeat(np.tile(self.teams, seated.shape[1]), seated.T.ravel())
        return placed

    def _add_tiers(self) -> None:
        tallies, question = self.tallies, self.question
        by_team = tallies.by_tier(tallies.origin + self.start_counts)
        here = by_team[self.teams].sum(axis=0)
        held = here if question.limits is None else question.limits
        objective: Terms = []
        for index, tier in enumerate(tallies.tiers):
            limit = 0.0 if index == 0 else held[index] if index < question.held else math.inf
            if tier.aim is Aim.MOVES:
                limit = (tallies.max_moves or 0) - (by_team[:, index].sum() - here[index])
            lowered = index == question.tier or (
                question.bounds is not None and index > question.tier and not tier.breaks_ties
            )
            if not lowered and math.isinf(limit):
                continue
            costs, constant = self._add_tallies(tier, hard=limit < 1e-6)
            costs = [(step, cost / tier.unit) for step, cost in costs]
            if 1e-6 <= limit < math.inf:
                self._require(costs, None, (limit - constant + tier.grain / 2) / tier.unit)
            if lowered:
                start = (here[index] - constant) / tier.unit
                if question.bounds is not None and question.bounds[index] > 0:
                    known = (question.bounds[index] - constant) / tier.unit
                    total = self._variable(known, max(start, known), start)
                    self._require([*costs, (total, -1)], 0, 0)
                    costs = [(total, 1)]
                objective += costs
                self.start_value += start
        self.program.setObjective(pulp.LpAffineExpression(objective))

    def _add_tallies(self, tier: Tier, *, hard: bool) -> tuple[Terms, float]:
        """Tie each count to its curve. Returns the cost, as terms and a constant."""
        tallies, span = self.tallies, tier.span
        costs: dict[pulp.LpVariable, float] = defaultdict(float)
        constant = 0.0
        by_tally = tallies.holds[:, span].tocsc()
        fixed = self.fixed_counts[:, span].toarray()
        is_free = np.zeros(self.seats.shape, bool)
        is_free[self.free] = True
        for column, tally in enumerate(range(span.start, span.stop)):
            if self.clock.expired:
                raise _OutOfTime
            entries = slice(*by_tally.indptr[column : column + 2])
            lots, amounts = by_tally.indices[entries], by_tally.data[entries]
            most, weight = int(tallies.most[tally]), tallies.weight[tally]
            for row, team in enumerate(self.teams):
                origin, base = int(tallies.origin[team, tally]), int(fixed[row, column])
                start, moving = int(self.start_counts[team, tally]), is_free[row, lots]
                count = list(
                    zip(self.seats[row, lots[moving]], amounts[moving].tolist(), strict=True)
                )
                cost, shape = tallies.cost[origin + base], self._shape(origin, most)
                # A team with one place left can take just one step, which needs no constraint.
                one_step = tier.aim is Aim.BALANCE and self.room[row] <= 1
                slope = tallies.cost[origin + base + 1] - cost
                if not count or (one_step and not (hard and (cost or slope))):
                    constant += cost * weight
                    terms = [(seat, slope * amount) for seat, amount in count]
                elif hard:
                    self._keep_free(count, base, shape, start)
                    if tally == SIZE or tier.aim is Aim.SIZES:
                        self.room[row] = min(self.room[row], shape.high - base)
                    terms = []
                else:
                    terms = self._steps(count, base, shape, start)
                for variable, price in terms:
                    costs[variable] += price * weight
        self.impossible |= hard and constant > 1e-6
        return [(variable, price) for variable, price in costs.items() if price], constant

    def _keep_free(self, count: Terms, base: int, shape: _Shape, start: int) -> None:
        if shape.resumes:
            holds_any = self._variable(0, 1, start > 0, integer=True)
            self._require([*count, (holds_any, -shape.resumes)], -base, None)
            self._require([*count, (holds_any, -shape.high)], None, -base)
        else:
            self._tie(count, base, shape, start)

    def _steps(self, count: Terms, base: int, shape: _Shape, start: int) -> Terms:
        costs = []
        for sign, runs, off in (
            (1, shape.under, shape.low - start),
            (-1, shape.over, start - shape.high),
        ):
            left = max(off, 0)
            for cost, people in runs:
                step = self._variable(0, people, min(left, people))
                left = max(left - people, 0)
                count.append((step, sign))
                costs.append((step, cost))
        self._tie(count, base, shape, start)
        return costs

    def _tie(self, count: Terms, base: int, shape: _Shape, start: int) -> None:
        """Hold a sum to the flat bottom of a curve, in one constraint."""
        if width := shape.high - shape.low:
            count.append((self._variable(0, width, min(max(start - shape.low, 0), width)), -1))
        self._require(count, shape.low - base, shape.low - base)

    def _shape(self, origin: int, most: int) -> _Shape:
        if origin not in self.shapes:
            curve = self.tallies.cost[origin : origin + most + 1]
            free = np.flatnonzero(curve <= 1e-9)
            low, high = int(free[0]), int(free[-1])
            resumes = int(free[1]) if len(free) <= high - low else 0
            under, over = _runs(curve[low::-1]), _runs(curve[high:])
            self.shapes[origin] = _Shape(low, high, under, over, resumes)
        return self.shapes[origin]

    def _variable(
        self, low: float, high: float, start: float, *, integer: bool = False
    ) -> pulp.LpVariable:
        self.variables += 1
        category = pulp.LpInteger if integer else pulp.LpContinuous
        name = f"v{self.variables:08}"
        variable = self.program.add_variable(name, float(low), float(high), category)
        variable.varValue = float(start)
        return variable

    def _require(self, terms: Terms, low: float | None, high: float | None) -> None:
        if not terms:
            self.impossible |= (low or 0) > 1e-9 or (high or 0) < -1e-9
            return
        sense = (
            pulp.LpConstraintEQ
            if low == high
            else pulp.LpConstraintLE
            if low is None
            else pulp.LpConstraintGE
        )
        side = high if low is None else low
        self.program.addConstraint(
            pulp.LpConstraint(pulp.LpAffineExpression(terms), sense, rhs=float(side or 0))
        )


def _runs(rising: Floats) -> list[tuple[float, int]]:
    steps = np.diff(rising)
    _, first, people = np.unique(steps.round(6), return_index=True, return_counts=True)
    return list(zip(steps[first].tolist(), people.tolist(), strict=True))
