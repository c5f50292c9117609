"""From a valid roster to audited teams."""

from dataclasses import dataclass

from fogpat._assign import assign, baselines
from fogpat._assign.assign import Assignment
from fogpat._audit.audit import audit_solution
from fogpat._audit.record import Record
from fogpat._base.progress import log
from fogpat._config.settings import Config
from fogpat._goals import binarize as binarizing
from fogpat._goals import plan
from fogpat._goals.binarize import Part
from fogpat._goals.plan import PartProblem, Plan
from fogpat._solver.clock import Clock
from fogpat.tasks._step import step
from fogpat.tasks.extract import Inputs

_BASELINE_SECONDS = 5


@dataclass(frozen=True)
class Binarized:
    plan: Plan
    parts: list[Part]


@step("binarize")
def binarize(record: Record, config: Config, inputs: Inputs, max_moves: int | None) -> Binarized:
    log.info("Binarizing attributes")
    planned = plan.make_plan(config, inputs.roster, inputs.rules, inputs.keep, max_moves)
    record.add_notes(planned.notes)
    return Binarized(planned, binarizing.binarize(inputs.roster, config, planned.teams))


@step("expand")
def expand(binarized: Binarized) -> list[PartProblem]:
    log.info("Expanding goal sets")
    return plan.pose(binarized.plan, binarized.parts)


@step("solve")
def solve(planned: Plan, posed: list[PartProblem]) -> Assignment:
    log.info("Solving")
    return assign.assign(planned, posed, Clock(report=log.info), confirm=True)


@step("audit")
def audit(record: Record, planned: Plan, posed: list[PartProblem], assignment: Assignment) -> None:
    log.info("Auditing in SQL")
    audit_solution(record, planned, posed, assignment)


@step("baselines")
def draw_baselines(record: Record, planned: Plan, posed: list[PartProblem]) -> None:
    log.info("Drawing random and heuristic teams to compare with")
    record.put(
        "baselines", baselines.draw_baselines(planned, posed, _BASELINE_SECONDS).drop("seconds")
    )
