from pathlib import Path

from helpers import append, edit, query, store_run


def test_purge_leaves_no_trace_of_a_cohort_and_spares_the_others(cli):
    kept = store_run(k=1, cohort="stays")
    append("class.csv", "QZ,F,White,0,600,1,North,Z9\n")
    edit("class.csv", "QZ,", "Q" * 40 + ",")
    edit("class.toml", "[roster]", '[roster]\nskip = { student_id = "0013" }')
    append("class.toml", f'\n[[quotas]]\nwho = {{ student_id = "{"Q" * 40}" }}\nat_most = 1\n')
    gone = store_run(k=1)
    unsaved = Path("fogpat.duckdb.review", f"{gone}.json")
    unsaved.parent.mkdir()
    unsaved.touch()
    cli("publish", gone)
    cli("purge", "class of 2031")
    assert b"Q" * 40 in Path("fogpat.duckdb").read_bytes()
    cli("purge", "class of 2031", "--yes")
    assert b"Q" * 40 not in Path("fogpat.duckdb").read_bytes()
    assert query(f"select settings ->> '$.roster.skip' from runs where run_id = '{gone}'") == [
        ('{"student_id":["(purged)"]}',)
    ]
    assert not unsaved.exists()
    for (table,) in query(
        "select table_name from duckdb_columns() where column_name = 'person_id'"
    ):
        assert query(f"select count(*) from {table} where run_id = '{gone}'") == [(0,)]
    assert query(
        "select count(*) from duckdb_columns() where not internal and comment is null"
    ) == [(0,)]
    assert "was purged" in cli("export", gone, code=2).err
    cli("verify", kept)
    cli("runs")
    store_run(k=1)
