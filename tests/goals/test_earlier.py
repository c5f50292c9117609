from collections import Counter

import polars as pl
import pytest
from helpers import append, class_frame, edit, solve_class, teams_of

import fogpat


def test_newcomers_join_and_nobody_else_moves(cli):
    edit("class.toml", "count = 12", "size = 10")
    cli("solve", "class.toml", "--out", "before.csv")
    edit("class.csv", "0001,", "9001,")
    append("class.csv", "".join(f"91{n:02},F,Asian,1,700,1,North,Z\n" for n in range(11)))
    outcome = cli("solve", "class.toml", "--keep", "before.csv", "--out", "after.csv")
    before, after = teams_of("before.csv"), teams_of("after.csv")
    assert all(after[person] == team for person, team in before.items() if person != "0001")
    assert sorted(Counter(after.values()).values()) == [10] + [11] * 11
    assert "12 joined, 1 left and 0 moved" in outcome.out


@pytest.mark.parametrize(("old", "new"), [("North", "South"), ("South", "North")])
def test_someone_who_changes_part_is_the_only_one_to_move(old, new):
    teams, roster = {"count": 3, "within": "campus"}, class_frame()
    person = roster.filter(campus=old)["student_id"][0]
    campus = pl.when(pl.col("student_id") == person).then(pl.lit(new)).otherwise("campus")
    result = solve_class(
        roster.with_columns(campus=campus), teams=teams, keep=solve_class(teams=teams).teams
    )
    ((moved, change, _, team),) = result.moves.rows()
    assert (moved, change, team[:5]) == (person, "moved", new)


def test_without_ids_nobody_can_be_known_to_have_left():
    options = {"teams": 12, "attributes": {"athlete": "flag"}}
    keep = fogpat.solve(class_frame(), **options).teams
    assert "by row number" in fogpat.solve(class_frame(), keep=keep, **options).notes[0]
    with pytest.raises(fogpat.InputError, match="no id column"):
        fogpat.solve(class_frame().tail(119), keep=keep, **options)


def test_a_dissolved_team_is_named_once_with_the_fix():
    with pytest.raises(fogpat.InputError) as caught:
        solve_class(teams=11, keep=solve_class().teams)
    (detail,) = caught.value.details
    assert 'no team "12"' in detail
    assert "delete its rows" in detail
