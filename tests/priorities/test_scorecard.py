import html
import logging
import re
from pathlib import Path

import numpy as np
import openpyxl
import polars as pl
import pytest
from helpers import edit, query, released, store_run
from hypothesis import given, settings
from random_cases import as_problem, ruled_case, seeds, wishful_case

import fogpat
from fogpat._audit.results import results_of
from fogpat._base.progress import log
from fogpat._config.loading import build_config
from fogpat._priorities.scorecard import scorecard, scores
from fogpat._solver import trade_offs
from fogpat._solver.clock import Clock
from fogpat._solver.problem import Aim
from fogpat._solver.solve import solve
from fogpat._warehouse import runs

FIELDS = "priority", "value", "bound", "proven"


def viewed(run):
    rows = query(f"select * exclude (run_id) from scorecard where run_id = '{run}'")
    assert [row[0] for row in rows] == list(range(1, len(rows) + 1))
    return [row[1:] for row in rows]


def without_words(lines):
    return [tuple(line[field] for field in FIELDS) for line in lines]


def test_a_school_with_a_good_result_reads_as_one_everywhere(cli):
    solved = cli("solve", "school/school.toml", "--out", "t.xlsx", "--json").json
    lines, headline = solved["scorecard"], solved["verdict"].splitlines()[0]
    assert [line["priority"] for line in lines] == [
        "singles",
        "avoid",
        "friends",
        "combinations",
        "averages",
    ]
    assert "Every attribute is even, and every wish" in headline
    assert not re.search("Not even|Averages of|Team sizes", solved["verdict"])
    assert lines[3]["value"] == pytest.approx(solved["orders"][1]["excess"])

    run = store_run("school/school.toml")
    cli("report", run, "--out", "r.html")
    assert viewed(run) == without_words(lines)
    summary = openpyxl.load_workbook("t.xlsx")["Summary"].iter_rows(values_only=True)
    for page in solved["verdict"], html.unescape(Path("r.html").read_text()), str(list(summary)):
        places = [page.index(words) for words in (headline, *(line["words"] for line in lines))]
        assert places == sorted(places)


@pytest.mark.parametrize("number", [1, 2])
def test_runs_of_earlier_formats_have_it_too(cli, number):
    Path("fogpat.duckdb").write_bytes(released(number))
    for run in cli("runs", "--json").json["runs"]:
        if run["status"] == "failed":
            assert viewed(run["run_id"]) == []
            continue
        record = runs.load(Path("fogpat.duckdb"), run["run_id"])
        lines = scorecard(record.config, results_of(record)).plain()
        assert viewed(record.run_id) == without_words(lines)
        by_name = {line["priority"]: line for line in lines}
        assert by_name["singles"]["value"] == pytest.approx(record.metrics["excess_order_1"])
        if run["status"] == "optimal":
            assert all(line["proven"] for line in lines if line["priority"] != "averages")


def test_a_line_is_proven_by_its_own_bound_and_no_other():
    asked = {"teams": {"count": 2}, "attributes": {"a": "flag"}, "wishes": {"friends": "f"}}
    metrics = {"goal_sets_order_1": 1, "excess_order_1": 2, "floor_order_1": 1, "friendless": 3}
    bounds = {"lower_bound": 3, "lower_bound_order_1": 3, "friendless_bound": 1}

    def found(metrics):
        config = build_config(asked, "the test")
        return [(s.priority.name, *s[1:]) for s in scores(config, metrics, optimal=False)]

    assert found(metrics | bounds) == [("singles", 2, 2, True), ("friends", 3, 1, False)]
    assert found(metrics) == [("singles", 2, None, False), ("friends", 3, None, False)]


def test_summed_orders_are_one_line_and_a_grouping_has_its_own():
    roster = pl.DataFrame({"a": list("xxyy"), "b": list("xyxy"), "old": list("ppqq")})
    teams = pl.DataFrame({"team": list("ABCD"), "wing": list("NNSS")})
    asked = {"teams": teams, "groupings": "wing", "attributes": dict.fromkeys("ab", "category")}
    for options, names in (
        ({"objective": "sum", "previous": "old"}, "reunions balance balance:wing"),
        ({"priorities": ["combinations"]}, "combinations combinations:wing singles singles:wing"),
    ):
        lines = fogpat.solve(roster, **asked, **options).scorecard
        assert [line["priority"] for line in lines] == names.split()


def test_averages_are_judged_against_random_teams_of_that_size():
    values = np.random.default_rng(0).normal(100, 15, 300).round(1)
    result = fogpat.solve(pl.DataFrame({"n": values}), teams=60, attributes={"n": "number"})
    draws = [
        np.random.default_rng(n).permutation(values).reshape(60, 5).mean(1) for n in range(500)
    ]
    low, high = re.search(r"random teams: (\S+) to (\S+)\)", result.scorecard[-1]["words"]).groups()
    assert float(low) == pytest.approx(np.min(draws, axis=1).mean(), abs=1.2)
    assert float(high) == pytest.approx(np.max(draws, axis=1).mean(), abs=1.2)
    assert "Warning" not in result.verdict


def test_it_says_how_many_more_would_get_a_choice_and_that_comes_true():
    roster = pl.DataFrame({"voice": list("ssssbbbb"), "wants": list("AAAABBBB")})
    asked = {
        "teams": ["A", "B"],
        "attributes": {"voice": "category"},
        "wishes": {"choices": "wants"},
    }
    advice = (
        'With choices first, 4 more people would get one of theirs: set priorities = ["choices"]'
    )
    assert advice in fogpat.solve(roster, **asked).verdict
    first = fogpat.solve(roster, priorities=["choices"], **asked)
    assert first.unmet_wishes.is_empty()
    assert "Warning: Not even: voice. To put that first" in first.verdict
    hopeless = fogpat.solve(roster.with_columns(wants=pl.lit("A")), **asked).verdict
    assert "4 people are on no team that they chose.\n" in hopeless


@settings(max_examples=settings().max_examples // 2)
@given(seeds)
def test_no_gain_is_promised_that_no_teams_give(draw):
    case = draw.choice([wishful_case, wishful_case, ruled_case])(draw)
    if valid := case.valid_assignments():
        problem = as_problem(case)
        solution = solve(problem, 0, Clock())
        for aim, gain in solution.met_if_first.items():
            left = trade_offs.unmet(problem, aim, solution.team) - gain
            assert left >= min(trade_offs.unmet(problem, aim, np.array(team)) for team in valid)
            if aim is Aim.FRIENDS:
                assert left + gain == case.wish_costs(tuple(solution.team))[1]


def test_progress_uses_the_scorecards_names(cli, caplog, monkeypatch):
    edit("class.toml", "[attributes]", '[attributes]\nlast_team = "category"\ncampus = "category"')
    monkeypatch.setattr(log, "handlers", [caplog.handler])
    with caplog.at_level(logging.INFO):
        cli("solve", "class.toml", "--time-limit", 1.5)
    improving = {line.partition(":")[0] for line in caplog.messages if "Improving" in line}
    assert improving
    assert improving <= {"Improving single attributes", "Improving combinations"}
