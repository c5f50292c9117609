"""Read the people that someone listed in a cell. Whatever could mean two is never guessed."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from fogpat._base.text import fold, tidy
from fogpat._base.vocabulary import JOINING_WORDS, is_blank, is_no_wish, without_courtesies
from fogpat._base.words import listed
from fogpat._inputs.directory import Directory

NOBODY, SEVERAL = "matches nobody", "matches several people"
LEFT_OUT = "names someone who was left out"

_JOINING = "|".join(map(re.escape, JOINING_WORDS))
_SLASH = r"(?<!\bn)/|/(?!a\b)"  # except that of "N/A"
_SEPARATOR = re.compile(
    rf"([,\r\n\t&|\uff0c\u3001]|{_SLASH}|(?<![^\s,])(?:{_JOINING})(?!\S))", re.IGNORECASE
)
_MOST_SEPARATORS = 3  # inside one name or id, as in "2031/04/17"
_BULLET = re.compile(r"^(?:\d\d?[.)]|[-*\u2022])\s+")
_LABELLED = re.compile(r"(.+?)(?:\s[-\u2013\u2014]\s|:\s)(.+)|(.+?)[(<\[](.+)[)>\]]")
"""An id beside a name, in either order: "0042 - Name" or "Name (0042)"."""
_REMARK = re.compile(r"[^\d@]* [a-z][^\d@]*")
"""Several words that are no id, address or name, as in "Name (we fell out last term)"."""
_FAMILY_GIVEN = re.compile(r"[^\s,]+, [^,]+")


class Match(NamedTuple):
    written: str
    value: str | None = None
    """The id that it means."""
    fault: str | None = None
    nearest: str | None = None
    """The nearest name, or the ids of the several that match."""
    partial: bool = False
    """Whether it gives only a part of the person's name."""


class _Meant(NamedTuple):
    people: list[int]
    whole: bool = False
    """Whether it is all of an id, an address or a name."""


