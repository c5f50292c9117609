"""Add the columns of further tables to the roster, which alone decides who is placed."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

import polars as pl

from fogpat._base.errors import InputError, capped, nearest
from fogpat._base.spelling import Speller
from fogpat._base.text import fold, fold_header
from fogpat._base.words import counted, listed, people
from fogpat._config.settings import Config
from fogpat._inputs.ids import as_number_if_any, find_people
from fogpat._inputs.selection import person_keys
from fogpat._inputs.table import OF_JOINED, OF_ROSTER, Clash, Join, Table, unqualified

STRANGER = "is not an id on the roster"
_STRAYS = {"source": str, "line": int, "written": str, "nearest": str}

Fetch = Callable[[Sequence[str]], Table]
"""Reads the wanted columns of one source."""


def read_joined(
    config: Config, roster: Fetch, others: Sequence[Fetch], *, every_column: bool = False
) -> Table:
    """Each source is asked first for its ids, to learn which of the used columns it has."""
    id_column, *used = config.columns
    ids = [id_column, *(one.id or id_column for one in config.join)]
    fetches = [roster, *others]
    glimpses = [fetch([column]) for fetch, column in zip(fetches, ids, strict=True)]
    held = [_held(glimpses[0], used, OF_ROSTER), *(_held(t, used, OF_JOINED) for t in glimpses[1:])]
    if missing := [c for c in used if not any(c in columns for columns in held)]:
        every_title = [title for table in glimpses for title in table.header if title]
        quoted, names = [f'"{c}"' for c in missing], [table.name for table in glimpses]
        raise InputError(
            f"Cannot find {listed(quoted)} among the columns of {listed(names)}.",
            [f'None has a column "{c}". {nearest(c, every_title)}' for c in missing],
        )
    if every_column:  # a suite knows the roster's columns by their own titles
        held[0] += [unqualified(c) for c in held[0] if c not in glimpses[0].header]
    wanted = [list(dict.fromkeys([key, *own])) for key, own in zip(ids, held, strict=True)]
    table = roster(wanted[0])
    for settings, fetch, columns in zip(config.join, others, wanted[1:], strict=True):
        other = fetch(columns)
        other.require_values(columns)
        keep = None if settings.given("table", "query") else config.roster.duplicates or "last"
        other = _with_aliases(other, columns[0], settings.aliases)
        table = join(table, id_column, other, columns[0], keep)
    return table if every_column else replace(table, cells=table.cells.select(config.columns))


def _with_aliases(table: Table, column: str, aliases: Mapping[str, str]) -> Table:
    """With each mistyped id replaced by the one that it was confirmed to mean."""
    if not aliases:
        return table
    meant = {fold(typed): person for typed, person in aliases.items()}
    ids = [meant.get(fold(text), text) for text in table.cells[column]]
    return replace(table, cells=table.cells.with_columns(pl.Series(column, ids, pl.String)))


def _held(table: Table, used: Sequence[str], qualifier: str) -> list[str]:
    """Those of the used columns that it has."""
    titles = set(map(fold_header, table.header))
    return [c for c in used if titles & {fold_header(c), fold_header(c.removesuffix(qualifier))}]


def join(
    roster: Table, id_column: str, other: Table, other_id: str, keep: str | None = "last"
) -> Table:
    """The roster with the other table's columns. Choose its people, then ``settle_joins``.

    ``keep`` is the row that counts of several for one person. None refuses them.
    """
    keys = person_keys(roster, id_column)
    known = keys.filter(keys != "").unique(maintain_order=True)
    found, notes = find_rows(other, other_id, known, roster)
    row_of, repeats = one_row_each(other, found, keep)
    if not row_of and len(known) and len(other.rows):
        raise InputError(
            f'No row of {other.name} matches the roster: its "{other_id}" has none of the ids in '
            f'"{id_column}". Under [[join]], set id to its column of those ids.'
        )
    by_key = {known[person]: row for person, row in row_of.items()}
    index = pl.Series([by_key.get(key) for key in keys], dtype=pl.Int64)
    cells, clashes = roster.cells, []
    for column in other.cells.columns:
        theirs = other.cells[column].gather(index).fill_null("")
        if column not in cells.columns:
            cells = cells.with_columns(theirs)
        elif column != id_column:
            ours, tidied = roster.tidied(column), other.tidied(column).gather(index).fill_null("")
            clashes += [
                Clash(roster.rows[row], column, ours[row], tidied[row])
                for row in _differing(ours, tidied)
            ]
            cells = cells.with_columns(cells[column].zip_with(ours != "", theirs))
    added = Join(
        table=other,
        id_column=other_id,
        columns=tuple(cells.columns[roster.cells.width :]),
        rows={row: at for row, at in zip(roster.rows, index, strict=True) if at is not None},
        strays=tuple(row for row, person in enumerate(found) if person is None),
        clashes=tuple(clashes),
    )
    return replace(
        roster,
        cells=cells,
        notes=(*roster.notes, *other.notes, *notes, *repeats),
        fractional=roster.fractional | other.fractional.intersection(added.columns),
        questions={**other.questions, **roster.questions},
        numbers={**other.numbers, **roster.numbers},
        joins=(*roster.joins, added),
    )


def find_rows(
    table: Table, column: str, ids: pl.Series, roster: Table
) -> tuple[list[int | None], list[str]]:
    """Whose each row is, among ``ids``. Case is ignored where only one person can be meant."""
    wanted = table.tidied(column)
    found, notes = find_people(wanted, ids, table.name, {**roster.numbers, **table.numbers})
    folded = defaultdict(list)
    for person, text in enumerate(ids if found.has_nulls() else ()):
        folded[fold(text)].append(person)
    persons = []
    for text, person in zip(wanted, found, strict=True):
        alike = folded.get(fold(text), []) if person is None else []
        persons.append(alike[0] if len(alike) == 1 else person)
    return persons, notes


def one_row_each(
    table: Table, persons: Sequence[int | None], keep: str | None
) -> tuple[dict[int, int], list[str]]:
    """Each person's row, and a note of any repeats. A finished response beats one given up."""
    rows = defaultdict(list)
    for index, person in enumerate(persons):
        if person is not None:
            rows[person].append(index)
    notes = []
    if repeated := sum(len(indexes) > 1 for indexes in rows.values()):
        if keep is None:
            raise InputError(
                f"There are several rows for {people(repeated)} in {table.name}, and a database "
                "has no last row. Give each person one row, with a query."
            )
        notes.append(
            f"{table.name}: kept the {keep} row of {people(repeated)} listed more than once."
        )
    unfinished = set(table.rows.is_in(table.unfinished_rows).arg_true())
    chosen = {}
    for person, indexes in rows.items():
        finished = [index for index in indexes if index not in unfinished] or indexes
        chosen[person] = finished[0 if keep == "first" else -1]
    return chosen, notes


