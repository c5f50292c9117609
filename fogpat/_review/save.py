"""Store teams that were edited by hand as a draft run, audited like any other."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from fogpat._audit.audit import audit_teams, enter_bounds
from fogpat._audit.record import Record, RecordWriter, Start
from fogpat._base.errors import FogpatError
from fogpat._base.words import listed
from fogpat._inputs.checks.report import CheckReport
from fogpat._review.origin import Origin, moves_since_kept, standing
from fogpat._review.review import Review
from fogpat._review.run import OpenRun
from fogpat._review.worksheet import Step
from fogpat._solver.problem import Ints
from fogpat._steps.load import complete
from fogpat._steps.solve import Baselines
from fogpat._steps.validate import ValidInputs, validate_assignment
from fogpat._warehouse import runs, storing

_INHERITED_FACTS = ("input_hash", "source_sha256", "kept_from", "max_moves")
_INHERITED_METRICS = (
    *("rows_left_out", "people_not_joined", "rows_not_joined", "opening_proven"),
    *("deviation_before", "excess_before"),
)


def save_draft(
    review: Review,
    origin: Origin,
    team: Ints,
    steps: Sequence[Step],
    *,
    who: str,
    reason: str,
    warehouse: Path,
) -> Record:
    """The ``steps`` lead from the review's run to ``team``."""
    run, parent = review.run, review.run.record
    runs.load(warehouse, parent.run_id, ["runs"])  # refuses if it has since been purged
    writer = _audited(run, origin, team)
    writer.put("manual_moves", _moves(run, steps, who, reason))
    if standing(review, origin, team).optimal:
        enter_bounds(writer, run.config, writer.so_far.metrics)  # they are their own bounds
        writer.describe(status="optimal", stop="proven")
    approved = validate_assignment(writer.finish())
    # The roster is the parent's, and so are its checks and its baselines.
    again = pl.col("check_name").is_in(approved.report.validations["check_name"].implode())
    checks = CheckReport(
        parent.table("validations").remove(again), parent.table("validation_failures")
    )
    valid = ValidInputs(run.inputs, (checks,), ())
    record = complete(valid, approved, Baselines(parent.table("baselines")))
    storing.store(warehouse, record)  # if that fails, the work is still on the board
    return record


def _audited(run: OpenRun, origin: Origin, team: Ints) -> RecordWriter:
    parent, writer = run.record, RecordWriter.begin(Start.now())
    for table in "roster_rows", "unmatched_rows":
        writer.put(table, parent.table(table))
    allowed = max(origin.moves_allowed, moves_since_kept(run, team))
    audit_teams(writer, run.plan, run.posed.problems, team, allowed)
    broken = writer.so_far.table("rule_checks").filter(pl.col("broken") > 0)["rule"]
    if rules := [rule for rule in broken if rule != "team size"]:
        raise FogpatError(
            f"The audit finds that these teams break {listed(rules)}, so they were not saved. "
            "This is a fault in FOGPAT: please report it."
        )
    facts, metrics, noted = parent.run, parent.metrics, writer.so_far.notes
    writer.add_notes([note for note in parent.notes if note not in noted])
    writer.describe(
        status="feasible",
        parent_run_id=parent.run_id,
        **{name: facts[name] for name in _INHERITED_FACTS},
    )
    inherited = {name: metrics[name] for name in _INHERITED_METRICS if name in metrics}
    writer.put_metrics(inherited | {"parent_deviation": facts["deviation"]})
    return writer


def _moves(run: OpenRun, steps: Sequence[Step], who: str, reason: str) -> pl.DataFrame:
    names = run.teams.names
    rows = [
        (run.ids[move.person], names[move.source], names[move.target], step.kind, who, reason)
        for step in steps
        for move in step.moves
    ]
    columns = ["person_id", "from_team", "to_team", "kind", "moved_by", "reason"]
    return pl.DataFrame(rows, columns, orient="row").with_row_index("position", 1)
