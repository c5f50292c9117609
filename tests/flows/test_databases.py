import secrets
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pytest
import sqlalchemy as sa
from helpers import (
    append,
    class_frame,
    edit,
    free_port,
    in_prefects_process,
    query,
    store_run,
    teams_of,
    wait_for,
    wait_until_recorded,
)
from scratch import url_of

COLUMNS = {
    "student_id": sa.String(20),
    "Gender": sa.String(5),
    "race": sa.String(30),
    "athlete": sa.Boolean,
    "score": sa.Numeric(6, 2),
    "room": sa.String(9),
    "ssn": sa.String(9),
}


class Database:
    def __init__(self, url):
        self.url, self.engine = url, sa.create_engine(url, poolclass=sa.NullPool)
        self.roster = sa.Table(
            f"roster_{secrets.token_hex(4)}",
            sa.MetaData(),
            *(sa.Column(*c) for c in COLUMNS.items()),
        )
        self.teams = self.roster.name + "_teams"

    def run(self, statement, rows=None):
        with self.engine.begin() as connection:
            result = connection.execute(
                sa.text(statement) if isinstance(statement, str) else statement, rows
            )
            return [tuple(row) for row in result] if result.returns_rows else None


@pytest.fixture(params=["postgres", "mariadb", "sqlite"])
def database(request, folder, monkeypatch):
    url = url_of(request.param, folder)
    database = Database(url)
    database.roster.create(database.engine)
    rows = class_frame().rename({"gender": "Gender"}).reverse().to_dicts()
    database.run(
        database.roster.insert(),
        [
            {name: row.get(name, "private") for name in COLUMNS}
            | {"athlete": row["athlete"] == "1", "score": int(row["score"])}
            for row in rows
        ],
    )
    monkeypatch.setenv("RECORDS_URL", url)
    Path("db.toml").write_text(Path("class.toml").read_text())
    edit(
        "db.toml",
        'source = "class.csv"',
        f'url_env = "RECORDS_URL"\ntable = "{database.roster.name}"',
    )
    yield database
    for table in database.roster.name, database.teams:
        database.run(f"drop table if exists {table}")


@contextmanager
def statements():
    seen = []

    def note(_connection, _cursor, statement, *_):
        seen.append(statement)

    sa.event.listen(sa.Engine, "before_cursor_execute", note)
    yield seen
    sa.event.remove(sa.Engine, "before_cursor_execute", note)


def solved(cli, config):
    cli("solve", config, "--k", 1, "--out", "teams.csv")
    return teams_of("teams.csv")


def test_a_table_and_a_query_give_the_files_teams(cli, database):
    expected = solved(cli, "class.toml")
    with statements() as seen:
        assert solved(cli, "db.toml") == expected
    assert not [sql for sql in seen if "ssn" in sql or ("*" in sql and "WHERE" not in sql)]
    name = database.roster.name
    edit(
        "db.toml",
        f'table = "{name}"',
        f"query = \"select * from {name} where room not like '%:x%' -- all\"",
    )
    assert solved(cli, "db.toml") == expected
    edit("db.toml", name, "no_such_table")
    assert "no_such_table" in cli("solve", "db.toml", code=2).err


def test_a_duckdb_file_is_a_source_too(cli):
    expected = solved(cli, "class.toml")
    with duckdb.connect("records.duckdb") as connection:
        connection.execute("create schema sis; create table sis.people as from 'class.csv'")
    edit("class.toml", '"class.csv"', '"records.duckdb"\ntable = "sis.people"')
    assert solved(cli, "class.toml") == expected


def test_write_back_is_idempotent_and_atomic(cli, database):
    append("db.toml", f'[write_back]\nurl_env = "RECORDS_URL"\ntable = "{database.teams}"\n')
    first, second, other = (
        store_run("db.toml", k=1, **o) for o in ({}, {"seed": 1}, {"cohort": "other"})
    )
    written = f"select cohort, person_id, team, run_id from {database.teams}"
    for run in other, first, first:
        cli("publish", run)
    assert sorted(database.run(written)) == sorted(query("from current_assignments"))
    assert len(before := sorted(database.run(written))) == 240

    def fail(_connection, _cursor, statement, *_):
        if statement.startswith("INSERT"):
            raise sa.exc.InvalidRequestError("the insert failed after the delete")

    sa.event.listen(sa.Engine, "after_cursor_execute", fail)
    try:
        cli("publish", second, code=2)
    finally:
        sa.event.remove(sa.Engine, "after_cursor_execute", fail)
    assert sorted(database.run(written)) == before == sorted(query("from current_assignments"))


@in_prefects_process
@pytest.mark.parametrize("database", ["mariadb"], indirect=True)
def test_a_password_reaches_no_log_error_or_table(cli, database, server, monkeypatch):
    from prefect.blocks.system import Secret  # noqa: PLC0415

    user, password = database.roster.name, "pw" + secrets.token_hex(8)
    url = sa.make_url(database.url).set(username=user, password=password)
    database.run(f"create user {user}@'{url.host}' identified by '{password}'")
    try:
        database.run(f"grant all on {url.database}.* to {user}@'{url.host}'")
        Secret(value=url.render_as_string(hide_password=False)).save("records", overwrite=True)
        append("db.toml", f'[write_back]\nurl_secret = "records"\ntable = "{database.teams}"\n')
        edit("db.toml", 'url_env = "RECORDS_URL"', 'url_secret = "records"')
        said = [cli("run", "db.toml", "--k", 1, "--publish", "--json")]
        assert database.run(f"select count(*) from {database.teams}") == [(120,)]
    finally:
        database.run(f"drop user {user}@'{url.host}'")
    said.append(cli("run", "db.toml", code=2))
    assert "Access denied" in said[-1].err
    assert "trying again" not in said[-1].err
    edit("db.toml", 'url_secret = "records"', 'url_env = "RECORDS_URL"')
    for broken in f"mysql://{user}:x@{password}@127.0.0.1/test", f"mysql://{user}:{password}":
        monkeypatch.setenv("RECORDS_URL", broken)
        said.append(cli("run", "db.toml", code=2))
    wait_for(lambda: "is not of the form" in server.everything())
    wait_until_recorded(server)
    rows = [query(f"from {table}") for (table,) in query("show tables")]
    reports = [path.read_text() for path in Path().glob("*.html")]
    assert password not in f"{said} {rows} {reports} {server.everything()}"


@in_prefects_process
@pytest.mark.parametrize("database", ["postgres", "mariadb"], indirect=True)
@pytest.mark.slow
def test_a_refused_connection_is_tried_again(cli, database, server, monkeypatch):
    from fogpat._inputs.databases import read as reader  # noqa: PLC0415

    closed = sa.make_url(database.url).set(host="127.0.0.1", port=free_port())
    urls, honest = (
        iter([closed.render_as_string(hide_password=False), database.url]),
        reader.connect,
    )
    monkeypatch.setattr(reader, "connect", lambda _, purpose: honest(next(urls), purpose))
    assert cli("run", "db.toml", "--k", 1).err.count("trying again") == 1
