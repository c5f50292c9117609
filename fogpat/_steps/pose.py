"""From valid inputs to the problems that the solver sees."""

from dataclasses import dataclass

from fogpat._goals.binarize import Part
from fogpat._goals.binarize import binarize as binarize_roster
from fogpat._goals.plan import PartProblem, Plan, make_plan, pose
from fogpat._goals.wishes import WishList
from fogpat._outputs.unmatched import require_few_unmatched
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


def expand(binarized: Binarized) -> Posed:
    """Combine levels into goal sets, and restate everything as arrays."""
    return Posed(binarized.plan, tuple(pose(binarized.plan, binarized.parts)), binarized.notes)
