import math
import os
import signal
import statistics
import subprocess
from collections import Counter

import numpy as np
import polars as pl
import pytest
from helpers import BIN, CLASS, append, class_frame, edit, teams_of

import fogpat
from fogpat._inputs.demo import DEMO_SETTINGS, synthetic_class
from fogpat._solver import improve
from fogpat._solver.proofs import jobs
from fogpat._solver.proofs.prover import Outcome
from fogpat._solver.search import polish

CADETS = {"id": "cadet_id", "teams": 36, "attributes": DEMO_SETTINGS["attributes"]}
STUDENTS = {"id": "student_id", "teams": 12, "attributes": CLASS}


def placed(result):
    return dict(result.teams.iter_rows())


def dense_roster(people, attributes):
    draw = np.random.default_rng(0)
    return pl.DataFrame({f"a{i}": draw.integers(3, size=people) for i in range(attributes)})


def write_dense():
    dense_roster(200, 9).write_csv("dense.csv")
    attributes = "".join(f'a{i} = "category"\n' for i in range(9))
    text = f'[roster]\nsource = "dense.csv"\n[teams]\ncount = 8\n[attributes]\n{attributes}'
    with open("dense.toml", "w") as file:
        file.write(text)


def test_the_papers_toy_reaches_its_published_distance():
    toy = pl.DataFrame({"female": [1, 1, 1, 1, 0, 0, 0, 0], "hispanic": [0, 0, 1, 1, 0, 0, 1, 1]})
    result = fogpat.solve(toy, teams=2, attributes=dict.fromkeys(toy.columns, "flag"))
    assert (result.status, result.deviation) == ("optimal", 0)
    assert result.metrics["within_distance"] / 2 == pytest.approx(6.828, abs=5e-4)


def test_a_class_of_cadets_meets_the_floor_with_level_means():
    roster = synthetic_class(1250, 1)
    result = fogpat.solve(roster, **CADETS)
    joined = roster.with_columns(team=result.teams["team"])
    women = joined.filter(gender="F")["team"].value_counts()["count"]
    means = joined.group_by("team").agg(pl.mean("ceer"))["ceer"]
    assert (result.status, result.metrics["excess"]) == ("optimal", 0)
    assert (len(women), women.max() - women.min()) == (36, 1)
    span = (means.max() - means.min()) / statistics.pstdev(roster["ceer"])
    assert span == pytest.approx(result.metrics["mean_range_in_sd:ceer"])
    assert span < 0.02


def test_row_order_does_not_matter_and_the_seed_does():
    roster = class_frame()
    first = placed(fogpat.solve(roster, **STUDENTS))
    assert (
        placed(fogpat.solve(roster.sample(fraction=1, shuffle=True, seed=3), **STUDENTS)) == first
    )
    assert placed(fogpat.solve(roster, seed=1, **STUDENTS)) != first


def test_an_attribute_that_is_only_audited_has_no_influence():
    roster = class_frame()
    without = {name: kind for name, kind in CLASS.items() if name not in ("race", "score")}
    audited = {
        "race": {"kind": "category", "balance": False},
        "score": {"kind": "number", "balance": False},
    }
    plain = fogpat.solve(roster, id="student_id", teams=12, attributes=without)
    result = fogpat.solve(roster, id="student_id", teams=12, attributes=audited | without)
    assert placed(result) == placed(plain)
    assert result.deviation == plain.deviation
    assert result.goal_counts.filter(goal="race=Asian")["members"].sum() == len(
        roster.filter(race="Asian")
    )


def test_a_stalled_solve_gives_the_same_teams_on_one_core_as_on_all(monkeypatch):
    monkeypatch.setattr(improve, "_ROUNDS", 5)
    roster, cores = dense_roster(120, 8), os.sched_getaffinity(0)
    options = {"teams": 6, "attributes": dict.fromkeys(roster.columns, "category")}
    results = [fogpat.solve(roster, **options)]
    try:
        os.sched_setaffinity(0, {min(cores)})  # the solver's threads inherit this
        results.append(fogpat.solve(roster, **options))
    finally:
        os.sched_setaffinity(0, cores)
    assert placed(results[0]) == placed(results[1])
    assert results[0].status == "feasible"
    assert results[0].metrics["excess_order_1"] == 0 < results[0].metrics["excess_order_2"]
    assert results[0].metrics["floor"] <= results[0].lower_bound < results[0].deviation


def test_a_run_that_the_clock_cut_short_says_so(cli):
    write_dense()
    outcome = cli("solve", "dense.toml", "--time-limit", 1, "--json")
    assert (outcome.json["status"], outcome.json["stop"]) == ("feasible", "time_limit")
    assert outcome.json["uneven_goal_sets"][0]["goal"] in outcome.err
    assert "time limit" in outcome.err


