"""From valid inputs to the problems that the solver sees."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from fogpat._assign.opening import open_teams
from fogpat._goals.binarize import Part
from fogpat._goals.binarize import binarize as binarize_roster
from fogpat._goals.plan import PartProblem, Plan, make_plan, pose, with_open_teams
from fogpat._goals.wishes import WishList
from fogpat._outputs.unmatched import require_few_unmatched
from fogpat._solver.clock import Clock
from fogpat._steps.validate import ValidInputs


@dataclass(frozen=True)
class Binarized:
    plan: Plan
    parts: tuple[Part, ...]
    notes: tuple[str, ...]
    """Whatever has been assumed or warned of so far."""


@dataclass(frozen=True)
class Posed:
    plan: Plan
    problems: tuple[PartProblem, ...]
    """One for each part of the roster that is solved apart."""
    notes: tuple[str, ...]


def binarize(valid: ValidInputs) -> Binarized:
    """Settle the teams and the rules, and give each person their levels."""
    inputs = valid.inputs
    plan = make_plan(
        inputs.config,
        inputs.roster,
        inputs.rules,
        inputs.keep,
        inputs.max_moves,
        teams_table=inputs.teams,
        wishes=inputs.wishes,
    )
    if inputs.config.wishes and plan.wishes and not isinstance(inputs.wishes, WishList):
        require_few_unmatched(plan.wishes, inputs.config.wishes)
    parts = binarize_roster(inputs.roster, inputs.config, plan.teams)
    return Binarized(plan, tuple(parts), (*valid.warnings, *plan.notes))


def expand(binarized: Binarized, clock: Clock | None = None) -> Posed:
    """Combine levels into goal sets, and restate everything as arrays, for the teams that open."""
    plan, parts = binarized.plan, binarized.parts
    if plan.teams.optional.any():
        plan = open_teams(plan, pose(plan, parts), clock or Clock())
    return Posed(plan, tuple(pose(plan, parts)), binarized.notes)


def expand_given(binarized: Binarized, in_use: Collection[str]) -> Posed:
    """For teams that exist already: of the optional ones, those ``in_use`` are open."""
    plan = binarized.plan
    if plan.teams.optional.any():
        is_open = ~plan.teams.optional | [name in in_use for name in plan.teams.names]
        plan = with_open_teams(plan, is_open)
    return expand(replace(binarized, plan=plan))
