import re
import socket
import sqlite3
import struct
import threading
from contextlib import closing, contextmanager
from types import SimpleNamespace

import duckdb
import pytest
import scratch
import sqlalchemy as sa
from helpers import free_port
from scratch import on
from sqlalchemy.dialects import mssql, oracle

from fogpat._base.errors import FogpatError, InputError, TransientError
from fogpat._config import limits
from fogpat._config.settings import RosterSettings
from fogpat._inputs.databases import read as reader

db = scratch.db

UUID = "123e4567-e89b-12d3-a456-426614174000"
HEX = UUID.replace("-", "")
LONG = "123456789012345678901234567891"
VALUES = {
    "postgres": [
        ("uuid", f"'{UUID}'", UUID),
        ("bytea", rf"'\x{HEX}'", HEX),
        ("bytea", "'S007'", "S007"),
        ("numeric(30)", LONG, LONG),
        ("numeric", f"{LONG}.250", f"{LONG}.25"),
        ("numeric", "1e5000", "1" + "0" * 5000),
        ("numeric", "'NaN'", ""),
        ("real", "0.1", "0.1"),
        ("bigint", "9007199254740993", "9007199254740993"),
        ("boolean", "true", "true"),
        ("bit(3)", "b'101'", "101"),
        ("interval", "'1 year 2 months'", "1 year 2 mons"),
        ("date", "'infinity'", "infinity"),
        ("date", "'2031-02-03'", "2031-02-03"),
        ("timestamp", "'2031-02-03'", "2031-02-03"),
        ("timestamp", "'2031-02-03 04:05'", "2031-02-03 04:05:00"),
        ("jsonb", "'\"Asian\"'", "Asian"),
        ("int4range", "'[1,5)'", "[1,5)"),
    ],
    "mariadb": [
        ("int(6) zerofill", "42", "000042"),
        ("decimal(8) zerofill", "42", "00000042"),
        ("bigint unsigned", "18446744073709551615", "18446744073709551615"),
        ("decimal(40, 3)", f"{LONG}.25", f"{LONG}.25"),
        ("binary(16)", f"x'{HEX}'", HEX),
        ("binary(2)", "x'0007'", "0007"),
        ("binary(8)", "'S007'", "S007"),
        ("uuid", f"'{UUID}'", UUID),
        ("bit(1)", "1", "1"),
        ("bit(16)", "65", "65"),
        ("boolean", "true", "1"),
        ("set('a', 'b')", "'b,a'", "a,b"),
        ("time", "'-26:00:00'", "-26:00:00"),
        ("year", "2031", "2031"),
    ],
    "sqlite": [
        ("blob", f"x'{HEX}'", HEX),
        ("real", "0.1", "0.1"),
        ("text", "'007'", "007"),
        ("text", "'[18, 25]'", "[18, 25]"),
    ],
    "duckdb": [
        ("interval", "'14 months'", "1 year 2 months"),
        ("uuid", f"'{UUID}'", UUID),
        ("blob", f"unhex('{HEX}')", HEX),
        ("hugeint", LONG, LONG),
        ("uhugeint", f"'{2**128 - 1}'", str(2**128 - 1)),
        ("bignum", f"'{LONG * 2}'", LONG * 2),
        ("decimal(38, 3)", f"{LONG}.25", f"{LONG}.25"),
        ("bit", "'101'", "101"),
        ("float", "0.1", "0.1"),
        ("enum('a', 'b')", "'b'", "b"),
        ("date", "'infinity'", "infinity"),
        ("timestamp", "'2031-02-03'", "2031-02-03"),
        ("timetz", "'04:05:00+02'", "04:05:00+02"),
    ],
}


def read(location, wanted=None, every_column=False, **settings):
    roster = RosterSettings(url_env="UNUSED", id="id", **settings)
    return reader.read_database(str(location), roster, wanted, every_column=every_column)


def typed_table(kind):
    columns = ", ".join(f"c{i} {case[0]}" for i, case in enumerate(VALUES[kind]))
    values = ", ".join(case[1] for case in VALUES[kind])
    script = (
        f"create table $t (id int, {columns}); insert into $t values (1, {values}); "
        "insert into $t (id) values (2)"
    )
    return script, [("1", *(case[2] for case in VALUES[kind])), ("2", *[""] * len(VALUES[kind]))]


def test_typed_values_are_read_as_the_database_shows_them(db):
    script, expected = typed_table(db.kind)
    db.run(script)
    queries = [
        "select * from $t; -- all",
        "with a as (select * from $t) select * from a order by 1",
    ]
    for source in {"table": db.name}, *({"query": db.spell(query)} for query in queries):
        assert sorted(read(db.url, **source).cells.rows()) == expected