class NameReader:
    def __init__(self, directory: Directory, aliases: Mapping[str, str] | None = None) -> None:
        """An alias leads to an id, or to a blank if what was typed is no wish."""
        self._directory = directory
        self._aliases = {fold(typed): tidy(meant) for typed, meant in (aliases or {}).items()}

    def read(
        self, cells: Iterable[str], numbers: Mapping[str, str] | None = None
    ) -> dict[str, list[Match]]:
        """Those whom each cell lists. ``numbers`` are those of the table that it comes from."""
        parts = {cell: self._parts(cell) for cell in cells}
        texts = sorted({text for own in parts.values() for text in own})
        numbered = self._directory.by_number(texts, numbers or {})
        found = {}
        for text in texts:
            if text in numbered and fold(text) not in self._aliases:
                found[text] = [self._match(text, _Meant([numbered[text]], whole=True))]
            else:
                found[text] = [match for run in self._runs(text) for match in self._in_run(run)]
        return {cell: [m for text in parts[cell] for m in found[text]] for cell in parts}

    def candidates(self, written: str, most: int) -> list[int]:
        """Whom to offer for a name that was set aside: all who fit it, or else the nearest."""
        fitting = list(filter(self._directory.is_present, self._meant(written).people))
        return fitting or self._directory.resembling(written, most)

    def _parts(self, cell: str) -> list[str]:
        parts = [cell] if fold(cell) in self._aliases else cell.split(";")
        return list(filter(None, map(tidy, parts)))

    def _runs(self, text: str) -> list[list[str]]:
        """Its pieces, in runs that only commas part. A known name keeps its own separators."""
        if self._is_known(text):
            return [[text]]
        tokens, runs, start = _SEPARATOR.split(text), [list[str]()], 0
        while start < len(tokens):
            end = min(start + 2 * _MOST_SEPARATORS, len(tokens) - 1)
            while end > start and not self._is_known(tidy("".join(tokens[start : end + 1]))):
                end -= 2
            if piece := _BULLET.sub("", tidy("".join(tokens[start : end + 1]))):
                runs[-1] += self._spaced_ids(piece)
            if tokens[end + 1 : end + 2] != [","]:
                runs.append([])
            start = end + 2
        return runs

    def _is_known(self, text: str) -> bool:
        return fold(text) in self._aliases or bool(self._directory.exactly(text)) or is_blank(text)

    def _spaced_ids(self, piece: str) -> list[str]:
        words = piece.split()
        are_ids = all(re.search(r"[@\d]", w) and self._directory.exactly(w) for w in words)
        return words if are_ids and not self._is_known(piece) else [piece]

    def _in_run(self, pieces: list[str]) -> Iterator[Match]:
        """A comma either parts two people, or stands between a family name and a given one."""
        if len(pieces) > 1:  # a "Yes" that stands alone means someone, so it is reported
            pieces = [one for one in pieces if without_courtesies(one) or self._meant(one).people]
        pieces = [piece for piece in pieces if not self._is_no_wish(piece)]
        pairs = [self._as_one(first, second) for first, second in pairwise(pieces)]
        may_be_inverted = len(pairs) == 1 or any(pairs)
        place = 0
        while place < len(pieces):
            both = pieces[place : place + 2]
            meant = pairs[place] if place < len(pairs) else None
            if not meant and may_be_inverted and both[1:] and self._is_a_stranger(*both):
                meant = _Meant([])
            if meant:
                yield self._match(", ".join(both), meant)
            else:
                yield self._match(pieces[place], self._meant(pieces[place]))
            place += 2 if meant else 1

    def _is_no_wish(self, piece: str) -> bool:
        if fold(piece) in self._aliases:
            piece = self._aliases[fold(piece)]
        elif piece.istitle() and self._directory.by_first_name(piece):
            return False  # "Na" may be someone, so it is reported
        if self._directory.exactly(piece):
            return False
        return is_blank(piece) or (is_no_wish(piece) and not self._directory.has_a_name_in(piece))

    def _as_one(self, first: str, second: str) -> _Meant | None:
        if self._meant(first).whole and self._meant(second).whole:
            return None
        meant = self._meant(f"{first}, {second}")
        if not meant.people:
            return None
        one, other = self._directory.by_first_name(first), self._directory.by_first_name(second)
        if len(one) == len(other) == 1:  # it is also a list of two first names
            return _Meant(sorted({*meant.people, *one, *other}))
        return meant

    def _is_a_stranger(self, family: str, given: str) -> bool:
        """Whether the two may be "Family, Given" of nobody here, so that neither stands alone."""
        return (
            self._directory.has_names
            and family.replace("-", "").isalpha()
            and not self._directory.by_first_name(family)
            and not self._meant(family).whole
            and not self._meant(given).whole
        )

    def _meant(self, text: str) -> _Meant:
        directory = self._directory
        text = self._aliases.get(fold(text), text)
        if people := directory.exactly(text) or directory.by_full_name(text):
            return _Meant(people, whole=True)
        if is_blank(text):
            return _Meant([])
        if labelled := _LABELLED.fullmatch(text):
            meant = self._labelled(*(tidy(side) for side in labelled.groups() if side))
        else:
            meant = _Meant(directory.by_part_of_name(text) or directory.by_initial(text))
        bare = without_courtesies(text)
        return meant if meant.people or len(bare) == len(text) else self._meant(bare)

    def _labelled(self, left: str, right: str) -> _Meant:
        """The two sides must agree, unless the other is nobody's name beside an id, or a remark."""
        directory = self._directory
        one, other = (
            set(directory.exactly(side) or directory.by_part_of_name(side))
            for side in (left, right)
        )
        if one and other:
            return _Meant(sorted(one & other or one | other), whole=True)
        known, unknown = (left, right) if one else (right, left)
        is_one_name = "," not in unknown or (
            not directory.has_names and _FAMILY_GIVEN.fullmatch(unknown)
        )
        people = directory.exactly(known)
        if people and is_one_name and not directory.by_full_name(known):
            return _Meant(people, whole=True)
        people = directory.by_full_name(left)
        if people and _REMARK.fullmatch(right) and not directory.has_a_name_in(right):
            return _Meant(people, whole=True)
        return _Meant([])

    def _match(self, written: str, meant: _Meant) -> Match:
        directory = self._directory
        ids = sorted(directory.ids[one] for one in meant.people if directory.is_present(one))
        if not meant.people:
            return Match(written, fault=NOBODY, nearest=directory.nearest(written))
        if not ids:
            return Match(written, fault=LEFT_OUT)
        if len(meant.people) == 1:
            return Match(written, ids[0], partial=not meant.whole)
        if len(ids) < len(meant.people):
            ids.append("that of someone who was left out")
        return Match(written, fault=SEVERAL, nearest=listed(ids))
