"""The pipeline's steps in a row, without Prefect, Great Expectations or a warehouse."""

import polars as pl

from fogpat._assign.assign import assign
from fogpat._audit import entries
from fogpat._audit.audit import audit_solution, audit_teams
from fogpat._audit.record import Record
from fogpat._base.errors import InputError
from fogpat._base.words import listed
from fogpat._config.settings import Config
from fogpat._goals.binarize import binarize
from fogpat._goals.plan import PartProblem, Plan, make_plan, pose
from fogpat._inputs.checks.gates import require_passed, roster_checks, run_checks
from fogpat._inputs.roster import parse_roster
from fogpat._inputs.table import Table
from fogpat._solver.clock import Clock
from fogpat._solver.problem import NONE


def prepare(
    config: Config,
    table: Table,
    rules: Table | None,
    keep: Table | None = None,
    max_moves: int | None = None,
) -> tuple[Plan, list[PartProblem]]:
    roster = parse_roster(table, config)
    require_passed(run_checks(*roster_checks(roster, config)), roster)
    plan = make_plan(config, roster, rules, keep, max_moves)
    return plan, pose(plan, binarize(roster, config, plan.teams))


def solve_and_audit(plan: Plan, posed: list[PartProblem], clock: Clock) -> Record:
    assignment = assign(plan, posed, clock)
    record = Record.begin()
    entries.enter_settings(record, plan.config)
    record.add_notes(plan.notes)
    if plan.config.checks.suite:
        record.add_notes(
            ["The suite under [checks] was not applied: only a pipeline run applies it."]
        )
    if plan.config.roster.passthrough:
        entries.enter_snapshot(record, plan.roster)
    audit_solution(record, plan, posed, assignment)
    return record


def score(config: Config, table: Table, rules: Table | None, teams: Table) -> Record:
    """Audit an assignment that was made elsewhere."""
    plan, posed = prepare(config, table, rules, teams)
    assert plan.kept
    unplaced = plan.roster.ids.filter(plan.kept.team == NONE)
    strangers = plan.kept.rows["person_id"].filter(
        ~plan.kept.rows["person_id"].is_in(plan.roster.ids.implode())
    )
    left_out = pl.Series(plan.roster.find(strangers, teams.name)[1], dtype=pl.Boolean)
    misplaced = plan.roster.ids.filter(plan.transfers)
    faults = [
        f"{what}: {listed(ids.to_list(), 20)}"
        for what, ids in (
            ("On no team", unplaced),
            ("Not on the roster", strangers.filter(~left_out)),
            ("Left out by only or skip", strangers.filter(left_out)),
            (f"On a team of another {config.teams.within}", misplaced),
        )
        if len(ids)
    ]
    if faults:
        raise InputError(
            f"{teams.name} must place everyone on the roster, and nobody else.", faults
        )
    record = audit_teams(plan, posed, plan.kept.team)
    record.add_notes(plan.notes)
    return record
