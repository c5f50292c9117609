from helpers import query, store_run


def current():
    return query("select distinct cohort, run_id from current_assignments order by 1")


def test_publishing_and_rolling_back_keep_the_history(cli, class_run):
    first, second, other = class_run, store_run(k=1, seed=1), store_run(k=1, cohort="o'ther")
    assert current() == []
    for run in first, other, second, second, first:
        cli("publish", run)
    assert current() == [("class of 2031", first), ("o'ther", other)]
    assert query("select run_id from publications order by publication") == [
        (first,),
        (other,),
        (second,),
        (first,),
    ]
    states = {run["run_id"]: run["state"] for run in cli("runs", "--json").json["runs"]}
    assert states == {first: "published", second: "replaced", other: "published"}
    assert query(
        "select share = share_before from year_on_year where cohort like 'o%' and level = 'F'"
    ) == [(True,)]
