from pathlib import Path

import polars as pl
from helpers import append, class_frame, edit, rule_rows, solve_class, teams_of

from fogpat._config.loading import load_config
from fogpat._solver.clock import Clock
from fogpat._steps.extract import read_inputs
from fogpat._steps.solve import solve
from fogpat._steps.whatif import prepare


def test_each_value_of_a_column_is_solved_as_if_alone():
    roster = class_frame()
    north = roster.filter(campus="North")
    pin = rule_rows(("pin", north["student_id"][0], "2"))
    whole = dict(solve_class(teams={"count": 3, "within": "campus"}, rules=pin).teams.iter_rows())
    for person, team in solve_class(north, teams=3, rules=pin).teams.iter_rows():
        assert whole[person] == f"North-{team}"


def test_one_budget_of_moves_serves_all_parts():
    teams, roster = {"count": 3, "within": "campus"}, class_frame()
    before = solve_class(teams=teams).teams
    gone = before.filter(pl.col("team").str.ends_with("-1")).group_by("team").head(6)["id"]
    result = solve_class(
        roster.filter(~pl.col("student_id").is_in(gone.implode())),
        teams=teams,
        keep=before,
        max_moves=5,
    )
    assert len(result.moves.filter(change="moved")) == 5


def test_a_manual_change_moves_one_person_and_says_what_it_cost(cli):
    cli("solve", "class.toml", "--out", "before.csv")
    old = teams_of("before.csv")["0001"]
    new = "1" if old != "1" else "2"
    append("rules.csv", f"pin,0001,{new}\n")
    outcome = cli("solve", "class.toml", "--keep", "before.csv", "--json")
    assert outcome.json["moves"] == [
        {"id": "0001", "change": "moved", "from_team": old, "to_team": new}
    ]
    assert "Team sizes are off" in outcome.err
    evened = cli("solve", "class.toml", "--keep", "before.csv", "--max-moves", 2, "--json").json
    assert (evened["people_moved"], evened["broken_rules"]) == (2, {})


def test_a_budget_is_not_spent_for_nothing():
    assert solve_class(keep=solve_class().teams, max_moves=50, seed=9).moves.is_empty()


def test_running_out_of_time_is_not_called_impossible(cli):
    append("rules.csv", "".join(f"apart,{n:04},z\n" for n in range(100, 112)))
    assert (
        "does not mean that none exists"
        in cli("solve", "class.toml", "--time-limit", 1e-9, code=1).err
    )
    cli("solve", "class.toml", "--k", 1)


def test_teams_are_handed_over_only_for_the_whole_roster_and_last_the_answer(folder):
    edit("class.toml", "count = 12", 'count = 3\nwithin = "campus"')
    Path("rules.csv").write_text("rule,id,value\n")
    heard, campus = [], class_frame()["campus"]
    posed = prepare(read_inputs(load_config(Path("class.toml")), None))
    answer = solve(posed, Clock(found=heard.append)).solution.team
    for team in heard:
        assert len(set(zip(campus, team, strict=True))) == len(set(team)) == 3 * campus.n_unique()
    assert len(heard) > 2
    assert heard[-1].tolist() == answer.tolist()