def test_duckdb_values(tmp_path):
    script, expected = typed_table("duckdb")
    with duckdb.connect(path := tmp_path / "a#b?%41.duckdb") as connection:
        connection.execute(script.replace("$t", '"A.b"'))
    assert read(path, table='MAIN."a.B"').cells.rows() == expected
    for value in "['Asian', 'Hispanic']", "{'a': 1}", "map {'a': 1}", "'[\"Asian\"]'::json":
        with pytest.raises(InputError, match="lists or records"):
            read(path, ["race"], query=f"select {value} as race")
        assert "a" in read(path, query=f"select {value} as race").cells.item()


@pytest.mark.parametrize(
    ("db", "value"),
    [
        ("postgres", "array['Asian', 'Hispanic']"),
        ("postgres", "array['Asian']::information_schema.character_data[]"),
        ("postgres", "row('Asian', 1)"),
        ("postgres", "'[\"Asian\"]'::jsonb"),
        ("postgres", "'{\"Asian\": 1}'::json"),
        ("mariadb", "json_array('Asian', 'Hispanic')"),
        ("sqlite", "'[\"Asian\"]'"),
        ("sqlite", "'[1, \"Asian\"]'"),
    ],
    indirect=["db"],
)
def test_lists_never_become_levels(db, value):
    db.run("create table $t (id int)")  # so that SQLite has a file
    query = f"select 1 as id, {value} as race"
    with pytest.raises(InputError, match=r'"race".*lists or records.*split'):
        read(db.url, ["id", "race"], query=query)
    with pytest.raises(InputError, match="lists or records"):
        read(db.url, ["race"], every_column=True, query=query)
    assert read(db.url, ["ID"], every_column=True, query=query).cells.columns == ["ID", "race"]
    assert "Asian" in read(db.url, ["race"], query=query, passthrough=["race"]).cells.item()


@on("postgres")
def test_json_lists_are_found_among_plain_values(db):
    with pytest.raises(InputError, match="lists or records"):
        read(db.url, ["a"], query="""select '"x"'::jsonb as a union select '[1, 2]'""")


@on("mariadb")
def test_a_set_is_pointed_out(db):
    db.run("create table $t (race set('a', 'b')); insert into $t values ('a,b')")
    assert 'split = ","' in read(db.url, ["race"], query=f"select * from {db.name}").notes[0]


@on("sqlite")
def test_binary_ids_are_all_spelt_one_way(db, monkeypatch):
    monkeypatch.setattr(reader, "_BATCH", 1)
    db.run("create table $t (id); insert into $t values (null), (x'41'), (x'01'), (x'ff')")
    assert read(db.url, table=db.name).cells["id"].to_list() == ["", "41", "01", "ff"]


def test_every_column_comes_in_order_whatever_its_name(db):
    names = ["z", "Id", "50% :x {}", "a.b", "order", "%(a)s"]
    q = "`" if db.kind == "mariadb" else '"'
    columns = ", ".join(f"{i} as {q}{name}{q}" for i, name in enumerate(names))
    with closing(db.engine.raw_connection()) as connection:
        connection.cursor().execute(f"create table {db.name} as select {columns}")
        connection.commit()
    cells = read(db.url, table=db.name).cells
    assert (cells.columns, cells.rows()) == (names, [tuple("012345")])


@on("postgres")
def test_postgres_names_are_folded_unless_quoted(db):
    db.run("create table \"$T\" as select 'twin' as id", undo='drop table "$T"')
    assert read(db.url, table=db.spell("$T")).cells.item() == "twin"
    db.run("create table $T as select 'plain' as id")
    for name in "$T", "PUBLIC.$T", f"{db.engine.url.database}.public.$T":
        table = read(db.url, table=db.spell(name))
        assert table.cells.item() == "plain"
        assert "twin" in table.notes[0]
    assert read(db.url, table=db.spell('public."$T"')).cells.item() == "twin"


@pytest.mark.parametrize(
    ("db", "lock"),
    [("postgres", "lock table $t"), ("mariadb", "lock tables $t write")],
    indirect=["db"],
)
def test_the_wait_for_a_lock_ends(db, lock, monkeypatch):
    monkeypatch.setenv("FOGPAT_LOCK_SECONDS", "1")
    db.run("create table $t (id int)")
    with db.engine.connect() as rival:
        rival.execute(sa.text(db.spell(lock)))
        with pytest.raises(FogpatError, match="holds a lock"):
            read(db.url, table=db.name)


def test_reading_stops_at_the_limit(db, monkeypatch):
    monkeypatch.setattr(limits, "PEOPLE", 2)
    db.run("create table $t (id int); insert into $t values (1), (2)")
    assert len(read(db.url, table=db.name).rows) == 2
    db.run("insert into $t values (3), (4)")
    with pytest.raises(InputError, match="limit of 2 people"):
        read(db.url, table=db.name)


