"""The files from which Canvas and Moodle import groups."""

import re
from collections.abc import Sequence

import polars as pl

from fogpat._audit.record import Record, snapshot_columns
from fogpat._base.errors import InputError, capped, nearest
from fogpat._base.words import listed, people
from fogpat._inputs import titles
from fogpat._outputs.export import as_plain_text

_FIELDS = {"canvas": ("canvas_user_id", "user_id", "login_id"), "moodle": ("username", "email")}
"""What each site can find a user by, the surest first."""
_GRADEBOOK_TITLES = {"sis_user_id": "user_id", "sis_login_id": "login_id"}
_NUMBER = re.compile(r"\s*[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?\s*")
_ADDRESS = r"^[^\s@]+@[^\s@]+$"
_ADDRESS_TITLE = re.compile(r"(e ?)?mail( address)?")

_BY_USERNAME = (
    'This file is for Moodle\'s "Upload users", which needs a site administrator and the upload '
    'type "Update existing users only". It also enrols each person manually, so anyone enrolled '
    "another way is enrolled a second time. Some sites let a teacher import groups by e-mail "
    "address instead: for that file, use --user email=COLUMN and no --course."
)
_BY_EMAIL = (
    "This file is for the import of groups by e-mail address that some Moodle sites give teachers "
    "inside a course, so it names no course. If yours has none, write the file for a site "
    "administrator, with --user username=COLUMN and --course."
)


def group_import(
    record: Record, rows: pl.DataFrame, site: str, user: str | None, course: str | None
) -> tuple[pl.DataFrame, list[str]]:
    """The site's file for the ``id`` and ``team`` in ``rows``, and notes on what was assumed."""
    placed = rows.drop_nulls("team")
    cells = _exportable_cells(record, placed["id"])
    if user:
        field, column = _named_column(cells, site, user)
    elif site == "canvas":
        field, column = _titled_column(cells, site, _FIELDS[site])
    elif course:
        field, column = _titled_column(cells, site, ["username"])
    else:
        everyone = record.table("assignments")["person_id"]  # there may be no changes to go by
        field, column = "email", _address_column(_exportable_cells(record, everyone))
    users = cells[column].fill_null("").str.strip_chars()
    if faults := _faults(placed["id"], users, field):
        raise InputError(
            f'{site.title()} could not find everyone by "{column}". Correct the roster and run '
            f"again with --keep, or name another column with --user {field}=COLUMN.",
            capped(faults),
        )
    names = _group_names(record.table("teams")["team"], site)
    groups = placed["team"].replace(names)
    notes = [f'{field} is the roster\'s column "{column}".']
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


def require_options(site: str | None, user: str | None, course: str | None) -> None:
    if user is not None and site is None:
        raise InputError("--user needs --format canvas or --format moodle.")
    if course is not None and site != "moodle":
        raise InputError("--course is only for --format moodle.")
    by_username = user.partition("=")[0].strip() == "username" if user else course is not None
    if site == "moodle" and by_username and not (course or "").strip():
        raise InputError(
            "Moodle's file of usernames names the course. Add --course with its short name."
        )
    if course and as_plain_text(pl.Series([course]))[0] != course:
        raise InputError("A spreadsheet would run that --course as a formula. Rename the course.")


def _exportable_cells(record: Record, ids: pl.Series) -> pl.DataFrame:
    """These people's cells in the column of ids, and in those that are passed through."""
    roster = record.config.roster
    found = ids.to_frame("person_id").join(
        record.table("roster_rows"), on="person_id", how="left", maintain_order="left"
    )
    cells = snapshot_columns(found["cells"], roster.exported)
    return pl.DataFrame(({roster.id: ids} if roster.id else {}) | cells.to_dict())


def _named_column(cells: pl.DataFrame, site: str, user: str) -> tuple[str, str]:
    field, _, column = (part.strip() for part in user.partition("="))
    if field not in _FIELDS[site] or not column:
        raise InputError(f"For {site.title()}, write {_how_to_name(site)}.")
    if column not in cells.columns:
        raise InputError(
            f'This run exports no column "{column}". {nearest(column, cells.columns)} To store '
            "another, add it to passthrough and run again with --keep."
        )
    return field, column


def _titled_column(cells: pl.DataFrame, site: str, fields: Sequence[str]) -> tuple[str, str]:
    """One that has the site's own title for it. A column with no blanks goes first."""
    keys = {name: re.sub(r"\W+", "_", name.strip().lower()) for name in cells.columns}
    found = [
        (field, name)
        for field in fields
        for name, key in keys.items()
        if _GRADEBOOK_TITLES.get(key, key) == field
    ]
    if not found:
        exported = listed([f'"{name}"' for name in cells.columns]) or "none"
        raise InputError(
            f"This run has no column that {site.title()} is known to find people by. The columns "
            f"that it exports are: {exported}. If one of them will do, say so with "
            f"{_how_to_name(site)}. If not, add one to passthrough and run again with --keep."
        )
    return min(found, key=lambda pair: (cells[pair[1]].fill_null("").str.strip_chars() == "").any())


def _address_column(cells: pl.DataFrame) -> str:
    """The one that holds people's own addresses. Of several, one called just "email" is meant."""
    own = [
        column.name
        for column in cells
        if 2 * column.str.strip_chars().str.contains(_ADDRESS).sum() > len(column)
        and not titles.SOMEONE_ELSE.search(titles.words(column.name))
    ]
    found = [name for name in own if _ADDRESS_TITLE.fullmatch(titles.words(name))] or own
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
    return " or ".join(f"--user {field}=COLUMN" for field in _FIELDS[site])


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
