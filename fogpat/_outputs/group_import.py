"""The files from which Canvas and Moodle import groups.

The board calls ``site_file``, whose words name no flag. ``group_import`` wraps it for the command.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from fogpat._audit.record import Record, snapshot_columns
from fogpat._base.errors import InputError, capped, nearest
from fogpat._base.words import listed, people
from fogpat._inputs import titles
from fogpat._outputs.export import as_plain_text

FIELDS = {"canvas": ("canvas_user_id", "user_id", "login_id"), "moodle": ("username", "email")}
"""What each site can find a user by, the surest first."""
_GRADEBOOK_TITLES = {"sis_user_id": "user_id", "sis_login_id": "login_id"}
_NUMBER = re.compile(r"\s*[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?\s*")
_ADDRESS = r"^[^\s@]+@[^\s@]+$"
_ADDRESS_TITLE = re.compile(r"(e ?)?mail( address)?")

_BY_USERNAME = (
    'This file is for Moodle\'s "Upload users", which needs a site administrator and the upload '
    'type "Update existing users only". It also enrols each person manually, so anyone enrolled '
    "another way is enrolled a second time. Some sites let a teacher import groups by e-mail "
    "address instead."
)
_BY_EMAIL = (
    "This file is for the import of groups by e-mail address that some Moodle sites give teachers "
    "inside a course, so it names no course. If yours has none, a site administrator can import "
    "the file of usernames instead."
)
_FLAGS_FOR_THE_OTHER_FILE = {
    "username": "For that file, use --user email=COLUMN and no --course.",
    "email": "For that file, use --user username=COLUMN and --course.",
}


class Lookup(NamedTuple):
    """How a site finds people: by which of its fields, and from which of the roster's columns."""

    field: str
    column: str


def site_file(
    record: Record, rows: pl.DataFrame, site: str, lookup: Lookup, course: str | None, advice: str
) -> tuple[pl.DataFrame, list[str]]:
    """The site's file for the ``id`` and ``team`` in ``rows``, and notes on what was assumed.

    The ``advice`` says what to do if the column would not find everyone.
    """
    field, column = lookup
    placed = rows.drop_nulls("team")
    users = _exportable_cells(record, placed["id"])[column].fill_null("").str.strip_chars()
    if faults := _faults(placed["id"], users, field):
        raise InputError(
            f'{site.title()} could not find everyone by "{column}". {advice}', capped(faults)
        )
    names = _group_names(record.table("teams")["team"], site)
    groups = placed["team"].replace(names)
    notes = [f"The file's {field} is the roster's column \"{column}\"."]
    if names:
        renamed = listed([f'"{name}"' for name in names.values()], 3)
        notes.append(f"Groups are named {renamed}, so that none is read as a number or a formula.")
    if site == "canvas":
        return pl.DataFrame({field: users, "group_name": groups}), notes
    if field == "email":
        return pl.DataFrame({field: users, "group1": groups}), [*notes, _BY_EMAIL]
    courses = pl.repeat(course, len(users), eager=True, dtype=pl.String)
    return pl.DataFrame({field: users, "course1": courses, "group1": groups}), [
        *notes,
        _BY_USERNAME,
    ]


def everyones_cells(record: Record) -> pl.DataFrame:
    """The columns that a site could find people by."""
    return _exportable_cells(record, record.table("assignments")["person_id"])


def evident_lookups(cells: pl.DataFrame, site: str) -> list[Lookup]:
    """Those that need no telling, the surest first."""
    if site == "canvas":
        return _titled_lookups(cells, FIELDS[site])
    addresses = _address_columns(cells)
    by_address = [Lookup("email", addresses[0])] if len(addresses) == 1 else []
    return [*by_address, *_titled_lookups(cells, ["username"])]


def require_course(course: str | None, advice: str) -> None:
    """The ``advice`` says how to give one."""
    if not course or not course.strip():
        raise InputError(f"Moodle's file of usernames names the course. {advice}")
    if as_plain_text(pl.Series([course]))[0] != course:
        raise InputError(
            "A spreadsheet would run that course's short name as a formula. Rename the course."
        )


def group_import(
    record: Record, rows: pl.DataFrame, site: str, user: str | None, course: str | None
) -> tuple[pl.DataFrame, list[str]]:
    """``site_file``, from what was given as ``--user`` and ``--course``."""
    cells = _exportable_cells(record, rows.drop_nulls("team")["id"])
    if user:
        lookup = _named_column(cells, site, user)
    elif site == "canvas":
        lookup = _titled_column(cells, site, FIELDS[site])
    elif course:
        lookup = _titled_column(cells, site, ["username"])
    else:  # there may be no changes to go by
        lookup = Lookup("email", _address_column(everyones_cells(record)))
    advice = (
        "Correct the roster and run again with --keep, or name another column with "
        f"--user {lookup.field}=COLUMN."
    )
    file, notes = site_file(record, rows, site, lookup, course, advice)
    if site == "moodle":
        notes[-1] += f" {_FLAGS_FOR_THE_OTHER_FILE[lookup.field]}"
    return file, notes


