"""Pose a stored run again, from the warehouse's rows alone."""

import json
from dataclasses import dataclass

import polars as pl

from fogpat._audit.record import Record, snapshot_columns
from fogpat._goals.earlier import read_earlier
from fogpat._goals.wishes import WishList
from fogpat._inputs.roster import parse_roster
from fogpat._inputs.table import Table, numbered
from fogpat._solver.problem import Ints
from fogpat._steps.extract import Inputs
from fogpat._steps.pose import Posed, binarize, expand_given
from fogpat._steps.validate import validate_roster


@dataclass(frozen=True)
class Restored:
    inputs: Inputs
    posed: Posed
    team: Ints
    """Each person's index among the plan's teams."""


def restore(stored: Record) -> Restored:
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
    inputs = Inputs(config, roster, rules, kept, teams=teams, wishes=wishes)
    posed = expand_given(binarize(validate_roster(inputs)), set(stored.table("teams")["team"]))
    team = read_earlier(as_input("assignments"), roster, posed.plan.teams).team
    return Restored(inputs, posed, team)
