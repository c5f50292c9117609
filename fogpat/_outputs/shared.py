"""What each team has in common, such as its free hours."""

from typing import NamedTuple

import polars as pl

from fogpat._audit.record import Record
from fogpat._base.words import ranging


class Shared(NamedTuple):
    """The levels that most of a team holds, and how many of those who answered hold each."""

    levels: list[str]
    members: int
    answered: int

    @property
    def count_words(self) -> str:
        """Empty if it is everyone."""
        return f"({self.members:,} of {self.answered:,})" if self.members < self.answered else ""


def shared_levels(record: Record, attribute: str) -> dict[str, Shared]:
    rows = record.select(
        "select team, list(level order by level), members, members + misses from shared_levels "
        "where attribute = $attribute group by team, members, misses",
        attribute=attribute,
    )
    return {team: Shared(*shared) for team, *shared in rows.iter_rows()}


def shared_by_team(record: Record, attribute: str) -> dict[str, str]:
    """The levels that most of each team holds, with how many do if that is not everyone."""
    return {
        team: f"{'; '.join(shared.levels)} {shared.count_words}".rstrip()
        for team, shared in shared_levels(record, attribute).items()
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
