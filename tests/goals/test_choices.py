import random
from itertools import permutations

import polars as pl
import pytest

import fogpat
from fogpat._base.vocabulary import ORDINALS

TEAMS = ["Kiln", "Loom", "Mill"]
FORMS = [
    ("Rank them [{}]", str, "lowest"),
    ("{}", lambda rank: f"{ORDINALS[rank - 1].title()} choice", "lowest"),
    ("Rate them - {}", lambda rank: f"{10 - 3 * rank} stars", "highest"),
]


def solve(columns, teams=TEAMS, **wishes):
    return fogpat.solve(pl.DataFrame(columns), teams=teams, attributes={}, wishes=wishes)


@pytest.mark.parametrize("seed", range(6))
def test_a_generated_grid_gives_the_least_cost(seed):
    rng, (title, spell, best) = random.Random(seed), FORMS[seed % 3]
    ranks = [{team: rng.choice([1, 2, 3, 9]) for team in TEAMS} for _ in range(6)]
    grid = {
        title.format(team): [
            rng.choice(["", "N/A"]) if own[team] == 9 else spell(own[team]) for own in ranks
        ]
        for team in TEAMS
    }

    def cost(teams):
        placed = zip(ranks, teams, strict=True)
        return sum(rank < own[team] for own, team in placed for rank in own.values())

    result = solve(grid, ranks=list(grid), best=best)
    least = min(map(cost, permutations(TEAMS * 2)))
    assert cost(result.teams["team"]) == result.metrics["choice_cost"] == least


def test_one_cell_may_hold_a_whole_ranking():
    cells = ["Mill;Kiln;Loom;", "Mill, Loom", "None; the hot one"]
    result = solve({"order": cells}, choices="order", aliases={"the hot one": "Kiln"})
    assert result.teams["team"].to_list() == ["Mill", "Loom", "Kiln"]
    assert result.metrics["choice_cost"] == 1


@pytest.mark.parametrize(
    ("titles", "teams"),
    [
        (["Rank [Kiln]", "Rank [Loom]"], 2),
        (["Rank [Project 1]", "Rank [Project 2]"], 2),
        (["Kiln", "Loom"], TEAMS[:2]),
    ],
)
def test_a_grid_is_refused_as_choices(titles, teams):
    with pytest.raises(fogpat.InputError, match="as ranks in place of choices"):
        solve(dict(zip(titles, [[2, 1], [1, 2]], strict=True)), teams, choices=titles)


@pytest.mark.parametrize(
    "titles", [["a", "b"], ["Pick [1st]", "Pick [2nd]"], ["Team [Preferred]", "Team [Backup]"]]
)
def test_numbered_teams_are_still_choices(titles):
    result = solve(dict(zip(titles, [[2, 1], [1, 2]], strict=True)), 2, choices=titles)
    assert result.teams["team"].to_list() == ["2", "1"]


@pytest.mark.parametrize(
    ("grid", "said"),
    [
        ({"Rank [Kilm]": ["1"] * 3}, 'no team is "Kilm". The nearest is "Kiln"'),
        ({"Rank [Kiln]": ["1", "perhaps 2", ""]}, 'row 2, column .*: "perhaps 2"'),
    ],
)
def test_a_grid_that_cannot_be_read_is_refused(grid, said):
    with pytest.raises(fogpat.InputError, match=said):
        solve(grid, ranks=list(grid))


def test_columns_that_may_be_either_get_a_note():
    def notes(titles):
        cells = [[1, 2, 3], [2, 3, 1], [3, 1, 2]]
        return str(solve(dict(zip(titles, cells, strict=True)), 3, choices=titles).notes)

    assert "as ranks in place of choices" in notes(TEAMS)
    assert "as ranks" not in notes(["first", "second", "third"])
