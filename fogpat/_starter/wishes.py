"""Guess which columns of a form hold wishes, and what they refer to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from fogpat._base.text import fold, tidy
from fogpat._inputs import titles
from fogpat._inputs.table import Table
from fogpat._inputs.values import MISSING, NO, YES
from fogpat._starter.people import holds_addresses

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_WITH = r"(work|be|team|sit|placed?|paired|grouped|partnered)\b.*\bwith"
_AVOID = re.compile(
    rf"\bavoid|\bnot with\b|(\bnot|n.t|\bnever|cannot)\b.*\b{_WITH}|\b(apart|separated?|away) from"
)
_FRIENDS = re.compile(rf"friend|partner|team ?mate|buddy|\b{_WITH}")
_RANK = rf"({'|'.join(_ORDINALS)}|\d+(st|nd|rd|th)?)"
_PICK = r"(choices?|preferences?|pref|pick)"
_CHOICES = re.compile(
    rf"\b{_RANK}\b.*\b{_PICK}\b|\b{_PICK} ?#?\d|^{_PICK}$|\b(project|team|topic) {_PICK}\b"
)


@dataclass(frozen=True)
class WishGuess:
    avoid: list[str] = field(default_factory=list)
    friends: list[str] = field(default_factory=list)
    refer_to: list[str] = field(default_factory=list)
    found: bool = False
    """Whether most of those named in ``avoid`` and ``friends`` are on the roster."""
    choices: list[str] = field(default_factory=list)
    teams: list[str] = field(default_factory=list)
    """All that the choices name."""

    @property
    def columns(self) -> list[str]:
        return [*self.avoid, *self.friends, *self.choices]


def guess_wishes(table: Table, id_column: str | None, names: Sequence[str]) -> WishGuess:
    columns = [
        column
        for column in table.cells.columns
        if column != id_column
        and not titles.says(titles.CREDENTIAL, table, column)
        and not any(cell.column == column for cell in table.bad_cells)
        and not set(map(fold, _entries(table, [column]))) <= {*YES, *NO}
    ]
    about_people = [
        column
        for column in columns
        if (titles.says(_AVOID, table, column) or titles.says(_FRIENDS, table, column))
        and _varied(table, column)
    ]
    keys = [[id_column]] if id_column else []
    keys += [[name] for name in names] + (
        [list(names[:2]), list(names[1::-1])] if names[1:] else []
    )
    keys += [[c] for c in columns if c not in about_people and holds_addresses(table, c)]
    key = max(keys, key=lambda key: _matched(table, about_people, key), default=[])
    matched = [column for column in about_people if _matched(table, [column], key) > 0.5]
    people = matched or [
        c for c in about_people if re.search(r"[^\W\d]", "".join(_entries(table, [c])))
    ]
    avoid = [column for column in people if titles.says(_AVOID, table, column)]
    choices = _choices(table, [column for column in columns if column not in about_people])
    teams = {fold(text): text for text in sorted(_entries(table, choices))}
    return WishGuess(
        avoid=avoid,
        friends=[column for column in people if column not in avoid],
        refer_to=key if matched and key != [id_column] else [],
        found=bool(matched),
        choices=choices,
        teams=sorted(teams.values()),
    )


def _entries(table: Table, columns: Sequence[str]) -> list[str]:
    cells = (cell for column in columns for cell in table.tidied(column))
    texts = (tidy(text) for cell in cells for text in cell.split(";"))
    return [text for text in texts if fold(text) not in MISSING]


def _varied(table: Table, column: str) -> bool:
    """People name many different people, whereas a rating or a count has few values."""
    entries = _entries(table, [column])
    return len(set(entries)) > min(len(entries) / 2, 20)


def _matched(table: Table, columns: Sequence[str], key: Sequence[str]) -> float:
    """The share of the columns' entries that are someone's value in the key."""
    entries = _entries(table, columns)
    if not entries:
        return 0
    names = (" ".join(row) for row in zip(*map(table.tidied, key), strict=True))
    known = {fold(table.numbers.get(name, name)) for name in names}
    return sum(fold(table.numbers.get(text, text)) in known for text in entries) / len(entries)


def _choices(table: Table, columns: list[str]) -> list[str]:
    """In order of rank, where their titles tell it."""
    bare = [column for column in columns if titles.words(column) in _ORDINALS]
    chosen = [column for column in columns if titles.says(_CHOICES, table, column)]
    chosen = chosen or (bare if len(bare) > 1 else [])

    def rank(column: str) -> int:
        match = re.search(
            rf"\b({'|'.join(_ORDINALS)})\b|(\d+)", titles.words(table.questions.get(column, column))
        )
        if not match:
            return 0
        return _ORDINALS.index(match[1]) + 1 if match[1] else int(match[2])

    return sorted(chosen, key=rank)
