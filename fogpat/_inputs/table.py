"""A table of text: the one form that every source is read into."""

import datetime as dt
import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from fogpat._base.errors import InputError, capped, nearest
from fogpat._base.text import PADDING, fold_header
from fogpat._base.words import listed

_EXACT = 1e15  # whole numbers below this survive being stored as floating point

OF_ROSTER, OF_JOINED = " (roster)", " (joined)"
"""After a title that the roster and a joined table both have, they say whose column is meant."""

OUT_OF_RANGE = (
    "a date or duration that is out of range. Correct it or clear it, or if it is no date, give "
    "it the format of a number."
)


class BadCell(NamedTuple):
    row: int
    column: str
    fault: str


@dataclass(frozen=True)
class LeftOut:
    """What ``only`` and ``skip`` left out."""

    cells: pl.DataFrame
    ids: pl.Series
    """Empty if the roster has no id column."""


class Clash(NamedTuple):
    """A cell in which the roster and a joined table disagree."""

    row: int
    column: str
    ours: str
    theirs: str


@dataclass(frozen=True)
class Join:
    """A table whose columns were added to the roster."""

    table: "Table"
    id_column: str
    columns: tuple[str, ...]
    """Those that the roster did not have."""
    rows: Mapping[int, int]
    """For each of the roster's ``rows`` that it has a row for, that row's index."""
    strays: tuple[int, ...]
    """The indexes of its rows that are nobody's."""
    clashes: tuple[Clash, ...]


@dataclass(frozen=True)
class Table:
    name: str
    cells: pl.DataFrame
    """The wanted columns, under the names that were asked for. Blank is ""."""
    rows: pl.Series
    """Where each row stands in its source, as a user would count."""
    row_word: str = "row"
    notes: tuple[str, ...] = ()
    separator: str | None = None
    fractional: frozenset[str] = frozenset()
    """Columns in which the source held true fractions, which are written here with a point."""
    sha256: str | None = None
    """Of the file, if it came from one."""
    blank_rows: tuple[int, ...] = ()
    """Skipped rows that, in a table with no ids, could as well be people with all blanks."""
    header: tuple[str, ...] = ()
    """All its source's titles as it spells them, wanted or not."""
    places: Mapping[str, int] = field(default_factory=dict)
    """Where each column stands in that header."""
    questions: Mapping[str, str] = field(default_factory=dict)
    """What a survey asked in each column."""
    unfinished_rows: tuple[int, ...] = ()
    """A survey's responses that were given up."""
    bad_cells: tuple[BadCell, ...] = ()
    """Errors, uncalculated formulas and absurd dates, which are blank in ``cells``."""
    numbers: Mapping[str, str] = field(default_factory=dict)
    """What a workbook stores for each id or code that is given as shown: 11 for S0011."""
    left_out: LeftOut | None = None
    joins: tuple[Join, ...] = ()

    def keeping(self, kept: pl.Series) -> "Table":
        """The rows for which ``kept`` is true."""
        rows = self.rows.filter(kept)
        left = set(rows) if self.bad_cells else set()
        bad_cells = tuple(cell for cell in self.bad_cells if cell.row in left)
        return replace(self, cells=self.cells.filter(kept), rows=rows, bad_cells=bad_cells)

    def renaming(self, names: Mapping[str, str]) -> "Table":
        def new(column: str) -> str:
            return names.get(column, column)

        return replace(
            self,
            cells=self.cells.rename(new),
            fractional=frozenset(map(new, self.fractional)),
            places={new(column): place for column, place in self.places.items()},
            questions={new(column): asked for column, asked in self.questions.items()},
            bad_cells=tuple(cell._replace(column=new(cell.column)) for cell in self.bad_cells),
        )

    def require_values(self, columns: Collection[str]) -> None:
        faults = [
            f'{self.row_word} {row}, column "{column}": {fault}'
            for row, column, fault in self.bad_cells
            if column in columns
        ]
        if faults:
            raise InputError(f"{self.name} has cells with no value.", capped(faults))

    def tidied(self, column: str) -> pl.Series:
        cells = self.cells[column].str.strip_chars(PADDING)
        plain = (cells.str.len_bytes() == cells.str.len_chars()).all()  # normalizing is slow
        return cells if plain else cells.str.normalize("NFC")

    def place(self, index: int, column: str = "") -> str:
        """Where a row stands, or where its cell of a joined column does."""
        one = self.join_of(column)
        if one and self.rows[index] in one.rows:
            return f"{one.table.place(one.rows[self.rows[index]])} of {one.table.name}"
        return f"{self.row_word} {self.rows[index]}"

    def titles(self, columns: Iterable[str]) -> list[str]:
        """What was asked in each, if its title is only a question's number."""
        return [self.questions.get(column, column) for column in columns]

    def join_of(self, column: str) -> Join | None:
        """None for a column of the table's own."""
        return next((one for one in self.joins if column in one.columns), None)

    def source_of(self, column: str) -> "Table":
        """The table that it comes from. A survey's has only those who answered."""
        one = self.join_of(column)
        return one.table if one else self

    def source_rows(self, column: str) -> list[int | None]:
        """Where each of a column's cells was written. None if a joined table has no such row."""
        one = self.join_of(column)
        if one is None:
            return self.rows.to_list()
        theirs = one.table.rows.to_list()
        return [theirs[one.rows[row]] if row in one.rows else None for row in self.rows]


