"""Make a run the official one of its cohort, and tell the institution's database if asked."""

import getpass
from pathlib import Path

from fogpat._audit import schema
from fogpat._inputs.databases.connections import resolve_url
from fogpat._inputs.roster import SecretReader
from fogpat._warehouse import access, runs
from fogpat._warehouse.write_back import write_back


def publish(path: Path, name: str, read_secret: SecretReader) -> str:
    """Publishing the official run again changes nothing. Returns what happened, in words."""
    record = runs.load(path, name, ["runs", "assignments"])
    run_id, cohort, target = record.run_id, record.run["cohort"], record.config.write_back
    url = target and (target.url or resolve_url(target, read_secret))
    notes: list[str] = []
    with access.writing(path) as warehouse:
        current = warehouse.execute(
            "select run_id from current_runs where cohort = ?", [cohort]
        ).fetchall()
        if current != [(run_id,)]:
            warehouse.execute(
                "insert into publications "
                "select coalesce(max(publication), 0) + 1, ?, ?, ?, ? from publications",
                [run_id, cohort, schema.now(), _account()],
            )
        if target and url:  # inside the transaction, so that a failure publishes nothing
            notes = write_back(url, target.table, cohort, run_id, record.table("assignments"))
    said = f'Run {run_id} is the official run of "{cohort}"'
    if current and current != [(run_id,)]:
        said += f", in place of {current[0][0]}"
    said += f". Its teams are in the table {target.table}." if target else "."
    return " ".join([said, *notes])


def _account() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"
