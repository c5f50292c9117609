import itertools
import random

import numpy as np
import polars as pl
import pytest

import fogpat
from fogpat._assign.quota_conflicts import _shortfall
from fogpat._solver.problem import Problem, Quota

ROSTER = pl.DataFrame({"role": ["medic"] * 5 + ["other"] * 7})
MEDICS = {"who": {"role": "medic"}}


@pytest.mark.parametrize(
    ("limits", "arithmetic", "nearest"),
    [
        ({"at_least": 2}, "5 cannot give 3 teams 2 each", "at_least = 1"),
        ({"at_most": 1}, "room for only 3", "at_most = 2"),
        ({"none_or_at_least": 3}, "5 cannot give 2 teams 3 each", "none_or_at_least = 2"),
        ({"at_least": 5, "teams": ["1"]}, "can take only 4", "at_least = 4"),
    ],
)
def test_a_conflict_gives_the_arithmetic_and_the_nearest_quota(limits, arithmetic, nearest):
    with pytest.raises(fogpat.RulesConflictError) as conflict:
        fogpat.solve(ROSTER, teams=3, attributes={}, quotas=[MEDICS | limits])
    for words in "quota 1", "medic", arithmetic, f"would work has {nearest}.":
        assert words in str(conflict.value)
    assert "medic" not in conflict.value.summary


def test_a_conflict_with_other_rules_names_both():
    pins = pl.DataFrame({"rule": "pin", "id": ["1", "2", "3"], "value": "1"})
    with pytest.raises(fogpat.RulesConflictError) as conflict:
        fogpat.solve(ROSTER, teams=3, attributes={}, quotas=[MEDICS | {"at_most": 2}], rules=pins)
    for words in "quota 1", "pin 3 1", "would work has at_most = 3.":
        assert words in str(conflict.value)


def test_the_arithmetic_never_refuses_a_quota_that_can_hold():
    draw, refused = random.Random(0), 0
    for _ in range(600):
        low = np.array([draw.randint(1, 3) for _ in range(3)])
        high = low + [draw.randint(0, 2) for _ in low]
        people = draw.randint(low.sum(), high.sum())
        count, teams = draw.randint(0, people), draw.sample(range(3), draw.randint(1, 3))
        least, most, group = (
            draw.choice([0, 0, 1, 2]),
            draw.choice([2, 3, 9]),
            draw.choice([0, 2, 3]),
        )
        problem = Problem(np.zeros(people, int), None, None, None, None, low, low, high)
        if _shortfall(problem, Quota(np.arange(count), np.array(teams), least, most, group)):
            refused += 1
            assert not any(
                sum(held) == count
                and np.maximum(held, low).sum() <= people
                and all(least <= held[t] <= most and not 0 < held[t] < group for t in teams)
                for held in itertools.product(*map(range, high + 1))
            )
    assert refused > 100


@pytest.mark.parametrize(
    ("limits", "nearest"),
    [
        ({"at_most": 1}, "at_most = 3"),
        ({"at_least": 4}, "at_least = 1"),
        ({"none_or_at_least": 5}, "none_or_at_least = 3"),
    ],
)
@pytest.mark.parametrize("campuses", ["ab", "ba"])
def test_the_nearest_quota_works_in_every_part(limits, nearest, campuses):
    roles = ["medic"] * 3 + ["other"] * 5 + ["medic"] * 6 + ["other"] * 2
    roster = pl.DataFrame({"role": roles, "campus": [c for c in campuses for _ in range(8)]})
    asked = {"teams": {"count": 2, "within": "campus"}, "attributes": {}}
    with pytest.raises(fogpat.RulesConflictError, match=f"would work has {nearest}."):
        fogpat.solve(roster, quotas=[MEDICS | limits], **asked)
    key, value = nearest.split(" = ")
    fogpat.solve(roster, quotas=[MEDICS | {key: int(value)}], **asked)
