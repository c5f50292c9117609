"""Each figure is held to the SQL audit of the teams as they would be."""

from pathlib import Path

import pytest
from helpers import edit, query, released, store_run, teams_of
from reviewed import CONFIG, write_inputs

from fogpat._audit.record import Start
from fogpat._base.errors import InputError
from fogpat._review.explain import explain
from fogpat._review.review import open_review
from fogpat._steps.audit import audit_given

WISHES = {
    "wishes to avoid someone": "avoided_teammates",
    "wishes for a friend": "friendless",
    "choices of team": "choice_cost",
}
SINGLES = {"single attributes": "deviation_order_1", "single attributes by wing": "wings 1"}
PAIRS = {"pairs of attributes": "deviation_order_2", "pairs of attributes by wing": "wings 2"}
ALIKE = {"alike attributes": "alike_misses:site"}
REORDERED = CONFIG.replace(
    "[rules]", 'site = { kind = "category", alike = true }\n[rules]'
).replace("k = 1", 'k = 2\npriorities = ["wishes", "singles", "alike"]\ntime_limit = 0.5')
WITHIN = """
roster = { source = "people.csv", id = "id" }
teams = { names = ["A", "B", "C"], within = "site" }
attributes = { gender = "category", medic = "flag" }
rules = { previous = ["before"] }
"""


def figures(record):
    by_wing = record.select(
        "select 'wings ' || goal_order, sum(grouped.deviation) from group_goal_sets as grouped "
        "join goal_sets using (goal_id) where balanced group by 1"
    )
    return record.metrics | dict(by_wing.rows())


def audited(run, moves):
    """How each figure rises, and the kinds of rule that break, sizes aside."""
    team = run.team.copy()
    for person, name in moves.items():
        team[run.ids.index(person)] = run.teams.names.index(name)
    record, before = audit_given(Start.now(), run.posed, team, snapshot=False), figures(run.record)
    broken = record.select("select rule from rule_checks where broken > 0 and rule != 'team size'")
    rises = {name: round(value - before[name], 6) for name, value in figures(record).items()}
    return rises, set(broken["rule"])


@pytest.mark.parametrize(
    ("config", "people", "priorities"),
    [
        (None, ["p7", "p9"], SINGLES | WISHES),
        (REORDERED, ["p13"], WISHES | SINGLES | ALIKE | PAIRS),
        (WITHIN, ["p17"], {"reunions": "reunions", **SINGLES, **PAIRS}),
    ],
    ids=["every rule", "other priorities", "a reshuffle within sites"],
)
def test_moves_and_swaps_cost_what_the_audit_finds(warehouse, folder, config, people, priorities):
    if config:
        store_run(write_inputs(folder, config))
    review = open_review(warehouse, "latest")
    run, team = review.run, dict(review.run.record.table("assignments").rows())
    for person in people:
        opening = max(explain(review, person)["teams"], key=lambda other: other["allowed_swaps"])
        found, move = explain(review, person, opening["team"]), {person: opening["team"]}
        rises, broken = audited(run, move)
        assert found["deviation_change"] == pytest.approx(rises["deviation"], abs=1e-5)
        assert {rule.split(":")[0] for rule in found["broken_rules"]} == broken

        trials = {
            other: audited(run, move | {other: team[person]})
            for other in team
            if team[other] == opening["team"]
        }
        allowed = {other: rises for other, (rises, broken) in trials.items() if not broken}
        assert {swap["id"] for swap in found["swaps"]} == set(allowed) != set()
        ranks = []
        for swap in found["swaps"]:
            rises = allowed[swap["id"]]
            costs = {words: rises.get(metric, 0) for words, metric in priorities.items()}
            assert swap["deviation_change"] == pytest.approx(rises["deviation"], abs=1e-5)
            assert swap["changes"] == pytest.approx({w: c for w, c in costs.items() if c}, abs=1e-5)
            assert swap["free"] == (max(costs.values()) <= 0)
            ranks.append(list(costs.values()))
        assert ranks == sorted(ranks)
        free = sum(max(rank) <= 0 for rank in ranks)
        assert (opening["allowed_swaps"], opening["free_swaps"]) == (len(allowed), free)

    if config == WITHIN:
        found = explain(review, "p17", team["p0"])
        assert "within: their team must be in site South" in found["rules"]
        assert found["broken_rules"] == ["within: p17 must stay within site South"]
        assert (found["deviation_change"], found["swaps"], len(found["teams"])) == (None, [], 2)


