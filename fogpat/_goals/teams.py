"""Which teams there are and how large, in each part of the roster that is solved apart."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress

import numpy as np
import polars as pl

from fogpat._base.errors import InputError
from fogpat._base.text import fold, tidy
from fogpat._base.words import counted, people
from fogpat._config import limits
from fogpat._config.settings import TeamSettings
from fogpat._goals.team_table import TeamRow, possible_sizes, read_team_rows, stated_sizes
from fogpat._inputs.ids import NUMERIC
from fogpat._inputs.table import Table
from fogpat._inputs.values import merge_spellings
from fogpat._solver.problem import Bools, Ints

WHOLE = ""
"""The name of the only part when teams are not formed within a column."""


@dataclass(frozen=True)
class Teams:
    parts: list[str]
    part_of: Ints
    """Each person's part."""
    names: list[str]
    part: Ints
    """Each team's part, ascending."""
    share: Ints
    min_size: Ints
    max_size: Ints
    notes: tuple[str, ...]
    groups: dict[str, list[str]] = field(default_factory=dict)
    """For each grouping, each team's group."""
    table: Table | None = None
    rows: tuple[TeamRow, ...] = ()
    """What was stated of each."""
    closed: tuple[str, ...] | None = None
    """The optional teams that stay closed, once that is settled. All else leaves them out."""

    @property
    def optional(self) -> Bools:
        return np.array([row.optional for row in self.rows], bool)

    def is_even(self, part: int) -> bool:
        """Whether no sizes were stated for a part, so that they differ by at most one."""
        return not any(row.has_sizes for row in self.rows[self.span(part)])

    def only(self, is_open: Bools) -> "Teams":
        """With the shares and sizes that these teams have among themselves."""
        rows, sizes = [], []
        for part, count in enumerate(np.bincount(self.part_of).tolist()):
            span = self.span(part)
            own = list(compress(self.rows[span], is_open[span]))
            if not self.is_even(part):  # even if only closed teams had sizes
                own = [row if row.has_sizes else row._replace(min_size=1) for row in own]
            sizes.append(stated_sizes(own, count, keeping=True))
            rows += [row._replace(optional=False) for row in own]
        share, low, high = np.hstack(sizes)
        return replace(
            self,
            names=list(compress(self.names, is_open)),
            part=self.part[is_open],
            share=share,
            min_size=low,
            max_size=high,
            groups={name: list(compress(of, is_open)) for name, of in self.groups.items()},
            rows=tuple(rows),
            closed=tuple(compress(self.names, ~is_open)),
        )

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    @cached_property
    def _spellings(self) -> dict[str, str]:
        exact = {fold(name): name for name in self.names}
        return {_as_number(key): name for key, name in exact.items()} | exact

    def span(self, part: int) -> slice:
        return slice(*np.searchsorted(self.part, [part, part + 1]).tolist())

    def find(self, written: str, person: int) -> str | None:
        """The team meant. Within a person's own part, "3" will do for "North-3"."""
        return self.find_from(written, int(self.part_of[person]))

    def has(self, written: str) -> bool:
        """Whether it means a team to anyone."""
        return any(self.find_from(written, part) for part in range(len(self.parts)))

    def find_from(self, written: str, index: int) -> str | None:
        """The team meant by someone in the part at this index."""
        if written in self.index:
            return written
        key, part = fold(written), self.parts[index]
        options = [fold(_full_name(part, form)) for form in (key, _as_number(key))]
        options += [key, _as_number(key)]
        return next((self._spellings[o] for o in options if o in self._spellings), None)


def plan_teams(
    settings: TeamSettings,
    count: int,
    within: pl.Series | None,
    kept_names: Sequence[str] | None,
    table: Table | None = None,
) -> Teams:
    """Teams for ``count`` people. With teams to keep, stated sizes become aims."""
    parts, part_of, notes = [WHOLE], np.zeros(count, np.int64), list[str]()
    if within is not None:
        label, notes = merge_spellings(within.name, Counter(within.to_list()))
        parts = sorted(set(label.values()))
        number = {name: index for index, name in enumerate(parts)}
        part_of = within.replace_strict(
            {text: number[name] for text, name in label.items()}
        ).to_numpy()
    if table or settings.optional:
        return _from_rows(table, settings, parts, part_of, notes, keeping=kept_names is not None)
    names, rows, stated = [], [], []
    for index, (part, size) in enumerate(zip(parts, np.bincount(part_of).tolist(), strict=True)):
        try:
            teams = _how_many(settings, size, part, kept_names)
            sizes = _sizes(settings, size, teams, keeping=kept_names is not None)
        except InputError as error:
            raise InputError(error.summary, [f'That is within "{part}".'] if part else []) from None
        if settings.sizes and sum(settings.sizes) != size:
            notes.append(
                f"The team sizes add up to {sum(settings.sizes):,} and not {size:,}, "
                "so they were taken as proportions."
            )
        stated += (listed := _as_rows(settings, teams))
        names += [_full_name(part, row.name) for row in listed]
        rows.append(np.vstack([np.full(teams, index), sizes]))
    _require_usable(names)
    part_of_team, share, low, high = np.hstack(rows)
    return Teams(
        parts, part_of, names, part_of_team, share, low, high, tuple(notes), rows=tuple(stated)
    )


