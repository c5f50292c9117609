"""The steps that store nothing, in a row, without Prefect or Great Expectations."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import polars as pl

from fogpat._audit.record import Record, Start
from fogpat._base.errors import InputError
from fogpat._base.words import listed
from fogpat._goals.earlier import Earlier
from fogpat._goals.plan import Plan
from fogpat._outputs.model_file import require_small_enough
from fogpat._solver.clock import Clock
from fogpat._solver.problem import NONE
from fogpat._steps.audit import audit, audit_given
from fogpat._steps.extract import Inputs
from fogpat._steps.pose import Posed, binarize, expand, expand_given
from fogpat._steps.solve import solve, write_model
from fogpat._steps.validate import validate_roster

_NO_SUITE = "The suite under [checks] was not applied: only a pipeline run applies it."


class WhatIf(NamedTuple):
    record: Record
    model_objective: float | None
    """What the teams reach in the model file, if one was asked for."""


def prepare(inputs: Inputs, clock: Clock | None = None) -> Posed:
    return expand(binarize(validate_roster(inputs)), clock)


def solve_and_audit(inputs: Inputs, clock: Clock, model: Path | None = None) -> WhatIf:
    posed = prepare(inputs, clock)
    if model:
        require_small_enough(posed.problems)
    if inputs.config.checks.suite:
        posed = replace(posed, notes=(*posed.notes, _NO_SUITE))
    assignment = solve(posed, clock)
    record = audit(Start.now(), posed, assignment, snapshot=bool(inputs.config.roster.exported))
    return WhatIf(record, write_model(posed, assignment, model) if model else None)


def score(inputs: Inputs) -> Record:
    """Audit the teams in ``inputs.keep``, which were made elsewhere."""
    binarized = binarize(validate_roster(inputs))
    given = binarized.plan.kept
    assert given
    _require_everyone(binarized.plan, given)
    posed = expand_given(binarized, set(given.rows["team"]))
    assert posed.plan.kept
    return audit_given(Start.now(), posed, posed.plan.kept.team, snapshot=False)


def _require_everyone(plan: Plan, teams: Earlier) -> None:
    unplaced = plan.roster.ids.filter(teams.team == NONE)
    strangers = teams.rows["person_id"].filter(
        ~teams.rows["person_id"].is_in(plan.roster.ids.implode())
    )
    left_out = pl.Series(plan.roster.find(strangers, teams.name)[1], dtype=pl.Boolean)
    misplaced = plan.roster.ids.filter(plan.transfers)
    faults = [
        f"{what}: {listed(ids.to_list(), 20)}"
        for what, ids in (
            ("On no team", unplaced),
            ("Not on the roster", strangers.filter(~left_out)),
            ("Left out by only or skip", strangers.filter(left_out)),
            (f"On a team of another {plan.config.teams.within}", misplaced),
        )
        if len(ids)
    ]
    if faults:
        raise InputError(
            f"{teams.name} must place everyone on the roster, and nobody else.", faults
        )