def test_ctrl_c_returns_the_best_so_far(folder):
    write_dense()
    command = [BIN / "fogpat", "solve", "dense.toml", "--time-limit", "500", "--out", "teams.csv"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        next(line for line in process.stderr if line.startswith("Improving"))
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
    assert (process.returncode, "interrupted" in out) == (0, True)
    assert set(Counter(teams_of("teams.csv").values()).values()) == {25}


@pytest.mark.parametrize("engine", ["literal-highs", "literal-cbc"])
def test_the_papers_literal_model_finds_the_same_optimum(cli, engine):
    class_frame().head(24).write_csv("class.csv")
    edit("class.toml", '[rules]\nfile = "rules.csv"', '[solve]\nobjective = "sum"')
    edit("class.toml", "count = 12", "count = 3")
    ours = cli("solve", "class.toml", "--json").json
    append("class.toml", f'engine = "{engine}"\n')
    theirs = cli("solve", "class.toml", "--json").json
    assert (theirs["status"], theirs["deviation"]) == ("optimal", pytest.approx(ours["deviation"]))


def test_compare_reproduces_the_papers_table_2(cli):
    shares = [0.21, 0.115, 0.13, 0.018, 0.008, 0.115, 0.04, 0.22, 0.157]
    draw = np.random.default_rng(4)
    pl.DataFrame({f"f{i}": draw.random(1250) < share for i, share in enumerate(shares)}).write_csv(
        "p.csv"
    )
    flags = "".join(f'f{i} = "flag"\n' for i in range(9))
    with open("p.toml", "w") as file:
        file.write(f'[roster]\nsource = "p.csv"\n[teams]\ncount = 36\n[attributes]\n{flags}')
    random, heuristic, first, second = cli("compare", "p.toml", "--json").json["methods"]
    assert (random["draws"], heuristic["draws"]) == (1000, 50)
    assert random["deviation_order_1"] == {
        "mean": pytest.approx(428, rel=0.05),
        "sd": pytest.approx(18.3, rel=0.25),
    }
    assert heuristic["deviation_order_1"]["mean"] == pytest.approx(264, rel=0.08)
    assert first["deviation_order_1"]["mean"] < 0.6 * heuristic["deviation_order_1"]["mean"]
    assert second["deviation"]["mean"] < first["deviation"]["mean"]
    assert (
        second["within_distance"]["mean"]
        > heuristic["within_distance"]["mean"]
        > random["within_distance"]["mean"]
    )


def test_score_agrees_with_solve_and_names_what_is_broken(cli):
    solved = cli("solve", "class.toml", "--out", "teams.csv", "--json").json
    scored = cli("score", "class.toml", "teams.csv", "--json").json
    assert (scored["deviation"], scored["within_distance"]) == (
        solved["deviation"],
        solved["within_distance"],
    )
    edit("teams.csv", "0007,3", "0007,4")
    assert cli("score", "class.toml", "teams.csv", "--json").json["broken_rules"] == {
        "pin": ["0007"],
        "team size": ["3", "4"],
    }
    edit("teams.csv", "0007,4", "9999,4")
    assert "On no team: 0007" in cli("score", "class.toml", "teams.csv", code=2).err


@pytest.mark.parametrize("people", [40, 1700])
def test_within_team_distance_is_the_sum_over_pairs(people):
    """The larger roster has too many profiles for a shared table of distances."""
    roster = dense_roster(people, 9)
    result = fogpat.solve(
        roster,
        teams=people // 10,
        attributes=dict.fromkeys(roster.columns, "category"),
        k=1,
        time_limit=1,
    )
    total = 0
    for members in roster.with_columns(team=result.teams["team"]).partition_by(
        "team", include_key=False
    ):
        rows = members.to_numpy()
        total += np.sqrt(2 * (rows[:, None] != rows).sum(axis=2)).sum() / 2
    assert math.isclose(result.metrics["within_distance"], total, rel_tol=1e-8)


def test_too_many_goal_sets_are_refused_before_any_is_listed():
    roster = dense_roster(300, 35)
    with pytest.raises(fogpat.InputError, match="Lower k"):
        fogpat.solve(roster, teams=4, attributes=dict.fromkeys(roster.columns, "category"), k="all")


def test_a_model_cut_short_proves_nothing(monkeypatch):
    monkeypatch.setattr(jobs, "answer", lambda *_: Outcome())
    roster = pl.DataFrame({"a": [0, 0, 1, 1], "b": [0, 1, 0, 1], "c": [0, 1, 1, 0]})
    result = fogpat.solve(roster, teams=2, attributes=dict.fromkeys("abc", "flag"), k=1)
    assert (result.status, result.deviation, result.lower_bound) == ("feasible", 2, 0)


def test_a_polish_that_the_clock_cut_short_is_reported(cli, monkeypatch):
    honest = polish._mix
    monkeypatch.setattr(polish, "_mix", lambda *given: honest(*given[:-1], given[-1].within(0)))
    edit("class.toml", 'score = "number"', "")
    result = cli("solve", "class.toml", "--k", 1, "--time-limit", 500, "--json").json
    assert (result["status"], result["stop"]) == ("optimal", "time_limit")
