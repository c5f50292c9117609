"""The verdict says no more than was shown, and warns only of what may be unmeant."""

from pathlib import Path

import polars as pl
import pytest

import fogpat

TEAMS = ["Kiln", "Loom", "Mill", "Oven"]


@pytest.mark.parametrize(
    ("lists", "claim"),
    [
        (TEAMS, "Everyone who chose got their first choice."),
        (
            ["Kiln;Loom", "Kiln;Loom", "Mill", "Oven"],
            "Everyone who chose got one of their top two.",
        ),
        ([";".join(TEAMS)] * 4, "Of the 4 who chose, 3 got one of their top three."),
    ],
)
def test_the_headline_says_how_high_the_choices_were(lists, claim):
    teams = {"names": TEAMS, "max_size": 1}
    result = fogpat.solve(
        pl.DataFrame({"c": lists}), teams=teams, attributes={}, wishes={"choices": "c"}
    )
    assert result.verdict.splitlines()[0] == f"4 people in 4 teams of 1. {claim}"
    assert "only one person" not in result.verdict


def test_teams_of_one_that_nobody_asked_for_are_warned_of():
    result = fogpat.solve(pl.DataFrame({"c": list("abab")}), teams=4, attributes={"c": "category"})
    assert "4 teams have only one person" in result.verdict


def test_a_question_is_quoted_inside_a_sentence():
    alike = {"When?": {"kind": "category", "alike": True}}
    result = fogpat.solve(pl.DataFrame({"When?": list("abab")}), teams=2, attributes=alike)
    assert 'Every team is alike in "When?".' in result.verdict


def test_a_quota_on_a_closed_team_does_not_open_it_and_the_verdict_says_so():
    result = fogpat.solve(
        pl.DataFrame({"c": ["Kiln", "Loom"] * 2}),
        teams={"names": TEAMS[:3], "optional": True},
        attributes={},
        wishes={"choices": "c"},
        quotas=[{"who": {"c": "Kiln"}, "at_least": 1, "teams": "Mill"}],
    )
    assert set(result.teams["team"]) == {"Kiln", "Loom"}
    assert "Quota 1 has no effect" in result.verdict


def test_solve_repeats_a_question_from_init_until_it_is_deleted(cli):
    ids = [f"p{n:03}" for n in range(8)]
    pl.DataFrame({"id": ids, "Well-known to": ids[::-1]}).write_csv("form.csv")
    asked = cli("init", "form.csv", "--teams", 2, "--out", "form.toml").err.strip()
    assert asked.startswith("CHECK:")
    assert asked in cli("solve", "form.toml").out
    config = Path("form.toml")
    config.write_text(config.read_text().partition("\n\n")[2])
    assert "CHECK" not in cli("solve", "form.toml").out
