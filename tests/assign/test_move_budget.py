import itertools
import random
from operator import add

import polars as pl
import pytest
from brute import Case

import fogpat


@pytest.mark.parametrize("seed", range(12))
def test_one_budget_is_shared_among_parts_as_well_as_can_be(seed):
    draw, budget = random.Random(seed), 1 + seed % 3
    parts = {}
    for name in "NS":
        people = [(draw.randrange(2), draw.randrange(3)) for _ in range(draw.randint(5, 6))]
        kept = {person: draw.randrange(2) for person in range(len(people))}
        parts[name] = Case(people, ["flag", "category"], 2, kept=kept, max_moves=budget)
    rows = [
        (f"{name}{person}", name, *row, f"{name}-{case.kept[person] + 1}")
        for name, case in parts.items()
        for person, row in enumerate(case.people)
    ]
    roster = pl.DataFrame(rows, ["id", "part", "a", "b", "team"], orient="row")
    result = fogpat.solve(
        roster,
        id="id",
        teams={"count": 2, "within": "part"},
        attributes={"a": "flag", "b": "category"},
        keep=roster.select("id", "team"),
        max_moves=budget,
    )

    def together(north, south):
        return tuple(map(add, parts["N"].priorities(north), parts["S"].priorities(south)))

    every = itertools.product(*(case.valid_assignments() for case in parts.values()))
    best = min(cost for cost in itertools.starmap(together, every) if cost[-1] <= budget)
    found = [
        tuple(int(team[-1]) - 1 for team in result.teams["team"] if team[0] == name)
        for name in parts
    ]
    assert together(*found) == best
    assert (result.status, result.lower_bound) == ("optimal", result.deviation)


def test_a_budget_that_was_not_tried_in_every_division_proves_no_wish_lost():
    people = range(100)
    roster = pl.DataFrame(
        {
            "id": [f"p{n}" for n in people],
            "part": ["NS"[n // 50] for n in people],
            "team": [f"{'NS'[n // 50]}-{n % 2 + 1}" for n in people],
            "friend": [f"p{n ^ 1}" if n % 50 < 12 else None for n in people],
            "a": [0] * 100,
        }
    )
    result = fogpat.solve(
        roster,
        id="id",
        teams={"count": 2, "within": "part"},
        attributes={"a": "category"},
        wishes={"friends": ["friend"]},
        keep=roster.select("id", "team"),
        max_moves=6,
    )
    assert result.status == "feasible"
    assert (result.metrics["friendless"], result.metrics["friendless_bound"]) == (12, 0)
