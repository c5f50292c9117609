"""Guess which rows are the people to place, and how each is identified."""

import re
from collections.abc import Sequence

from fogpat._base.text import fold, squeeze
from fogpat._inputs import titles
from fogpat._inputs.selection import person_keys, require_one_row_each
from fogpat._inputs.table import Table
from fogpat._inputs.titles import is_called, says
from fogpat._starter.kinds import holds_names

_ROLE = re.compile(r"^((user|course|enroll?ment) )?roles?$|^(user|enroll?ment) type$")
_STUDENT = re.compile("student(enrollment)?|learner|pupil")
_STAFF = re.compile(
    "((non)?editing)?teacher|(ta|teacher|observer|designer)(enrollment)?|teachingassistant"
    "|instructor|admin(istrator)?|aide|guardian|parent|relative|proctor|grader|staff|faculty"
    "|manager|studentviewenrollment"
)
_STATUS = re.compile(r"^((enroll?ment|registration|user) )?(status|state)$")
_GONE = re.compile("tobedeleted|deleted|inactive|withdrawn|dropped|unenrolled")

Filter = dict[str, list[str]]


def guess_filters(table: Table) -> tuple[Filter, Filter]:
    """``only`` and ``skip``, for staff and for those who have left."""
    only: Filter = {}
    skip: Filter = {}
    for column in table.cells.columns:
        title = titles.words(column)
        if not _ROLE.search(title) and not _STATUS.search(title):
            continue
        cells = table.tidied(column)
        levels = list({fold(text): text for text in cells.unique().sort()}.values())
        students, staff, gone = (
            [level for level in levels if pattern.fullmatch(squeeze(level))]
            for pattern in (_STUDENT, _STAFF, _GONE)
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
    columns = [c for c in table.cells.columns if says(re.compile("^finished$"), table, c)]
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
            says(pattern, table, column)
            for pattern in (titles.CREDENTIAL, titles.SOMEONE_ELSE, titles.RESPONSE_ID)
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
    return list(dict.fromkeys([*(addresses + ids if form else ids + addresses), *logins]))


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
        rows = table.cells.select(*map(table.tidied, names), person_keys(table, column))
        if holds_addresses(table, column) and rows.n_unique() == rows[column].n_unique():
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
    """What a reader needs beside the id to tell who is on a team."""
    if id_column is None or not holds_addresses(table, id_column):
        candidates = identifying(table)
        others = [column for column in candidates if column != id_column]
        addresses = [column for column in others if holds_addresses(table, column)]
        only_a_label = id_column is not None and id_column not in candidates
        return list(names) or addresses[:1] or (others[:1] if only_a_label else [])
    telling = 0
    sample = table.cells.select(id_column, *names).head(200)
    for address, *parts in sample.iter_rows():
        mailbox = address.lower().partition("@")[0]
        telling += any(word in mailbox for word in re.findall(r"\w{3,}", " ".join(parts).lower()))
    return [] if 2 * telling > len(sample) else list(names)
