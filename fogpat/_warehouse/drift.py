"""Notice when a level's share is far from what it was in the last published run."""

import math
from collections import Counter
from pathlib import Path

import polars as pl

from fogpat._base.duck import lock_seconds
from fogpat._base.text import fold
from fogpat._config.settings import Config
from fogpat._goals.binarize import FLAG_LEVEL
from fogpat._inputs.checks.gates import Check
from fogpat._inputs.roster import Roster
from fogpat._inputs.values import BLANK
from fogpat._warehouse import runs

_SURPRISE = 3  # standard errors by which two draws of one population rarely differ
_PATIENCE = 5  # seconds, which is enough for another run to be stored


def drift_check(path: Path, roster: Roster, config: Config) -> tuple[pl.DataFrame, list[Check]]:
    """One row per level, with a ``note`` to show if its ``drift`` is over 1.

    Raises LockedError if another program has the warehouse open for writing.
    """
    reference = pl.DataFrame()
    if path.exists():
        patience = min(lock_seconds(), _PATIENCE)
        reference = runs.look_up(path, "published_shares", patience, cohort=config.roster.cohort)
    rows, people = [], len(roster.ids)
    for (name, kind, run_id), levels in (
        reference.group_by("attribute", "kind", "run_id") if len(reference) else ()
    ):
        if name not in config.attributes or config.attributes[name].kind != kind:
            continue
        # Bins move with the roster, so only a number's blanks can be compared.
        before = {
            level: share
            for level, share in levels.select("level", "share").drop_nulls().iter_rows()
            if kind != "number" or level == BLANK
        }
        now = _counts(roster.attributes[name].values, kind)
        labels = {fold(level): level for level in [*before, *now]}
        for key, label in labels.items():
            old = sum(share for level, share in before.items() if fold(level) == key)
            new = now[label] / people
            what = f'"{name}"' if kind == "flag" else f'"{name}" = {label}'
            note = f"The share of {what} drifted from {old:.1%} in run {run_id} to {new:.1%}."
            rows.append((_drift(old, new, people, config.checks.max_drift), note))
    frame = pl.DataFrame(rows, {"drift": float, "note": str}, orient="row").sort("note")
    check = Check(
        "drift",
        "expect_column_values_to_be_between",
        {"column": "drift", "max_value": 1},
        "",
        warning=True,
    )
    return frame, [check] if rows else []


def _counts(values: pl.Series, kind: str) -> Counter[str]:
    if kind == "flag":
        return Counter({FLAG_LEVEL: int(values.sum())})
    if kind == "number":
        return Counter({BLANK: values.null_count()})
    return Counter(
        dict(values.explode().fill_null(BLANK).alias("level").value_counts().iter_rows())
    )


def _drift(old: float, new: float, people: int, limit: float) -> float:
    """Over 1 if a share moved past the limit, or halved or doubled by more than chance would."""
    change, mean = abs(new - old), (old + new) / 2
    chance = _SURPRISE * math.sqrt(2 * mean * (1 - mean) / people)
    relative = change / max(chance, max(old, new) / 2, 1e-9) if limit < 1 else 0
    return max(change / max(limit, 1e-9), relative)
