"""Who a piece of text could mean: by id, e-mail address, full name or first name."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import polars as pl

from fogpat._base.spelling import Speller
from fogpat._base.text import fold, tidy
from fogpat._inputs import titles
from fogpat._inputs.ids import ESCAPED, NUMERIC, find_people
from fogpat._inputs.roster import read_ids
from fogpat._inputs.table import Table

_ADDRESS = re.compile(r"[^\s@]+@[^\s@]+")
_NAME = re.compile(r"[^@\d]+|[^\W\d][^@]* [^@]+")
"""A single word with a digit in it is a code."""
_BETWEEN_WORDS = re.compile(r"[\s,.!?\"\u201c\u201d]+|(?<=[^\W\d])-(?=[^\W\d])")
_WITH_INITIAL = re.compile(r"(.+) ([A-Za-z\u00c0-\u024f])\.?")
_IGNORED = re.compile("['\u2019\u0300-\u036f]")

Words = frozenset[str]


def words_of(name: str) -> Words:
    """Equal for a name in either order, with or without its accents."""
    bare = _IGNORED.sub("", unicodedata.normalize("NFKD", name.casefold()))
    return frozenset(filter(None, _BETWEEN_WORDS.split(bare)))


class Directory:
    """People are indexes: first the roster's, then those whom ``only`` or ``skip`` left out."""

    def __init__(
        self,
        table: Table,
        id_column: str | None,
        refer_to: Sequence[str] = (),
        others: Sequence[str] = (),
    ) -> None:
        """Of the ``others``, it uses the columns that hold people's own names or addresses."""
        self.ids: list[str] = read_ids(table, id_column)[0].to_list()
        self._table, self._keys = table, list(self.ids)
        if table.left_out:
            absent = replace(table, cells=table.left_out.cells)
            if id_column:
                is_gone = ~table.left_out.ids.is_in(self.ids)
                absent = replace(table, cells=absent.cells.filter(is_gone))
                self._keys += absent.tidied(id_column).to_list()
            cells = pl.concat([table.cells, absent.cells.select(table.cells.columns)])
            self._table = replace(table, cells=cells)
        if refer_to and not id_column:  # nobody knows their row's number
            self._keys = []
        self._refer_to = list(refer_to)
        self._others = [c for c in others if not titles.says(titles.SOMEONE_ELSE, table, c)]

    def is_present(self, person: int) -> bool:
        return person < len(self.ids)

    @property
    def has_names(self) -> bool:
        return bool(self._full_names)

    @property
    def has_addresses(self) -> bool:
        return bool(self._addresses)

    def exactly(self, text: str) -> list[int]:
        """Those who have it in ``refer_to``, or failing that as their id or their address."""
        found = (
            self._references.get(fold(text))
            or self._exact_ids.get(text)
            or self._folded_ids.get(fold(text))
            or self._number_ids.get(_as_number(text))
            or self._addresses.get(fold(text).strip("<>.").removeprefix("mailto:"), [])
        )
        return list(filter(self.is_present, found)) or found

    def by_number(self, texts: Sequence[str], numbers: Mapping[str, str]) -> dict[str, int]:
        """Those of the texts that are someone's once a workbook's number formats are ignored."""
        numbers = {**self._table.numbers, **numbers}
        if not numbers:
            return {}
        known = pl.Series(self._joined(self._refer_to) or self._keys, dtype=pl.String)
        found = find_people(pl.Series(texts, dtype=pl.String), known, "", numbers)[0]
        return {text: one for text, one in zip(texts, found, strict=True) if one is not None}

    def by_full_name(self, text: str) -> list[int]:
        return sorted(self._full_names.get(words_of(text), ()))

    def by_first_name(self, text: str) -> list[int]:
        return sorted(self._first_names.get(words_of(text), ()))

    def by_part_of_name(self, text: str) -> list[int]:
        """All whose names have its words. If that is one person, it must have their first name."""
        words = words_of(text)
        holders = sorted((self._holders.get(word, set()) for word in words), key=len)
        found = sorted(set.intersection(*holders)) if holders else []
        if len(found) == 1 and not self._first_name_of[found[0]] <= words:
            return []
        return found

    def by_initial(self, text: str) -> list[int]:
        """All who have its first name, and another name that starts with its one last letter."""
        if not (found := _WITH_INITIAL.fullmatch(text)):
            return []
        first, (initial,) = words_of(found[1]), words_of(found[2])
        return [
            person
            for person in self.by_first_name(found[1])
            if any(word.startswith(initial) for word in self._words_of_names[person] - first)
        ]

    def has_a_name_in(self, text: str) -> bool:
        return any(word in self._holders for word in words_of(text))

    def nearest(self, text: str) -> str | None:
        return self._speller.nearest(text)

    def resembling(self, text: str, most: int) -> list[int]:
        """Those whose name or id is most like it, the nearest first."""
        spellings = self._speller.several(text, 2 * most)  # one person may have several
        found = [one for name in spellings for one in self.exactly(name) or self.by_full_name(name)]
        return list(filter(self.is_present, dict.fromkeys(found)))[:most]

    def reference(self, person: int) -> str | None:
        """A text that means them and nobody else, for an alias to lead to."""
        texts = [
            *self._keys[person : person + 1],
            *self._joined(self._refer_to)[person : person + 1],
        ]
        return next((text for text in texts if self.exactly(text) == [person]), None)

    def _joined(self, columns: Sequence[str]) -> list[str]:
        cells = [self._table.tidied(column).to_list() for column in columns]
        return [tidy(" ".join(row)) for row in zip(*cells, strict=True)]

    @cached_property
    def _references(self) -> dict[str, list[int]]:
        return _index(map(fold, self._joined(self._refer_to)))

    @cached_property
    def _exact_ids(self) -> dict[str, list[int]]:
        return _index(self._keys)

    @cached_property
    def _folded_ids(self) -> dict[str, list[int]]:
        return _index(map(fold, self._keys))

    @cached_property
    def _number_ids(self) -> dict[str, list[int]]:
        return _index(map(_as_number, self._keys))

    @cached_property
    def _addresses(self) -> dict[str, list[int]]:
        holders = defaultdict(set)
        columns = [self._joined([column]) for column in (*self._refer_to, *self._others)]
        for cells in self._keys, *columns:
            for person, cell in enumerate(cells):
                if _ADDRESS.fullmatch(cell):
                    holders[fold(cell)].add(person)
        return {address: sorted(people) for address, people in holders.items()}

    @cached_property
    def _spellings(self) -> list[tuple[int, str, Words]]:
        """Each person with a way that the roster writes their name, and its first name."""
        spelled = [(person, key, key) for person, key in enumerate(self._keys) if " " in key]
        for columns in titles.own_name_columns(self._others), self._refer_to:
            given = [c for c in columns if titles.says(titles.FIRST_NAME, self._table, c)]
            names, firsts = self._joined(columns), self._joined(given[:1] or columns)
            spelled += zip(range(len(names)), names, firsts, strict=True)
        return [
            (person, name, _first_name(first or name))
            for person, name, first in spelled
            if _NAME.fullmatch(name)
        ]

    @cached_property
    def _full_names(self) -> dict[Words, set[int]]:
        holders = defaultdict(set)
        for person, name, _ in self._spellings:
            holders[words_of(name)].add(person)
        return dict(holders)

    @cached_property
    def _words_of_names(self) -> dict[int, Words]:
        found: dict[int, Words] = defaultdict(frozenset)
        for person, name, _ in self._spellings:
            found[person] |= words_of(name)
        return found

    @cached_property
    def _first_name_of(self) -> dict[int, Words]:
        return {person: first for person, _, first in self._spellings}

    @cached_property
    def _first_names(self) -> dict[Words, set[int]]:
        holders = defaultdict(set)
        for person, first in self._first_name_of.items():
            holders[first].add(person)
        return dict(holders)

    @cached_property
    def _holders(self) -> dict[str, set[int]]:
        """Of each word."""
        holders: dict[str, set[int]] = defaultdict(set)
        for words, people in self._full_names.items():
            for word in words:
                holders[word] |= people
        return dict(holders)

    @cached_property
    def _speller(self) -> Speller:
        present = len(self.ids)
        names = [name for person, name, _ in self._spellings if self.is_present(person)]
        return Speller([*self._joined(self._refer_to)[:present], *self._keys[:present], *names])


def _first_name(name: str) -> Words:
    """It follows the comma in "Family, Given"."""
    family, _, given = name.partition(",")
    return words_of(next(iter(given.split() or family.split()), ""))


def _as_number(text: str) -> str:
    return re.sub(NUMERIC, r"\1", re.sub(ESCAPED, r"\1", text))


def _index(keys: Iterable[str]) -> dict[str, list[int]]:
    holders = defaultdict(list)
    for person, key in enumerate(keys):
        if key:
            holders[key].append(person)
    return dict(holders)
