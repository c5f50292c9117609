import re
import subprocess
from pathlib import Path

import highspy
import pulp
import pytest
from helpers import append, class_frame, edit


def least_value(path):
    """By a solver that knows only the file."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(path) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


@pytest.fixture
def small(folder):
    class_frame().head(14).write_csv("class.csv")
    edit("class.toml", "count = 12", 'names = ["a\\nEnd", "b"]')
    Path("rules.csv").write_text("rule,id,value\ntogether,0001,x\ntogether,0002,x\npin,0003,b\n")


@pytest.mark.parametrize("name", ["m.lp", "m.mps"])
def test_another_solver_reaches_the_runs_deviation_from_the_file(cli, small, name):
    found = cli("solve", "class.toml", "--model", name, "--json").json
    assert (found["status"], found["excess"] > 0) == ("optimal", True)
    assert least_value(name) == pytest.approx(found["deviation"], abs=1e-4)
    text = Path(name).read_text()
    for expected in 'team1 is "a\\nEnd"', "d_minus_goal1_team2", 'who have "gender=F"':
        assert expected in text


def test_parts_reunions_and_a_budget_of_moves_are_in_it(cli, small):
    edit("class.toml", 'file = "rules.csv"', 'previous = "athlete"')
    edit("class.toml", "[teams]\n", '[teams]\nwithin = "campus"\n')
    cli("solve", "class.toml", "--k", 1, "--out", "kept.csv")
    append("class.csv", "0500,F,White,0,600,1,North,Z9\n")
    options = "--keep", "kept.csv", "--max-moves", 2, "--model", "m.lp", "--json"
    found = cli("solve", "class.toml", *options).json
    assert least_value("m.lp") == pytest.approx(found["deviation"], abs=1e-4)


@pytest.mark.parametrize("name", ["m.lp", "m.mps"])
def test_weights_and_long_names_leave_a_figure_that_two_solvers_reach(cli, small, name):
    edit("class.toml", '"b"]', f'"b", "{"組🙂" * 120}"]')
    edit("class.toml", 'race = "category"', 'race = { kind = "category", weight = 0.3 }')
    edit("class.toml", "[rules]", '[rules]\nprevious = "campus"\nmay_return = true')
    solved = cli("solve", "class.toml", "--model", name, "--json")
    figure = solved.json["model_objective"]
    assert solved.json["status"] == "optimal"
    assert figure < solved.json["deviation"] - 1
    assert least_value(name) == pytest.approx(figure, abs=1e-4)
    cbc = [pulp.PULP_CBC_CMD.pulp_cbc_path, name, "solve"]
    by_cbc = re.search(r"Objective value: *(\S+)", subprocess.check_output(cbc, text=True))
    assert float(by_cbc[1]) == pytest.approx(figure, abs=1e-4)
    text = Path(name).read_text()
    assert f"{figure:.10g}" in text.splitlines()[0]
    assert f"{figure:.10g}" in solved.err
    assert re.findall(r"\d\. (\w+) reached .* is (held|not held)", text) == [
        ("reunions_cost", "held"),
        ("Z_order1", "held"),
        ("Z_order2", "not held"),
    ]


def test_an_unknown_ending_is_refused_before_solving(cli):
    assert "End it in .lp or .mps" in cli("solve", "class.toml", "--model", "m.txt", code=2).err