def numbered(
    name: str, cells: pl.DataFrame, fractional: Iterable[str] = (), count: int | None = None
) -> Table:
    """``count`` is the number of rows, which ``cells`` cannot tell if no column was wanted."""
    rows = pl.int_range(1, (len(cells) if count is None else count) + 1, eager=True)
    return Table(name, cells, rows, fractional=frozenset(fractional))


def holds_fractions(values: Iterable[object]) -> bool:
    return any(isinstance(value, float | Decimal) and not math.isnan(value) for value in values)


def unqualified(column: str) -> str:
    return column.removesuffix(OF_ROSTER).removesuffix(OF_JOINED)


def locate(
    header: Sequence[str], wanted: Sequence[str] | None, name: str, *, every_column: bool = False
) -> dict[str, int]:
    """Where each wanted column stands.

    None, or ``every_column``, also wants all that have a name of their own, in the header's order.
    """
    if wanted is not None and not every_column:
        return _locate_wanted(header, wanted, name)
    found = _locate_wanted(header, wanted or (), name)
    titles = [title.strip(PADDING) for title in header]
    uses, taken = Counter(titles), set(found.values())
    others = {t: i for i, t in enumerate(titles) if t and uses[t] == 1 and i not in taken}
    return dict(sorted((others | found).items(), key=lambda item: item[1]))


def _locate_wanted(header: Sequence[str], wanted: Sequence[str], name: str) -> dict[str, int]:
    keys = [fold_header(title) for title in header]
    found, faults = {}, []
    for column in wanted:
        title = column if fold_header(column) in keys else unqualified(column)
        alike = [i for i, key in enumerate(keys) if key == fold_header(title)]
        places = [i for i in alike if header[i].strip(PADDING) == title] or alike
        if len(places) == 1:
            found[column] = places[0]
        elif places:
            numbers = listed([str(place + 1) for place in places])
            faults.append(f'Columns {numbers} are all called "{column}". Rename all but one.')
        else:
            faults.append(f'It has no column "{column}". {nearest(column, filter(None, header))}')
    if faults:
        # A file with no header row has a person where its header should be: hence details.
        missing = listed([f'"{column}"' for column in wanted if column not in found])
        raise InputError(f"Cannot find {missing} among the columns of {name}.", faults)
    return found


def cell_text(value: object) -> str:
    """A typed value as a CSV file would hold it."""
    if type(value) is str:
        return value
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        if math.isnan(value):
            return ""
        if abs(value) >= _EXACT:
            return f"{value:.14E}"
        return str(int(value)) if value.is_integer() else repr(float(value))
    if isinstance(value, Decimal) and value.is_finite():
        digits = f"{value:f}" if value else "0"  # arithmetic would round to 28 digits
        return digits.rstrip("0").rstrip(".") if "." in digits else digits
    if isinstance(value, dt.datetime) and value.time() == dt.time():
        return value.date().isoformat()
    if isinstance(value, bytes):  # MySQL hands over BIT(1) this way
        return str(value[0]) if value in (b"\0", b"\1") else value.decode(errors="backslashreplace")
    return str(value)


def text_column(name: str, values: Iterable[object]) -> pl.Series:
    return pl.Series(name, [cell_text(value) for value in values], pl.String)
