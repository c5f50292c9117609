"""Write what a run knows into its record: inputs, checks, the plan and the teams."""

import hashlib
import json
import platform
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

import numpy as np
import polars as pl

from fogpat._assign.assign import Assignment
from fogpat._audit.record import RecordWriter
from fogpat._config.settings import Config
from fogpat._goals.plan import PartProblem, Plan
from fogpat._goals.quotas import who
from fogpat._inputs.checks.report import CheckReport
from fogpat._inputs.join import people_without_rows, stray_rows
from fogpat._inputs.roster import Roster
from fogpat._priorities import wishes_of
from fogpat._solver.costs.distance import TeamDistance
from fogpat._solver.problem import NONE, Ints, Stop

_PACKAGES = (
    "fogpat",
    "numpy",
    "numba",
    "polars",
    "duckdb",
    "pulp",
    "highspy",
    "prefect",
    "great-expectations",
)


def enter_settings(writer: RecordWriter, config: Config) -> None:
    settings = config.model_dump_json(exclude_none=True)
    writer.describe(
        cohort=config.roster.cohort, k=config.k, seed=config.solve.seed, settings=settings
    )


def enter_versions(writer: RecordWriter) -> None:
    versions = {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}
    writer.describe(versions=json.dumps(versions))


def enter_snapshot(writer: RecordWriter, roster: Roster, config: Config) -> None:
    """Columns that only hold wishes count in the hash, and are stored in ``wishes`` alone."""
    table = roster.table
    kept = cells = _as_json(table.cells, len(roster.ids))
    if wished := set(config.columns) - set(config.snapshot_columns):
        others = [column for column in table.cells if column.name not in wished]
        kept = _as_json(pl.DataFrame(others), len(roster.ids))
    rows = pl.DataFrame({"person_id": roster.ids, "source_row": table.rows, "cells": kept})
    writer.put("roster_rows", rows)
    lines = (roster.ids + "\t" + cells).sort().str.join("\n").item()
    writer.describe(
        input_hash=hashlib.sha256(lines.encode()).hexdigest(), source_sha256=table.sha256
    )


def _as_json(cells: pl.DataFrame, count: int) -> pl.Series:
    if not cells.width:  # a draw by lot, with no ids, uses no column
        return pl.repeat("{}", count, eager=True)
    return cells.to_struct().struct.json_encode()


def enter_checks(writer: RecordWriter, report: CheckReport) -> None:
    writer.put("validations", report.validations)
    writer.put("validation_failures", report.failures)


def enter_teams(writer: RecordWriter, plan: Plan, posed: Sequence[PartProblem], team: Ints) -> None:
    """All that the audit reads. ``team`` is NONE for anyone who is to be left out."""
    ids, teams = plan.roster.ids, plan.teams
    names = pl.Series(teams.names)
    writer.put(
        "assignments",
        pl.DataFrame({"person_id": ids, "team": names.gather(team)}).filter(team != NONE),
    )
    distances, levels, attributes, estimated = [], [], [], False
    for part, problem, _ in posed:
        placed = team[part.people] != NONE
        distance = TeamDistance(problem.profile[placed], problem.levels, problem.teams)
        distances.append(distance.of(team[part.people][placed] - teams.span(part.index).start))
        estimated |= distance.estimated
        person_id = ids.gather(part.people[part.held["person"].to_numpy()])
        levels.append(part.held.select("attribute", "level", "bin", "value", person_id=person_id))
        attributes += [
            (
                teams.parts[part.index],
                name,
                position,
                spec.kind,
                name in plan.config.balanced,
                spec.alike,
                spec.weight,
                spec.none_or_at_least,
                json.dumps(part.edges[name]) if name in part.edges else None,
            )
            for position, (name, spec) in enumerate(plan.config.attributes.items())
        ]
    writer.put("person_levels", pl.concat(levels))
    schema: dict[str, Any] = {
        "part": str,
        "attribute": str,
        "position": int,
        "kind": str,
        "balanced": bool,
        "alike": bool,
        "weight": float,
        "none_or_at_least": int,
        "bin_edges": str,
    }
    writer.put("attributes", pl.DataFrame(attributes, schema, orient="row"))
    columns = {
        "team": names,
        "part": pl.Series(teams.parts).gather(teams.part),
        "share": teams.share,
        "min_size": teams.min_size,
        "max_size": teams.max_size,
        "within_distance": np.concatenate(distances),
    }
    writer.put("teams", pl.DataFrame(columns).with_row_index("position"))
    if teams.closed is not None:
        writer.put("closed_teams", pl.DataFrame({"team": teams.closed}).with_row_index("position"))
        writer.put_metrics({"teams_closed": len(teams.closed)})
    if plan.opening:
        writer.put_metrics({"opening_proven": plan.opening.stop is Stop.PROVEN})
    if plan.rules.lines:
        lines = pl.DataFrame(plan.rules.lines, orient="row")
        writer.put(
            "rules", lines.drop("person").with_columns(person_id=ids.gather(lines["person"]))
        )
    writer.describe(people=len(ids), teams=len(names))
    if left_out := plan.roster.table.left_out:
        writer.put_metrics({"rows_left_out": len(left_out.cells)})
    if plan.roster.table.joins:
        strays = stray_rows(plan.roster.table, ids)
        writer.put("unmatched_rows", strays)
        absent = people_without_rows(plan.roster.table)
        writer.put_metrics({"people_not_joined": absent, "rows_not_joined": len(strays)})
    if estimated:
        writer.add_notes(
            [
                "The teams are so large and varied that within-team distance "
                "is estimated from a sample."
            ]
        )


