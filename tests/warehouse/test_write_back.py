import sqlite3
from contextlib import closing
from pathlib import Path

import duckdb
import polars as pl
import pytest
import scratch
import sqlalchemy as sa
from helpers import append, query, store_run
from scratch import on

from fogpat._base.errors import FogpatError, InputError
from fogpat._warehouse import write_back as writer

db = scratch.db

ALIKE = ["Class A", "class a", "Class A ", "Été", "Ete", "ÉTÉ", "🙂", "🙃", "Class_A", "Class%"]
ROWS = "select cohort, person_id, team, run_id from $t"


def write(db, cohort="2031", ids=("1", "2"), run="r1", table="$t", team="Red"):
    return write_to(db.url, cohort, ids, run, db.spell(table), team)


def write_to(url, cohort, ids=("1",), run="r1", table="teams", team="Red"):
    teams = pl.DataFrame({"cohort": cohort, "person_id": ids, "team": team, "run_id": run})
    return writer.write_back(url, cohort, {table: teams})


def create(db, cohort="varchar(50)", person="varchar(50)", team="varchar(50)", more="", tail=""):
    columns = f"cohort {cohort}, person_id {person}, team {team}, run_id varchar(50){more}"
    db.run(f"create table $t ({columns}) {tail}")


def blind_type(db, which=0):
    """A type of column that takes different names for the same."""
    if db.kind == "mariadb":
        return f"varchar(50) collate utf8mb4_{('general', 'unicode')[which]}_ci"
    if db.kind == "sqlite":
        return f"text collate {('nocase', 'rtrim')[which]}"
    if which == 0:
        db.run("create schema $t_s", undo="drop schema $t_s cascade")
        db.run("create extension if not exists citext schema $t_s")
        home = "select extnamespace::regnamespace::text from pg_extension where extname = 'citext'"
        schema = db.run(home)[0][0]
        db.url += f"?options=-csearch_path%3Dpublic,{schema}"
        return f"{schema}.citext"
    db.run(
        "create collation $t_c (provider = icu, locale = 'und-u-ks-level1', deterministic = false)",
        undo="drop collation $t_c cascade",
    )
    return "text collate $t_c"


@pytest.mark.parametrize("table", ["new", 0, 1])
def test_no_other_cohort_is_touched(db, table):
    if table != "new":
        create(db, blind_type(db, table))
    for cohort in ALIKE:
        write(db, cohort)
    for cohort in ALIKE[1::2]:
        write(db, cohort, ["3"], "r2")
    assert db.run(ROWS) == sorted(
        [(cohort, person, "Red", "r1") for cohort in ALIKE[::2] for person in "12"]
        + [(cohort, "3", "Red", "r2") for cohort in ALIKE[1::2]]
    )


def test_a_key_that_confuses_cohorts_is_refused(db):
    clause = " on conflict replace" if db.kind == "sqlite" else ""
    create(db, blind_type(db), more=f", primary key (cohort, person_id){clause}")
    write(db, "Class A")
    write(db, "Class A", run="r2")
    with pytest.raises(InputError, match="unique key"):
        write(db, "class a")
    assert db.run(ROWS) == [("Class A", person, "Red", "r2") for person in "12"]


@on("mariadb")
def test_a_database_with_no_exact_comparison_refuses_a_lookalike(db, monkeypatch):
    monkeypatch.setattr(writer, "_is_exactly", lambda *_: None)
    create(db, blind_type(db))
    write(db, "Class A")
    write(db, "Class A", ["3"])
    with pytest.raises(InputError, match="cannot tell"):
        write(db, "class a")
    assert db.run(ROWS) == [("Class A", "3", "Red", "r1")]


