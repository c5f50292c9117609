import polars as pl
import pytest
from helpers import class_frame, solve_class, team_sizes

import fogpat


def test_the_verdict_holds_for_every_team_of_every_part():
    roster = class_frame().with_columns(northern=pl.col("campus") == "North")
    result = solve_class(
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
    assert (
        "2 of 12 too large"
        in solve_class(more, teams=teams, keep=solve_class(teams=teams).teams).verdict
    )


def test_with_no_attributes_teams_are_drawn_at_random():
    first, second = (solve_class(attributes={}, seed=seed) for seed in (0, 1))
    assert set(team_sizes(first).values()) == {10}
    assert "drawn at random" in first.verdict
    assert (first.teams["team"] != second.teams["team"]).mean() > 0.8


def test_a_team_of_one_draws_a_warning():
    assert (
        "Warning: 1 team has only one person" in solve_class(class_frame().head(5), teams=3).verdict
    )
    assert "only one person" not in solve_class(class_frame().head(6), teams=3).verdict


def test_proven_counts_are_not_passed_off_as_level_averages():
    roster = pl.DataFrame({"rating": [8, 8, 8, 10, 12, 19, 20, 30, 32, 40]})
    result = fogpat.solve(roster, teams=2, attributes={"rating": "number"})
    assert [(line["priority"], line["proven"]) for line in result.scorecard] == [
        ("singles", True),
        ("averages", False),
    ]
    assert "Optimal: within the rules" in result.verdict
    assert "leaving aside averages" in result.verdict


@pytest.mark.parametrize(("women", "blamed"), [([1, 0, 0, 1], True), ([1, 1, 0, 0], False)])
def test_reunions_are_blamed_only_when_avoiding_them_cost_balance(women, blamed):
    """Two terms leave just one way to pair four people anew: first with last."""
    roster = pl.DataFrame({"woman": women, "one": list("aabb"), "two": list("cdcd")})
    result = fogpat.solve(roster, teams=2, attributes={"woman": "flag"}, previous=["one", "two"])
    assert ("the deviation would be at least 2.0 lower" in result.verdict) == blamed


def test_averages_that_end_far_apart_bring_the_setting_that_levels_them():
    roster = pl.DataFrame({"score": [1, 2, 3, 4, 5, 6, 7, 28]})
    options = {"teams": 2, "attributes": {"score": "number"}}
    pairs = solve_class(class_frame().head(6), teams=3)
    assert 'than in random teams. To put them first, set priorities = ["averages"]' in pairs.verdict
    ranked = fogpat.solve(roster, priorities=["averages"], **options)
    assert "To put them" not in ranked.verdict
    span = (1 + 2 + 3 + 28 - 4 - 5 - 6 - 7) / 4 / roster["score"].std(ddof=0)
    assert ranked.metrics["overshoot_in_sd"] == pytest.approx(span - 0.05)
