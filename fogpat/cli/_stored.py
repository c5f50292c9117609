"""The commands that work on stored runs."""

import sys
from argparse import Namespace
from pathlib import Path

from fogpat._base.errors import FogpatError, InputError
from fogpat._base.files import require_writable
from fogpat._base.words import counted, people
from fogpat._outputs import export as exports
from fogpat._outputs import group_import
from fogpat._outputs.diff import differences
from fogpat._outputs.rows import changed_rows, exported_rows, share_people
from fogpat._review import worksheet
from fogpat._setup import tries
from fogpat._steps import verify as verifying
from fogpat._warehouse import purge as purging
from fogpat._warehouse import runs as stored
from fogpat.cli import _results, _terminal
from fogpat.cli._prefect import read_secret


def _precious(warehouse: Path) -> list[Path]:
    """The files that an output must not replace."""
    return [warehouse, *map(Path, stored.look_up(warehouse, "input_files")["path"])]


def runs(options: Namespace) -> None:
    listed = stored.list_runs(options.warehouse)
    if options.json:
        _terminal.show_json({"runs": listed.to_dicts()})
    else:
        shown = listed if listed["failure"].count() else listed.drop("failure")
        _results.show_table(shown.columns, shown.rows())
    if "waiting" in listed["state"]:
        _terminal.tell("A waiting run will be stored once no other program has the warehouse open.")


def report(options: Namespace) -> None:
    from fogpat._outputs.report import default_path, write_report  # noqa: PLC0415 - slow to import

    record = stored.load(options.warehouse, options.run)
    path = options.out or default_path(options.warehouse, record)
    require_writable(path, *_precious(options.warehouse))
    write_report(record, path, people=options.people, wishes=options.wishes)
    _terminal.show(f"The report is in {path}.")


def export(options: Namespace) -> None:
    out, site, since = options.out, options.format, options.changed_since
    group_import.require_options(site, options.user, options.course)
    record = stored.load(options.warehouse, options.run)
    if out and site and out.suffix.lower() != ".csv":
        raise InputError(f"{site.title()} imports CSV. End {out.name} in .csv.")
    if out:
        exports.require_exportable(out, *_precious(options.warehouse))

    if since is None:
        rows, notes = exported_rows(record), []
    else:
        tables = ["runs", "assignments", "roster_rows"]
        earlier = stored.load(options.warehouse, since, tables, record.run["cohort"])
        rows = changed_rows(earlier, record)
        notes = [f"{people(len(rows))} moved, joined or left since run {earlier.run_id}."]
        if not share_people(earlier, record):
            notes.append("No id is in both runs. Check that their rosters write ids alike.")
        notes += group_import.removals(rows) if site else []
    if site:
        rows, assumed = group_import.group_import(record, rows, site, options.user, options.course)
        notes += assumed

    for note in notes:
        _terminal.tell(f"Note: {note}")
    if out is None:
        sys.stdout.buffer.write(exports.as_csv(rows))
        return
    exports.write_rows(rows, out, record if since is None else None)
    _terminal.show(f"The {'teams' if since is None else 'changes'} are in {out}.")


def diff(options: Namespace) -> None:
    tables = ["runs", "assignments", "run_metrics", "rules", "team_rows", "wishes"]
    found = differences(
        *(stored.load(options.warehouse, run, tables) for run in (options.first, options.second))
    )
    if options.json:
        _terminal.show_json(found)
        return
    _terminal.show(
        f"From run {found['first']} to run {found['second']}: {found['moved']:,} moved, "
        f"{found['joined']:,} joined and {found['left']:,} left."
    )
    for what in "settings", "metrics":
        rows = [
            [name, *(round(v, 3) if isinstance(v, float) else v for v in pair)]
            for name, pair in found[what].items()
        ]
        if rows:
            _terminal.show("")
            _results.show_table([what, "A", "B"], rows)
    if found["moves"]:
        _terminal.show("")
        _results.show_moves(found["moves"])


def publish(options: Namespace) -> None:
    from fogpat._warehouse import publish as publishing  # noqa: PLC0415 - slow to import

    _terminal.show(publishing.publish(options.warehouse, options.run, read_secret))


def verify(options: Namespace) -> None:
    record = stored.load(options.warehouse, options.run)
    if faults := verifying.verify(record):
        raise FogpatError(f"Run {record.run_id} does not verify. Restore it from a backup.", faults)
    _terminal.show(
        f"Run {record.run_id} verifies: no row was edited, and its audit follows from its snapshot."
    )


def purge(options: Namespace) -> None:
    run_ids = purging.runs_of(options.warehouse, options.cohort)
    count = counted(len(run_ids), "run")
    what = f'the rosters, assignments, rules and wishes of {count} of "{options.cohort}"'
    if not options.yes:
        _terminal.show(
            f"This would delete {what} for good. Nothing was deleted: add --yes to do it."
        )
        return
    purging.purge(options.warehouse, options.cohort)
    for run_id in run_ids:
        worksheet.path_of(options.warehouse, run_id).unlink(missing_ok=True)
    tries.forget(options.warehouse, options.cohort)
    _terminal.show(
        f"Deleted {what}. Backups, reports, exports and the input files still hold them."
    )
