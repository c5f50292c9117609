"""What the board hands out: the files that the commands write, and the words of printed sheets."""

import base64
from collections import Counter

import polars as pl

from fogpat._audit.record import Record
from fogpat._base.errors import InputError
from fogpat._base.text import fold
from fogpat._base.words import listed
from fogpat._outputs import group_import
from fogpat._outputs.export import as_csv, as_file
from fogpat._outputs.rows import exported_rows
from fogpat._review.board.free_time import free_time_by_team
from fogpat._review.run import OpenRun, team_words
from fogpat._review.session import Session
from fogpat._web.server import Json

_FIELD_TITLES = {
    "canvas_user_id": "Canvas's own user ID",
    "user_id": "SIS user ID",
    "login_id": "Login ID",
    "username": "Username, for a site administrator to upload",
    "email": "E-mail address, for a teacher to import",
}


def on_offer(session: Session) -> Json:
    record = _saved(session)
    session.look_up_official()
    official = session.official and session.official.run_id
    cells, exported = _lookup_cells(session), exported_rows(record).columns
    return {
        "official": official,
        "named": bool(session.review.run.name_columns),
        "hasFreeTime": bool(free_time_by_team(record)),
        "exported": listed([f"“{name}”" for name in exported]),
        "columns": cells.columns,
        "sites": {
            site: {
                "fields": [[field, _FIELD_TITLES[field]] for field in fields],
                "evident": [one._asdict() for one in group_import.evident_lookups(cells, site)],
            }
            for site, fields in group_import.FIELDS.items()
        },
    }


def sheets(session: Session) -> Json:
    """All that is printed. It is for the class, so it holds no attribute and no wish."""
    free = free_time_by_team(_saved(session))
    run = session.review.run
    members: list[list[str]] = [[] for _ in run.teams.names]
    for name, team in zip(_distinct_names(run), run.team, strict=True):
        members[team].append(name)
    return {
        "teams": [
            {"title": team_words(team), "members": names, "free": free.get(team, [])}
            for team, names in zip(run.teams.names, members, strict=True)
            if names
        ]
    }


def workbook(session: Session) -> Json:
    record = _saved(session)
    data = as_file(exported_rows(record), ".xlsx", record)
    return _download(f"teams-{record.run_id}.xlsx", data, [])


def report(session: Session) -> Json:
    from fogpat._outputs.report import as_report, default_path  # noqa: PLC0415 - slow to import

    record = _saved(session)
    return _download(default_path(session.warehouse, record).name, as_report(record), [])


def groups(session: Session, site: str, field: str, column: str, course: str) -> Json:
    record, course = _saved(session), course.strip()
    columns = _lookup_cells(session).columns
    if field not in group_import.FIELDS[site] or column not in columns:
        raise InputError(f"Choose what {site.title()} knows people by, and the column that has it.")
    if field == "username":
        group_import.require_course(course, "Give its short name.")
    rows, notes = group_import.site_file(
        record,
        exported_rows(record),
        site,
        group_import.Lookup(field, column),
        course,
        "Choose another column, or correct the roster and make the teams again.",
    )
    return _download(f"{site}-{record.run_id}.csv", as_csv(rows), notes)


def _saved(session: Session) -> Record:
    """The stored run, which must be the teams on the screen."""
    if session.unsaved:
        raise InputError("Save the changes before you hand out the teams.")
    return session.review.run.record


def _lookup_cells(session: Session) -> pl.DataFrame:
    """No hidden attribute is among them, since a refusal quotes the column that was chosen."""
    run = session.review.run
    cells = group_import.everyones_cells(run.record)
    return pl.DataFrame([column for column in cells if column.name not in run.hidden])


def _distinct_names(run: OpenRun) -> list[str]:
    """Only namesakes have their ids shown."""
    bearers = Counter(fold(label) for label in run.labels)
    return [
        f"{label} ({person_id})" if bearers[fold(label)] > 1 and label != person_id else label
        for label, person_id in zip(run.labels, run.ids, strict=True)
    ]


def _download(name: str, data: bytes, notes: list[str]) -> Json:
    return {"name": name, "base64": base64.b64encode(data).decode(), "notes": notes}
