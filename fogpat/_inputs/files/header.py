"""Find the header among a file's first rows, and notice a file that has none."""

import re
from collections.abc import Sequence

from fogpat._base.errors import InputError
from fogpat._base.text import PADDING, fold, fold_header
from fogpat._base.words import listed
from fogpat._inputs.files.reading import Reading
from fogpat._inputs.table import unqualified
from fogpat._inputs.values import NO_NUMBER

Row = tuple[int, list[str]]
"""A row's number in its file, and its cells."""

_TITLE = re.compile(
    r"\b(id|name|surname|e ?mail|gender|sex|age|score|gpa|major|respondent)\b|\?$"
    r"|^(student|person|participant|pupil)$"
)
_SHAPES = {
    "address": re.compile(r"\S+@\S+\.\S+"),
    "year": re.compile(r"(19|20)\d\d"),
    "number": re.compile(r"[+-]?\d[\d.,]*"),
    "date": re.compile(r"\d{1,4}[-/]\d\d?[-/]\d{1,4}\b.*"),
    "code": re.compile(r"[a-z_-]{1,8}\d{3,}"),
}


def find_header(top: Sequence[Row], reading: Reading) -> tuple[int, int]:
    """The index of the likeliest header, and how many of the wanted columns it has."""
    allowed = [cells if reading.header_row in (None, number) else [] for number, cells in top]
    filled = [sum(bool(cell.strip(PADDING)) for cell in cells) for cells in allowed]
    # Titles are narrower than the table below them.
    widest = max(filled, default=0)
    first = next((index for index, count in enumerate(filled) if 2 * count > widest), 0)
    if not reading.wanted:
        return first, filled[first] if filled else 0
    keys = {fold_header(title) for c in reading.wanted for title in (c, unqualified(c))}
    scores = [len(keys.intersection(map(fold_header, cells))) for cells in allowed]
    return (scores.index(max(scores)), max(scores)) if any(scores) else (first, 0)


def require_true_header(header: Row, below: Sequence[Row], reading: Reading, word: str) -> None:
    """Refuse a header that is really the first person. The message quotes none of its cells."""
    number, titles = header
    rows = [cells for _, cells in below if cells != titles]
    votes = [
        _vote(fold(title), [fold(cells[place]) for cells in rows if place < len(cells)])
        for place, title in enumerate(titles)
    ]
    for_data = votes.count("word") + votes.count("figure")
    named = any(_TITLE.search(fold_header(title)) for title in titles) and "word" not in votes
    if reading.header_row or named or for_data <= votes.count("title"):
        return
    problem = f"The header of {reading.name} ({word} {number}) looks like data"
    fix = "Add a row of column names above it."
    keys = set(map(fold_header, titles))
    wanted = [c for c in reading.wanted or () if fold_header(unqualified(c)) not in keys]
    if missing := [f'"{c}"' for c in wanted if fold_header(c) not in keys]:
        raise InputError(f"{problem}, and has no column {listed(missing)}. {fix}")
    # Whoever names the columns has seen the header, so it takes more to doubt it.
    if not reading.wanted or ("word" in votes and for_data > 1 and "title" not in votes):
        raise InputError(
            f"{problem}, so its first person would be lost. {fix} If it is the header, set "
            f"header_row = {number} under [roster] (for init, --header-row {number})."
        )


def _vote(title: str, cells: list[str]) -> str | None:
    """Whether a column's top cell is a "title", or a "word" or a "figure" like those below it."""
    cells = [cell for cell in cells if cell not in NO_NUMBER]
    if title in NO_NUMBER or not cells:
        return None
    shape, shapes = _shape(title), [_shape(cell) for cell in cells]
    if shape:
        if shape not in shapes:
            return "title"
        return "word" if shape == "address" else "figure"
    if title in cells:  # a column of ticks may repeat its title, and hold nothing else
        return "word" if len(set(cells)) > 1 else None
    return "title" if all(shapes) or _TITLE.search(fold_header(title)) else None


def _shape(text: str) -> str | None:
    return next((name for name, form in _SHAPES.items() if form.fullmatch(text)), None)
