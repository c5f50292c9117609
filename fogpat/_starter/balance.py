"""Choose which of the usable columns to balance."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import mean

from fogpat._inputs import titles
from fogpat._inputs.table import Table
from fogpat._starter.guess import Guess, Role, Scale
from fogpat._starter.kinds import BINS, as_numbers

# A few attributes with few levels solve at once, and the user can add more.
_MOST_ATTRIBUTES = 9
_MOST_NUMBERS = 2
_MOST_LEVELS = 18
_MOST_LEVELS_WITH_SIBLINGS = 36
_MOST_SPREAD = 2
_MOST_SPREAD_COUNTS = 20_000  # levels times teams
_MOST_BLANK = 1 / 3
_NUMBERED = re.compile(r"(?P<stem>.*[^\W\d_].*?)(?:[ _.#-]*(?<!\d)\d{1,2}|\s*\[.+\])")

Group = dict[str, Scale]
"""Columns that are taken or left together."""


def choose_balanced(table: Table, guesses: Sequence[Guess], teams: int) -> list[Guess]:
    """The same guesses, with some of the spare ones balanced."""
    usable = {g.column: g.scale for g in guesses if g.scale}
    sections = [column for column in usable if titles.says(titles.SECTION, table, column)]
    groups = _sibling_groups(table, {c: s for c, s in usable.items() if c not in sections})
    scales = {column: scale for group in groups for column, scale in group.items()}
    chosen = _choose(table, groups, teams)
    settled = []
    for guess in guesses:
        column = guess.column
        if column in sections:
            reason = "turn on within to keep teams inside each"
            settled.append(replace(guess, role=Role.SECTION, reason=reason))
        elif column in scales:
            reason = guess.reason if scales[column] == guess.scale else "numbers"
            role = Role.BALANCE if column in chosen else Role.SPARE
            settled.append(Guess(column, role, reason, scales[column]))
        else:
            settled.append(guess)
    return settled


def _sibling_groups(table: Table, usable: Group) -> list[Group]:
    """Skill1 to Skill3, or the rows of a form's grid, form a group. Any other column is alone."""
    groups: dict[object, Group] = defaultdict(dict)
    for column, scale in usable.items():
        match = _NUMBERED.fullmatch(column)
        stem = match["stem"].lower().rstrip(" _.#-") if match else ""
        numbered_question = stem in ("", "q", "qid", "v", "question")
        groups[column if numbered_question else (stem,)][column] = scale
    return [_on_one_scale(table, group) for group in groups.values()]


def _on_one_scale(table: Table, siblings: Group) -> Group:
    """One sibling may pass for a category only because its numbers are few."""
    if not any(scale.kind == "number" for scale in siblings.values()):
        return siblings
    return {
        column: Scale("number", BINS, blank=scale.blank)
        if scale.kind == "category" and as_numbers(table, column) is not None
        else scale
        for column, scale in siblings.items()
    }


def _choose(table: Table, groups: list[Group], teams: int) -> list[str]:
    if total := _course_total(table, groups):
        groups = [
            group
            for group in groups
            if total in group or not any(titles.says(titles.GRADE_ITEM, table, c) for c in group)
        ]
    groups = [group for group in groups if _blank(group) <= _MOST_BLANK] or groups
    in_order = sorted(groups, key=lambda g: (not _is_usual(table, g), round(_blank(g), 1)))
    chosen: Group = {}
    spread: list[str] = []  # they cost the others little, so they have an allowance of their own
    for group in in_order:
        first, *siblings = scales = list(group.values())
        if not siblings and _is_spread(first, len(table.rows), teams):
            spread += group
        elif _fits(scales, list(chosen.values())):
            chosen |= group
    return [*chosen, *spread[:_MOST_SPREAD]] or list(next(iter(groups), {}))[:_MOST_ATTRIBUTES]


def _blank(group: Group) -> float:
    return mean(scale.blank for scale in group.values())


def _is_usual(table: Table, group: Group) -> bool:
    """Whether its name is one that people commonly balance."""
    return any(
        titles.says(titles.AMOUNT if scale.kind == "number" else titles.USUAL, table, column)
        for column, scale in group.items()
    )


def _is_spread(scale: Scale, people: int, teams: int) -> bool:
    """Whether its levels are so small that balancing mostly keeps their people apart."""
    has_many = scale.kind == "category" and not scale.split and scale.levels > 7
    few_each = people <= scale.levels * max(teams, 6)
    return has_many and few_each and scale.levels * teams <= _MOST_SPREAD_COUNTS


def _fits(group: list[Scale], chosen: list[Scale]) -> bool:
    """If the first of a group fits, its siblings may go over the usual limits."""
    with_first, with_all = [*chosen, group[0]], [*chosen, *group]
    return (
        len(with_all) <= _MOST_ATTRIBUTES
        and sum(scale.levels for scale in with_all) <= _MOST_LEVELS_WITH_SIBLINGS
        and (not chosen or sum(scale.levels for scale in with_first) <= _MOST_LEVELS)
        and (group[0].kind != "number" or sum(s.kind == "number" for s in chosen) < _MOST_NUMBERS)
    )


def _course_total(table: Table, groups: list[Group]) -> str | None:
    """A gradebook's overall mark, which stands for all its other marks."""
    usable = [(column, scale) for group in groups for column, scale in group.items()]
    for pattern in titles.COURSE_TOTALS:
        for column, scale in sorted(usable, key=lambda pair: pair[1].kind != "number"):
            if titles.says(pattern, table, column) and scale.blank <= _MOST_BLANK:
                return column
    return None
