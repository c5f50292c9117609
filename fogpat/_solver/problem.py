"""What the solver is given and what it hands back. People, teams and goal sets are indexes."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.signedinteger[Any]]
Floats = NDArray[np.floating[Any]]
Bools = NDArray[np.bool_]

Rank = tuple[int, ...]
"""Sorts the priorities of any part of a roster, most important first."""

NONE = -1
"""Stands for no team, no former team, and the padding of a list of goal sets."""


class Rule(NamedTuple):
    """One demand that can be lifted on its own.

    ``subject`` is a person, except in ``never_alone``, where it is a goal set, and in ``quota``,
    where it is one of the problem's quotas. ``values`` holds teams (``only``, ``forbid``), a
    label (``together``, ``apart``), the least count (``never_alone``) or nothing.
    """

    kind: Literal["only", "forbid", "together", "apart", "never_alone", "quota"]
    subject: int
    values: tuple[int, ...]


@dataclass(frozen=True)
class Quota:
    """How many of some people each of some teams may hold. A ``Rule`` puts it in force."""

    people: Ints
    teams: Ints
    at_least: int = 0
    at_most: int | None = None
    none_or_at_least: int = 0


@dataclass(frozen=True)
class Wishes:
    """Only those that name a person or a team of this problem. Nobody names themself."""

    avoid: Ints
    """Distinct rows of a person and someone whom they named, as in the next."""
    friends: Ints
    choices: Ints
    """People by the teams that they listed, best first, padded with NONE."""
    choice_costs: Ints
    """Beside each listed team, its cost. Two teams may tie."""
    unlisted_cost: Ints
    """For each person, the cost of any other team. It is 0 if they listed none."""


class Aim(StrEnum):
    """What a tier of costs is for."""

    RULES = "rules"
    SIZES = "sizes"
    REUNIONS = "reunions"
    SINGLES = "singles"
    AVOID = "avoid"
    FRIENDS = "friends"
    CHOICES = "choices"
    ALIKE = "alike"
    SPANS = "spans"
    """Of the numbers that are to be alike."""
    COMBINATIONS = "combinations"
    AVERAGES = "averages"
    BALANCE = "balance"
    """Singles and combinations, if they are summed."""
    EVEN_SIZES = "even sizes"
    MOVES = "moves"


COUNTS = (Aim.SINGLES, Aim.COMBINATIONS, Aim.BALANCE)
WISHES = (Aim.AVOID, Aim.FRIENDS, Aim.CHOICES)
PRIORITIES = (Aim.SINGLES, *WISHES, Aim.ALIKE, Aim.COMBINATIONS, Aim.AVERAGES)
"""Those that a config may put in another order."""


def in_order(priorities: tuple[Aim, ...], objective: str) -> list[Aim]:
    """If orders are summed, they take the place of whichever comes first. Spans follow alike."""
    summed = COUNTS if objective == "sum" else ()
    aims = list(dict.fromkeys(Aim.BALANCE if aim in summed else aim for aim in priorities))
    aims.insert(aims.index(Aim.ALIKE) + 1, Aim.SPANS)
    return aims


@dataclass(frozen=True)
class Reshuffle:
    """Former teams, numbered across all terms."""

    former: Ints
    """People by terms: the former team, or NONE."""
    successor: Ints
    """For each former team, the team of today that has its name, or NONE."""


@dataclass(frozen=True)
class Problem:
    """One roster to split. People come in their seeded order."""

    profile: Ints
    """Each person's profile."""
    goals: Ints
    """Profiles by goal sets held, lowest order first, padded with NONE."""
    goal_order: Ints
    """Each goal set's order, ascending."""
    goal_weight: Floats
    numbers: Floats
    """People by numeric attributes; NaN where blank."""
    share: Ints
    """Each team's relative size: a goal set's target is in proportion to it."""
    min_size: Ints
    max_size: Ints
    rules: tuple[Rule, ...] = ()
    reshuffle: Reshuffle | None = None
    kept: Ints | None = None
    """Each person's team in an earlier assignment, or NONE for a newcomer."""
    max_moves: int = 0
    objective: Literal["priority", "sum"] = "priority"
    groupings: tuple[Ints, ...] = ()
    """For each grouping, each team's group, numbered from 0 with no gaps."""
    quotas: tuple[Quota, ...] = ()
    wishes: Wishes | None = None
    alike: tuple[Ints, ...] = ()
    """For each attribute to make alike: people by the levels that they hold, padded with NONE."""
    alike_numbers: tuple[Floats, ...] = ()
    """For each number to make alike: people's values, in units that may be added up, or NaN."""
    priorities: tuple[Aim, ...] = PRIORITIES
    """All of them, most important first."""
    tolerance: Floats | None = None
    """For each of ``numbers``, the span that counts as level. Needed unless averages are last."""

    @property
    def people(self) -> int:
        return len(self.profile)

    @property
    def teams(self) -> int:
        return len(self.share)

    @property
    def never_alone(self) -> dict[int, int]:
        """The least count of each goal set that has one."""
        return {rule.subject: rule.values[0] for rule in self.rules if rule.kind == "never_alone"}

    @property
    def quotas_in_force(self) -> list[Quota]:
        return [self.quotas[rule.subject] for rule in self.rules if rule.kind == "quota"]

    @property
    def ranks_averages(self) -> bool:
        """Whether averages are a priority to prove, and not only to polish."""
        return self.priorities[-1] is not Aim.AVERAGES and self.numbers.shape[1] > 0

    @cached_property
    def goal_size(self) -> Ints:
        held = self.goals != NONE
        people = np.bincount(self.profile, minlength=len(self.goals))
        weights = np.broadcast_to(people[:, None], held.shape)[held]
        return np.bincount(self.goals[held], weights, len(self.goal_order)).astype(np.int64)

    @property
    def levels(self) -> Ints:
        """Profiles by the goal sets of order 1 that they hold, padded with NONE."""
        single = (self.goals != NONE) & (self.goals < np.searchsorted(self.goal_order, 2))
        return np.where(single, self.goals, NONE)[:, : single.sum(axis=1).max(initial=0)]


