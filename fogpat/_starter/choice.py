"""Choose which of the usable columns to balance."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import mean

from fogpat._inputs import titles
from fogpat._inputs.table import Table
from fogpat._starter.kinds import BINS, Guess, as_numbers

# A few attributes with few levels solve at once, and the user can add more.
_MOST_ATTRIBUTES = 9
_MOST_NUMBERS = 2
_MOST_LEVELS = 18
_MOST_LEVELS_WITH_SIBLINGS = 36
_MOST_BLANK = 1 / 3
_NUMBERED = re.compile(r"(?P<stem>.*[^\W\d_].*?)(?:[ _.#-]*(?<!\d)\d{1,2}|\s*\[.+\])")


def sibling_groups(table: Table, usable: Sequence[Guess]) -> list[list[Guess]]:
    """Skill1 to Skill3, or the rows of a form's grid, form a group. Any other column is alone."""
    groups = defaultdict(list)
    for guess in usable:
        match = _NUMBERED.fullmatch(guess.column)
        stem = match["stem"].lower().rstrip(" _.#-") if match else ""
        numbered_question = stem in ("", "q", "qid", "v", "question")
        groups[guess.column if numbered_question else (stem,)].append(guess)
    return [_on_one_scale(table, group) for group in groups.values()]


def _on_one_scale(table: Table, siblings: list[Guess]) -> list[Guess]:
    """One sibling may pass for a category only because its numbers are few."""
    if not any(guess.kind == "number" for guess in siblings):
        return siblings
    return [
        replace(guess, kind="number", levels=BINS, split=None)
        if guess.kind == "category" and as_numbers(table, guess.column) is not None
        else guess
        for guess in siblings
    ]


def choose(table: Table, groups: Sequence[list[Guess]]) -> list[Guess]:
    """Siblings are taken or left together."""
    total = _course_total([guess for group in groups for guess in group])

    def wanted(guess: Guess) -> bool:
        if titles.says(titles.SECTION, table, guess.column):
            return False
        return total in (None, guess) or not titles.GRADE_ITEM.search(titles.words(guess.column))

    groups = [group for group in groups if all(map(wanted, group))]
    complete = [group for group in groups if mean(g.blank for g in group) <= _MOST_BLANK]
    chosen: list[Guess] = []
    for group in sorted(
        complete or groups,
        key=lambda group: (not any(g.usual for g in group), round(mean(g.blank for g in group), 1)),
    ):
        if _fits(group, chosen):
            chosen += group
    return chosen or next(iter(complete or groups), [])[:_MOST_ATTRIBUTES]


def _fits(group: list[Guess], chosen: list[Guess]) -> bool:
    """If the first of a group fits, its siblings may go over the usual limits."""
    with_first, with_all = [*chosen, group[0]], [*chosen, *group]
    return (
        len(with_all) <= _MOST_ATTRIBUTES
        and sum(guess.levels for guess in with_all) <= _MOST_LEVELS_WITH_SIBLINGS
        and (not chosen or sum(guess.levels for guess in with_first) <= _MOST_LEVELS)
        and (group[0].kind != "number" or sum(g.kind == "number" for g in chosen) < _MOST_NUMBERS)
    )


def _course_total(usable: Sequence[Guess]) -> Guess | None:
    """A gradebook's overall mark, which stands for all its other marks."""
    for pattern in titles.COURSE_TOTALS:
        for guess in sorted(usable, key=lambda guess: guess.kind != "number"):
            if pattern.search(titles.words(guess.column)) and guess.blank <= _MOST_BLANK:
                return guess
    return None