def _differing(ours: pl.Series, theirs: pl.Series) -> list[int]:
    """A blank differs from nothing, and neither do case, spacing and 7.0 for 7."""
    unequal = (as_number_if_any(ours) != as_number_if_any(theirs)) & (ours != "") & (theirs != "")
    return [row for row in unequal.arg_true() if fold(ours[row]) != fold(theirs[row])]


def settle_joins(table: Table, used: Collection[str], filters: Collection[str] = ()) -> Table:
    """Once the people are chosen: refuse tables that disagree, and note who is not in both."""
    notes, placed = [], set(table.rows) if table.joins else set()
    for one in table.joins:
        name = one.table.name
        clashes = [
            clash
            for clash in one.clashes
            if clash.column in filters or (clash.column in used and clash.row in placed)
        ]
        if clashes:
            columns = listed([f'"{c}"' for c in dict.fromkeys(clash.column for clash in clashes)])
            first, fix = clashes[0].column, "Correct one of them, or rename the column in one."
            if not table.join_of(first):
                fix = (
                    f'In the config, write "{first}{OF_ROSTER}" to use the roster\'s column, or '
                    f'"{first}{OF_JOINED}" to use the other.'
                )
            raise InputError(
                f"{table.source_of(first).name} and {name} disagree in {columns}. {fix}",
                capped(
                    [
                        f'{table.row_word} {row}, column "{column}": "{ours}", but "{theirs}" in '
                        f"{one.table.place(one.rows[row])} of {name}."
                        for row, column, ours, theirs in clashes
                    ]
                ),
            )
        if absent := len(placed - one.rows.keys()):
            notes.append(
                f"{name} has no row for {absent:,} of {people(len(placed))}. "
                "They are placed, with blanks in its columns."
            )
        if one.strays:
            rows = listed([str(one.table.rows[index]) for index in one.strays])
            notes.append(
                f"{name}: ignored {counted(len(one.strays), 'row')} whose id is not on the "
                f"roster ({one.table.row_word} {rows})."
            )
    return replace(table, notes=(*table.notes, *notes))


def people_without_rows(table: Table) -> int:
    """How many lack a row in some joined table."""
    return sum(any(row not in one.rows for one in table.joins) for row in table.rows)


def stray_rows(table: Table, ids: pl.Series) -> pl.DataFrame:
    """The joined rows that are nobody's, as in the warehouse's ``unmatched_rows``."""
    rows = []
    for one in table.joins:
        written = one.table.tidied(one.id_column)
        speller = Speller(ids.filter(~table.rows.is_in(list(one.rows))))
        for index in one.strays:
            nearest = speller.nearest(written[index]) if written[index] else None
            rows.append((one.table.name, one.table.rows[index], written[index], nearest))
    return pl.DataFrame(rows, _STRAYS, orient="row")
