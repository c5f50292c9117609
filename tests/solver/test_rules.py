from collections import Counter

import polars as pl
import pytest
from helpers import CLASS, append, class_frame, edit, teams_of

import fogpat
from fogpat._inputs.demo import DEMO_SETTINGS, synthetic_class


def solve(roster=None, teams=12, attributes=CLASS, **options):
    roster = class_frame() if roster is None else roster
    return fogpat.solve(roster, id="student_id", teams=teams, attributes=attributes, k=1, **options)


def rules(*rows):
    return pl.DataFrame(rows, ["rule", "id", "value"], orient="row")


def sizes(result):
    return dict(Counter(result.teams["team"]))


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
    result = solve(roster, teams=24, previous=["last_team", "older"])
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


@pytest.mark.parametrize(
    ("teams", "expected"),
    [
        ({"size": 11}, [10] + [11] * 10),
        ({"min_size": 17, "max_size": 18}, [17] * 6 + [18]),
        ({"count": 4, "min_size": 20, "max_size": 40}, [30] * 4),
        ({"names": ["a", "b", "c"], "sizes": [20, 40, 60]}, [20, 40, 60]),
    ],
)
def test_ways_to_state_sizes(teams, expected):
    assert sorted(sizes(solve(teams=teams, attributes={"athlete": "flag"})).values()) == expected


def test_targets_scale_with_stated_sizes():
    counts = solve(teams={"sizes": [20, 100]}).goal_counts.filter(goal="gender=M")
    men = len(class_frame().filter(gender="M"))
    assert counts["target"].to_list() == pytest.approx([men / 6, men * 5 / 6])


def test_each_value_of_a_column_is_solved_as_if_alone():
    roster = class_frame()
    north = roster.filter(campus="North")
    pin = rules(("pin", north["student_id"][0], "2"))
    whole = dict(solve(teams={"count": 3, "within": "campus"}, rules=pin).teams.iter_rows())
    for person, team in solve(north, teams=3, rules=pin).teams.iter_rows():
        assert whole[person] == f"North-{team}"


def test_one_budget_of_moves_serves_all_parts():
    teams, roster = {"count": 3, "within": "campus"}, class_frame()
    before = solve(teams=teams).teams
    gone = before.filter(pl.col("team").str.ends_with("-1")).group_by("team").head(6)["id"]
    result = solve(
        roster.filter(~pl.col("student_id").is_in(gone.implode())),
        teams=teams,
        keep=before,
        max_moves=5,
    )
    assert len(result.moves.filter(change="moved")) == 5


def test_newcomers_join_and_nobody_else_moves(cli):
    edit("class.toml", "count = 12", "size = 10")
    cli("solve", "class.toml", "--out", "before.csv")
    edit("class.csv", "0001,", "9001,")
    append("class.csv", "".join(f"91{n:02},F,Asian,1,700,1,North,Z\n" for n in range(11)))
    outcome = cli("solve", "class.toml", "--keep", "before.csv", "--out", "after.csv")
    before, after = teams_of("before.csv"), teams_of("after.csv")
    assert all(after[person] == team for person, team in before.items() if person != "0001")
    assert sorted(Counter(after.values()).values()) == [10] + [11] * 11
    assert "12 joined, 1 left and 0 moved" in outcome.out


def test_a_manual_change_moves_one_person_and_says_what_it_cost(cli):
    cli("solve", "class.toml", "--out", "before.csv")
    old = teams_of("before.csv")["0001"]
    new = "1" if old != "1" else "2"
    append("rules.csv", f"pin,0001,{new}\n")
    outcome = cli("solve", "class.toml", "--keep", "before.csv", "--json")
    assert outcome.json["moves"] == [
        {"id": "0001", "change": "moved", "from_team": old, "to_team": new}
    ]
    assert "Team sizes are not even" in outcome.err
    evened = cli("solve", "class.toml", "--keep", "before.csv", "--max-moves", 2, "--json").json
    assert (evened["people_moved"], evened["broken_rules"]) == (2, {})


def test_a_budget_is_not_spent_for_nothing():
    assert solve(keep=solve().teams, max_moves=50, seed=9).moves.is_empty()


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


def test_running_out_of_time_is_not_called_impossible(cli):
    append("rules.csv", "".join(f"apart,{n:04},z\n" for n in range(100, 112)))
    assert (
        "does not mean that none exists"
        in cli("solve", "class.toml", "--time-limit", 1e-9, code=1).err
    )
    cli("solve", "class.toml", "--k", 1)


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


