"""The nearest of many names, for each of many misspellings."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property

from fogpat._base.errors import closest

_SHORTLIST = 20
_SEARCHES = 1000
_CROWD = 20_000  # names with one pair of letters, past which it tells little


class Speller:
    """Compares a text only with the names that share the most pairs of letters with it."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = names
        self._found: dict[str, str | None] = {}

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(set(self._names) - {""})

    @cached_property
    def _holders(self) -> dict[str, list[str]]:
        holders = defaultdict(list)
        for name in self._sorted:
            for pair in _pairs(name):
                holders[pair].append(name)
        return holders

    def nearest(self, text: str) -> str | None:
        """None once so many were asked for that more hints would not help."""
        if text not in self._found and len(self._found) < _SEARCHES:
            self._found[text] = next(iter(self.several(text, 1)), None)
        return self._found.get(text)

    def several(self, text: str, most: int) -> list[str]:
        """The nearest first."""
        shared: Counter[str] = Counter()
        for pair in _pairs(text):
            shared.update(self._holders.get(pair, [])[:_CROWD])
        shortlist = [name for name, _ in shared.most_common(_SHORTLIST)]
        return closest(text, shortlist or self._sorted[:_SHORTLIST], most)


def _pairs(text: str) -> list[str]:
    padded = f" {text.casefold()} "
    return sorted({padded[start : start + 2] for start in range(len(padded) - 1)})