@pytest.mark.parametrize("name", ["a#b.db", "a?b.db", "a%41.db", "100%.db", "é ?mode=rw"])
def test_a_sqlite_path_is_taken_as_written(tmp_path, name):
    for file in name, "aA.db", "a":
        with closing(sqlite3.connect(tmp_path / file)) as connection:
            connection.execute(f"create table t as select '{file}' as id")
    for location in tmp_path / name, f"sqlite:///{tmp_path / name}":
        assert read(location, table="t").cells.item() == name
    assert len(list(tmp_path.iterdir())) == 3


@pytest.mark.parametrize("key", ["table", "query"])
@pytest.mark.parametrize(("start", "end"), [(b"id,a\n1,2\n", "skip."), (b"PK\x03\x04", "sheet.")])
def test_a_file_of_rows_points_to_only_and_skip(tmp_path, key, start, end):
    (tmp_path / "roster").write_bytes(start)
    with pytest.raises(InputError, match=f"{key} does not apply.*only and skip") as refusal:
        read(tmp_path / "roster", **{key: "people"})
    assert refusal.value.summary.endswith(end)


@pytest.fixture
def sent(monkeypatch):
    """Read through a real dialect from a stand-in driver, and give the statements that it got."""

    def read_through(module, **source):
        statements = []

        class Cursor:
            rowcount = -1

            def execute(self, statement, *_):
                statements.append(" ".join(statement.split()))
                columns = {"STUDENT_ID": "7", "SSN": "private", "Race": "Asian"}
                asked = re.match(r"SELECT (.*?)\s+FROM", statement)
                if asked and asked[1] != "*":
                    columns = {name: columns[name] for name in re.findall(r'["\[](\w+)', asked[1])}
                self.description = [(name, *[None] * 6) for name in columns]
                self.rows = [tuple(columns.values())]

            def fetchmany(self, *_):
                rows, self.rows = self.rows, []
                return rows

            def close(self):
                pass

        dialect = module.base.MSDialect() if module is mssql else module.base.OracleDialect()
        dialect._supports_offset_fetch = True  # which SQLAlchemy learns from a live server
        dialect.has_table = lambda *_, **__: False
        dialect.get_schema_names = lambda *_, **__: []
        dialect.dbapi = SimpleNamespace(Error=OSError)
        driver = SimpleNamespace(cursor=Cursor, rollback=lambda: None, close=lambda: None)
        engine = sa.Engine(sa.NullPool(lambda: driver), dialect, sa.make_url(f"{dialect.name}://"))
        monkeypatch.setattr(reader, "connect", lambda *_: engine.connect())
        table = read(engine.url, ["race", "student_id"], **source)
        assert table.cells.to_dicts() == [{"race": "Asian", "student_id": "7"}]
        return statements

    return read_through


def test_oracle_is_sent_its_own_spelling(sent):
    for table in "sis.students", "Sis.Students", "SIS.STUDENTS":
        select = sent(oracle, table=table)[-1]
        assert select.startswith('SELECT "Race", "STUDENT_ID" FROM "SIS"."STUDENTS" FETCH FIRST')
    select = sent(oracle, query="select * from students;")[-1]
    assert select.startswith('SELECT "Race", "STUDENT_ID" FROM (select * from students ) roster ')


def test_sql_server_is_sent_no_subquery_that_it_rejects(sent):
    for query in "with a as (select 1 x) select * from a", "select * from t Order By 1":
        assert sent(mssql, query=query + ";") == [query]
    assert (
        "[STUDENT_ID] FROM (select * from t ) AS roster" in sent(mssql, query="select * from t")[1]
    )
    assert sent(mssql, table="sis.dbo.[New Students]")[1].endswith("FROM sis.dbo.[New Students]")


@contextmanager
def postgres_that_says(severity, message):
    """The port of a server on loopback that turns one client away."""

    def answer():
        with listener.accept()[0] as client:
            client.recv(1000)
            fields = f"S{severity}\0C28P01\0M{message}\0\0".encode()
            client.sendall(b"E" + struct.pack("!I", len(fields) + 4) + fields)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(30)
        (thread := threading.Thread(target=answer)).start()
        yield listener.getsockname()[1]
        thread.join()


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("severity", "message", "error"),
    [
        ("FATAL", 'password authentication failed for user "u"', InputError),
        ("SCHWERWIEGEND", "Passwort-Authentifizierung fehlgeschlagen", InputError),
        ("FATAL", 'database "records" does not exist', InputError),
        ("FATAL", "the database system is starting up", TransientError),
    ],
)
def test_a_servers_refusal_outweighs_a_closed_address(order, severity, message, error):
    with postgres_that_says(severity, message) as port:
        hosts = "&".join(f"host=127.0.0.1:{p}" for p in [free_port(), port][::order])
        with pytest.raises(error, match="refused"):
            read(
                f"postgresql://u:secret@/records?{hosts}&sslmode=disable&gssencmode=disable",
                table="t",
            )
