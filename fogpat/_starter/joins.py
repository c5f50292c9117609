"""Guess the columns by which further tables are matched to the roster."""

from collections.abc import Sequence

from fogpat._base.errors import InputError
from fogpat._base.words import listed
from fogpat._inputs.join import find_rows
from fogpat._inputs.selection import person_keys
from fogpat._inputs.table import OF_JOINED, OF_ROSTER, Table
from fogpat._starter.people import identifying, own_names


def guess_join(
    roster: Table, others: Sequence[Table], *, allow_repeats: bool
) -> tuple[str, list[str]]:
    """The roster's id column, and each other table's column of those ids."""
    keys = {column: person_keys(roster, column) for column in _who(roster)}
    usable = [c for c, k in keys.items() if "" not in k and (allow_repeats or k.is_unique().all())]
    if not usable:
        raise InputError(
            f"To add another file to {roster.name}, it needs an id, e-mail address or name that "
            "is filled in and different on every row. Correct its blanks and repeats, or name "
            "the full list of people first."
        )
    matches = {column: [_best_match(roster, column, one) for one in others] for column in usable}
    id_column = max(usable, key=lambda column: min(count for count, _ in matches[column]))
    for other, (count, _) in zip(others, matches[id_column], strict=True):
        if not count:
            columns = listed([f'"{column}"' for column in usable])
            raise InputError(
                f"Cannot tell whose rows {other.name} holds: none of its columns matches "
                f"{columns} in {roster.name}. Add the same ids or e-mail addresses to both files."
            )
    return id_column, [column for _, column in matches[id_column]]


def disputed_columns(table: Table) -> list[str]:
    """The roster's own, in which a joined table disagrees with it."""
    clashing = {clash.column for one in table.joins for clash in one.clashes}
    return [c for c in table.cells.columns if c in clashing and not table.join_of(c)]


def told_apart(tables: Sequence[Table], columns: list[str]) -> list[Table]:
    """With those columns named as a config must name them, to say whose each is."""
    roster, *others = tables
    return [
        roster.renaming({column: column + OF_ROSTER for column in columns}),
        *(one.renaming({column: column + OF_JOINED for column in columns}) for one in others),
    ]


def _who(table: Table) -> list[str]:
    return list(dict.fromkeys([*identifying(table), *own_names(table)]))


def _best_match(roster: Table, id_column: str, other: Table) -> tuple[int, str]:
    """How many people the other table's best column finds, and that column."""
    ids = person_keys(roster, id_column).unique(maintain_order=True)
    found = [
        (len(set(find_rows(other, column, ids, roster)[0]) - {None}), column)
        for column in _who(other)
    ]
    return max(found, key=lambda pair: pair[0], default=(0, ""))
