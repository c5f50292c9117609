"""Guess which columns name other people, and whether as friends or as people to avoid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fogpat._base.vocabulary import is_no_wish
from fogpat._inputs import titles
from fogpat._inputs.directory import Directory
from fogpat._inputs.table import Table
from fogpat._inputs.typed_names import NOBODY, Match, NameReader
from fogpat._inputs.values import YES
from fogpat._starter import wording
from fogpat._starter.guess import Guess, Role
from fogpat._starter.questions import asks, asks_for_order, sentences, title_of

MAX_UNMATCHED = 0.25
_SLIPS = 3  # so many lost wishes never stop a small survey
_SAMPLE = 100
_EITHER = Role.FRIENDS, Role.AVOID


@dataclass(frozen=True)
class PeopleWishes:
    guesses: list[Guess]
    refer_to: list[str]
    max_unmatched: float = MAX_UNMATCHED


@dataclass(frozen=True)
class _Named:
    """What the first filled cells of a column hold."""

    entries: list[Match]
    others: list[Match]
    """Those that mean somebody other than their writer."""

    @property
    def share(self) -> float:
        return len(self.others) / max(len(self.entries), 1)

    @property
    def lost(self) -> int:
        return len(self.entries) - sum(match.value is not None for match in self.others)

    @property
    def is_varied(self) -> bool:
        """People name many different people, whereas a rating or a count has few values."""
        return len({match.written for match in self.entries}) > min(len(self.entries) / 3, 20)

    @property
    def is_numbers(self) -> bool:
        return all(match.written.isdecimal() for match in self.others or self.entries)

    def includes_any(self, ids: list[str]) -> bool:
        return not {match.value for match in self.others}.isdisjoint(ids)


def guess_people_wishes(
    table: Table,
    columns: Sequence[str],
    id_column: str | None,
    keys: Sequence[list[str]],
    passthrough: Sequence[str],
) -> PeopleWishes:
    """``keys`` are the values of ``refer_to`` to try, the likeliest first."""
    readings = []
    for key in keys or [[]]:
        directory = Directory(table, id_column, key, passthrough)
        reader = NameReader(directory)
        named = {column: _read(table, column, reader, directory.ids) for column in columns}
        if not id_column and not key:  # nobody knows their row's number
            named = {column: _Named(found.entries, []) for column, found in named.items()}
        guesses = [g for c in columns if (g := _guess(table, c, named[c], directory.ids))]
        found = [match for guess in guesses for match in named[guess.column].others]
        fit = len(found), sum(bool(match.value) and not match.partial for match in found)
        readings.append((fit, PeopleWishes(guesses, key, _allowance(guesses, named))))
    return max(readings, key=lambda reading: reading[0])[1]


def _read(table: Table, column: str, reader: NameReader, ids: list[str]) -> _Named:
    cells = table.tidied(column)
    sample = {row: cells[row] for row in (cells != "").arg_true().head(_SAMPLE)}
    matches = reader.read(set(sample.values()), table.numbers)
    written = [(ids[row], match) for row, cell in sample.items() for match in matches[cell]]
    return _Named(
        [match for _, match in written],
        [match for own, match in written if match.fault != NOBODY and match.value != own],
    )


def _guess(table: Table, column: str, named: _Named, ids: list[str]) -> Guess | None:
    title = title_of(table, column)
    role = _side(title)
    is_asked = asks(wording.OTHER_PEOPLE, title) and not asks(wording.COUNT, title)
    if not named.entries:
        is_answered = is_asked and all(map(is_no_wish, table.tidied(column).unique()))
        return Guess(column, Role.IGNORE, "nobody named anyone") if is_answered else None
    if _holds_people(table, column, named, ids, is_asked=is_asked):
        if role:
            return Guess(column, role, "its cells are other people")
        question = f'"{title}" names other people. Are they friends, or people to avoid?'
        reason = "other people: friends, or to avoid?"
        return Guess(column, Role.UNDECIDED, reason, question=question, options=_EITHER)
    if is_asked and named.is_varied and _may_be_people(title, named.entries):
        question = (
            f'"{title}" seems to ask for people, but most of its answers match nobody here. '
            "Are they misspelt, or do they refer to a column that the roster lacks?"
        )
        reason, options = "most of those named were not found", (role,) if role else _EITHER
        return Guess(column, Role.UNDECIDED, reason, question=question, options=options)
    return None


def _holds_people(
    table: Table, column: str, named: _Named, ids: list[str], *, is_asked: bool
) -> bool:
    """Marks and ages may all be ids by chance, and so may the letters F and M."""
    is_long = all(len(match.written) > 3 for match in named.others)
    if not named.is_numbers:
        return (
            named.share > 0.25 if is_asked else named.share > 0.5 and (named.is_varied or is_long)
        )
    # Small numbers are people only if they reach across the roster, as ranks do not.
    is_order = asks_for_order(table, column)
    if is_asked:
        is_sparse = 2 * len(named.entries) < len(ids)
        is_few = len(named.entries) < 8 and not is_order
        reaches = is_long or is_few or named.includes_any(_in_order(ids)[len(ids) // 2 :])
        return named.share > 0.5 and (named.is_varied or is_sparse) and reaches
    if named.share < 0.9 or not named.is_varied or titles.says(titles.AMOUNT, table, column):
        return False
    in_order, fifth = _in_order(ids), len(ids) // 5 + 1
    reaches = named.includes_any(in_order[:fifth]) and named.includes_any(in_order[-fifth:])
    return is_long or (reaches and not is_order)


def _in_order(ids: list[str]) -> list[str]:
    return sorted(ids, key=lambda text: (len(text), text))


def _may_be_people(title: str, entries: list[Match]) -> bool:
    """Ticks and small numbers are not. Nor are sentences, unless the question is "who"."""
    texts = [match.written for match in entries if match.written.lower() not in YES]
    texts = [text for text in texts if len(text) > 3 or not text.isdecimal()]
    if not asks(wording.WHO, title):
        texts = [text for text in texts if len(text.split()) <= 4]
    return 2 * len(texts) > len(entries)


def _side(title: str) -> Role | None:
    """None unless the title leaves no doubt."""
    if asks(wording.TWO_SIDED, title):
        return None
    parts = sentences(title)
    avoiding = [text for text in parts if wording.AVOID.search(text)]
    seeking = [text for text in parts if text not in avoiding and wording.SEEK.search(text)]
    if avoiding:
        return None if seeking else Role.AVOID
    if (seeking or asks(wording.COMPANION, title)) and not asks(wording.NEGATIVE, title):
        return Role.FRIENDS
    return None


def _allowance(guesses: list[Guess], named: dict[str, _Named]) -> float:
    """The usual share, or more if a few slips would exceed it."""
    share = MAX_UNMATCHED
    for role in _EITHER:
        columns = [named[guess.column] for guess in guesses if guess.role == role]
        lost, total = sum(c.lost for c in columns), sum(len(c.entries) for c in columns)
        if 0 < lost <= _SLIPS:
            share = max(share, math.ceil(100 * lost / total) / 100)
    return share
