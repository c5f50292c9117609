"""``alike`` on a number, from the config to the board."""

import random
from pathlib import Path

import polars as pl
import pytest
from helpers import store_run

import fogpat
from fogpat._audit.record import Start
from fogpat._audit.results import results_of
from fogpat._priorities.scorecard import scorecard
from fogpat._review.board.overview import roster, state
from fogpat._review.board.parcels import Shown
from fogpat._review.effects import effects
from fogpat._review.results import results_for
from fogpat._review.session import opened
from fogpat._steps.audit import audit_given

ALIKE = {"kind": "number", "alike": True}
CONFIG = """
[roster]
source = "camp.csv"
id = "id"
[teams]
count = 2
within = "site"
[attributes]
gender = "category"
age = { kind = "number", alike = true }
height = { kind = "number", alike = true }
[solve]
time_limit = 0.5
"""


def spans(people, number):
    return people.group_by("team").agg(pl.max(number) - pl.min(number))[number].sum()


@pytest.mark.parametrize("scale", [1, 0.01, 1e11])
def test_one_number_is_sorted_into_teams_and_told_in_its_own_units(scale):
    ages = [age * scale for age in (14, 8, 11, 9, 15, 11, 8, 12, 17)]
    result = fogpat.solve(pl.DataFrame({"age": ages}), teams=3, attributes={"age": ALIKE})
    (line,) = result.scorecard
    assert (line["priority"], line["proven"]) == ("spans", True)
    assert line["value"] == pytest.approx((1 + 1 + 3) * scale)
    assert scale != 1 or line["words"] == "age spans 1 in a typical team, and 3 at most"


@pytest.mark.parametrize(
    ("ages", "words"),
    [
        ([7e12, 9.1, None, 7e12, 9.1, 9.1], "teammates have the same age"),
        ([5, 5, 5, 5], "teammates have the same age"),
    ],
)
def test_a_blank_fits_any_team(ages, words):
    people = pl.DataFrame({"id": range(len(ages)), "age": ages})
    (line,) = fogpat.solve(people, id="id", teams=2, attributes={"age": ALIKE}).scorecard
    assert (line["value"], line["words"]) == (0, words)


@pytest.mark.parametrize("extra", [{"bins": 3}, {"edges": [9]}, {"tolerance": 0.1}, {"weight": 2}])
def test_what_only_suits_a_balanced_number_is_refused(extra):
    with pytest.raises(fogpat.InputError, match=f"drop .*{next(iter(extra))}"):
        fogpat.solve(pl.DataFrame({"age": [1, 2]}), teams=2, attributes={"age": ALIKE | extra})


@pytest.fixture
def camp(folder):
    rng = random.Random(0)
    people = pl.DataFrame(
        {
            "id": [f"p{n}" for n in range(16)],
            "site": ["North", "South"] * 8,
            "gender": list("FFMM" * 4),
            "age": [None, *(rng.randrange(8, 16) for _ in range(15))],
            "height": [rng.randrange(1200, 1800) / 10 for _ in range(16)],
        }
    )
    people.write_csv("camp.csv")
    Path("camp.toml").write_text(CONFIG)
    return people


def test_several_numbers_add_up_in_the_whole_rosters_standard_deviations(cli, camp):
    found = cli("solve", "camp.toml", "--json", "--out", "out.csv").json
    placed = camp.join(pl.read_csv("out.csv").select("id", "team"), on="id")
    for number in "age", "height":
        assert found[f"alike_span:{number}"] == pytest.approx(spans(placed, number))
    total = sum(spans(placed, number) / camp[number].std(ddof=0) for number in ("age", "height"))
    assert found["alike_span"] == pytest.approx(total)
    assert (found["goal_sets"], found["mean_range_in_sd"]) == (4, {})
    assert cli("score", "camp.toml", "out.csv", "--json").json["alike_span"] == pytest.approx(total)

    pl.read_csv("out.csv").tail(-2).write_csv("earlier.csv")
    kept = cli("solve", "camp.toml", "--json", "--keep", "earlier.csv").json
    assert (kept["people_moved"], kept["people_joined"]) == (0, 2)
    assert kept["alike_span"] == pytest.approx(total)


def test_the_board_and_the_report_show_ranges_and_agree_with_the_audit(cli, camp):
    run = store_run("camp.toml")
    cli("verify", run)
    cli("report", run, "--out", "report.html")
    with opened(Path("fogpat.duckdb"), run) as session:
        review, team = session.review, session.team
        heads, lenses = state(session, Shown())["teams"], roster(session, Shown())["lenses"]
        for index, head in enumerate(heads):
            ages = camp["age"].filter(team == index)
            assert head["ranges"][0] == ["age", f"{ages.min()} to {ages.max()}"]
            assert f"<td>{ages.min()} to {ages.max()}" in Path("report.html").read_text()
        assert lenses[1]["levels"][-1] == ("(blank)", [0])

        other = next(p for p in range(2, 16, 4) if team[p] != team[2])
        after = team.copy()
        after[[2, other]] = team[[other, 2]]
        live = results_for(review, after, optimal=False)
        saved = results_of(audit_given(Start.now(), review.run.posed, after, None, snapshot=False))
        lines = [scorecard(review.run.config, one).plain() for one in (live, saved)]
        assert lines[0] == [pytest.approx(line) for line in lines[1]]
        rise = saved.metrics["alike_span"] - review.run.results.metrics["alike_span"]
        found = effects(review, team, {2: team[other], other: team[2]})
        assert rise > 0
        assert found.changes == pytest.approx({"alike numbers": rise})
        assert any("would have age" in line.words for line in found.lines)
