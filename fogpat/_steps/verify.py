"""Check a stored run: that no row was edited, and that its audit follows from its snapshot."""

import math

import polars as pl
from polars.testing import assert_frame_equal

from fogpat._audit.fingerprints import fingerprint
from fogpat._audit.record import Record, Start
from fogpat._audit.scores import score_rows
from fogpat._base.errors import FogpatError
from fogpat._steps.audit import audit_given
from fogpat._steps.restore import restore

_RECOMPUTED = (
    "attributes",
    "person_levels",
    "teams",
    "closed_teams",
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
        if fingerprint(stored, table, columns) != expected
    ]
    try:
        fresh = _recompute(stored)
        scores = score_rows(stored.config, stored.metrics, stored.run["status"])
    except (FogpatError, KeyError, ValueError, TypeError, pl.exceptions.PolarsError) as error:
        return [*faults, f"The audit cannot be recomputed. {error}"]
    for table in _RECOMPUTED:
        try:
            assert_frame_equal(stored.table(table), fresh.table(table), rel_tol=1e-9)
        except AssertionError:
            faults.append(f"Recomputing {table} from the snapshot gives other rows.")
    if not stored.table("priority_scores").equals(scores):
        faults.append("The scorecard does not follow from the run's metrics.")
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
    again, moves_allowed = restore(stored), stored.run["moves_allowed"]
    return audit_given(Start.now(), again.posed, again.team, moves_allowed, snapshot=False)
