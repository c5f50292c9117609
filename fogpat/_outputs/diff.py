"""What differs between two runs."""

import hashlib
from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from fogpat._audit.record import Record
from fogpat._priorities import KINDS

_COMPARED = (
    *("deviation", "floor", "excess", "lower_bound", "within_distance"),
    *(kind.metric for kind in KINDS.values()),
)


def moves_between(first: Record, second: Record) -> pl.DataFrame:
    """``id``, ``change``, ``from_team`` and ``to_team``, for all who moved, left or joined."""
    before, after = (record.table("assignments") for record in (first, second))
    both = before.join(after, on="person_id", how="full", coalesce=True)
    moves = both.select(
        id="person_id",
        change=pl.when(pl.col("team").is_null())
        .then(pl.lit("joined"))
        .when(pl.col("team_right").is_null())
        .then(pl.lit("left"))
        .otherwise(pl.lit("moved")),
        from_team="team",
        to_team="team_right",
    )
    return moves.filter(pl.col("from_team").ne_missing(pl.col("to_team"))).sort(
        "change", "id", descending=[True, False]
    )


def differences(first: Record, second: Record) -> dict[str, Any]:
    moves = moves_between(first, second)
    old, new = _facts(first), _facts(second)
    metrics = first.metrics, second.metrics
    return {
        "first": first.run_id,
        "second": second.run_id,
        **{change: len(moves.filter(change=change)) for change in ("moved", "joined", "left")},
        "settings": {
            key: [old.get(key), new.get(key)] for key in old | new if old.get(key) != new.get(key)
        },
        "metrics": {
            name: [side.get(name) for side in metrics]
            for metric in _COMPARED
            for name in metrics[0] | metrics[1]
            if name.partition(":")[0] == metric  # a grouping's or an attribute's follows a colon
        },
        "moves": moves.to_dicts(),
    }


def _facts(record: Record) -> dict[str, Any]:
    run = record.run
    inputs = {
        "status": run["status"],
        "input_hash": run["input_hash"][:12],
        "kept_from": run["kept_from"],
        "rule_lines": len(record.table("rules")),
        "teams_hash": _fingerprint(record.table("team_rows")),
        "wishes_hash": _fingerprint(
            record.table("wishes").select("person_id", "kind", "position", "value")
        ),
    }
    return inputs | dict(flatten(record.config.model_dump(mode="json", exclude_none=True)))


def _fingerprint(rows: pl.DataFrame) -> str | None:
    """It shows that an input changed, without showing the input."""
    return hashlib.sha256(rows.write_csv().encode()).hexdigest()[:12] if len(rows) else None


def flatten(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
