"""Tell the notes under a table from people of whom little is known. In doubt, it is a person."""

import re
from collections.abc import Sequence
from itertools import takewhile

from fogpat._base.text import PADDING
from fogpat._inputs.files.header import Row

_OPENING = re.compile(
    r"(foot)?notes?\s*(\d*\s*:|$)|(n\.?b\.?|sources?|key|legend|totals?|count)\s*:"
    r"|(report )?(generated|printed|exported|downloaded|updated)\b.*(\d|\b(by|from|on)\b)"
    r"|page \d+ of \d+|©|copyright\b|end of (report|list)|confidential\b"
    r"|[\d,]+ (rows|records|results|students|people)\b",
    re.IGNORECASE,
)
# Small words that sentences have and names do not.
_SENTENCE = re.compile(
    r"\s(is|are|was|were|has|have|not|for|from|with|by|as of|and|only|=)\s|\sthe\s[a-z]"
)
_PARTICLES = {"al", "bin", "da", "de", "del", "den", "der", "di", "dos", "la", "van", "von", "y"}
_LABEL = re.compile(r"[^:]+:|[*†‡]+")
_CODE = re.compile(r"\S*[\d@]\S*")


def lone_rows(last: Sequence[Row]) -> list[Row]:
    """The run of rows at the end that each have one filled cell, or a label and one more."""

    def is_lone(row: Row) -> bool:
        filled = _filled(row[1])
        return len(filled) == 1 or (len(filled) == 2 and bool(_LABEL.fullmatch(filled[0][1])))

    return list(takewhile(is_lone, reversed(last)))[::-1]


def is_footnote(cells: list[str], above: Sequence[Row], first: int, *, after_gap: bool) -> bool:
    """``above`` is a sample of the table's people, and ``first`` is its first named column."""
    place, text = _filled(cells)[0]
    column = [row[place].strip(PADDING) for _, row in above if place < len(row)]
    column = [cell for cell in column if cell]
    if not above or text in column:
        return False
    if _LABEL.fullmatch(text) and place <= first:
        return True
    if _OPENING.match(text):
        return (after_gap or place <= first) and not any(map(_OPENING.match, column))
    if place > first or any(map(_SENTENCE.search, column)):
        return False
    # What a person's cell might add to a name or an id is set aside: "Ana Li (not yet enrolled)".
    words = re.sub(r"(?<=\w)\s*(\(.*| - .*)", "", text).split()
    sentence = bool(_SENTENCE.search(" ".join(words)))
    starred = text[0] in "*†‡"
    if not all(map(_CODE.fullmatch, column)):  # the column may hold names
        return sentence and (after_gap or starred)
    if starred:
        return not _CODE.fullmatch(text)
    return sentence or (after_gap and len(words) > 2 and not _like_a_name(words))


def _like_a_name(words: list[str]) -> bool:
    """Perhaps with an id beside it, or small words within it: "25 Ana de la Cruz"."""
    names = [word for word in words if not _CODE.fullmatch(word) and word not in _PARTICLES]
    return 0 < len(names) <= 4 and all(word[0].isupper() and ":" not in word for word in names)


def _filled(cells: list[str]) -> list[tuple[int, str]]:
    return [(place, text) for place, cell in enumerate(cells) if (text := cell.strip(PADDING))]