class Stop(StrEnum):
    """Why the solver stopped, which is apart from how good its answer is."""

    PROVEN = "proven"
    STALLED = "stalled"
    TIME_LIMIT = "time_limit"
    INTERRUPTED = "interrupted"


class ModelStatus(StrEnum):
    """What the PuLP model of the whole roster showed."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    OUT_OF_TIME = "out_of_time"
    TOO_LARGE = "too_large"
    FAILED = "failed"
    NOT_RUN = "not_run"


class TierKey(NamedTuple):
    """Names a tier in the same way in every part of a roster."""

    aim: Aim
    level: int = 0
    """0 for the teams, and from 1 for a grouping."""
    order: int | None = None

    @property
    def is_z(self) -> bool:
        """Whether it is part of the teams' own deviation."""
        return self.aim in COUNTS and not self.level


class Reach(NamedTuple):
    """A tier's cost, as the audit measures it. For counts, that is the deviation."""

    value: float
    bound: float
    """What it is proven to cost at least in the best assignment."""
    floor: float = 0.0
    """What it costs at least in any assignment, whatever its moves."""


@dataclass(frozen=True)
class Solution:
    team: Ints
    optimal: bool
    """Whether every priority down to the highest order is proven best."""
    stop: Stop
    deviation: float
    lower_bound: float
    reached: dict[TierKey, Reach]
    """For every priority. ``deviation`` is the sum of those that are part of Z."""
    at_floor: bool
    """Whether the floors alone prove it best."""
    model_status: ModelStatus = ModelStatus.NOT_RUN
    model_bound: float | None = None
    proof_lost: bool = False
    """Whether a model that might have raised a bound died before it answered."""
    search_seconds: float = 0.0
    moves_allowed: int = 0
    """``max_moves``, or more where the rules need more."""
    reunions_would_save: float = 0.0
    """How much lower a Z was found with former teammates free to meet."""
    met_if_first: dict[Aim, int] = field(default_factory=dict)
    """How many more people had a kind of wish met, in a search that put it first."""
    costs: dict[Rank, float] = field(default_factory=dict)
    """What each priority costs above its floor, so that the parts of a roster can be added up."""

    @property
    def status(self) -> str:
        return "optimal" if self.optimal else "feasible"


class Infeasible(Exception):
    """The rules at these indexes are proven unable to hold at once."""

    def __init__(self, rules: list[int], *, irreducible: bool) -> None:
        super().__init__(rules)
        self.rules = rules
        self.irreducible = irreducible


class Undecided(Exception):
    """Time ran out with no assignment that keeps the rules, and no proof that none exists."""


class TooLarge(Exception):
    """The problem is past a limit of the solver, which the message names."""
