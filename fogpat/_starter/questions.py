"""What a form asked: the sentences of a title, and the columns that share one question."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from fogpat._inputs import titles
from fogpat._inputs.table import Table
from fogpat._starter import wording

_SENTENCE_END = re.compile(r"[?!()\n]|(?<=\w{3})\.\s")
_LAYOUTS = (
    re.compile(r"(.*?)\s*\[(.+)\]", re.DOTALL),  # Google Forms
    re.compile(r"(.+)(?: [-\u2013] |->)(.+)", re.DOTALL),  # Qualtrics
    re.compile(r"(.+?)(?:: |\?\.)(.+)", re.DOTALL),
    re.compile(rf"({wording.GRID_PREFIX})[ _.](.+)", re.IGNORECASE),
)


@dataclass(frozen=True)
class Grid:
    stem: str
    """The question. It is empty for neighbours whose titles share nothing."""
    labels: dict[str, str]
    """Each column, and what its title adds to the question."""


def sentences(title: str) -> list[str]:
    """As ``titles.words`` spells them, without those that only explain the question."""
    every = [titles.words(part).strip() for part in _SENTENCE_END.split(title)]
    asking = [text for text in every if text and not wording.DISCLAIMER.search(text)]
    return asking or every


def asks(pattern: re.Pattern[str], title: str) -> bool:
    return any(map(pattern.search, sentences(title)))


def title_of(table: Table, column: str) -> str:
    return table.titles([column])[0]


def asks_for_order(table: Table, column: str) -> bool:
    title = title_of(table, column)
    return asks(wording.CHOICE, title) or asks(wording.RANKING, title)


def find_grids(table: Table, columns: Sequence[str]) -> list[Grid]:
    """Each run of these columns that stand side by side and share a stem, however short."""
    parts = {column: _stem_and_label(title_of(table, column)) for column in columns}
    stems = [stem for stem, _ in parts.values()]
    grids = [Grid("", {})]
    for column in table.cells.columns:
        if column not in parts:
            grids.append(Grid("", {}))
            continue
        stem, label = parts[column]
        if stems.count(stem) == 1:
            stem, label = "", title_of(table, column)
        if stem != grids[-1].stem:
            grids.append(Grid(stem, {}))
        grids[-1].labels[column] = label
    return [grid for grid in grids if grid.labels]


def _stem_and_label(title: str) -> tuple[str, str]:
    for layout in _LAYOUTS:
        if match := layout.fullmatch(title):
            return match[1], match[2]
    return "", title