def test_the_reasons_are_the_persons_own_and_keep_what_is_hidden(warehouse):
    review = open_review(warehouse, "latest")
    pinned = explain(review, "p0", "B")
    pin = "pin: Pupil 00 must be on A (rules.csv line 2)"
    assert (pinned["rules"], pinned["broken_rules"][0], pinned["swaps"]) == ([pin], pin, [])
    assert "bursary" not in str(pinned)

    ((met,),) = query("select met from wish_costs where person_id = 'p9'")
    medic = explain(review, "p9")
    assert medic["rules"] == ["none_or_at_least: a team needs none or at least 2 with medic"]
    assert [(wish["kind"], wish["met"]) for wish in medic["wishes"]] == [("friends", met)]
    assert "Pupil 09" not in str(explain(review, "p10"))

    staying = explain(review, "p0", "A")
    assert (staying["deviation_change"], staying["broken_rules"], staying["swaps"]) == (0, [], [])


def test_people_and_teams_are_found_or_the_nearest_is_offered(warehouse):
    review = open_review(warehouse, "latest")
    assert explain(review, " pupil  07", "c") == explain(review, "p7", "C")
    for person, team, hint in ("p77", None, "p7"), ("Pupl 07", None, "Pupil 07"), ("p7", "Cc", "C"):
        with pytest.raises(InputError, match=f'The nearest is "{hint}"'):
            explain(review, person, team)
    review.run.labels[8] = "Pupil 07"
    with pytest.raises(InputError, match=r"2 people have that name.*\n  p7\n  p8"):
        explain(review, "Pupil 07")


def test_the_command_on_a_run_of_the_first_format_and_once_it_is_purged(cli):
    Path("fogpat.duckdb").write_bytes(released(1))
    run = "20261220-030809-d4171c"
    cli("export", run, "--out", "teams.csv")
    team = teams_of("teams.csv")
    target = "1" if team["0042"] != "1" else "2"
    found = cli("explain", run, "42", "--to", f"team {target}", "--json").json
    assert (found["id"], found["team"], found["to"]) == ("0042", team["0042"], target)

    edit("teams.csv", f"0042,{team['0042']},", f"0042,{target},")
    ((before, k),) = query(f"select deviation, k from runs where run_id = '{run}'")
    scored = cli("score", "class.toml", "teams.csv", "--k", k, "--json").json
    assert found["deviation_change"] == pytest.approx(scored["deviation"] - before)
    (scarce,) = found["scarce_goal_sets"]
    assert query(
        "select goal_sets.levels, goal_sets.members, goal_counts.members, target from goal_sets "
        f"join goal_counts using (run_id, goal_id) where run_id = '{run}' "
        f"and goal_id = {scarce['goal_id']} and team = '{team['0042']}'"
    ) == [(["Polynesian"], scarce["people"], scarce["on_team"], pytest.approx(scarce["target"]))]

    said = cli("explain", run, "0042", "--to", target).out
    assert f"would change the deviation by {found['deviation_change']:+.2f}" in said
    assert f"\n{found['swaps'][0]['id']}  " in said
    assert "Every swap breaks a rule: 1, 2, 4" in cli("explain", run, "0007").out
    cli("purge", "class of 2031", "--yes")
    assert "was purged" in cli("explain", run, "0042", "--json", code=2).json["error"]
