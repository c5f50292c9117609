"""Choose the roster's people from a source's rows: ``duplicates``, ``only`` and ``skip``."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal, InvalidOperation

import polars as pl

from fogpat._base.errors import LISTED, InputError, capped
from fogpat._base.text import fold
from fogpat._base.words import counted, listed, people
from fogpat._config.settings import RosterSettings, Value
from fogpat._inputs.table import LeftOut, Table
from fogpat._inputs.values import NO, YES


def matching(table: Table, who: Mapping[str, Sequence[Value]]) -> pl.Series:
    """Which rows have, in every column of ``who``, one of its values."""
    found = pl.repeat(True, len(table.rows), eager=True)
    for column, values in who.items():
        cells = table.tidied(column)
        texts = {fold(value) for value in values if isinstance(value, str)}
        others = [value for value in values if not isinstance(value, str)]
        spellings = [
            text
            for text in cells.unique()
            if fold(text) in texts or any(_means(fold(text), value) for value in others)
        ]
        found &= cells.is_in(spellings)
    return found


def _filtering(table: Table, column: str, values: Sequence[Value]) -> pl.Series:
    """A code that a workbook shows as S0011 may also be named by its number."""
    found = matching(table, {column: values})
    if table.numbers:
        stored = table.cells[column].replace(table.numbers).to_frame()
        found |= matching(replace(table, cells=stored), {column: values})
    return found


def _means(text: str, value: bool | float) -> bool:
    """True is any way of writing yes, and 9 is also 09 and 9.0."""
    if isinstance(value, bool):
        return text in (YES if value else NO)
    try:
        return Decimal(text) == Decimal(str(value))
    except InvalidOperation:
        return False


def select_people(table: Table, roster: RosterSettings) -> Table:
    """A person's last (or first) row speaks for them, so it is chosen before any is left out."""
    filters = [*(roster.only or ()), *(roster.skip or ())]
    table.require_values(filters)
    if not filters or table.rows.is_empty():
        return _without_duplicates(table, roster)
    everyone, table = table, _without_duplicates(table, roster)
    kept = _passing(table, roster)
    if not kept.any():
        raise InputError(
            f"Under [roster], only and skip leave nobody in {table.name}. Check their values.",
            _unmatched(everyone, roster),
        )
    count = len(kept) - int(kept.sum())
    settings = " and ".join(key for key in ("only", "skip") if getattr(roster, key))
    columns = listed([f'"{column}"' for column in dict.fromkeys(filters)])
    notes = [
        f"{table.name}: {settings} left out {counted(count, 'row')} of {len(kept):,}, "
        f"going by {columns}.",
        *_unmatched(everyone, roster),
    ]
    ids = table.tidied(roster.id).filter(~kept) if roster.id else pl.Series(dtype=pl.String)
    if roster.id and roster.duplicates:
        passed = person_keys(everyone, roster.id).filter(_passing(everyone, roster))
        if changed := int(
            person_keys(table, roster.id).filter(~kept).is_in(passed.implode()).sum()
        ):
            notes.append(
                f"{table.name}: {people(changed)} left out by their {roster.duplicates} row "
                "had another row that would have stayed."
            )
    left_out = LeftOut(table.cells.filter(~kept), ids)
    return replace(table.keeping(kept), notes=(*table.notes, *notes), left_out=left_out)


def _passing(table: Table, roster: RosterSettings) -> pl.Series:
    kept = pl.repeat(True, len(table.rows), eager=True)
    for column, values in (roster.only or {}).items():
        kept &= _filtering(table, column, values)
    for column, values in (roster.skip or {}).items():
        kept &= ~_filtering(table, column, values)
    return kept


def _unmatched(table: Table, roster: RosterSettings) -> list[str]:
    return [
        f'No row has "{value}" in "{column}", which {key} names.'
        for key, who in (("only", roster.only), ("skip", roster.skip))
        for column, values in (who or {}).items()
        for value in values
        if not _filtering(table, column, [value]).any()
    ]


def person_keys(table: Table, column: str) -> pl.Series:
    """Ids that are equal for the same person: an e-mail address is the same in any case."""
    ids = table.tidied(column)
    return ids.str.to_lowercase().zip_with(ids.str.contains("@", literal=True), ids)


def _without_duplicates(table: Table, roster: RosterSettings) -> Table:
    if not roster.id or not roster.duplicates:
        return table
    keys = person_keys(table, roster.id)
    # A response that was given up never replaces one that was finished.
    unfinished = table.rows.is_in(table.unfinished_rows)
    outranked = unfinished & keys.is_in(keys.filter(~unfinished).implode())
    rivals = keys.set(outranked, None)
    chosen = (
        rivals.is_last_distinct() if roster.duplicates == "last" else rivals.is_first_distinct()
    )
    kept = (chosen & ~outranked) | (keys == "")
    if kept.all():
        return table
    rows = table.rows.filter(~kept).cast(pl.String).to_list()
    repeaters = people(keys.filter(~kept).n_unique())
    note = (
        f"{table.name}: kept the {roster.duplicates} row of {repeaters} listed more than once, "
        f"and left out {counted(len(rows), table.row_word)} ({listed(rows)})."
    )
    return replace(table.keeping(kept), notes=(*table.notes, note))


def require_one_row_each(table: Table, column: str) -> None:
    keys = person_keys(table, column)
    rows = pl.DataFrame({"key": keys, "row": table.rows}).filter(
        keys.is_duplicated() & (keys != "")
    )
    if rows.is_empty():
        return
    repeats = rows.group_by("key", maintain_order=True).agg(pl.col("row").cast(pl.String))
    lines = [
        f'{table.row_word}s {listed(numbers)}: "{key}" is a duplicate id.'
        for key, numbers in repeats.head(LISTED).iter_rows()
    ]
    raise InputError(
        f'{table.name} lists {people(len(repeats))} more than once in "{column}". To keep each '
        'person\'s last row, set duplicates = "last" under [roster] (for init, --duplicates last).',
        capped(lines, len(repeats)),
    )