def test_a_few_kept_people_do_not_decide_the_number_of_teams():
    keep = pl.DataFrame({"id": ["0001"], "team": ["1"]})
    assert set(sizes(solve(teams={"size": 10}, keep=keep)).values()) == {10}


def test_a_former_team_called_na_is_a_team_if_one_has_that_name():
    roster = class_frame().with_columns(old=pl.lit("NA"))
    with pytest.raises(fogpat.RulesConflictError):
        solve(roster, teams=["NA", "EU"], previous="old")
    assert "reunions" not in solve(roster, teams=["AS", "EU"], previous="old").metrics


@pytest.mark.parametrize(("old", "new"), [("North", "South"), ("South", "North")])
def test_someone_who_changes_part_is_the_only_one_to_move(old, new):
    teams, roster = {"count": 3, "within": "campus"}, class_frame()
    person = roster.filter(campus=old)["student_id"][0]
    campus = pl.when(pl.col("student_id") == person).then(pl.lit(new)).otherwise("campus")
    result = solve(roster.with_columns(campus=campus), teams=teams, keep=solve(teams=teams).teams)
    ((moved, change, _, team),) = result.moves.rows()
    assert (moved, change, team[:5]) == (person, "moved", new)


def test_the_verdict_holds_for_every_team_of_every_part():
    roster = class_frame().with_columns(northern=pl.col("campus") == "North")
    result = solve(
        roster,
        teams={"size": 8, "within": "campus"},
        attributes={"northern": "flag", "score": "number"},
    )
    assert "northern  0 to " in result.verdict
    assert "score     each range: " in result.verdict


def test_late_arrivals_who_overfill_the_teams_are_reported():
    teams = {"count": 12, "max_size": 10}
    more = pl.concat(
        [class_frame(), class_frame().head(2).with_columns(student_id="x" + pl.col("student_id"))]
    )
    assert "2 of 12 too large" in solve(more, teams=teams, keep=solve(teams=teams).teams).verdict


def test_without_ids_nobody_can_be_known_to_have_left():
    options = {"teams": 12, "attributes": {"athlete": "flag"}}
    keep = fogpat.solve(class_frame(), **options).teams
    assert "by row number" in fogpat.solve(class_frame(), keep=keep, **options).notes[0]
    with pytest.raises(fogpat.InputError, match="no id column"):
        fogpat.solve(class_frame().tail(119), keep=keep, **options)


def test_a_dissolved_team_is_named_once_with_the_fix():
    with pytest.raises(fogpat.InputError) as caught:
        solve(teams=11, keep=solve().teams)
    (detail,) = caught.value.details
    assert 'no team "12"' in detail
    assert "delete its rows" in detail


def test_pairs_that_cannot_fill_odd_teams_are_told_which_sizes_work():
    roster = class_frame().head(20)
    pairs = rules(*(("together", id_, f"pair {n // 2}") for n, id_ in enumerate(roster[:, 0])))
    with pytest.raises(fogpat.RulesConflictError) as caught:
        solve(roster, teams=4, rules=pairs)
    assert "10 pairs cannot fill 4 teams of 5" in str(caught.value)
    assert "min_size = 4 and max_size = 6" in str(caught.value)
    wider = solve(roster, teams={"count": 4, "min_size": 4, "max_size": 6}, rules=pairs)
    assert sorted(sizes(wider).values()) == [4, 4, 6, 6]


def test_people_who_have_been_in_every_team_may_return_and_are_still_parted():
    number = pl.int_range(9)
    rounds = {f"round_{n}": (number + n) % 3 + 1 for n in range(3)}
    roster = class_frame().head(9).with_columns(**rounds)
    with pytest.raises(fogpat.RulesConflictError, match="may_return = true"):
        solve(roster, teams=3, previous=list(rounds))
    result = solve(roster, teams=3, previous=list(rounds), may_return=True)
    assert (result.status, result.metrics["reunions"]) == ("optimal", 0)


def test_with_no_attributes_teams_are_drawn_at_random():
    first, second = (solve(attributes={}, seed=seed) for seed in (0, 1))
    assert set(sizes(first).values()) == {10}
    assert "drawn at random" in first.verdict
    assert (first.teams["team"] != second.teams["team"]).mean() > 0.8


def test_a_team_of_one_draws_a_warning():
    assert "Warning: 1 team has only one person" in solve(class_frame().head(5), teams=3).verdict
    assert "Warning" not in solve(class_frame().head(6), teams=3).verdict
