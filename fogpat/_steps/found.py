"""Teams that were found earlier, in a form that a file can hold, for a run to store as they are."""

import hashlib
from dataclasses import fields, replace
from typing import Self

import numpy as np
from pydantic import BaseModel

from fogpat._assign.assign import Assignment
from fogpat._base.errors import InputError
from fogpat._goals.plan import Opening
from fogpat._inputs.table import Table
from fogpat._solver.problem import Aim, ModelStatus, Reach, Solution, Stop, TierKey
from fogpat._steps.extract import Inputs
from fogpat._steps.pose import Binarized, Posed, expand_given


class _Claims(BaseModel, frozen=True, from_attributes=True):
    """What a ``Solution`` says of its teams. The audit holds them to it again."""

    optimal: bool
    stop: Stop
    deviation: float
    lower_bound: float
    at_floor: bool
    model_status: ModelStatus
    model_bound: float | None
    proof_lost: bool
    search_seconds: float
    moves_allowed: int
    reunions_would_save: float
    met_if_first: dict[Aim, int]


class Found(BaseModel, frozen=True):
    """It holds positions, and no ids."""

    fingerprint: str
    """Of the inputs that these teams were found for."""
    open_teams: list[str]
    opening: Opening | None
    team: list[int]
    claims: _Claims
    reached: list[tuple[TierKey, Reach]]
    seconds: float
    teams_better_closed: int

    @classmethod
    def of(cls, inputs: Inputs, posed: Posed, assignment: Assignment) -> Self:
        solution = assignment.solution
        return cls(
            fingerprint=fingerprint(inputs),
            open_teams=posed.plan.teams.names,
            opening=posed.plan.opening,
            team=solution.team.tolist(),
            claims=_Claims.model_validate(solution),
            reached=list(solution.reached.items()),
            seconds=assignment.seconds,
            teams_better_closed=assignment.teams_better_closed,
        )


def fingerprint(inputs: Inputs) -> str:
    """It changes with any setting, and with any cell that the teams depend on."""
    config, roster = inputs.config, inputs.roster
    cells = [roster.ids, *(roster.table.cells[column] for column in config.columns)]
    for table in (getattr(inputs, field.name) for field in fields(inputs)):
        cells += table.cells.get_columns() if isinstance(table, Table) else []
    facts = config.model_dump_json(), inputs.max_moves, [(c.name, c.to_list()) for c in cells]
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def expand_found(binarized: Binarized, inputs: Inputs, found: Found) -> Posed:
    """In place of ``expand``: the same teams open as did then."""
    if fingerprint(inputs) != found.fingerprint:
        raise InputError(
            "The roster or the settings have changed since these teams were made. Make teams again."
        )
    posed = expand_given(binarized, found.open_teams)
    return replace(posed, plan=replace(posed.plan, opening=found.opening))


def recall(found: Found) -> Assignment:
    """In place of ``solve``."""
    team = np.array(found.team, np.int64)
    solution = Solution(team=team, reached=dict(found.reached), **dict(found.claims))
    return Assignment(solution, found.seconds, found.teams_better_closed)
