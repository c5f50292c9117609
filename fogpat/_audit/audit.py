"""Measure an assignment in SQL, from its stored rows, and hold the solver to the result."""

import math
from collections.abc import Sequence

import numpy as np

from fogpat._assign.assign import Assignment
from fogpat._assign.reached import METRICS, bound_name, by_metric
from fogpat._audit import entries
from fogpat._audit.record import Record, RecordWriter, Start
from fogpat._base.duck import sql_text
from fogpat._base.errors import FogpatError
from fogpat._config.settings import Config
from fogpat._goals.plan import PartProblem, Plan
from fogpat._solver.problem import NONE, Ints, Reach, Solution

_WORKING_TABLES = ("levels", "members", "goals")
AUDIT_TABLES = ("goal_counts", "goal_sets", "team_means", "rule_checks", "run_metrics")
"""Each is filled by the file of its name in ``sql/audit/``, in this order."""


def _further_steps(config: Config) -> list[tuple[str, str]]:
    """Each table to add to, and its file in ``sql/audit/``: only those with something to do."""
    steps = []
    if config.teams.groupings:
        steps += [
            ("group_counts", "group_counts"),
            ("group_goal_sets", "group_goal_sets"),
            ("run_metrics", "grouping_metrics"),
        ]
    if config.quotas:
        steps += [("rule_checks", "quota_checks")]
    if config.wishes:
        steps += [("wish_costs", "wish_costs"), ("run_metrics", "wish_metrics")]
    if config.alike:
        steps += [("team_likeness", "team_likeness"), ("run_metrics", "alike_metrics")]
    return steps


def measure(writer: RecordWriter, config: Config) -> None:
    """Fill the audit's tables from the teams that were entered."""
    for table in _WORKING_TABLES:
        writer.execute(f"create temp table {table} as {sql_text(f'audit/{table}')}")
    for table, file in [*((table, table) for table in AUDIT_TABLES), *_further_steps(config)]:
        rows = sql_text(f"audit/{file}")
        writer.execute(
            f"insert into {table} by name select ? as run_id, * from ({rows})",
            [writer.run_id],
        )
    for table in _WORKING_TABLES:
        writer.execute(f"drop table {table}")
    writer.describe(deviation=writer.so_far.metrics["deviation"])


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
    entries.enter_solution(writer, assignment)
    _enter_bounds(writer, solution, metrics)
    _enter_reached(writer, plan.config, solution, metrics)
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
    for name, value in _further_values(plan.config, solution, metrics).items():
        # A part with nothing to decide makes no claim, and that stands for no cost.
        claim = claims.get(name, Reach(0, 0))
        if not math.isclose(value, claim.value, rel_tol=1e-9, abs_tol=1e-6):
            faults.append(f"{name} is not what it reports")
        elif solution.optimal and not math.isclose(value, claim.bound, rel_tol=1e-9, abs_tol=1e-6):
            faults.append(f"it claims a proof, and {name} is not at its bound")
    return faults


def _further_values(
    config: Config, solution: Solution, metrics: dict[str, float]
) -> dict[str, float]:
    """What SQL found for each priority beyond the teams' own Z."""
    names = [*METRICS.values(), *(f"deviation:{name}" for name in config.teams.groupings)]
    values = {name: metrics[name] for name in names if name in metrics}
    if ("averages", 0) in solution.reached:
        values[METRICS["averages"]] = overshoot(config, metrics)
    return values


def overshoot(config: Config, metrics: dict[str, float]) -> float:
    """The most by which the team means of any number span more than its tolerance."""
    beyond = [
        metrics.get(f"mean_range_in_sd:{name}", 0) - level
        for name, level in config.tolerances.items()
    ]
    return max([0, *beyond])


def _enter_reached(
    writer: RecordWriter, config: Config, solution: Solution, metrics: dict[str, float]
) -> None:
    claims, found = by_metric(config, solution.reached), {}
    for name, value in _further_values(config, solution, metrics).items():
        proven = claims[name].bound if name in claims else 0
        floor = metrics[name.replace("deviation", "floor", 1)] if ":" in name else 0
        found[bound_name(name)] = value if proven > value - 1e-6 else max(proven, floor)
        if name not in metrics:
            found[name] = value
    if found:
        writer.put_metrics(found)


def _enter_bounds(writer: RecordWriter, solution: Solution, metrics: dict[str, float]) -> None:
    """The solver's bounds, held between the audit's floor and Z so that rounding cannot show."""

    def bound(proven: float, suffix: str = "") -> float:
        floor, deviation = metrics[f"floor{suffix}"], metrics[f"deviation{suffix}"]
        return deviation if proven > deviation - 1e-6 else max(proven, floor)

    bounds = {"lower_bound": bound(solution.lower_bound)}
    for order in range(1, writer.so_far.run["k"] + 1):
        bounds[f"lower_bound_order_{order}"] = bound(
            solution.bounds.get(order, 0), f"_order_{order}"
        )
    writer.put_metrics(bounds)
    writer.describe(lower_bound=bounds["lower_bound"])
