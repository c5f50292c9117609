import polars as pl
import pytest
from helpers import class_frame, solve_class, team_sizes


@pytest.mark.parametrize(
    ("teams", "expected"),
    [
        ({"size": 11}, [10] + [11] * 10),
        ({"min_size": 17, "max_size": 18}, [17] * 6 + [18]),
        ({"count": 4, "min_size": 20, "max_size": 40}, [30] * 4),
        ({"names": ["a", "b", "c"], "sizes": [20, 40, 60]}, [20, 40, 60]),
    ],
)
def test_ways_to_state_sizes(teams, expected):
    assert (
        sorted(team_sizes(solve_class(teams=teams, attributes={"athlete": "flag"})).values())
        == expected
    )


def test_targets_scale_with_stated_sizes():
    counts = solve_class(teams={"sizes": [20, 100]}).goal_counts.filter(goal="gender=M")
    men = len(class_frame().filter(gender="M"))
    assert counts["target"].to_list() == pytest.approx([men / 6, men * 5 / 6])


def test_a_few_kept_people_do_not_decide_the_number_of_teams():
    keep = pl.DataFrame({"id": ["0001"], "team": ["1"]})
    assert set(team_sizes(solve_class(teams={"size": 10}, keep=keep)).values()) == {10}
