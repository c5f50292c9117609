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
# What short notes have and names do not.
_NOTE_WORD = re.compile(
    r"(?i:\b(draft|provisional|preliminary|final|pending|tb[acd]|(un)?confirmed|(un)?verified"
    r"|updated?|revised|check(ed)?|approved|prepared|compiled|copied|created|printed|exported"
    r"|sorted|signed|version|confidential|internal|please|thanks|questions?|contact|deadline"
    r"|missing|late|incomplete|(in|ex)clud(es|ed|ing)|roster|regist(er|rar|ry)|office|data"
    r"|scores?|grades?|term|semester|room|class|teams|groups|students|names|today|weekly|daily"
    r"|only|not|are|for)\b"
    r"|^(see|ask|call) (mr|mrs|ms|dr|prof)\b|^(fall|autumn|spring|summer|winter|year) \d)"
    r"|(?<![\w'-])(a|above|absent|and|as|at|below|by|changes?|in|is|list|notes?|of|on"
    r"|present|private|review|the|to|with|withdr[ae]wn?)(?![\w'-])"
    r"|\w: |[!=]|^[*†‡]+ ?[a-z]"
)
_DATE = re.compile(r"(19|20)\d\d-\d\d-\d\d|\d\d?[/.]\d\d?[/.](19|20)\d\d")
_PARTICLES = {
    *("al", "ben", "bin", "bint", "binti", "da", "das", "de", "del", "della", "den", "der", "di"),
    *("do", "dos", "du", "e", "el", "ibn", "la", "las", "le", "los", "ten", "ter", "van", "von"),
    *("y", "zu"),
}
_LABEL = re.compile(r"[^:]+:|[*†‡]+|\w+ed (by|on)")
_CODE = re.compile(r"\S*[\d@]\S*")
_ASIDE = re.compile(r"(?<=\w)\s*(\(.*| - .*)")
"""What a person's cell might add to a name or an id: "Ana Li (not yet enrolled)"."""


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
    words = _ASIDE.sub("", text).split()
    usual = 2 * sum(map(_reads_as_a_note, column)) > len(above)  # as in a column of rooms
    if after_gap and not usual and _reads_as_a_note(text):
        return True
    if place > first:
        return after_gap and (bool(_LABEL.fullmatch(text)) or _is_out_of_place(words, column))
    if any(map(_SENTENCE.search, column)):
        return False
    sentence = bool(_SENTENCE.search(" ".join(words)))
    starred = text[0] in "*†‡"
    if not all(map(_CODE.fullmatch, column)):  # the column may hold names
        return sentence and (after_gap or starred)
    if starred:
        return not _CODE.fullmatch(text)
    return sentence or (after_gap and len(words) > 2 and not _like_a_name(words))


def _reads_as_a_note(text: str) -> bool:
    """Even in a column of names. "Ana Li not confirmed" and "Ana maria" are people."""
    words = _ASIDE.sub("", text).split()
    if len(words) == 1 and _CODE.fullmatch(words[0]):
        return bool(_DATE.fullmatch(words[0]))
    opening, whole = " ".join(words[:2]), " ".join(words)
    if _like_a_name(words[:2]):
        return bool(_NOTE_WORD.match(whole))
    if whole.islower():  # so capitals tell nothing
        return bool(_NOTE_WORD.search(opening))
    small = [word for word in words if word.islower() and word not in _PARTICLES]
    return bool(_NOTE_WORD.search(whole)) or len(small) > 2


def _is_out_of_place(words: list[str], column: list[str]) -> bool:
    """Whether it is neither a name nor an id, nor like the other values of its column."""
    if len(words) < 2 or _like_a_name(words):
        return False
    if all(map(_CODE.fullmatch, column)):  # numbers, dates, ids or addresses, if anything
        return True
    levels = set(column)
    return 2 * len(levels) <= len(column) and all(len(words) > len(cell.split()) for cell in levels)


def _like_a_name(words: list[str]) -> bool:
    """Perhaps with an id beside it, or small words within it: "25 Ana de la Cruz"."""
    names = [word for word in words if not _CODE.fullmatch(word) and word not in _PARTICLES]
    return 0 < len(names) <= 4 and all(word[0].isupper() and ":" not in word for word in names)


def _filled(cells: list[str]) -> list[tuple[int, str]]:
    return [(place, text) for place, cell in enumerate(cells) if (text := cell.strip(PADDING))]
