"""Count the goal sets and average the numbers of any teams, as the SQL audit would."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl
from scipy.sparse import csr_array, vstack

from fogpat._base.words import ranging
from fogpat._goals.binarize import FLAG_LEVEL
from fogpat._review.run import OpenRun
from fogpat._solver.problem import Floats, Ints

_PEOPLE_AT_ONCE = 500


class Goal(NamedTuple):
    words: str
    """Such as "gender F and usmaps"."""
    attributes: tuple[str, ...]
    levels: tuple[str, ...]
    balanced: bool


@dataclass(frozen=True)
class Units:
    """What people are counted in: the teams, or the groups of one grouping."""

    grouping: str | None
    names: list[str]
    of_team: Ints
    share: Ints
    part: Ints


class Table(NamedTuple):
    """Units by goal sets."""

    members: Ints
    target: Floats

    @property
    def low(self) -> Ints:
        return np.asarray(np.floor(self.target + 1e-9), np.int64)

    @property
    def high(self) -> Ints:
        return np.asarray(np.ceil(self.target - 1e-9), np.int64)

    @property
    def off(self) -> Ints:
        """By how many people each count misses its fair share, rounded down or up."""
        off: Ints = np.maximum(self.low - self.members, self.members - self.high).clip(0)
        return off


class Counts:
    """Goal sets are numbered as in the run's ``goal_sets``, less one."""

    def __init__(self, run: OpenRun) -> None:
        stored, teams = run.record.table("goal_sets", "goal_id"), run.teams
        flags = {name for name, spec in run.config.attributes.items() if spec.kind == "flag"}
        self.goals = [
            Goal(_words(names, levels, flags), tuple(names), tuple(levels), balanced)
            for names, levels, balanced in stored.select("attributes", "levels", "balanced").rows()
        ]
        self.order: Ints = stored["goal_order"].to_numpy()
        self.size: Ints = stored["members"].to_numpy().astype(np.int64)
        self.floor: Floats = stored["floor"].to_numpy()
        self.balanced = stored["balanced"].to_numpy().astype(bool)
        parts = {name: index for index, name in enumerate(teams.parts)}
        self.part: Ints = np.array([parts[name] for name in stored["part"]], np.int64)
        self.holds = _holders(run, stored)
        """People by goal sets."""
        self._by_goal = self.holds.tocsc()
        self._whole = np.bincount(teams.part, teams.share)
        everyone = np.arange(len(teams.names))
        self.teams = Units(None, teams.names, everyone, teams.share, teams.part)
        self.groupings = [_groups(run, grouping) for grouping in teams.groups]
        numbers: dict[str, Floats] = {
            name: run.plan.roster.attributes[name].values.cast(pl.Float64).to_numpy()
            for name, spec in run.config.attributes.items()
            if spec.kind == "number"
        }
        self.alike_numbers = {name: numbers.pop(name) for name in run.config.alike_numbers}
        self.numbers = numbers
        """Those that have averages."""

    def held_by(self, people: list[int]) -> Ints:
        """The goal sets that any of them is in."""
        return np.unique(self.holds[people].indices)

    def table(self, team: Ints, goals: Ints, units: Units | None = None) -> Table:
        units = units or self.teams
        seats = csr_array(
            (np.ones(len(team), np.int32), (units.of_team[team], np.arange(len(team)))),
            shape=(len(units.names), len(team)),
        )
        fraction = units.share[:, None] * (units.part[:, None] == self.part[goals])
        target = self.size[goals] * fraction / self._whole[self.part[goals]]
        return Table((seats @ self._by_goal[:, goals]).toarray(), target)

    def deviations(self, team: Ints, goals: Ints) -> Floats:
        members, target = self.table(team, goals)
        deviations: Floats = np.abs(members - target).sum(axis=0)
        return deviations

    def deviation(self, team: Ints) -> float:
        """Z."""
        return float(self.deviations(team, np.flatnonzero(self.balanced)).sum())

    def means(self, team: Ints, number: str) -> Floats:
        """For each team. NaN where nobody has a value."""
        values, teams = self.numbers[number], len(self.teams.names)
        known = np.bincount(team, ~np.isnan(values), teams)
        sums = np.bincount(team, np.nan_to_num(values), teams)
        return np.where(known > 0, sums / np.maximum(known, 1), np.nan)

    def span(self, team: Ints, number: str) -> float:
        """The widest range of team means in any part, in standard deviations."""
        values, means, spans = self.numbers[number], self.means(team, number), [0.0]
        for part in range(len(self._whole)):
            own = values[(self.teams.part[team] == part) & ~np.isnan(values)]
            if len(own) and own.std():
                spans.append(
                    np.ptp(means[(self.teams.part == part) & ~np.isnan(means)]) / own.std()
                )
        return float(max(spans))

    def ranges(self, team: Ints, number: str) -> tuple[Floats, Floats]:
        """Each team's lowest and highest value of an alike number. NaN where nobody has one."""
        lowest, highest = np.full((2, len(self.teams.names)), np.nan)
        np.fmin.at(lowest, team, self.alike_numbers[number])
        np.fmax.at(highest, team, self.alike_numbers[number])
        return lowest, highest

    def range_words(self, team: Ints, number: str) -> list[str]:
        ranges = zip(*self.ranges(team, number), strict=True)
        return ["none" if np.isnan(low) else ranging(low, high) for low, high in ranges]

    def mean_words(self, team: Ints, number: str) -> list[str]:
        """All to as many places as suit the size of the number."""
        size = np.nan_to_num(np.abs(self.numbers[number])).max()
        places = 1 if size >= 50 else 2 if size > 1 else 3
        return [
            "none" if np.isnan(m) else f"{m:,.{places}f}" for m in self.means(team, number).tolist()
        ]


