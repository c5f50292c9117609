"""Make a run the official one of its cohort, and tell the institution's database if asked."""

import getpass
from pathlib import Path

import polars as pl
import sqlalchemy as sa

from fogpat._connections import connect, resolve_url, split_table_name
from fogpat._inputs.roster import SecretReader
from fogpat._warehouse import access, migrations, runs


def publish(path: Path, name: str, read_secret: SecretReader) -> str:
    """Publishing the official run again changes nothing. Returns what happened, in words."""
    record = runs.load(path, name, ["runs", "assignments"])
    run_id, cohort, target = record.run_id, record.run["cohort"], record.config.write_back
    url = target and (target.url or resolve_url(target, read_secret))
    with access.writing(path) as warehouse:
        current = warehouse.execute(
            "select run_id from current_runs where cohort = ?", [cohort]
        ).fetchall()
        if current != [(run_id,)]:
            warehouse.execute(
                "insert into publications "
                "select coalesce(max(publication), 0) + 1, ?, ?, ?, ? from publications",
                [run_id, cohort, migrations.now(), _account()],
            )
        if target and url:  # inside the transaction, so that a failure publishes nothing
            write_back(url, target.table, cohort, run_id, record.table("assignments"))
    said = f'Run {run_id} is the official run of "{cohort}"'
    if current and current != [(run_id,)]:
        said += f", in place of {current[0][0]}"
    return said + (f". Its teams are in the table {target.table}." if target else ".")


def write_back(url: str, name: str, cohort: str, run_id: str, teams: pl.DataFrame) -> None:
    """Replace the cohort's rows in one transaction."""
    schema, table_name = split_table_name(name)
    columns = (
        sa.Column(column, sa.Unicode(255), nullable=False)
        for column in ("cohort", "person_id", "team", "run_id")
    )
    table = sa.Table(table_name, sa.MetaData(), *columns, schema=schema)
    rows = teams.with_columns(cohort=pl.lit(cohort), run_id=pl.lit(run_id))
    with connect(
        url if "://" in url else f"sqlite:///{url}", f"write to the table {name}"
    ) as connection:
        table.create(connection, checkfirst=True)
        connection.commit()  # MySQL would commit here anyway
        connection.execute(table.delete().where(table.c.cohort == cohort))
        for batch in rows.iter_slices(10_000):
            connection.execute(table.insert(), batch.to_dicts())
        connection.commit()


def _account() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"
