import duckdb
import pytest


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("update assignments set team = '4' where person_id = '0007'", "Recomputing goal_counts"),
        ("delete from assignments where person_id = '0001'", "Rows of assignments"),
        (
            "update goal_counts set members = members + 1 where goal_id = 1 and team = '1'",
            "Recomputing goal_counts",
        ),
        ("update run_metrics set value = 0 where metric = 'deviation'", "deviation is stored as 0"),
        (
            "update roster_rows set cells = replace(cells, 'White', 'Asian')",
            "Recomputing person_levels",
        ),
        ("update priority_scores set bound = 1", "scorecard does not follow"),
        ("update runs set lower_bound = 0", "Rows of runs"),
        ("update runs set settings = '{}'", "cannot be recomputed"),
        ("delete from run_digests", "fingerprints are missing"),
    ],
)
def test_verify_catches_an_edit(cli, change, expected, class_run):
    with duckdb.connect("fogpat.duckdb") as connection:
        connection.execute(change)
    assert expected in cli("verify", class_run, code=1).err