@on("mariadb")
@pytest.mark.parametrize("engine", ["MyISAM", "Aria", "MEMORY"])
def test_a_table_that_cannot_roll_back_is_refused(db, engine):
    create(db, tail=f"engine = {engine}")
    db.run("insert into $t values ('2031', '9', 'Blue', 'r0')")
    db.run("create view $t_v as select * from $t", undo="drop view $t_v")
    for table in "$t", "$t_v":
        with pytest.raises(InputError, match=f"{engine} engine.*InnoDB"):
            write(db, table=table)
    assert db.run(ROWS) == [("2031", "9", "Blue", "r0")]
    db.run("alter table $t engine = InnoDB")
    write(db, ids=["1"], table="$t_v")
    assert db.run(ROWS) == [("2031", "1", "Red", "r1")]


@on("mariadb")
def test_a_new_table_rolls_back_whatever_the_default_engine(db):
    db.url += "?init_command=set default_storage_engine%3DMyISAM"
    write(db)
    assert "ENGINE=InnoDB" in db.run("show create table $t")[0][1]


def test_integer_columns_take_only_what_they_keep(db):
    create(db, "integer", "integer", "integer")
    for _ in range(2):
        write(db, "7", ["1", "20"], team="3")
    for cohort, ids in ("7", ["1", "007"]), ("007", ["1"]), ("7", ["1.0"]), ("7.0", ["1"]):
        with pytest.raises(InputError, match=r"would alter|does not fit") as refusal:
            write(db, cohort, ids, "r2", team="3")
        assert "007" not in refusal.value.summary
    assert db.run(ROWS) == [(7, 1, 3, "r1"), (7, 20, 3, "r1")]


@on("postgres", "mariadb")
def test_uuid_and_char_columns_are_written(db):
    person = "123e4567-e89b-12d3-a456-426614174000"
    create(db, "char(9)", "uuid", "char(9)")
    for run in "r1", "r2":
        write(db, "A", [person], run)
    for cohort, ids in ("A ", [person]), ("A", [person.upper()]):
        with pytest.raises(InputError, match="would alter"):
            write(db, cohort, ids)
    assert db.run("select run_id from $t") == [("r2",)]


@on("mariadb")
@pytest.mark.parametrize("options", ["", "?sql_mode=ANSI", "?sql_mode=ANSI&autocommit=true"])
@pytest.mark.parametrize(
    ("columns", "values"),
    [
        ({"cohort": "varchar(4)"}, {"cohort": "2031 spring"}),
        ({"cohort": "int"}, {"cohort": "2031 spring"}),
        ({"cohort": "varchar(9) charset latin1"}, {"cohort": "Łódź"}),
        ({"person": "tinyint"}, {"ids": ["300"]}),
        ({"person": "int"}, {"ids": ["S1"]}),
        ({"team": "enum('Red')"}, {"team": "Blue"}),
        ({"team": "varchar(9) charset latin1"}, {"team": "Łódź"}),
    ],
)
def test_nothing_is_altered_in_any_sql_mode(db, options, columns, values):
    create(db, **columns)
    db.url += options
    write(db)
    before = db.run(ROWS)
    with pytest.raises(InputError, match=r"too few|would alter|does not fit"):
        write(db, run="r2", **values)
    assert db.run(ROWS) == before != []


