"""How many of each level every team has, attribute by attribute."""

from collections.abc import Iterator
from dataclasses import dataclass

from fogpat._audit.record import Record
from fogpat._base.words import between, listed
from fogpat._inputs.values import BLANK

_LEVELS_SHOWN = 8


@dataclass(frozen=True)
class Spread:
    """How one attribute is spread over the teams."""

    attribute: str
    counts: str
    judgement: str
    warns: bool


def spreads(record: Record) -> Iterator[Spread]:
    ranges = record.query("level_ranges", blank=BLANK)
    for row in record.query("attribute_balance").iter_rows(named=True):
        levels = ranges.filter(attribute=row["attribute"]).select("level", "fewest", "most").rows()
        counts = [
            between(fewest, most) if row["kind"] == "flag" else f"{level}: {between(fewest, most)}"
            for level, fewest, most in levels[:_LEVELS_SHOWN]
        ]
        if row["kind"] == "number" and len(levels) > 1:
            low, high = min(level[1] for level in levels), max(level[2] for level in levels)
            if high - low <= 2 and all(level[0] != BLANK for level in levels):
                counts = [f"{between(low, high)} from each of {len(levels)} ranges"]
        if len(counts) == _LEVELS_SHOWN < len(levels):
            counts.append(f"{len(levels) - _LEVELS_SHOWN} more levels")
        even = row["excess"] < 1e-6
        judgement = "even" if even else f"off by at most {max(row['furthest_off'], 1)}"
        yield Spread(
            row["attribute"],
            "; ".join(counts) or "0",
            judgement if row["balanced"] else f"only audited; {judgement}",
            row["balanced"] and not even,
        )


def least_even(record: Record) -> list[str]:
    worst = record.select(
        "select goal, fewest, most from uneven_goal_sets where goal_order > 1 limit 3"
    )
    named = [f"{goal} ({between(low, high)} per team)" for goal, low, high in worst.rows()]
    return [f"The least even combinations: {listed(named)}."] if named else []
