"""Check a stored run: that no row was edited, and that its audit follows from its snapshot."""

import json
import math

import polars as pl
from polars.testing import assert_frame_equal

from fogpat._audit.record import Record, Start, snapshot_columns
from fogpat._base.errors import FogpatError
from fogpat._goals.earlier import read_earlier
from fogpat._goals.wishes import WishList
from fogpat._inputs.roster import parse_roster
from fogpat._inputs.table import Table, numbered
from fogpat._steps.audit import audit_given
from fogpat._steps.extract import Inputs
from fogpat._steps.whatif import prepare
from fogpat._warehouse.runs import digest

_RECOMPUTED = (
    "attributes",
    "person_levels",
    "teams",
    "goal_sets",
    "goal_counts",
    "team_means",
    "rule_checks",
    "team_groups",
    "group_counts",
    "group_goal_sets",
    "quotas",
    "quota_members",
    "wishes",
    "wish_costs",
    "team_likeness",
)


def verify(stored: Record) -> list[str]:
    """Every fault found."""
    digests = stored.table("run_digests")
    faults = [] if len(digests) else ["The run's fingerprints are missing from run_digests."]
    faults += [
        f"Rows of {table} were changed, added or deleted after the run."
        for table, columns, expected in digests.iter_rows()
        if digest(stored, table, columns) != expected
    ]
    try:
        fresh = _recompute(stored)
    except (FogpatError, ValueError, TypeError, pl.exceptions.PolarsError) as error:
        return [*faults, f"The audit cannot be recomputed. {error}"]
    for table in _RECOMPUTED:
        try:
            assert_frame_equal(stored.table(table), fresh.table(table), rel_tol=1e-9)
        except AssertionError:
            faults.append(f"Recomputing {table} from the snapshot gives other rows.")
    claims = [*stored.metrics.items(), ("deviation", stored.run["deviation"])]
    for metric, value in fresh.metrics.items():
        claimed = [claim for name, claim in claims if name == metric] or [math.nan]
        if wrong := [
            c
            for c in claimed
            if c is None or not math.isclose(c, value, rel_tol=1e-9, abs_tol=1e-9)
        ]:
            faults.append(f"{metric} is stored as {wrong[0]}, and recomputes as {value:g}.")
    return faults


def _recompute(stored: Record) -> Record:
    config, run = stored.config, stored.run
    rows = stored.table("roster_rows", "source_row")
    cells = snapshot_columns(rows["cells"], config.snapshot_columns)
    # The run settled any doubt about decimal marks, so a point is not questioned again.
    settled = frozenset(cells.columns)
    table = Table("the snapshot", cells.fill_null(""), rows["source_row"], fractional=settled)

    def as_input(table: str, where: pl.Expr | bool = True) -> Table:
        return numbered(table, stored.table(table).filter(where).rename({"person_id": "id"}))

    kept = as_input("kept_assignments") if run["kept_from"] else None
    rules = as_input("rules", pl.col("rule") != "previous")
    roster = parse_roster(table, config)
    teams = None
    if config.teams.from_table:
        listed = stored.table("team_rows", "position")["cells"]
        teams = numbered("team_rows", pl.DataFrame([json.loads(row) for row in listed]))
    wishes = WishList(stored.table("wishes")) if config.wishes else None
    posed = prepare(Inputs(config, roster, rules, kept, teams=teams, wishes=wishes))
    team = read_earlier(as_input("assignments"), roster, posed.plan.teams).team
    return audit_given(Start.now(), posed, team, run["moves_allowed"], snapshot=False)
