import os
import random
from collections import Counter
from itertools import product
from pathlib import Path

import polars as pl
import pytest
from helpers import append, edit, query, rule_rows, store_run, team_sizes, teams_of

import fogpat
from fogpat._assign import opening
from fogpat._review.board import choices
from fogpat._review.board.parcels import Shown
from fogpat._review.session import opened

NAMES = ["Kiln", "Loom", "Mill", "Oven"]
DRAWS = int(os.environ.get("FOGPAT_TEST_EXAMPLES", "20"))


def draw(seed):
    rng = random.Random(seed)
    ids, names = list("abcdef")[: rng.randint(3, 6)], NAMES[: rng.randint(2, 4)]
    teams = [{"team": name, "optional": rng.random() < 0.85} for name in names]
    teams[0]["optional"] = True
    for team in teams if rng.random() < 0.75 else ():
        low = rng.randint(1, 3)
        team.update(rng.choice([{"size": low}, *[{"min_size": low, "max_size": low + 2}] * 3]))
    rules = [(kind, rng.choice(ids), rng.choice(names)) for kind in ("pin", "allow", "forbid")]
    rules = [rule for rule in rules if rng.random() < 0.25]
    for kind in "together", "apart":
        rules += [(kind, one, "x") for one in rng.sample(ids, 2)] if rng.random() < 0.3 else []
    limit = rng.choice([{"at_least": 1}, {"at_most": 1}, {"none_or_at_least": 2}])
    return {
        "choices": {one: rng.sample(names, rng.randint(0, len(names))) for one in ids},
        "medics": rng.sample(ids, 2),
        "teams": teams,
        "rules": rules,
        "quota": rng.choice([None, limit, limit | {"teams": names[:1]}]),
    }


def is_valid(case, team_of):
    sizes = Counter(team_of.values())
    for team in case["teams"]:
        size = sizes[team["team"]]
        low, high = (team.get("size", team.get(key)) for key in ("min_size", "max_size"))
        if low is None:
            low, high = max(max(sizes.values()) - 1, 1), len(team_of)
        if not low <= size <= high and (size or not team["optional"]):
            return False
    for kind, one, value in case["rules"]:
        if kind in ("together", "apart"):
            group = {team_of[other] for same, other, _ in case["rules"] if same == kind}
            holds = len(group) == (1 if kind == "together" else 2)
        else:
            holds = (team_of[one] == value) != (kind == "forbid")
        if not holds:
            return False
    quota = case["quota"] or {}
    counts = [
        sum(team_of[one] == name for one in case["medics"])
        for name in sizes
        if name in quota.get("teams", NAMES)
    ]
    return all(
        quota.get("at_least", 0) <= count <= quota.get("at_most", 2)
        and not 0 < count < quota.get("none_or_at_least", 0)
        for count in counts
    )


def least_cost(case):
    choices, costs = case["choices"], []
    for placed in product([team["team"] for team in case["teams"]], repeat=len(choices)):
        team_of = dict(zip(choices, placed, strict=True))
        if is_valid(case, team_of):
            costs.append(
                sum([*own, team_of[one]].index(team_of[one]) for one, own in choices.items())
            )
    return min(costs, default=None)


def solve(case):
    rows = [(one, ";".join(own), one in case["medics"]) for one, own in case["choices"].items()]
    return fogpat.solve(
        pl.DataFrame(rows, ["id", "choices", "medic"], orient="row"),
        id="id",
        teams={"rows": case["teams"]},
        attributes={},
        wishes={"choices": "choices"},
        rules=rule_rows(*case["rules"]) if case["rules"] else None,
        quotas=[{"who": {"medic": True}, **case["quota"]}] if case["quota"] else [],
    )


@pytest.mark.parametrize("seed", range(DRAWS))
def test_the_open_teams_are_the_best_that_brute_force_finds(seed):
    case = draw(seed)
    least = least_cost(case)
    if least is None:
        with pytest.raises((fogpat.InputError, fogpat.RulesConflictError)):
            solve(case)
        return
    result = solve(case)
    assert is_valid(case, dict(result.teams.rows()))
    assert (result.status, result.metrics["choice_cost"]) == ("optimal", least)
    assert result.metrics["teams_closed"] == len(case["teams"]) - len(team_sizes(result))


ROSTER = pl.DataFrame(
    {
        "id": list("abcdefghi"),
        "choices": ["Kiln;Loom"] * 4 + ["Loom;Kiln"] * 4 + ["Mill;Loom"],
        "campus": list("NNSSNNSSS"),
    }
)
TEAMS = {"names": NAMES[:3], "min_size": 3, "max_size": 5}


def projects(teams, roster=ROSTER, **options):
    wishes = {"choices": "choices"}
    return fogpat.solve(roster, id="id", teams=teams, attributes={}, wishes=wishes, **options)


def test_the_scorecard_suggests_optional_only_where_it_helps():
    filled = projects(TEAMS)
    assert "set optional = true" in filled.verdict
    closed = projects(TEAMS | {"optional": True})
    assert (filled.metrics["choice_cost"], closed.metrics["choice_cost"]) == (4, 1)
    assert "1 optional team stays closed: Mill." in closed.verdict
    assert "set optional" not in closed.verdict + projects(TEAMS | {"min_size": 1}).verdict


