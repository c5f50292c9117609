"""A table of teams: each one's name, sizes and groups."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fogpat._base.errors import InputError, capped, nearest
from fogpat._base.text import fold
from fogpat._base.words import counted, people
from fogpat._config import limits
from fogpat._config.settings import TeamSettings
from fogpat._inputs.ids import NUMERIC
from fogpat._inputs.sources import SIZE_COLUMNS
from fogpat._inputs.table import Table
from fogpat._inputs.values import MISSING, NO, YES, merge_spellings
from fogpat._solver.problem import Ints


class TeamRow(NamedTuple):
    name: str
    part: str | None
    """None if every part has a team like this."""
    size: int | None
    min_size: int | None
    max_size: int | None
    groups: tuple[str, ...] = ()
    optional: bool = False

    @property
    def has_sizes(self) -> bool:
        return bool(self.size or self.min_size or self.max_size)


def read_team_rows(
    table: Table, settings: TeamSettings, parts: Sequence[str]
) -> tuple[list[TeamRow], list[str]]:
    if table.rows.is_empty():
        raise InputError(f"{table.name} lists no teams. Give it a row for each.")
    limits.require(len(table.rows), limits.TEAMS, "teams", "List fewer, or split the roster.")
    cells = {column: table.tidied(column).to_list() for column in table.cells.columns}
    notes = list(table.notes)
    for grouping in settings.groupings:
        label, merged = merge_spellings(grouping, Counter(cells[grouping]))
        cells[grouping] = [label[text] for text in cells[grouping]]
        notes += merged
    known_parts = {fold(part): part for part in parts}
    rows, faults, seen = [], [], set()
    for index in range(len(table.rows)):
        try:
            row = _row({c: texts[index] for c, texts in cells.items()}, settings, known_parts)
        except ValueError as fault:
            faults.append(f"{table.place(index)}: {fault}")
            continue
        if (row.part, fold(row.name)) in seen:
            faults.append(
                f'{table.place(index)}: "{row.name}" is a duplicate. Keep one row per team.'
            )
        seen.add((row.part, fold(row.name)))
        rows.append(row)
    if faults:
        raise InputError(f"Cannot use {table.name} as a table of teams.", capped(faults))
    return rows, notes


def _row(cells: dict[str, str], settings: TeamSettings, parts: dict[str, str]) -> TeamRow:
    for column in "team", *settings.groupings:
        if not cells[column]:
            raise ValueError(f'"{column}" is blank. Fill it in, or delete the row.')
    part = None
    if settings.within in cells:
        written = cells[settings.within]
        part = parts.get(fold(written))
        if part is None:
            raise ValueError(
                f'nobody has "{written}" in "{settings.within}". {nearest(written, parts.values())}'
            )
    size, low, high = (_count(column, cells.get(column, "")) for column in SIZE_COLUMNS)
    if size is None:
        low, high = low or settings.min_size, high or settings.max_size
    stated = [count for count in (low, size, high) if count]
    if stated != sorted(stated):
        raise ValueError("min_size, size and max_size are out of order. Correct one of them.")
    groups = tuple(cells[grouping] for grouping in settings.groupings)
    answer = fold(cells.get("optional", ""))
    if answer not in YES + NO:
        raise ValueError(f'optional is "{cells["optional"]}". Write yes or no.')
    optional = answer in YES if answer else settings.optional
    return TeamRow(cells["team"], part, size, low, high, groups, optional)


def _count(column: str, text: str) -> int | None:
    if fold(text) in MISSING:
        return None
    match = re.fullmatch(NUMERIC, text)
    # 1,000 and 1.000 could be one or a thousand.
    if not match or len(match[2] or "") == len(".000") or not 1 <= float(match[1]) <= limits.PEOPLE:
        raise ValueError(
            f'{column} is "{text}". Write a whole number from 1 to {limits.PEOPLE} in plain '
            "digits, or leave it blank. To drop a team, delete its row."
        )
    return int(match[1])


def stated_sizes(rows: Sequence[TeamRow], count: int, *, keeping: bool) -> Ints:
    """Each team's share, least size and greatest size, as three rows."""
    share = _shares(rows, count)
    low, high = _limits(rows, count)
    fair = count * share // share.sum(), -(-count * share // share.sum())
    if not any(row.has_sizes for row in rows):
        low, high = fair
    elif not low.sum() <= count <= high.sum():
        if not keeping:
            raise InputError(_misfit(rows, count, int(low.sum()), int(high.sum())))
        if all(row.size for row in rows):
            low, high = fair
    return np.array([share, np.minimum(low, count), np.minimum(high, count)])


def possible_sizes(rows: Sequence[TeamRow], count: int, *, keeping: bool) -> Ints:
    """Like ``stated_sizes``, before it is known which optional teams open."""
    low, high = _limits(rows, count)
    fewest = int(low[[not row.optional for row in rows]].sum())
    if not keeping and not fewest <= count <= high.sum():
        raise InputError(_misfit(rows, count, fewest, int(high.sum())))
    return np.array([_shares(rows, count), low, np.minimum(high, count)])


def _limits(rows: Sequence[TeamRow], count: int) -> tuple[Ints, Ints]:
    """The fewest and the most people that each row allows."""
    low = np.array([row.size or row.min_size or 1 for row in rows])
    high = np.array([row.size or row.max_size or count for row in rows])
    return low, high


def _shares(rows: Sequence[TeamRow], count: int) -> Ints:
    """Teams with a size have that share. The others divide the rest by their capacities."""
    sizes = np.array([row.size or 0 for row in rows])
    largest = max((row.max_size or 1 for row in rows if not row.size), default=1)
    room = np.array([0 if row.size else row.max_size or largest for row in rows])
    share: Ints = sizes + room
    if sizes.any() and room.any():
        room //= np.gcd.reduce(room)
        share = sizes * room.sum() + room * max(count - sizes.sum(), 1)
    reduced: Ints = share // np.gcd.reduce(share)
    return reduced


def _misfit(rows: Sequence[TeamRow], count: int, fewest: int, most: int) -> str:
    teams = f"The {counted(len(rows), 'team')}"
    if most < count:
        return f"{teams} can seat {most:,}, and there are {people(count)}. Add seats or a team."
    fix = "Lower min_size, drop a team, or let some stay empty with optional."
    if any(row.size for row in rows):
        fix = "A size is exact: to allow spare seats, call that column max_size."
    return f"{teams} must hold at least {fewest:,}, and there are {people(count)}. {fix}"
