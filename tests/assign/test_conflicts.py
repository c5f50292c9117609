import polars as pl
import pytest
from helpers import append, class_frame, rule_rows, solve_class, team_sizes

import fogpat


@pytest.mark.parametrize(
    "conflict",
    [
        [
            "together,0101,x",
            "together,0102,x",
            "together,0102,y",
            "together,0103,y",
            "apart,0101,z",
            "apart,0103,z",
        ],
        [
            *(f"apart,010{n},z" for n in "123"),
            *(f"allow,010{n},{team}" for n in "123" for team in "12"),
        ],
        [f"pin,{n:04},9" for n in range(101, 112)],
        [f"together,{n:04},big" for n in range(101, 112)],
    ],
    ids=["chain", "counting", "too many pins", "too large a party"],
)
def test_impossible_rules_are_named_and_no_innocent_one(cli, conflict):
    append("rules.csv", "\n".join(conflict) + "\n")
    named = cli("solve", "class.toml", "--out", "teams.csv", code=3).err.split("conflict.\n")[1]
    expected = [
        f"rules.csv line {line}: {rule.replace(',', ' ')}" for line, rule in enumerate(conflict, 10)
    ]
    assert [line.strip() for line in named.splitlines()] == expected


def test_pairs_that_cannot_fill_odd_teams_are_told_which_sizes_work():
    roster = class_frame().head(20)
    pairs = rule_rows(*(("together", id_, f"pair {n // 2}") for n, id_ in enumerate(roster[:, 0])))
    with pytest.raises(fogpat.RulesConflictError) as caught:
        solve_class(roster, teams=4, rules=pairs)
    assert "10 pairs cannot fill 4 teams of 5" in str(caught.value)
    assert "min_size = 4 and max_size = 6" in str(caught.value)
    wider = solve_class(roster, teams={"count": 4, "min_size": 4, "max_size": 6}, rules=pairs)
    assert sorted(team_sizes(wider).values()) == [4, 4, 6, 6]


def test_people_who_have_been_in_every_team_may_return_and_are_still_parted():
    number = pl.int_range(9)
    rounds = {f"round_{n}": (number + n) % 3 + 1 for n in range(3)}
    roster = class_frame().head(9).with_columns(**rounds)
    with pytest.raises(fogpat.RulesConflictError, match="may_return = true"):
        solve_class(roster, teams=3, previous=list(rounds))
    result = solve_class(roster, teams=3, previous=list(rounds), may_return=True)
    assert (result.status, result.metrics["reunions"]) == ("optimal", 0)
