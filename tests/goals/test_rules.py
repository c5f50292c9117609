from collections import Counter

import polars as pl
import pytest
from helpers import append, class_frame, solve_class, teams_of

import fogpat
from fogpat._inputs.demo import DEMO_SETTINGS, synthetic_class


def test_the_example_rules_hold_in_any_order_of_lines(cli):
    cli("solve", "class.toml", "--out", "a.csv")
    team = teams_of("a.csv")
    assert (team["0007"], team["0044"]) == ("3", team["0045"])
    assert team["0012"] in "12"
    assert team["0031"] != "5"
    assert team["0050"] != team["0051"]
    pl.read_csv("rules.csv", infer_schema=False).reverse().write_csv("rules.csv")
    cli("solve", "class.toml", "--out", "b.csv")
    assert teams_of("b.csv") == team


def test_a_reshuffle_of_a_whole_class_parts_every_pair():
    roster = synthetic_class(1250, 2).with_columns(old=pl.int_range(1250) % 36 + 1)
    result = fogpat.solve(
        roster, id="cadet_id", teams=36, attributes=DEMO_SETTINGS["attributes"], previous="old"
    )
    pairs = list(zip(roster["old"].cast(str), result.teams["team"], strict=True))
    assert len(set(pairs)) == 1250
    assert all(old != new for old, new in pairs)
    assert (result.metrics["reunions"], result.metrics["excess_order_1"]) == (0, 0)


def test_several_terms_are_all_avoided():
    roster = class_frame().with_columns(older=pl.int_range(120) // 5 + 1)
    result = solve_class(roster, teams=24, previous=["last_team", "older"])
    for term in roster["last_team"], roster["older"].cast(str):
        assert (term != result.teams["team"]).all()
        assert len(set(zip(term, result.teams["team"], strict=True))) == 120


@pytest.mark.parametrize("women", [262, 263])
def test_never_alone_is_recognised_as_optimal_on_many_small_teams(women):
    roster = pl.DataFrame({"woman": [1] * women + [0] * (1250 - women)})
    result = fogpat.solve(
        roster, teams=250, attributes={"woman": {"kind": "flag", "none_or_at_least": 2}}
    )
    assert result.status == "optimal"
    assert Counter(result.goal_counts["members"]) == Counter(
        {0: 119, 2: 131 - women % 2, 3: women % 2}
    )


def test_bad_rules_are_all_reported_with_the_nearest_match(cli):
    append("rules.csv", "pin,0o77,1\npin,0002,13\npinn,0003,1\napart,0004,\n")
    message = cli("solve", "class.toml", code=2).err
    for expected in (
        'line 10: nobody on the roster has the id "0o77". The nearest is "0077"',
        'line 11: there is no team "13"',
        'The nearest is "pin"',
        "line 13: apart needs a label",
    ):
        assert expected in message


def test_a_former_team_called_na_is_a_team_if_one_has_that_name():
    roster = class_frame().head(6).with_columns(old=pl.lit("NA"))
    with pytest.raises(fogpat.RulesConflictError):
        solve_class(roster, teams=["NA", "EU"], previous="old")
    assert "reunions" not in solve_class(roster, teams=["AS", "EU"], previous="old").metrics
