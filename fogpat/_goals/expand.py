"""Expand levels into goal sets: every intersection up to order k that has anyone in it."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from fogpat._config import limits
from fogpat._config.settings import Config
from fogpat._goals.binarize import Part
from fogpat._solver.problem import NONE, Floats, Ints

_FIX = "Lower k, balance fewer attributes, or merge rare levels."


@dataclass(frozen=True)
class Goals:
    """Goal sets of order 1 have the codes of their levels."""

    by_profile: Ints
    order: Ints
    weight: Floats


def expand(part: Part, config: Config, teams: int) -> Goals:
    profiles = int(part.profile.max()) + 1
    positions = part.levels["position"].to_numpy()
    singles = part.profile_levels.with_columns(
        position=pl.Series(positions).gather(part.profile_levels["code"])
    )
    limits.require(
        _memberships(singles, profiles, config.k), limits.MEMBERSHIPS, "goal set memberships", _FIX
    )

    level_weight = np.array(
        [config.attributes[name].weight for name in part.levels["attribute"]], float
    )
    layer = singles.select("profile", goal="code", last="position")
    layers, sums, total = [layer], [level_weight], len(level_weight)
    _require_room(total, teams)
    for _ in range(config.k - 1):
        later = [
            layer.filter(pl.col("last") < position).join(
                singles.filter(position=position), on="profile"
            )
            for position in np.unique(positions).tolist()
        ]
        if not later:
            break
        grown = pl.concat(later)
        fresh = (
            grown.select("goal", "code").unique().sort("goal", "code").with_row_index("new", total)
        )
        parents = fresh["goal"].to_numpy().astype(np.int64) - (total - len(sums[-1]))
        sums.append(sums[-1][parents] + level_weight[fresh["code"].to_numpy()])
        total += len(fresh)
        _require_room(total, teams)
        layer = grown.join(fresh, on=["goal", "code"]).select(
            "profile", goal="new", last="position"
        )
        layers.append(layer)

    held = pl.concat(layers).sort("profile", "goal")
    lengths = np.bincount(held["profile"].to_numpy(), minlength=profiles)
    by_profile = np.full((profiles, lengths.max()), NONE, np.int32)
    by_profile[np.arange(lengths.max()) < lengths[:, None]] = held["goal"].to_numpy()
    order = np.repeat(np.arange(1, len(sums) + 1), [len(weights) for weights in sums])
    return Goals(by_profile, order, np.concatenate(sums) / order)


def _require_room(goals: int, teams: int) -> None:
    limits.require(goals, limits.GOAL_SETS, "or more goal sets", _FIX)
    fix = f"{_FIX} Or form teams within a column."
    limits.require(goals * teams, limits.GOAL_COUNTS, "or more counts (goal sets times teams)", fix)


def _memberships(singles: pl.DataFrame, profiles: int, k: int) -> float:
    """The size of the table of goal sets by profile, counted without listing any."""
    ways = np.zeros((k + 1, profiles))
    ways[0] = 1
    for _, levels in singles.group_by("position"):
        ways[1:] += ways[:-1] * np.bincount(levels["profile"].to_numpy(), minlength=profiles)
    return float(ways[1:].sum(axis=0).max()) * profiles