def _as_rows(settings: TeamSettings, teams: int) -> list[TeamRow]:
    limits.require(teams, limits.TEAMS, "teams", "Ask for fewer, or split the roster.")
    names = settings.names or map(str, range(1, teams + 1))
    sizes: Sequence[int | None] = settings.sizes or [None] * teams
    low, high = settings.min_size, settings.max_size
    return [
        TeamRow(tidy(name), None, size, low, high, optional=settings.optional)
        for name, size in zip(names, sizes, strict=True)
    ]


def _from_rows(
    table: Table | None,
    settings: TeamSettings,
    parts: list[str],
    part_of: Ints,
    notes: list[str],
    *,
    keeping: bool,
) -> Teams:
    """With the ``within`` column, each team is of one part. Without it, each part has them all."""
    if table:
        listed, found = read_team_rows(table, settings, parts)
        notes = [*notes, *found]
    else:
        listed = _as_rows(settings, settings.stated_count)
    distinct = len({fold(row.name) for row in listed}) == len(listed)
    names, columns, chosen = [], [], []
    for index, (part, size) in enumerate(zip(parts, np.bincount(part_of).tolist(), strict=True)):
        rows = [row for row in listed if row.part in (None, part)]
        required = sum(not row.optional for row in rows)
        try:
            if table and (not rows or required > size):
                raise InputError(
                    f"{table.name} has {counted(len(rows), 'team')} for {people(size)}. List at "
                    "least one, and no more teams than people unless they are optional."
                )
            sizing = stated_sizes if required == len(rows) else possible_sizes
            sizes = sizing(rows, size, keeping=keeping)
        except InputError as error:
            raise InputError(error.summary, [f'That is within "{part}".'] if part else []) from None
        exact = all(row.size and not row.optional for row in rows)
        if exact and sum(row.size or 0 for row in rows) != size:
            notes.append(
                f"The team sizes do not add up to {size:,}, so they were taken as proportions."
            )
        names += [row.name if row.part and distinct else _full_name(part, row.name) for row in rows]
        columns.append(np.vstack([np.full(len(rows), index), sizes]))
        chosen += rows
    _require_usable(names)
    groups = {name: [row.groups[i] for row in chosen] for i, name in enumerate(settings.groupings)}
    part_of_team, share, low, high = np.hstack(columns)
    return Teams(
        parts,
        part_of,
        names,
        part_of_team,
        share,
        low,
        high,
        tuple(notes),
        groups,
        table,
        tuple(chosen),
    )


def _require_usable(names: list[str]) -> None:
    limits.require(len(names), limits.TEAMS, "teams", "Ask for fewer, or split the roster.")
    if len(set(names)) < len(names):
        raise InputError("Two teams would get the same name. Give the teams names without hyphens.")


def _full_name(part: str, name: str) -> str:
    return f"{part}-{name}" if part else name


def _as_number(name: str) -> str:
    return re.sub(NUMERIC, r"\1", name)


def _how_many(
    settings: TeamSettings, size: int, part: str, kept_names: Sequence[str] | None
) -> int:
    if stated := settings.stated_count:
        if stated > size:
            raise InputError(
                f"There are more teams ({stated:,}) than people ({size:,}). "
                "Ask for fewer under [teams], or let some stay empty with optional = true."
            )
        return stated
    low, high = settings.min_size, settings.max_size
    fewest, most = -(-size // (high or size)), max(size // (low or 1), 1)
    wanted = settings.size or ((low + high) / 2 if low and high else low or high or size)
    options = {min(max(int(size / wanted) + extra, fewest), most) for extra in (0, 1)}
    count = min(sorted(options), key=lambda teams: abs(size / teams - wanted))
    # Late arrivals join the teams that exist, unless the roster has changed out of all measure.
    pattern = re.compile(re.escape(_full_name(part, "")) + "([0-9]{1,5})")
    kept = {int(m[1]) for name in kept_names or () if (m := pattern.fullmatch(name))}
    return (
        max(kept)
        if kept and abs(max(kept) - count) <= max(count / 4, 1) and 0 < max(kept) <= size
        else count
    )


def _sizes(settings: TeamSettings, size: int, teams: int, *, keeping: bool) -> Ints:
    """Each team's share, least size and greatest size, as three rows."""
    stated = np.array(settings.sizes or [1] * teams)
    if settings.sizes and stated.sum() != size and not keeping:
        raise InputError(
            f"The team sizes add up to {stated.sum():,}, and there are {people(size)}. "
            "Change sizes under [teams] so that they agree."
        )
    share = stated // np.gcd.reduce(stated)
    low, high = size * share // share.sum(), -(-size * share // share.sum())
    if settings.given("min_size", "max_size"):
        least, most = settings.min_size or 1, min(settings.max_size or size, size)
        low, high = np.full(teams, min(least, most)), np.full(teams, most)
        if not keeping and not least * teams <= size <= most * teams:
            raise InputError(
                f"{people(size)} cannot form {counted(teams, 'team')} within min_size and "
                "max_size. Widen those under [teams], or change the number of teams."
            )
    return np.array([share, low, high])
