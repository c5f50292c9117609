"""Measure an assignment in SQL, from its stored rows, and hold the solver to the result."""

import math
from collections.abc import Sequence

import numpy as np

from fogpat._assign.assign import Assignment
from fogpat._assign.reached import by_metric
from fogpat._audit import entries
from fogpat._audit.record import Record, RecordWriter, Start
from fogpat._base.duck import sql_text
from fogpat._base.errors import FogpatError
from fogpat._config.settings import Config
from fogpat._goals.plan import PartProblem, Plan
from fogpat._priorities import bounded_metrics, priorities_of
from fogpat._priorities.priority import bound_name, held_bound
from fogpat._priorities.results import Metrics
from fogpat._solver.problem import NONE, Ints, Reach, Solution

_WORKING_TABLES = ("levels", "members", "goals")
AUDIT_TABLES = ("goal_counts", "goal_sets", "team_means", "rule_checks", "run_metrics")
"""Each is filled by the file of its name in ``sql/audit/``, in this order."""


def _steps(config: Config) -> list[tuple[str, str]]:
    """Each table to add to, and its file in ``sql/audit/``: only those with something to do."""
    steps = [(table, table) for table in AUDIT_TABLES]
    if config.quotas:
        steps.append(("rule_checks", "quota_checks"))
    for priority in priorities_of(config):
        steps += priority.audit
    return list(dict.fromkeys(steps))


def measure(writer: RecordWriter, config: Config) -> None:
    """Fill the audit's tables from the teams that were entered."""
    for table in _WORKING_TABLES:
        writer.execute(f"create temp table {table} as {sql_text(f'audit/{table}')}")
    for table, file in _steps(config):
        rows = sql_text(f"audit/{file}")
        writer.execute(
            f"insert into {table} by name select ? as run_id, * from ({rows})",
            [writer.run_id],
        )
    for table in _WORKING_TABLES:
        writer.execute(f"drop table {table}")
    metrics = writer.so_far.metrics
    for priority in priorities_of(config):
        writer.put_metrics(priority.derived(metrics))
    writer.describe(deviation=metrics["deviation"])


def audit_teams(
    writer: RecordWriter,
    plan: Plan,
    posed: Sequence[PartProblem],
    team: Ints,
    moves_allowed: int | None = None,
) -> None:
    """Enter and measure any teams. Given ``moves_allowed``, compare them with the kept ones."""
    entries.enter_settings(writer, plan.config)
    entries.enter_teams(writer, plan, posed, team)
    entries.enter_goals(writer, plan)
    if moves_allowed is not None:
        entries.enter_kept(writer, plan, moves_allowed)
    measure(writer, plan.config)


def audit_solution(
    writer: RecordWriter, plan: Plan, posed: Sequence[PartProblem], assignment: Assignment
) -> None:
    """Enter the solver's answer, and fail unless SQL finds the same Z and every rule kept."""
    solution = assignment.solution
    audit_teams(writer, plan, posed, solution.team, solution.moves_allowed)
    metrics = writer.so_far.metrics
    if faults := _disagreements(writer.so_far, plan, solution, metrics):
        raise FogpatError(
            f"The audit rejects the solver's answer ({'; '.join(faults)}), so it was not kept. "
            "This is a fault in FOGPAT: please report it."
        )
    entries.enter_solution(writer, plan.config, assignment)
    proven = {name: reach.bound for name, reach in by_metric(plan.config, solution.reached).items()}
    enter_bounds(writer, plan.config, proven | {"deviation": solution.lower_bound})
    if plan.kept:
        stayers = RecordWriter.begin(Start.now())
        audit_teams(stayers, plan, posed, np.where(plan.transfers, NONE, plan.kept.team))
        before = stayers.finish().metrics
        writer.put_metrics({f"{name}_before": before[name] for name in ("deviation", "excess")})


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
    claims = by_metric(plan.config, solution.reached)
    claimed = {name: one for one in priorities_of(plan.config) for name in one.claimed}
    for name in (name for name in claimed if name in metrics):
        # A part with nothing to decide makes no claim, and that stands for no cost.
        value, claim = metrics[name], claims.get(name, Reach(0, 0))
        slack = claimed[name].slack(metrics)
        if not math.isclose(value, claim.value, rel_tol=1e-9, abs_tol=slack):
            faults.append(f"{name} is not what it reports")
        elif solution.optimal and not math.isclose(value, claim.bound, rel_tol=1e-9, abs_tol=slack):
            faults.append(f"it claims a proof, and {name} is not at its bound")
    return faults


def enter_bounds(writer: RecordWriter, config: Config, proven: Metrics) -> None:
    """``proven`` holds, by each metric's own name, what it is proven to be at least."""
    metrics = writer.so_far.metrics
    bounds = {
        bound_name(name): held_bound(name, proven.get(name, 0), metrics)
        for name in bounded_metrics(config, metrics)
    }
    writer.put_metrics(bounds)
    writer.describe(lower_bound=bounds["lower_bound"])
