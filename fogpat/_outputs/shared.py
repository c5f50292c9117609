"""What each team has in common, such as its free hours."""

import polars as pl

from fogpat._audit.record import Record
from fogpat._base.words import ranging


def shared_by_team(record: Record, attribute: str) -> dict[str, str]:
    """The levels that most of each team holds, with how many do if that is not everyone."""
    rows = record.select(
        "select team, string_agg(level, '; ' order by level), members, misses from shared_levels "
        "where attribute = $attribute group by all",
        attribute=attribute,
    )
    return {
        team: f"{levels} ({members:,} of {members + misses:,})" if misses else levels
        for team, levels, members, misses in rows.iter_rows()
    }


def ranges_by_team(record: Record, number: str) -> dict[str, str]:
    rows = record.query("team_ranges", attribute=number)
    return {team: ranging(lowest, highest) for team, lowest, highest in rows.iter_rows()}


def with_shared_slots(record: Record, rows: pl.DataFrame) -> pl.DataFrame:
    """Add a column for each alike attribute of which a person may hold several levels."""
    for name, spec in record.config.attributes.items():
        if spec.alike and (spec.split or spec.columns):
            slots = shared_by_team(record, name)
            cells = pl.Series([slots.get(team, "") for team in rows["team"]], dtype=pl.String)
            rows = rows.with_columns(cells.alias(f"{name} (shared)"))
    return rows
