"""Small pieces of English that messages share."""

import math
from collections.abc import Sequence

_TITLE_WIDTH = 44


def counted(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def people(count: int) -> str:
    return counted(count, "person", "people")


def between(low: int, high: int) -> str:
    """ "7", "7 or 8" or "7 to 9"."""
    if low == high:
        return f"{low:,}"
    return f"{low:,} {'or' if high == low + 1 else 'to'} {high:,}"


def listed(items: Sequence[str], most: int = 8) -> str:
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def titled(titles: Sequence[str]) -> str:
    """Columns, in a sentence. One that is a sentence itself, as a form's question is, is quoted."""
    return listed([f'"{title}"' if title.endswith(tuple(".?!:")) else title for title in titles])


def figure(value: float) -> str:
    """To two decimal places, or three significant figures if that is more, with no idle zeros."""
    places = max(2 - math.floor(math.log10(abs(value))), 2) if value else 2
    return f"{value + 0.0:.{places}f}".rstrip("0").removesuffix(".")


def ranging(lowest: float, highest: float) -> str:
    low, high = figure(lowest), figure(highest)
    return low if low == high else f"{low} to {high}"


def shortened(title: str) -> str:
    """A grid's titles differ at the end."""
    title = " ".join(title.split())
    half = _TITLE_WIDTH // 2
    return title if len(title) <= _TITLE_WIDTH else f"{title[: half - 1]}...{title[2 - half :]}"
