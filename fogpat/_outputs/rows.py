"""The rows that an export holds: everyone, or those whose team changed."""

import polars as pl

from fogpat._audit.record import Record, snapshot_columns
from fogpat._outputs.diff import moves_between
from fogpat._outputs.shared import with_shared_slots


def assignment_rows(record: Record) -> pl.DataFrame:
    """``id``, ``team`` and the columns that the config passes through, in the roster's order."""
    rows = record.select(
        "select person_id as id, team, cells from assignments "
        "left join roster_rows using (person_id) order by source_row, assignments.rowid"
    )
    passed = record.config.roster.exported
    if not passed:
        return rows.drop("cells")
    cells = snapshot_columns(rows["cells"], passed)
    cells = cells.rename(
        lambda name: f"{name} (roster)" if name.lower() in ("id", "team") else name
    )
    return rows.drop("cells").hstack(cells)


def exported_rows(record: Record) -> pl.DataFrame:
    return with_shared_slots(record, assignment_rows(record))


def changed_rows(earlier: Record, record: Record) -> pl.DataFrame:
    """Those who moved, left or joined, with ``change`` and ``from_team``. Leavers have no team."""
    moves = moves_between(earlier, record).select(
        "id", pl.col("to_team").alias("team"), "change", "from_team"
    )
    now, before = exported_rows(record), assignment_rows(earlier)
    leavers = before.join(now, on="id", how="anti")
    cells = pl.concat([now, leavers], how="diagonal").select(now.columns).drop("team")
    cells = cells.rename(
        lambda name: f"{name} (roster)" if name.lower() in ("change", "from_team") else name
    )
    return moves.join(cells, on="id", how="left", maintain_order="left")


def share_people(earlier: Record, record: Record) -> bool:
    before, now = (run.table("assignments")["person_id"] for run in (earlier, record))
    return bool(before.is_in(now.implode()).any())