def enter_goals(writer: RecordWriter, plan: Plan) -> None:
    """The table of teams, groupings, quotas and wishes, where there are any."""
    teams = plan.teams
    names = pl.Series(teams.names)
    if teams.table:
        cells = _as_json(teams.table.cells, len(teams.table.rows))
        writer.put("team_rows", pl.DataFrame({"cells": cells}).with_row_index("position"))
    for grouping, groups in teams.groups.items():
        rows = pl.DataFrame({"team": names, "group_name": groups})
        writer.put("team_groups", rows.with_columns(grouping_name=pl.lit(grouping)))
    for quota in plan.quotas:
        limits = quota.settings.model_dump(exclude={"who", "teams"}, exclude_none=True)
        about = {"quota": quota.number, "who": who(quota.settings), **limits}
        writer.put("quotas", pl.DataFrame({"team": names.gather(quota.teams), **about}))
        members = pl.DataFrame({"person_id": plan.roster.ids.filter(quota.counts)})
        writer.put("quota_members", members.with_columns(quota=quota.number))
    if plan.wishes:
        writer.put("wishes", plan.wishes.rows)


def enter_kept(writer: RecordWriter, plan: Plan, moves_allowed: int) -> None:
    if plan.kept:
        writer.put("kept_assignments", plan.kept.rows)
        writer.describe(
            kept_from=plan.kept.name, max_moves=plan.max_moves, moves_allowed=moves_allowed
        )


def enter_solution(writer: RecordWriter, config: Config, assignment: Assignment) -> None:
    solution = assignment.solution
    writer.describe(
        status=solution.status,
        stop=str(solution.stop),
        model_status=str(solution.model_status),
        model_bound=solution.model_bound,
        solve_seconds=assignment.seconds,
    )
    writer.put_metrics(
        {"solve_seconds": assignment.seconds, "search_seconds": solution.search_seconds}
    )
    if solution.proof_lost and not solution.optimal:
        writer.add_notes(
            [
                "The search for a proof ended early, perhaps for lack of memory. The teams are "
                "valid, but another run may prove more about them, or improve on them."
            ]
        )
    if solution.reunions_would_save:
        writer.put_metrics({"reunions_would_save": solution.reunions_would_save})
    if assignment.teams_better_closed:
        writer.put_metrics({"teams_better_closed": assignment.teams_better_closed})
    wishes = wishes_of(config)
    writer.put_metrics(
        {wishes[aim].gain_metric: gain for aim, gain in solution.met_if_first.items()}
    )
