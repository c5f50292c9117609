"""Give each person their levels, and group people with the same levels into profiles."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import polars as pl

from fogpat._config.settings import Attribute, Config
from fogpat._goals.teams import Teams
from fogpat._inputs.ids import seeded_order
from fogpat._inputs.roster import Roster
from fogpat._inputs.values import BLANK
from fogpat._solver.problem import Floats, Ints

FLAG_LEVEL = "yes"
_DEFAULT_BINS = 4
_HELD = pl.Schema(
    {
        "person": pl.UInt32,
        "level": pl.String,
        "value": pl.Float64,
        "bin": pl.Int32,
        "attribute": pl.String,
        "position": pl.Int32,
    }
)


@dataclass(frozen=True)
class Part:
    """People who are split among their own teams: everyone, unless ``within`` is set."""

    index: int
    people: Ints
    """Their indexes on the roster, in seeded order. All else here counts in this order."""
    held: pl.DataFrame
    """One row per ``person`` and level: ``attribute``, ``level``, ``value`` and ``bin``."""
    edges: dict[str, list[float]]
    levels: pl.DataFrame
    """The balanced levels, numbered by ``code``, with their ``attribute`` and its ``position``."""
    profile: Ints
    profile_levels: pl.DataFrame
    """One row per ``profile`` and ``code``."""
    numbers: Floats


def binarize(roster: Roster, config: Config, teams: Teams) -> list[Part]:
    order = seeded_order(roster.ids, config.solve.seed)
    order = order[np.argsort(teams.part_of[order], kind="stable")]
    ends = np.cumsum(np.bincount(teams.part_of))
    return [
        _part(index, people, roster, config)
        for index, people in enumerate(np.split(order, ends[:-1]))
    ]


def _part(index: int, people: Ints, roster: Roster, config: Config) -> Part:
    frames, edges, numbers = [], {}, []
    for position, (name, spec) in enumerate(config.attributes.items()):
        values = roster.attributes[name].values.gather(people)
        if spec.kind == "number" and not spec.alike:
            edges[name] = spec.edges or quantile_edges(values, spec.bins or _DEFAULT_BINS)
            numbers += [values.to_numpy()] if spec.balance else []
        levels = _levels(values, spec, edges.get(name, []))
        frames.append(levels.with_columns(attribute=pl.lit(name), position=pl.lit(position)))
    held = pl.concat(frames) if frames else pl.DataFrame(schema=_HELD)

    # Levels are numbered as they first appear, so their spelling cannot change the teams.
    balanced = held.filter(pl.col("attribute").is_in(list(config.balanced)))
    keys = ["position", "attribute", "level"]
    levels = balanced.select(keys).unique(maintain_order=True).with_row_index("code")
    codes = balanced.join(levels, on=keys).group_by("person").agg(pl.col("code").sort())
    everyone = pl.select(person=pl.int_range(len(people), dtype=pl.UInt32))
    lists = everyone.join(codes, on="person", how="left", maintain_order="left")
    lists = lists.select(pl.col("code").fill_null([]))
    profiles = lists.unique(maintain_order=True).with_row_index("profile")
    profile = lists.join(profiles, on="code", how="left", maintain_order="left")["profile"]
    return Part(
        index=index,
        people=people,
        held=held.drop("position"),
        edges=edges,
        levels=levels,
        profile=profile.to_numpy().astype(np.int64),
        profile_levels=profiles.explode("code").drop_nulls(),
        numbers=np.array(numbers, np.float64).reshape(-1, len(people)).T,
    )


def _levels(values: pl.Series, spec: Attribute, edges: Sequence[float]) -> pl.DataFrame:
    frame = values.alias("value").to_frame().with_row_index("person")
    no_value, no_bin = pl.lit(None, pl.Float64), pl.lit(0, pl.Int32)
    if spec.kind == "flag":
        return frame.filter("value").select(
            "person", level=pl.lit(FLAG_LEVEL), value=no_value, bin=no_bin
        )
    if spec.kind == "category":
        level = pl.col("value").fill_null(BLANK)
        return frame.explode("value").select("person", level=level, value=no_value, bin=no_bin)
    # A value equal to an edge goes below it, and the bin after the last is for blanks.
    bins = np.where(values.is_null(), len(edges) + 1, np.searchsorted(edges, values.to_numpy()))
    labels = pl.Series([*bin_labels(edges), BLANK]).gather(bins)
    return frame.select("person", level=labels, value="value", bin=pl.Series(bins, dtype=pl.Int32))


def quantile_edges(values: pl.Series, bins: int) -> list[float]:
    """Linearly interpolated quantiles. Whole-number positions give the value itself, exactly."""
    ordered = values.drop_nulls().sort().to_numpy()
    if not len(ordered):
        return []
    below, remainder = np.divmod(np.arange(1, bins) * (len(ordered) - 1), bins)
    low, high = ordered[below], ordered[np.minimum(below + 1, len(ordered) - 1)]
    return sorted(set((low + (high - low) * remainder / bins).tolist()))


def bin_labels(edges: Sequence[float]) -> list[str]:
    if not edges:
        return ["any"]
    texts = [repr(edge) for edge in edges]
    for digits in 12, 6:
        shorter = [np.format_float_positional(e, digits, fractional=False, trim="-") for e in edges]
        texts = shorter if len(set(shorter)) == len(edges) else texts
    middle = [f"over {low} to {high}" for low, high in pairwise(texts)]
    return [f"up to {texts[0]}", *middle, f"over {texts[-1]}"]