@on("postgres")
def test_every_letter_arrives_whatever_the_clients_encoding(db, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("PGCLIENTENCODING", "LATIN1")
        write(db, "Łódź", ["1"])
    assert db.run(ROWS) == [("Łódź", "1", "Red", "r1")]


@on("postgres", "mariadb")
def test_an_account_needs_rights_on_the_table_alone(db):
    create(db)
    url = db.engine.url
    user = "$t" if db.kind == "postgres" else f"$t@'{url.host}'"
    login = "password" if db.kind == "postgres" else "identified by"
    db.run(f"create user {user} {login} 'secret'")
    db.undo.insert(0, f"drop user {user}")
    db.run(f"grant select, insert, delete on $t to {user}")
    db.url = url.set(username=db.name, password="secret").render_as_string(hide_password=False)
    for table in "$t", '"$t"':
        write(db, ids=["1"], table=table)
    assert db.run(ROWS) == [("2031", "1", "Red", "r1")]


def test_extra_columns_and_other_case(db):
    q = "`" if db.kind == "mariadb" else '"'
    db.run(
        f"create table $t (note varchar(9) default 'none', {q}Run_ID{q} text, {q}TEAM{q} text, "
        f"{q}Person_Id{q} text, {q}Cohort{q} text)"
    )
    for _ in range(2):
        write(db, ids=["007"])
    assert db.run("select * from $t") == [("none", "r1", "Red", "007", "2031")]
    db.run(f"alter table $t drop column {q}TEAM{q}")
    with pytest.raises(InputError, match="lacks team"):
        write(db)


@on("postgres")
def test_postgres_folds_a_name_and_a_twin_is_never_abandoned_in_silence(db):
    write(db, table='"$T"', run="twin")
    db.undo.append('drop table "$T"')
    assert write(db, table="$T", run="only the twin") == []
    assert db.run("select to_regclass('$t')") == [(None,)]
    create(db)
    (note,) = write(db, table="Public.$T", run="both")
    assert db.spell('twin "public"."$T"') in note
    assert db.run("select distinct run_id from $T") == [("both",)]
    assert db.run('select distinct run_id from "$T"') == [("only the twin",)]
    assert write(db, table='"$T"') == []


@on("postgres")
def test_a_new_table_is_where_plain_sql_finds_it(db):
    db.run('create schema "$T"', undo='drop schema "$T" cascade')
    write(db, table="$T")
    write(db, table="$T.Teams")
    assert len(db.run("select * from $T")) == len(db.run('select * from "$T".Teams')) == 2


@pytest.mark.parametrize("odd", ["$t", "$t.A b", "$t 5% :x", "$t-é"])
def test_qualified_and_quoted_names(db, odd):
    schema = {"postgres": "public", "sqlite": "main"}.get(db.kind, db.engine.url.database)
    spelt = f"`{odd}`" if db.kind == "mariadb" else f'"{odd}"'
    db.undo.append(f"drop table if exists {spelt}")
    for table in f'{schema}."{odd}"', f"`{schema}`.`{odd}`", f"[{odd}]":
        write(db, ids=["1"], table=table, run=table[0])
        assert db.run(f"select run_id from {spelt}") == [(table[0],)]


@on("sqlite")
def test_a_table_that_was_made_with_quotes_in_its_name_is_still_used(db):
    db.run('create table """$t""" (cohort, person_id, team, run_id)')
    write(db, table='"$t"')
    assert db.run("select name from sqlite_master") == [(db.spell('"$t"'),)]


@pytest.mark.parametrize(
    ("db", "lock"),
    [
        ("postgres", "update $t set team = 'x'"),
        ("postgres", "lock table $t"),
        ("mariadb", "update $t set team = 'x'"),
        ("mariadb", "lock tables $t write"),
        ("sqlite", "update $t set team = 'x'"),
        ("sqlite", "begin exclusive"),
    ],
    indirect=["db"],
)
def test_the_wait_for_a_lock_ends(db, lock, monkeypatch):
    monkeypatch.setenv("FOGPAT_LOCK_SECONDS", "0")
    write(db, ids=["1"])
    with db.engine.connect() as rival:
        rival.execute(sa.text(db.spell(lock)))
        with pytest.raises(FogpatError, match="holds a lock"):
            write(db, run="r2")
    assert db.run(ROWS) == [("2031", "1", "Red", "r1")]


@on("postgres")
def test_publishing_reports_a_twin_and_a_refusal_publishes_nothing(cli, db, monkeypatch):
    monkeypatch.setenv("RECORDS_URL", db.url)
    append("class.toml", db.spell('[write_back]\nurl_env = "RECORDS_URL"\ntable = "$T"\n'))
    run = store_run(k=1)
    create(db, person="varchar(1)")
    assert "Widen it" in cli("publish", run, code=2).err
    assert query("from publications") == []
    db.run('alter table $t alter person_id type text; create table "$T" ()', 'drop table "$T"')
    assert "its twin" in cli("publish", run).out
    assert db.run(ROWS) == sorted(query("from current_assignments"))


@pytest.fixture
def with_audit(db, folder, monkeypatch):
    """Makes a stored run write to $t, $t_m and $t_k."""
    monkeypatch.setenv("RECORDS_URL", db.url)
    db.undo += ["drop table if exists $t_m", "drop table if exists $t_k"]
    tables = 'table = "$t"\nmetrics_table = "$t_m"\nmakeup_table = "$t_k"\n'
    append("class.toml", db.spell(f'[write_back]\nurl_env = "RECORDS_URL"\n{tables}'))


def test_the_audit_goes_with_the_teams_or_nothing_goes(cli, db, with_audit):
    def written():
        return [db.run(f"select * from {table}") for table in ("$t", "$t_m", "$t_k")]

    first, second = store_run(k=1), store_run(k=1, seed=1, cohort="CLASS OF 2031")
    for run in first, second, first:
        assert db.spell("its audit in $t_m and $t_k.") in cli("publish", run).out
    official = "current_runs join {} using (run_id) order by all"
    assert (before := written()) == [
        sorted(query("from current_assignments")),
        sorted(
            query("select cohort, run_id, metric, value from " + official.format("run_metrics"))
        ),
        sorted(query("select cohort, team_makeup.* from " + official.format("team_makeup"))),
    ]

    if db.kind == "sqlite":  # whose columns never round
        db.run("create trigger cut before insert on $t_k begin select raise(ignore);end")
    else:
        db.run("alter table $t_k drop column target; alter table $t_k add target integer")
    refusal = cli("publish", store_run(k=1, seed=2), code=2).err
    assert db.spell("of the table $t_k would alter") in refusal
    assert written()[:2] == before[:2]
    assert sorted(query("select run_id from current_runs")) == sorted([(first,), (second,)])


@on("postgres", "mariadb")
@pytest.mark.parametrize("kind", ["float(24)", "decimal(14, 6)", "varchar(40)"])
def test_a_number_may_go_in_any_column_that_nearly_keeps_it(db, kind):
    db.run(f"create table $t (cohort varchar(9), metric varchar(9), value {kind})")
    rows = pl.DataFrame({"cohort": "a", "metric": ["x", "y", "z"], "value": [1 / 3, 41977.7, 1e-9]})
    writer.write_back(db.url, "a", {db.name: rows})
    held = [float(value) for _, value in db.run("select metric, value from $t")]
    assert held == pytest.approx(rows["value"].to_list(), rel=1e-5, abs=1e-6)


@on("sqlite")
def test_two_names_for_one_table_are_refused(db):
    rows = pl.DataFrame({"cohort": "a", "metric": ["x"]})
    with pytest.raises(InputError, match="nothing was written"):
        writer.write_back(db.url, "a", {"t": rows, "main.t": rows.with_columns(metric=pl.lit("y"))})


@pytest.mark.parametrize("name", ["a#b.db", "a?b.db", "a%41.db", "100%.db", "é ?mode=ro"])
def test_a_sqlite_path_is_taken_as_written(tmp_path, name):
    path = tmp_path / name / name
    path.parent.mkdir()
    for cohort, location in ("a", str(path)), ("b", f"sqlite:///{path}"):
        write_to(location, cohort)
    assert sorted(tmp_path.rglob("*")) == [path.parent, path]
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("select cohort from teams").fetchall() == [("a",), ("b",)]


def test_a_sqlite_url_keeps_its_meaning_and_must_name_a_sqlite_file(folder):
    for url in "sqlite:///a%20b.db?timeout=5", "sqlite:///file:a%20b.db?mode=rw&uri=true":
        write_to(url, "a")
    assert list(Path().glob("*.db*")) == [Path("a b.db")]
    duckdb.connect("records.duckdb").close()
    for url, fault in ("sqlite://", "names no file"), ("records.duckdb", "DuckDB file"):
        with pytest.raises(InputError, match=fault):
            write_to(url, "a")
