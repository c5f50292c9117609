from helpers import edit, query, store_run


def test_diff_and_the_moves_view_agree(cli, class_run):
    first = class_run
    edit("rules.csv", "pin,0007,3", "pin,0007,4")
    edit("class.csv", "0001,", "0999,")
    second = store_run(k=1, keep=first, seed=4)
    found = cli("diff", first, second, "--json").json
    assert (found["moved"], found["joined"], found["left"]) == (1, 1, 1)
    assert found["settings"]["solve.seed"] == [0, 4]
    assert [tuple(move.values()) for move in found["moves"]] == query(
        "select * exclude (run_id) from moves order by change desc"
    )
    assert "0007  moved   3" in cli("diff", first, "latest").out
    cli("verify", second)
