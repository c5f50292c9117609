"""Guess which rows are the people to place, and how each is identified."""

import re
from collections.abc import Sequence

from fogpat._base.text import fold, squeeze
from fogpat._inputs import titles
from fogpat._inputs.selection import person_keys, require_one_row_each
from fogpat._inputs.table import Table
from fogpat._inputs.titles import is_called, says
from fogpat._starter import wording
from fogpat._starter.kinds import holds_names, mostly

_FULL_NAME = r"^\p{Lu}[\pL'.-]+,?( [\pL'.-]+){0,2} \p{Lu}[\pL'.-]*$"

Filter = dict[str, list[str]]


def guess_filters(table: Table) -> tuple[Filter, Filter]:
    """``only`` and ``skip``, for staff and for those who have left."""
    only: Filter = {}
    skip: Filter = {}
    for column in table.cells.columns:
        title = titles.words(column)
        if not wording.ROLE.search(title) and not wording.STATUS.search(title):
            continue
        cells = table.tidied(column)
        levels = list({fold(text): text for text in cells.unique().sort()}.values())
        students, staff, gone = (
            [level for level in levels if pattern.fullmatch(squeeze(level))]
            for pattern in (wording.STUDENT, wording.STAFF, wording.GONE)
        )
        if students and staff and len(students) + len(staff) == len(levels):
            only[column] = students
        elif students and staff:
            skip[column] = staff
        elif gone and len(gone) < len(levels):
            skip[column] = gone
    return only, skip


def false_starts(table: Table) -> Filter:
    """A ``skip`` for a survey's unfinished responses, if it would cost no known person a team."""
    unfinished = table.rows.is_in(table.unfinished_rows)
    columns = [c for c in table.cells.columns if says(wording.FINISHED, table, c)]
    if not unfinished.any() or not columns or not (ids := identifying(table)):
        return {}
    keys = person_keys(table, ids[0])
    finished = keys.filter(~unfinished)
    nameless = keys == ""
    for column in table.cells.columns:
        if column in ids or says(titles.NAME, table, column):
            nameless &= table.tidied(column) == ""
    came_back = (keys != "") & keys.is_in(finished.implode())
    if "" in finished or not (nameless | came_back).filter(unfinished).all():
        return {}
    return {columns[0]: table.tidied(columns[0]).filter(unfinished).unique().sort().to_list()}


def identifying(table: Table) -> list[str]:
    """The columns that seem to say who each row is, the likeliest first. They may have flaws."""
    own = [
        column
        for column in table.cells.columns
        if not any(
            says(pattern, table, column) for pattern in (titles.CREDENTIAL, titles.RESPONSE_ID)
        )
        and _mostly_distinct(table, column)
    ]
    form = titles.is_form(table)
    ids = [
        column
        for column in own
        if says(titles.ID, table, column)
        and not holds_names(table, column)
        and not (form and _counts_rows(table, column))
    ]
    addresses = [column for column in own if holds_addresses(table, column)]
    logins = [column for column in own if is_called(titles.LOGIN, table, column)]
    # A form collects addresses itself, and leaves ids for people to mistype.
    likeliest = dict.fromkeys([*(addresses + ids if form else ids + addresses), *logins])
    return _about_oneself(table, list(likeliest))


def own_names(table: Table) -> list[str]:
    """The columns of people's names. Failing a title that says so, one may look the part."""
    columns = [c for c in table.cells.columns if not says(titles.CREDENTIAL, table, c)]
    titled = [
        column
        for column in columns
        if (says(titles.NAME, table, column) or holds_names(table, column))
        and table.tidied(column).replace("", None).drop_nulls().n_unique() > 1
    ]
    alike = [
        column
        for column in columns[:4]
        if 10 * table.tidied(column).n_unique() > 9 * len(table.rows) > 27
        and mostly(table.tidied(column), _FULL_NAME)
    ]
    return _about_oneself(table, titled) or _about_oneself(table, alike)[:1]


