"""A form's grid: a column for each thing that it asks about, with ranks or ratings in it."""

import math
import re
from collections.abc import Sequence
from os.path import commonprefix

from fogpat._base import vocabulary
from fogpat._base.text import fold, tidy

_WORDED: dict[str, float] = {
    **{word: rank for rank, word in enumerate(vocabulary.ORDINALS, 1)},
    **dict.fromkeys(vocabulary.TOP_RANKS, 1),
    **dict.fromkeys(vocabulary.BOTTOM_RANKS, math.inf),
}
_LIKING = {word: rank for rank, words in enumerate(vocabulary.LIKING, 1) for word in words}
_ORDINAL = re.compile(rf"(\d+)(?:{'|'.join(vocabulary.ORDINAL_ENDINGS)})")
_NUMBER = re.compile(r"[+-]?\d+(?:[.,]\d+)?")
_GLOSS = re.compile(r"(?<=\w)\s*(?:\(.*\)|[-=:\u2013\u2014]\s*[^\W\d].*|stars?|points?)$")
"""What follows the rank in "1 (best)" or "5 - Love it"."""
_QUESTION = re.compile(r".*(?: [-\u2013] |: |->)", re.DOTALL)


def read_rank(text: str, best: str = "lowest") -> float | None:
    """The lower the better, or None if it is no rank. ``best`` applies only to bare numbers."""
    if (liking := _LIKING.get(vocabulary.plain(text))) is not None:
        return liking
    words = _GLOSS.sub("", fold(text).replace("\u2212", "-")).replace("#", " ").split()
    rest = [word for word in words if word not in vocabulary.RANK_NOUNS]
    rank = " ".join(rest).rstrip(".")
    if ordinal := _ORDINAL.fullmatch(rank):
        return float(ordinal[1])
    if _NUMBER.fullmatch(rank):
        number = float(rank.replace(",", "."))
    elif rank in vocabulary.CARDINALS:
        number = vocabulary.CARDINALS.index(rank) + 1
    else:
        return _WORDED.get(rank)
    return -number if best == "highest" and rest == words else number


def subjects(titles: Sequence[str]) -> list[str]:
    """What each column is about: "Kiln", for "Rank them [Kiln]", "Rank them - Kiln" or "Kiln"."""
    whole = list(map(tidy, titles))
    found = [_bracketed(title) or title for title in whole]
    question = _QUESTION.match(commonprefix(whole))  # noqa: RUF071 - they are no paths
    if question and found == whole and len(whole) > 1:
        found = [title[question.end() :] for title in whole]
    return found if len(set(map(fold, found))) == len(found) else whole


def _bracketed(title: str) -> str | None:
    """What stands in its closing brackets, which may hold brackets of their own."""
    if not title.endswith("]"):
        return None
    depth = 0
    for place in reversed(range(len(title))):
        depth += {"]": 1, "[": -1}.get(title[place], 0)
        if depth == 0:
            return tidy(title[place + 1 : -1])
    return None