def test_each_part_opens_its_own_teams():
    result = projects(TEAMS | {"optional": True, "min_size": 2, "within": "campus"})
    assert team_sizes(result) == {"N-Kiln": 2, "N-Loom": 2, "S-Kiln": 2, "S-Loom": 3}


def test_there_may_be_more_teams_than_people_and_none_opens_that_nobody_wants():
    roster = pl.DataFrame({"id": list("abc"), "choices": ["7", "", ""]})
    assert team_sizes(projects({"count": 9, "max_size": 3, "optional": True}, roster)) == {"7": 3}


def test_kept_teams_stay_open_and_newcomers_may_open_another():
    teams = TEAMS | {"optional": True}
    first = projects(teams).teams
    late = pl.DataFrame({"id": list("xyz"), "choices": "Mill", "campus": "N"})
    result = projects(teams, pl.concat([ROSTER[1:], late]), keep=first)
    assert team_sizes(result) == {"Kiln": 3, "Loom": 5, "Mill": 3}
    assert result.metrics["people_moved"] == 0


def test_a_refusal_blames_the_sizes_or_only_the_rules_at_fault():
    with pytest.raises(fogpat.InputError, match="seats exactly 9 people"):
        projects({"sizes": [4, 4, 4], "optional": True})
    pins = [("pin", one, team) for one, team in zip("abc", NAMES, strict=False)]
    rules = rule_rows(("forbid", "d", "Kiln"), *pins, ("apart", "e", "x"), ("apart", "f", "x"))
    with pytest.raises(fogpat.RulesConflictError) as refusal:
        projects(TEAMS | {"optional": True, "min_size": 4}, rules=rules)
    assert [line.partition(": ")[2] for line in refusal.value.details] == list(map(" ".join, pins))


def test_an_opening_that_is_not_proven_is_never_called_so(monkeypatch):
    choose = opening._choose
    monkeypatch.setattr(
        opening, "_choose", lambda *given: choose(*given)._replace(proven=False, bound=0)
    )
    result = projects(TEAMS | {"optional": True})
    assert (result.status, result.scorecard[0]["proven"]) == ("feasible", False)
    assert "the best found, but not proven" in result.verdict


def test_a_stored_run_verifies_and_is_scored_and_explained_on_its_open_teams(cli):
    ROSTER.write_csv("people.csv")
    Path("teams.csv").write_text(
        "team,site,min_size,optional\nMill,East,3,\nKiln,West,3,no\nLoom,South,3,\n"
    )
    Path("p.toml").write_text(
        '[roster]\nsource = "people.csv"\nid = "id"\n[attributes]\ncampus = "category"\n'
        '[teams]\nfile = "teams.csv"\noptional = true\ngroupings = "site"\n'
        '[[quotas]]\nwho = { campus = "N" }\nat_least = 4\nteams = "Mill"\n'
        '[[quotas]]\nwho = { campus = "S" }\nat_least = 2\n'
    )
    assert "name choices or ranks" in cli("solve", "p.toml", code=2).err
    append("p.toml", '[wishes]\nchoices = "choices"\n')
    run = store_run("p.toml")
    cli("verify", run)
    cli("report", run)
    assert query("select team from closed_teams") == [("Mill",)]
    assert query("select distinct target from goal_counts order by 1") == [(2,), (2.5,)]
    assert "stayed closed" in cli("explain", run, "i", "--to", "mill", code=2).err

    cli("export", run, "--out", "out.csv")
    scored = cli("score", "p.toml", "out.csv", "--json").json
    assert (scored["broken_rules"], scored["choice_cost"]) == ({}, 1)
    assert "Quota 2 (at least 2" in scored["verdict"]
    edit("out.csv", f"i,{teams_of('out.csv')['i']}", "i,Mill")
    assert cli("score", "p.toml", "out.csv", "--json").json["broken_rules"]["team size"] == ["Mill"]


def test_the_board_edits_a_run_of_joined_ranks_on_its_open_teams(cli):
    ROSTER.select("id").write_csv("people.csv")
    grid = {name: ROSTER["choices"].str.find(name) for name in NAMES[:3]}
    pl.DataFrame({"id": list("abcdefghz"), "Mon": "Late", **grid}).write_csv("survey.csv")
    Path("p.toml").write_text(
        '[roster]\nsource = "people.csv"\nid = "id"\n[[join]]\nfile = "survey.csv"\n'
        f"[teams]\nnames = {NAMES[2::-1]}\nmin_size = 3\noptional = true\n"
        '[attributes]\nfree = { kind = "category", columns = "Mon", alike = true }\n'
        f"[wishes]\nranks = {NAMES[:3]}\n"
    )
    store_run("p.toml")
    with opened(Path("fogpat.duckdb"), "latest") as session:
        assert session.review.run.teams.names == ["Loom", "Kiln"]
        assert ("free", "Mon: Late") in choices.picked(session, 0, Shown())["facts"]
        session.make(session.change_for(0, None, 4))
        session.save("an editor", "a swap")
    cli("verify", "latest")
    costs = "select value from run_metrics where metric = 'choice_cost' order by value"
    assert query(costs) == [(0,), (2,)]
    assert query("select written from unmatched_rows") == [("z",)] * 2