def _words(attributes: list[str], levels: list[str], flags: set[str]) -> str:
    return " and ".join(
        name if name in flags and level == FLAG_LEVEL else f"{name} {level}"
        for name, level in zip(attributes, levels, strict=True)
    )


def _holders(run: OpenRun, goal_sets: pl.DataFrame) -> csr_array:
    """A person is in a goal set if they hold as many of its levels as it has."""
    people, keys = len(run.ids), ["part", "attribute", "level"]
    if goal_sets.is_empty():
        return csr_array((people, 0), dtype=np.int32)
    needs = (
        goal_sets.drop("goal")
        .with_row_index("goal")
        .select("goal", "part", attribute="attributes", level="levels")
    )
    needs = needs.explode("attribute", "level")
    codes = needs.select(keys).unique().with_row_index("code")
    parts = pl.Series(run.teams.parts).gather(run.teams.part_of)
    roster = pl.DataFrame({"person_id": run.ids, "part": parts}).with_row_index("person")
    held = run.record.table("person_levels").join(roster, on="person_id").join(codes, on=keys)
    needs = needs.join(codes, on=keys)
    has = _ones(held["person"], held["code"], (people, len(codes)))
    wanted = _ones(needs["code"], needs["goal"], (len(codes), len(goal_sets)))
    order, blocks = goal_sets["goal_order"].to_numpy(), []
    for start in range(0, people, _PEOPLE_AT_ONCE):
        block = has[start : start + _PEOPLE_AT_ONCE] @ wanted
        block.data = (block.data == order[block.indices]).astype(np.int32)
        block.eliminate_zeros()
        blocks.append(block)
    return vstack(blocks, format="csr")


def _ones(rows: pl.Series, columns: pl.Series, shape: tuple[int, int]) -> csr_array:
    return csr_array((np.ones(len(rows), np.int32), (rows.to_numpy(), columns.to_numpy())), shape)


def _groups(run: OpenRun, grouping: str) -> Units:
    teams, known = run.teams, dict[tuple[int, str], int]()
    keys = zip(teams.part.tolist(), teams.groups[grouping], strict=True)
    of_team = np.array([known.setdefault(key, len(known)) for key in keys])
    names = [
        f"{grouping} {group}" + (f" in {teams.parts[part]}" if teams.parts[part] else "")
        for part, group in known
    ]
    share = np.bincount(of_team, teams.share).astype(np.int64)
    return Units(grouping, names, of_team, share, np.array([part for part, _ in known]))