def require_options(site: str | None, user: str | None, course: str | None) -> None:
    if user is not None and site is None:
        raise InputError("--user needs --format canvas or --format moodle.")
    if course is not None and site != "moodle":
        raise InputError("--course is only for --format moodle.")
    by_username = user.partition("=")[0].strip() == "username" if user else course is not None
    if course or (site == "moodle" and by_username):
        require_course(course, "Add --course with its short name.")


def _exportable_cells(record: Record, ids: pl.Series) -> pl.DataFrame:
    """These people's cells in the column of ids, and in those that are passed through."""
    roster = record.config.roster
    found = ids.to_frame("person_id").join(
        record.table("roster_rows"), on="person_id", how="left", maintain_order="left"
    )
    cells = snapshot_columns(found["cells"], roster.exported)
    return pl.DataFrame(({roster.id: ids} if roster.id else {}) | cells.to_dict())


def _named_column(cells: pl.DataFrame, site: str, user: str) -> Lookup:
    field, _, column = (part.strip() for part in user.partition("="))
    if field not in FIELDS[site] or not column:
        raise InputError(f"For {site.title()}, write {_how_to_name(site)}.")
    if column not in cells.columns:
        raise InputError(
            f'This run exports no column "{column}". {nearest(column, cells.columns)} To store '
            "another, add it to passthrough and run again with --keep."
        )
    return Lookup(field, column)


def _titled_lookups(cells: pl.DataFrame, fields: Sequence[str]) -> list[Lookup]:
    """The columns that have the site's own title for a field. Those with no blanks go first."""
    keys = {name: re.sub(r"\W+", "_", name.strip().lower()) for name in cells.columns}
    found = [
        Lookup(field, name)
        for field in fields
        for name, key in keys.items()
        if _GRADEBOOK_TITLES.get(key, key) == field
    ]
    return sorted(
        found, key=lambda one: (cells[one.column].fill_null("").str.strip_chars() == "").any()
    )


def _titled_column(cells: pl.DataFrame, site: str, fields: Sequence[str]) -> Lookup:
    found = _titled_lookups(cells, fields)
    if not found:
        exported = listed([f'"{name}"' for name in cells.columns]) or "none"
        raise InputError(
            f"This run has no column that {site.title()} is known to find people by. The columns "
            f"that it exports are: {exported}. If one of them will do, say so with "
            f"{_how_to_name(site)}. If not, add one to passthrough and run again with --keep."
        )
    return found[0]


def _address_columns(cells: pl.DataFrame) -> list[str]:
    """Those that hold people's own addresses. Of several, one called just "email" is meant."""
    own = [
        column.name
        for column in cells
        if 2 * column.str.strip_chars().str.contains(_ADDRESS).sum() > len(column)
        and not titles.SOMEONE_ELSE.search(titles.words(column.name))
    ]
    return [name for name in own if _ADDRESS_TITLE.fullmatch(titles.words(name))] or own


def _address_column(cells: pl.DataFrame) -> str:
    found = _address_columns(cells)
    if not found:
        raise InputError(
            "Without --course, Moodle's file finds people by e-mail address, and this run exports "
            "no column of people's own. Add --course for the file of usernames, name a column "
            "with --user email=COLUMN, or add one to passthrough and run again with --keep."
        )
    if len(found) > 1:
        columns = listed([f'"{name}"' for name in found])
        raise InputError(
            f"{columns} each hold e-mail addresses. Say which Moodle knows, with "
            "--user email=COLUMN."
        )
    return found[0]


def _how_to_name(site: str) -> str:
    return " or ".join(f"--user {field}=COLUMN" for field in FIELDS[site])


def _faults(ids: pl.Series, users: pl.Series, field: str) -> list[str]:
    """Canvas skips a user that it does not know without a word, so each must be right."""
    shared, escaped = users.str.to_lowercase().is_duplicated(), as_plain_text(users)
    faults = []
    for person, user, is_shared, plain in zip(ids, users, shared, escaped, strict=True):
        if not user:
            faults.append(f"{person} has none.")
        elif is_shared:
            faults.append(f'{person} shares "{user}" with someone else.')
        elif plain != user:
            faults.append(f'{person} has "{user}", which a spreadsheet would run as a formula.')
        elif field == "email" and not re.match(_ADDRESS, user):
            faults.append(f'{person} has "{user}", which is not an e-mail address.')
    return faults


def _group_names(teams: pl.Series, site: str) -> dict[str, str]:
    """New names for those that would be misread. Moodle takes a number for a group's id."""
    names = {
        team: f"Team {team}"
        for team, plain in zip(teams, as_plain_text(teams), strict=True)
        if plain != team or (site == "moodle" and _NUMBER.fullmatch(team))
    }
    if {name.casefold() for name in names.values()} & {team.casefold() for team in teams}:
        return {team: f"Team {team}" for team in teams}
    return names


def removals(changes: pl.DataFrame) -> list[str]:
    """What an import of only the changes leaves to do by hand."""
    count = changes["from_team"].count()
    note = (
        f"The file has no way to take anyone out of a group. {people(count)} moved or left: see "
        "that they are out of their former groups. Without --format, the export lists them."
    )
    return [note] if count else []
