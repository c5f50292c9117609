import polars as pl
import pytest

import fogpat

ROSTER = pl.DataFrame(
    {
        "id": ["1", "2", "3", "4", "5", "6"],
        "name": ["Alpha", "Bravo", "Twin", "twin", "Echo", "Foxtrot"],
        "campus": ["N", "N", "N", "N", "S", "S"],
        "friend": [" BRAVO", "Foxtrott", "Twin", "n/a", "Alpha", "Foxtrot"],
        "choice": ["2;1", "9;1", "", "S-1", "", ""],
    }
)
WISHES = {"refer_to": "name", "friends": "friend", "choices": "choice"}


@pytest.fixture(scope="module")
def result():
    teams = {"count": 2, "within": "campus"}
    return fogpat.solve(ROSTER, id="id", teams=teams, attributes={}, wishes=WISHES)


def test_a_doubtful_wish_is_reported_and_never_guessed(result):
    notes = "\n".join(result.notes)
    assert '"Foxtrott" matches nobody. The nearest is "Foxtrot".' in notes
    assert '"Twin" matches several people. Their ids are 3 and 4.' in notes
    assert '"Foxtrot" names the person who wrote it.' in notes
    assert '"9" matches no team.' in notes
    assert "2 who asked" in result.verdict
    assert "Foxtrot" not in result.verdict


def test_wishes_beyond_a_part_add_to_the_cost_and_to_its_bound(result):
    """1 and 2 share N-2, which 2 did not choose, or N-1, which is the second choice of both."""
    metrics = result.metrics
    assert result.status == "optimal"
    assert (metrics["friendless"], metrics["friendless_bound"]) == (1, 1)
    assert (metrics["choice_cost"], metrics["choice_cost_bound"]) == (3, 3)
    assert {("5", "friends"), ("4", "choices")} <= set(result.unmet_wishes["id", "kind"].rows())


def test_a_survey_may_have_repeats_and_strangers_and_cannot_be_impossible():
    survey = pl.DataFrame({"id": ["1", "01", "77", "2"], "no": ["2", "2;3;4", "1", "1"]})
    found = fogpat.solve(
        ROSTER, id="id", teams=1, attributes={}, wishes={"file": survey, "avoid": "no"}
    )
    assert found.metrics["avoided_teammates"] == 4
    assert "kept the last row of 1 person" in str(found.notes)
    assert '"77" is not an id on the roster' in str(found.notes)


def test_the_gate_stops_a_run_that_loses_too_many_and_names_nobody_in_its_summary():
    def solve(**more):
        wishes = {"refer_to": "name", "friends": "friend", "max_unmatched": 0.4, **more}
        return fogpat.solve(ROSTER, id="id", teams=2, attributes={}, wishes=wishes)

    with pytest.raises(fogpat.InputError, match="3 of the 5 wishes under friends") as refusal:
        solve()
    assert "Foxtrott" in str(refusal.value.details)
    assert "Foxtrott" not in refusal.value.summary
    assert "2 wishes were set aside" in solve(aliases={"Foxtrott": 6}).scorecard[0]["words"]
