"""What a move or a swap would change, in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from fogpat._base.words import between, counted, listed, people
from fogpat._priorities import priority_of, tier_called, wishes_of
from fogpat._review.counts import Units
from fogpat._review.review import Review
from fogpat._review.rules import NamedRule
from fogpat._review.run import Change, applied, team_words, touched
from fogpat._solver.problem import Floats, Ints

Trend = Literal["worse", "better", "same"]

_COMBINATIONS_SHOWN = 2


class Effect(NamedTuple):
    words: str
    trend: Trend


@dataclass(frozen=True)
class Effects:
    broken: list[NamedRule]
    deviation_change: float
    """How much the teams' Z rises."""
    changes: dict[str, float]
    """Each priority that changes, most important first, and how much its cost rises."""
    lines: list[Effect]


def effects(
    review: Review, team: Ints, change: Change, *, hidden: bool = False, wishes: bool = False
) -> Effects:
    """``hidden`` also speaks of attributes that are only audited, and ``wishes`` says whose."""
    counts, after = review.counts, applied(team, change)
    broken = review.rules.broken(team, change, hidden=hidden)
    goals = counts.held_by(list(change))
    in_z = goals[counts.balanced[goals]]
    deviation = float((counts.deviations(after, in_z) - counts.deviations(team, in_z)).sum())
    rises = np.zeros(len(review.costs.tiers))
    if not any(rule.rule in ("within", "team size") for rule in broken):
        rises = (review.costs.of(after) - review.costs.of(team)).sum(axis=0)
    teams = touched(team, change)
    lines = list(_sizes(review, team, after, teams))
    lines += _wishes(review, team, after, named=wishes)
    for units in counts.teams, *counts.groupings:
        lines += _counts(review, team, after, teams, goals if hidden else in_z, units)
    lines += _others(review, rises)
    lines += _ranges(review, team, after, teams)
    lines += _averages(review, team, after, teams, hidden=hidden)
    changes = {
        tier_called(review.run.config, tier): rise
        for tier, rise in zip(review.costs.tiers, rises.tolist(), strict=True)
        if abs(rise) > 1e-9
    }
    return Effects(broken, round(deviation, 9) + 0.0, changes, lines)


def trend_of(rise: float) -> Trend:
    return "worse" if rise > 0 else "better" if rise < 0 else "same"


def _sizes(review: Review, team: Ints, after: Ints, teams: list[int]) -> Iterator[Effect]:
    plan = review.run.teams
    for index in teams:
        low, high = int(plan.min_size[index]), int(plan.max_size[index])
        old, new = int((team == index).sum()), int((after == index).sum())
        if rise := max(low - new, new - high, 0) - max(low - old, old - high, 0):
            name = team_words(plan.names[index])
            words = f"{name} would have {people(new)}; it should have {between(low, high)}."
            yield Effect(words, trend_of(rise))


def _counts(
    review: Review, team: Ints, after: Ints, teams: list[int], goals: Ints, units: Units
) -> Iterator[Effect]:
    """Counts that leave their fair share or come nearer it. Combinations are many, so few show."""
    counts = review.counts
    old, new = counts.table(team, goals, units), counts.table(after, goals, units)
    rows = list(dict.fromkeys(units.of_team[teams].tolist()))
    rises, low, high = new.off - old.off, new.low, new.high
    combined: dict[Trend, list[Effect]] = {"worse": [], "better": []}
    for column in np.flatnonzero(rises[rows].any(axis=0)).tolist():
        for row in (row for row in rows if rises[row, column]):
            name = units.names[row]
            name = name[0].upper() + name[1:] if units.grouping else team_words(name)
            effect = Effect(
                f"{name} would have {new.members[row, column]:,} with "
                f"{counts.goals[goals[column]].words}; its fair share is "
                f"{between(low[row, column], high[row, column])}.",
                trend_of(rises[row, column]),
            )
            if counts.order[goals[column]] == 1:
                yield effect
            else:
                combined[effect.trend].append(effect)
    shown = 0 if units.grouping else _COMBINATIONS_SHOWN
    for trend, found in combined.items():
        yield from found[:shown]
        if more := len(found[shown:]):
            what = counted(more, "more count" if shown else "count")
            where = f" by {units.grouping}" if units.grouping else ""
            how = "less" if trend == "worse" else "more"
            yield Effect(f"{what} of combinations{where} would be {how} even.", trend)


def _wishes(review: Review, team: Ints, after: Ints, *, named: bool) -> Iterator[Effect]:
    old = review.wishes.costs(team)
    for kind, costs in review.wishes.costs(after).items():
        wish = wishes_of(review.run.config)[kind]
        for sign, would in (1, wish.worse), (-1, wish.better):
            if whom := np.flatnonzero(np.sign(costs - old[kind]) == sign).tolist():
                who = listed([review.run.labels[p] for p in whom]) if named else people(len(whom))
                yield Effect(f"{who} would {would}.", trend_of(sign))


def _others(review: Review, rises: Floats) -> Iterator[Effect]:
    for tier, rise in zip(review.costs.tiers, rises.round(9).tolist(), strict=True):
        priority = priority_of(review.run.config, tier)
        if rise and priority and (words := priority.effect(rise)):
            yield Effect(words, trend_of(rise))


def _ranges(review: Review, team: Ints, after: Ints, teams: list[int]) -> Iterator[Effect]:
    counts = review.counts
    for number in counts.alike_numbers:
        old, new = counts.range_words(team, number), counts.range_words(after, number)
        for index in (index for index in teams if old[index] != new[index]):
            name = team_words(counts.teams.names[index])
            yield Effect(f"{name} would have {number} {new[index]}; it has {old[index]}.", "same")


def _averages(
    review: Review, team: Ints, after: Ints, teams: list[int], *, hidden: bool
) -> Iterator[Effect]:
    counts = review.counts
    for number in (n for n in counts.numbers if hidden or n not in review.run.hidden):
        old, new = counts.mean_words(team, number), counts.mean_words(after, number)
        shifts = [
            f"from {old[index]} to {new[index]} in {team_words(counts.teams.names[index])}"
            for index in teams
            if old[index] != new[index]
        ]
        if shifts:
            yield Effect(f"The average {number} would go {', and '.join(shifts)}.", "same")
