"""Find the table in rows of cells that may have titles above it, gaps in it and notes below."""

import gc
import re
from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice

import polars as pl

from fogpat._base.errors import InputError, capped
from fogpat._base.text import PADDING
from fogpat._base.words import counted, listed
from fogpat._inputs.files.exports import Export, recognize
from fogpat._inputs.files.footnotes import is_footnote, lone_rows
from fogpat._inputs.files.header import Row, find_header, require_true_header
from fogpat._inputs.files.reading import Reading
from fogpat._inputs.table import Table, locate

_BATCH = 20_000
_LAST = 100
_TOTAL = re.compile(r"\s*((grand |sub)?totals?|(class |overall )?averages?)(:|\s|$)", re.IGNORECASE)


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


class _Body:
    """The rows under the header, sorted into people and the rest."""

    def __init__(self, header: list[str], places: dict[str, int], export: Export) -> None:
        self.header, self.places, self.export = header, places, export
        named = [place for place, title in enumerate(header) if title.strip(PADDING)]
        self.first, self.named = named[0], named[-1] + 1
        self.frames = [pl.DataFrame(schema=dict.fromkeys(places, pl.String))]
        self.numbers = array("q")
        self.widths = array("q")
        """Negative for a row with something beyond the header's last column."""
        self.empty = array("q")
        self.blank = array("q")
        """The empty rows that have a cell for every column."""
        self.dummies: list[int] = []
        self.unfinished: list[int] = []
        self.repeated_headers: list[int] = []
        self.last: list[Row] = []

    def add(self, batch: Sequence[Row]) -> None:
        header, named = self.header, self.named
        is_dummy, is_unfinished = self.export.is_dummy, self.export.is_unfinished
        kept = []
        for number, cells in batch:
            if not _filled(cells):
                self.empty.append(number)
                if len(cells) >= named:
                    self.blank.append(number)
            elif is_dummy and is_dummy(cells):
                self.dummies.append(number)
            else:
                # Answers may equal a header of question numbers.
                if cells == header and not "".join(header).isdigit():
                    self.repeated_headers.append(number)
                if is_unfinished and is_unfinished(cells):
                    self.unfinished.append(number)
                self.numbers.append(number)
                spills = len(cells) > len(header) and _filled(cells[len(header) :])
                self.widths.append(-len(cells) if spills else len(cells))
                kept.append(cells if len(cells) >= named else cells + [""] * named)
        columns = {column: [row[place] for row in kept] for column, place in self.places.items()}
        self.frames.append(pl.DataFrame(columns, schema=self.frames[0].schema))
        if newest := kept[-_LAST:]:
            self.last = [*self.last, *zip(self.numbers[-len(newest) :], newest, strict=True)]
            del self.last[:-_LAST]

    def take_footnotes(self) -> tuple[list[int], list[int]]:
        """Remove the notes. Give their rows, and the rows among them that stay as people."""
        lone = lone_rows(self.last)
        above = self.last[: len(self.last) - len(lone)]
        if not above:
            return [], []
        gaps = self.empty[bisect_left(self.empty, above[-1][0]) :][:1]
        notes, doubtful = [], []
        for number, cells in lone:
            after_gap = bool(gaps) and gaps[0] < number
            if is_footnote(cells, above, self.first, after_gap=after_gap):
                notes.append(number)
            elif after_gap or notes:
                doubtful.append(number)
        if notes:
            cells_of_all = pl.concat(self.frames)
            self.frames = [cells_of_all.filter(~pl.Series(self.numbers).is_in(notes))]
            for number in notes:
                index = bisect_left(self.numbers, number)
                del self.numbers[index], self.widths[index]
            self.last = [row for row in self.last if row[0] not in notes]
            del self.blank[bisect_left(self.blank, self.numbers[-1]) :]
        return notes, doubtful

    def faults(self, word: str, *, delimited: bool) -> list[str]:
        faults = [f"{word} {n} repeats the header. Delete it." for n in self.repeated_headers]
        totals = [number for number, cells in self.last if self._is_total(cells)]
        # Totals close a table. The same word further up, or on many rows, is data.
        if 0 < len(totals) <= 2 < len(self.last) and totals == list(self.numbers[-len(totals) :]):
            faults += [
                f"{word} {n} looks like a total and not a person. Delete it." for n in totals
            ]
        return faults + self._ragged() if delimited else faults

    def _is_total(self, cells: list[str]) -> bool:
        """Average may also be someone's level, so it counts only where an id should be."""
        opening = _TOTAL.match(" ".join(cells))
        if opening and "average" in opening[0].lower():
            others = [row[self.first] for _, row in self.last[:-2]]
            coded = bool(others) and all(re.search(r"[\d@]", cell) for cell in others)
            return coded and bool(_TOTAL.match(cells[self.first]))
        return bool(opening)

    def _ragged(self) -> list[str]:
        named, usual = self.named, Counter(self.widths).most_common(1)
        fitting = {named, len(self.header), *(width for width, _ in usual if width >= named)}
        faults = []
        for number, width in zip(self.numbers, self.widths, strict=True):
            if width not in fitting:
                cause = "Put quotes around any value that holds the separator."
                if 0 < width < named:
                    last = number == self.numbers[-1]
                    cause = "The file may be cut short." if last else "Add the missing cells."
                has = counted(abs(width), "cell")
                faults.append(f"line {number} has {has}, and the header has {named}. {cause}")
        return faults


