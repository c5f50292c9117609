"""Goal sets by teams, as tables whose cells show their counts, so that colour is only a help."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import polars as pl

from fogpat._audit.record import Record

MAX_TEAMS = 40
_MAX_ROWS = 120  # in one table
_MAX_CELLS = 50_000
_MAX_PARTS = 12


class Row(NamedTuple):
    name: str
    members: int
    fewest: int
    most: int
    uneven: bool
    cells: list[tuple[int, str]]
    """Each team's count, and how it compares with that team's target."""


@dataclass(frozen=True)
class Heatmap:
    title: str
    rows: list[Row]
    uneven: int
    hidden_rows: int


@dataclass(frozen=True)
class PartMaps:
    part: str
    teams: list[str]
    sizes: list[int]
    all_teams: int
    singles: Heatmap
    combinations: list[Heatmap]
    hidden_combinations: int


class Maps(NamedTuple):
    parts: list[PartMaps]
    hidden_parts: int


class GroupingMaps(NamedTuple):
    name: str
    parts: list[PartMaps]
    """Their teams are the groups, and they have single attributes only."""
    cut: bool
    """Whether some groups or parts are not shown."""


def of_grouping(record: Record, name: str) -> GroupingMaps:
    parts = record.query("group_sizes", grouping_name=name).partition_by(
        "part", maintain_order=True
    )
    maps = []
    for groups in parts[:_MAX_PARTS]:
        part, shown = groups["part"][0], groups.head(MAX_TEAMS)
        names = shown["group_name"].to_list()
        sets = record.query("group_map", grouping_name=name, part=part, names=names)
        cells = {
            goal: list(zip(members, targets, strict=True))
            for goal, members, targets in sets.select("goal_id", "counts", "targets").iter_rows()
        }
        if cells:
            singles = _heatmap(sets, _most_telling(sets), cells)
            maps.append(PartMaps(part, names, shown["size"].to_list(), len(groups), singles, [], 0))
    return GroupingMaps(name, maps, len(parts) > _MAX_PARTS or max(map(len, parts)) > MAX_TEAMS)


def build(record: Record) -> Maps:
    parts = record.query("team_sizes").partition_by("part", maintain_order=True)
    shown = parts[:_MAX_PARTS]
    return Maps(
        [_part(record, teams, _MAX_CELLS // len(shown)) for teams in shown], len(parts) - len(shown)
    )


def _part(record: Record, teams: pl.DataFrame, cells: int) -> PartMaps:
    part, all_teams = teams["part"][0], len(teams)
    if all_teams > MAX_TEAMS:
        teams = teams.filter(
            pl.col("team").is_in(
                record.query("least_even_teams", part=part)["team"].head(MAX_TEAMS).to_list()
            )
        )
    names = teams["team"].to_list()
    sets = record.select(
        "select *, deviation > floor + 1e-9 as uneven from goal_sets "
        "where part = $part order by goal_id",
        part=part,
    )
    singles = sets.filter(goal_order=1)
    groups = sets.filter(pl.col("goal_order") > 1).partition_by("attributes", maintain_order=True)
    groups.sort(key=lambda group: not group["uneven"].any())
    room, shown = cells // len(names) - min(len(singles), _MAX_ROWS), []
    for group in groups:
        if (room := room - min(len(group), _MAX_ROWS)) < 0:
            break
        shown.append(group)
    drawn = [_most_telling(group) for group in (singles, *shown)]
    counts = record.query("map_cells", goals=pl.concat(drawn)["goal_id"].to_list(), teams=names)
    cells_of = {
        goal: list(zip(members, targets, strict=True))
        for goal, members, targets in counts.iter_rows()
    }
    maps = [
        _heatmap(group, rows, cells_of)
        for group, rows in zip([singles, *shown], drawn, strict=True)
    ]
    return PartMaps(
        part, names, teams["size"].to_list(), all_teams, maps[0], maps[1:], len(groups) - len(shown)
    )


def _most_telling(sets: pl.DataFrame) -> pl.DataFrame:
    return (
        sets.sort("uneven", "members", "goal_id", descending=True).head(_MAX_ROWS).sort("goal_id")
    )


def _heatmap(
    sets: pl.DataFrame, drawn: pl.DataFrame, cells: dict[int, list[tuple[int, float]]]
) -> Heatmap:
    rows = [
        Row(
            name=_name(goal),
            members=goal["members"],
            fewest=goal["fewest"],
            most=goal["most"],
            uneven=goal["uneven"],
            cells=[
                (members, _shade(members, target)) for members, target in cells[goal["goal_id"]]
            ],
        )
        for goal in drawn.iter_rows(named=True)
    ]
    title = " × ".join(sets["attributes"][0]) if len(sets) else ""  # noqa: RUF001
    return Heatmap(title, rows, int(sets["uneven"].sum()), len(sets) - len(drawn))


def _name(goal: dict[str, Any]) -> str:
    name: str = goal["goal"].removeprefix(f"{goal['part']}: ") if goal["part"] else goal["goal"]
    return name if goal["balanced"] else f"{name} (only audited)"


def _shade(members: int, target: float) -> str:
    if members > math.ceil(target):
        return "over"
    if members < math.floor(target):
        return "under"
    return "up" if members > target else "down" if members < target else "on"