def _about_oneself(table: Table, columns: list[str]) -> list[str]:
    """Without those that ask for other people, or that repeat an earlier one on other rows."""
    own: list[str] = []
    for column in sorted(columns, key=table.cells.columns.index):
        if says(titles.SOMEONE_ELSE, table, column) or says(wording.OTHER_PEOPLE, table, column):
            continue
        if not any(_points_at(table, column, earlier) for earlier in own):
            own.append(column)
    return [column for column in columns if column in own]


def _points_at(table: Table, column: str, earlier: str) -> bool:
    cells, keys = person_keys(table, column), person_keys(table, earlier)
    elsewhere = (cells.is_in(keys.implode()) & (cells != keys)).filter(cells != "")
    return 2 * elsewhere.sum() > len(elsewhere) and not mostly(keys, "^[0-9]{1,3}$")


def holds_addresses(table: Table, column: str) -> bool:
    cells = table.tidied(column)
    filled = cells.filter(cells != "")
    return 2 * filled.str.contains(r"^[^\s@]+@[^\s@]+$").sum() > len(filled)


def guess_id(
    table: Table, names: Sequence[str], *, allow_repeats: bool
) -> tuple[str | None, list[str]]:
    """The id column, and if there is none, those that look like ids but have repeats or blanks."""
    candidates = identifying(table)
    complete = [column for column in candidates if "" not in table.tidied(column)]
    if allow_repeats and complete:
        return complete[0], []
    form = titles.is_form(table)
    for column in complete:
        if person_keys(table, column).is_unique().all():
            return column, []
        if form:
            require_one_row_each(table, column)
    for column in complete:
        # Under different names, one address is a family's and not a second answer.
        rows = set(zip(person_keys(table, column), *map(table.tidied, names), strict=True))
        if holds_addresses(table, column) and len(rows) == person_keys(table, column).n_unique():
            require_one_row_each(table, column)
    return _row_label(table), candidates


def _row_label(table: Table) -> str | None:
    """A column that tells the rows apart, though it may not say who they are."""
    columns = [c for c in table.cells.columns if not says(titles.CREDENTIAL, table, c)]
    named = [
        column
        for pattern in (titles.RESPONSE_ID, titles.ID, titles.ROW_NUMBER)
        for column in columns
        if is_called(pattern, table, column)
    ]
    coded = [
        column
        for column in columns[:1]
        if table.tidied(column).str.contains(r"^[A-Za-z-]*[0-9][A-Za-z0-9-]*$").all()
        and not says(titles.AMOUNT, table, column)
        and not says(titles.NAME, table, column)
    ]
    addresses = [column for column in columns if holds_addresses(table, column)]
    for column in named + addresses + coded:
        cells = person_keys(table, column)
        if cells.is_unique().all() and "" not in cells and not holds_names(table, column):
            return column
    return None


def _mostly_distinct(table: Table, column: str) -> bool:
    cells = table.tidied(column)
    filled = cells.filter(cells != "")
    return len(filled) > 1 and 3 * filled.n_unique() > len(filled) + 3


def _counts_rows(table: Table, column: str) -> bool:
    """Microsoft Forms numbers its responses in a first column, "ID"."""
    return (
        column == table.cells.columns[0]
        and squeeze(column) == "id"
        and ("completiontime" in map(squeeze, table.cells.columns))
    )


def guess_passthrough(table: Table, id_column: str | None, names: Sequence[str]) -> list[str]:
    """What a reader needs beside the id to tell who is on a team, and to write to them."""
    if id_column is None or not holds_addresses(table, id_column):
        candidates = identifying(table)
        others = [column for column in candidates if column != id_column]
        addresses = [column for column in others if holds_addresses(table, column)]
        only_a_label = id_column is not None and id_column not in candidates
        return [*names, *addresses[:1]] or (others[:1] if only_a_label else [])
    telling = 0
    sample = table.cells.select(id_column, *(c for c in names if c != id_column)).head(200)
    for address, *parts in sample.iter_rows():
        mailbox = address.lower().partition("@")[0]
        telling += any(word in mailbox for word in re.findall(r"\w{3,}", " ".join(parts).lower()))
    return [] if 2 * telling > len(sample) else list(names)
