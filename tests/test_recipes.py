"""The recipes in examples/ run, and each goal reaches the warehouse, the report and the purge."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import duckdb
import polars as pl
import pytest
from helpers import append, edit, query, store_run, teams_of

from fogpat import FogpatError
from fogpat._audit.record import Start
from fogpat._config.loading import load_config
from fogpat._solver.clock import Clock
from fogpat._solver.problem import Aim, Reach, TierKey
from fogpat._steps.audit import audit
from fogpat._steps.extract import read_inputs
from fogpat._steps.solve import solve
from fogpat._steps.whatif import prepare


def rows_of(path):
    return pl.read_csv(path, infer_schema=False).fill_null("").to_dicts()


def solved(cli, name, *options):
    found = cli("solve", f"{name}/{name}.toml", "--json", "--out", "teams.csv", *options).json
    return found, teams_of("teams.csv")


def test_the_academy(cli):
    found, team = solved(cli, "academy")
    cadets = rows_of("academy/cadets.csv")
    assert len({team[c["cadet_id"]] for c in cadets if c["role"] == "medic"}) == 8
    women = Counter(team[c["cadet_id"]][1] for c in cadets if c["gender"] == "F")
    assert abs(women["1"] - women["2"]) <= 1
    assert found["groupings"]["regiment"]["orders"][0]["excess"] == 0
    assert "Single attributes by regiment" in found["verdict"]


def test_the_mba(cli):
    found, team = solved(cli, "mba", "--model", "mba.lp")
    students = rows_of("mba/students.csv")
    for name in set(team.values()):
        members = [s for s in students if team[s["student_id"]] == name]
        assert set.intersection(*(set(s["free"].split(";")) for s in members))
        assert [s["gender"] for s in members].count("F") != 1
    assert found["alike_misses:free"] == 0
    assert 'team7 is in "B" of grouping1' in Path("mba.lp").read_text()


def test_the_projects(cli):
    found, team = solved(cli, "projects")
    ranked = {s["student_id"]: list(s.values())[2:] for s in rows_of("projects/students.csv")}
    cost = sum([*choices, team[person]].index(team[person]) for person, choices in ranked.items())
    assert found["choice_cost"] == cost
    assert all(3 <= size <= 6 for size in Counter(team.values()).values())
    assert cli("score", "projects/projects.toml", "teams.csv", "--json").json["choice_cost"] == cost


def test_the_school(cli):
    found, team = solved(cli, "school", "--k", 1)
    for row in rows_of("school/survey.csv"):
        assert team[row["pupil_id"]] in (team[row["friend_1"]], team.get(row["friend_2"]))
        assert team[row["pupil_id"]] != team.get(row["not_with"])
    assert found["friendless"] == found["avoided_teammates"] == 0


def test_wishes_are_stored_verified_kept_private_and_purged(cli):
    edit("projects/students.csv", "\nS02,", "\nS99,design,zw-typed,,\nS02,")
    append("projects/projects.toml", '[[quotas]]\nwho = { major = "design" }\nat_least = 1\n')
    run = store_run("projects/projects.toml", k=1)
    assert ("S99", "choices") in query("select person_id, kind from unmet_wishes")
    assert query("select count(*), bool_and(holds) from quota_counts") == [(6, True)]
    assert "choice" not in str(query("select cells from roster_rows"))
    cli("verify", run)
    cli("report", run, "--out", "plain.html")
    cli("report", run, "--wishes", "--out", "asked.html")
    for private in "zw-typed", "S99":
        assert private not in Path("plain.html").read_text()
        assert private in Path("asked.html").read_text()
    with duckdb.connect("fogpat.duckdb") as warehouse:
        warehouse.execute("update wish_costs set cost = 0")
    assert "Recomputing wish_costs" in cli("verify", run, code=1).err
    cli("purge", "default", "--yes")
    for table in "wishes", "wish_costs", "quota_members":
        assert not query(f"from {table}")
    assert b"zw-typed" not in Path("fogpat.duckdb").read_bytes()


def test_the_audit_rejects_a_false_claim_about_wishes(folder):
    posed = prepare(read_inputs(load_config(Path("projects/projects.toml")), None))
    honest = solve(posed, Clock())
    false = replace(
        honest.solution, reached=honest.solution.reached | {TierKey(Aim.CHOICES): Reach(3, 3)}
    )
    with pytest.raises(FogpatError, match="choice_cost is not what it reports"):
        audit(Start.now(), posed, replace(honest, solution=false))


def test_init_proposes_wishes(cli):
    names = [f"Person {letter}" for letter in "ABCDEFGHIJKL"]
    form = {
        "id": range(12),
        "Name": names,
        "Gender": ["F", "M"] * 6,
        "Who would you like to work with?": names[1:] + names[:1],
        "Anyone you would rather not work with?": [names[5], names[7]] + [""] * 10,
        "Number of friends": [1, 2, 3] * 4,
        "Second choice": ["Oak", "Elm"] * 6,
        "First choice": ["Elm", "Oak"] * 6,
    }
    pl.DataFrame(form).write_csv("form.csv")
    cli("init", "form.csv", "--teams", 2, "--out", "form.toml")
    config = load_config(Path("form.toml"))
    assert config.wishes.model_dump(exclude_defaults=True) == {
        "refer_to": ["Name"],
        "friends": ["Who would you like to work with?"],
        "avoid": ["Anyone you would rather not work with?"],
        "choices": ["First choice", "Second choice"],
        "max_unmatched": 0.25,
    }
    assert config.teams.names == ["Elm", "Oak"]
    assert not set(config.attributes) & set(config.wishes.columns)


def test_the_literal_model_refuses_wishes(cli):
    append("school/school.toml", '[solve]\nengine = "literal-highs"\n')
    assert "wishes" in cli("solve", "school/school.toml", code=2).err
