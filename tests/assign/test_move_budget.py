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
