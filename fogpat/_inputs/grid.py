"""Find the table in rows of cells that may have titles above it and gaps within it."""

import gc
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice

import polars as pl

from fogpat._errors import InputError, capped
from fogpat._inputs.table import Table, locate
from fogpat._text import PADDING, fold_header
from fogpat._words import counted

Row = tuple[int, list[str]]
"""A row's number in its file, and its cells."""

TOP = 60
"""The header is looked for among this many rows."""

_BATCH = 50_000
_TOTAL = re.compile(r"\s*(grand |sub)?totals?(:|\s|$)", re.IGNORECASE)


def find_header(top: Sequence[Row], wanted: Sequence[str] | None) -> tuple[int, int]:
    """The index of the likeliest header, and how many of the wanted columns it has."""
    if wanted is None:  # titles are narrower than the table below them
        filled = [sum(bool(cell.strip(PADDING)) for cell in cells) for _, cells in top]
        scores = [count if 2 * count > max(filled) else 0 for count in filled]
        first = next((index for index, score in enumerate(scores) if score), 0)
        return first, scores[first] if scores else 0
    keys = {fold_header(column) for column in wanted}
    scores = [len(keys.intersection(map(fold_header, cells))) for _, cells in top]
    if not any(scores):
        return find_header(top, None)[0], 0
    return scores.index(max(scores)), max(scores)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """A million short-lived lists hold no cycles, yet looking for some triples the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_without_garbage_collection()
def tabulate(
    rows: Iterator[Row],
    wanted: Sequence[str] | None,
    name: str,
    *,
    delimited: bool,
    every_column: bool = False,
) -> Table:
    """In a ``delimited`` file, a row of the wrong length is a fault."""
    word = "line" if delimited else "row"
    top = list(islice(rows, TOP))
    if not any(_filled(cells) for _, cells in top):
        raise InputError(f"{name} is empty. It needs a header row, then the data.")
    start, _ = find_header(top, wanted)
    header = top[start][1]
    places = locate(header, wanted, name, every_column=every_column)
    named = max(i for i, title in enumerate(header) if title.strip(PADDING)) + 1
    schema = dict.fromkeys(places, pl.String)

    body = chain(top[start + 1 :], rows)
    frames, numbers, widths, faults, empty = [pl.DataFrame(schema=schema)], [], [], [], []
    kept: list[list[str]] = []
    while batch := list(islice(body, _BATCH)):
        kept = []
        for number, cells in batch:
            if not _filled(cells):
                empty.append((number, len(cells)))
                continue
            if cells == header:
                faults.append(f"{word} {number} repeats the header. Delete it.")
            numbers.append(number)
            spills = len(cells) > len(header) and _filled(cells[len(header) :])
            widths.append(-len(cells) if spills else len(cells))
            kept.append(cells if len(cells) >= named else cells + [""] * named)
        columns = {column: [cells[place] for cells in kept] for column, place in places.items()}
        frames.append(pl.DataFrame(columns, schema=schema))
    if _is_total(kept):
        faults.append(f"{word} {numbers[-1]} looks like a total and not a person. Delete it.")
    if delimited:
        faults += _ragged(numbers, widths, named, len(header))
    if faults:
        raise InputError(f"{name} has rows that do not fit its header.", capped(faults))

    notes = []
    if titles := sum(_filled(cells) for _, cells in top[:start]):
        notes.append(f"{name}: skipped {counted(titles, word)} above the header.")
    if gaps := [number for number, _ in empty if numbers and number < numbers[-1]]:
        notes.append(f"{name}: skipped {counted(len(gaps), 'empty ' + word)}.")
    blank = [n for n, width in empty if width >= named or (named == 1 and n in gaps)]
    return Table(
        name,
        pl.concat(frames, rechunk=True),
        pl.Series(numbers, dtype=pl.Int64),
        word,
        tuple(notes),
        blank_rows=tuple(blank) if len(places if wanted is None else wanted) == named else (),
    )


def _is_total(rows: list[list[str]]) -> bool:
    """Whether the last row, and it alone, opens with a word like "Total"."""
    return bool(rows) and [row for row in rows if _TOTAL.match(" ".join(row))] == [rows[-1]]


def _filled(cells: list[str]) -> bool:
    return bool("".join(cells).strip(PADDING))


def _ragged(numbers: list[int], widths: list[int], named: int, header: int) -> list[str]:
    """A negative width marks a row with something beyond the header's last column."""
    usual = Counter(widths).most_common(1)
    fitting = {named, header, *(width for width, _ in usual if width >= named)}
    faults = []
    for number, width in zip(numbers, widths, strict=True):
        if width not in fitting:
            cause = "Put quotes around any value that holds the separator."
            if 0 < width < named:
                last = number == numbers[-1]
                cause = "The file may be cut short." if last else "Add the missing cells."
            has = counted(abs(width), "cell")
            faults.append(f"line {number} has {has}, and the header has {named}. {cause}")
    return faults