@_without_garbage_collection()
def tabulate(rows: Iterator[Row], reading: Reading, *, delimited: bool) -> Table:
    """In a ``delimited`` file, a row of the wrong length is a fault."""
    name, word = reading.name, "line" if delimited else "row"
    top = list(islice(rows, reading.top))
    if not any(_filled(cells) for _, cells in top):
        raise InputError(f"{name} is empty. It needs a header row, then the data.")
    start, _ = find_header(top, reading)
    header = top[start][1]
    if reading.header_row not in (None, top[start][0]) or not _filled(header):
        raise InputError(
            f"{name} has no header on {word} {reading.header_row}. Correct header_row."
        )
    below = [row for row in top[start + 1 :] if _filled(row[1])]
    export = recognize(header, [cells for _, cells in below])
    extra_headers = [number for number, _ in below[: export.extra_headers]]
    if not extra_headers:
        require_true_header(top[start], below, reading, word)
    places = locate(header, reading.wanted, name, every_column=reading.every_column)

    body = _Body(header, places, export)
    rest = chain((row for row in top[start + 1 :] if row[0] not in extra_headers), rows)
    while batch := list(islice(rest, _BATCH)):
        body.add(batch)
        reading.require_few_rows(len(body.numbers))
    footnotes, doubtful = body.take_footnotes()
    if faults := body.faults(word, delimited=delimited):
        raise InputError(f"{name} has rows that do not fit its header.", capped(faults))

    notes = []
    if titles := sum(_filled(cells) for _, cells in top[:start]):
        notes.append(f"{name}: skipped {counted(titles, word)} above the header.")
    if_a_person = " If that leaves a person out, fill in another of their cells."
    if_a_note = " Delete any that is not a person."
    for numbers, action, what, how, fix in (
        (extra_headers, "skipped", f"extra header {word}", "", ""),
        (body.dummies, "left out", export.dummy, "", ""),
        (footnotes, "skipped", "note", " under the table", if_a_person),
        (doubtful, "read", "nearly empty " + word, " under the table as part of it", if_a_note),
    ):
        if numbers:
            where = f"{word}{'s' * (len(numbers) > 1)} {listed(list(map(str, numbers)))}"
            notes.append(f"{name}: {action} {counted(len(numbers), what)}{how} ({where}).{fix}")
    gaps = body.empty[: bisect_left(body.empty, body.numbers[-1])] if body.numbers else ()
    if gaps:
        notes.append(f"{name}: skipped {counted(len(gaps), 'empty ' + word)}.")
    blank = sorted({*body.blank, *gaps}) if body.named == 1 else body.blank
    all_used = len(places if reading.wanted is None else reading.wanted) == body.named
    questions = dict(enumerate(" ".join(text.split()) for text in export.questions))
    return Table(
        name,
        pl.concat(body.frames, rechunk=True),
        pl.Series(body.numbers, dtype=pl.Int64),
        word,
        tuple(notes),
        blank_rows=tuple(blank) if all_used else (),
        header=tuple(header),
        places=places,
        unfinished_rows=tuple(body.unfinished),
        questions={c: questions[place] for c, place in places.items() if questions.get(place)},
    )


def _filled(cells: list[str]) -> bool:
    return bool("".join(cells).strip(PADDING))
