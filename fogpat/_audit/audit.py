"""Measure an assignment in SQL, from its stored rows, and hold the solver to the result."""

import math
from collections.abc import Sequence

import numpy as np

from fogpat._assign.assign import Assignment
from fogpat._audit import entries
from fogpat._audit.record import Record
from fogpat._base.duck import sql_text
from fogpat._base.errors import FogpatError
from fogpat._goals.plan import PartProblem, Plan
from fogpat._solver.problem import NONE, Ints, Solution

_STEPS = ("levels", "members", "goals")
AUDIT_TABLES = ("goal_counts", "goal_sets", "team_means", "rule_checks", "run_metrics")


def audit(record: Record) -> None:
    """Fill the audit's tables."""
    connection = record.connection
    for step in _STEPS:
        connection.execute(f"create temp table {step} as {sql_text(f'audit/{step}')}")
    for table in AUDIT_TABLES:
        rows = sql_text(f"audit/{table}")
        connection.execute(
            f"insert into {table} by name select ? as run_id, * from ({rows})", [record.run_id]
        )
    for step in _STEPS:
        connection.execute(f"drop table {step}")
    record.describe(deviation=record.metrics["deviation"])


def audit_teams(plan: Plan, posed: Sequence[PartProblem], team: Ints) -> Record:
    """The audit of teams that the solver did not just make."""
    record = Record.begin()
    entries.enter_settings(record, plan.config)
    entries.enter_teams(record, plan, posed, team)
    audit(record)
    return record


def audit_solution(
    record: Record, plan: Plan, posed: Sequence[PartProblem], assignment: Assignment
) -> None:
    """Enter the solver's answer, and fail unless SQL finds the same Z and every rule kept."""
    solution = assignment.solution
    entries.enter_teams(record, plan, posed, solution.team)
    entries.enter_kept(record, plan, solution.moves_allowed)
    audit(record)
    metrics = record.metrics
    faults = _disagreements(record, plan, solution, metrics)
    if faults:
        raise FogpatError(
            f"The audit rejects the solver's answer ({'; '.join(faults)}), so it was not kept. "
            "This is a fault in FOGPAT: please report it."
        )
    entries.enter_solution(record, assignment)
    _enter_bounds(record, solution, metrics)
    if plan.kept:
        before = audit_teams(plan, posed, np.where(plan.transfers, NONE, plan.kept.team)).metrics
        record.put_metrics({f"{name}_before": before[name] for name in ("deviation", "excess")})


def _disagreements(
    record: Record, plan: Plan, solution: Solution, metrics: dict[str, float]
) -> list[str]:
    faults = []
    if not math.isclose(metrics["deviation"], solution.deviation, rel_tol=1e-9, abs_tol=1e-6):
        faults.append(f"Z is {metrics['deviation']}, not {solution.deviation}")
    if solution.lower_bound > solution.deviation * (1 + 1e-9) + 1e-6:
        faults.append("its bound is above its Z")
    for check in record.table("rule_checks").iter_rows(named=True):
        if check["broken"] and not (plan.kept and check["rule"] == "team size"):
            faults.append(f"it breaks {check['rule']}")
        if check["rule"] == "one team each" and check["checked"] != len(plan.roster.ids):
            faults.append("it leaves someone out")
    return faults


def _enter_bounds(record: Record, solution: Solution, metrics: dict[str, float]) -> None:
    """The solver's bounds, held between the audit's floor and Z so that rounding cannot show."""

    def bound(proven: float, suffix: str = "") -> float:
        floor, deviation = metrics[f"floor{suffix}"], metrics[f"deviation{suffix}"]
        return deviation if proven > deviation - 1e-6 else max(proven, floor)

    bounds = {"lower_bound": bound(solution.lower_bound)}
    for order in range(1, record.run["k"] + 1):
        bounds[f"lower_bound_order_{order}"] = bound(
            solution.bounds.get(order, 0), f"_order_{order}"
        )
    record.put_metrics(bounds)
    record.describe(lower_bound=bounds["lower_bound"])
