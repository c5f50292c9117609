"""The whole product, from frames to the audit, against trying every assignment."""

import itertools
import re
from dataclasses import replace

import pytest
from brute import Case, team_indexes
from hypothesis import given, settings
from random_cases import plain_case, ruled_case, seeds

import fogpat

fewer = settings(max_examples=settings().max_examples // 4)


def assert_best(case):
    valid = case.valid_assignments()
    if not valid:
        with pytest.raises(fogpat.RulesConflictError):
            case.solve()
        return
    result = case.solve()
    team = team_indexes(result)
    assert team in valid
    assert case.priorities(team) == min(map(case.priorities, valid))
    assert result.status == "optimal"
    assert result.deviation == pytest.approx(float(sum(case.deviations(team))))
    assert result.lower_bound == result.deviation
    assert result.metrics["floor"] == pytest.approx(float(case.floor()))


@fewer
@given(seeds)
def test_plain_rosters(draw):
    assert_best(plain_case(draw))


@fewer
@given(seeds)
def test_mixes_of_rules_and_sizes(draw):
    assert_best(ruled_case(draw))


@fewer
@given(seeds)
def test_late_changes(draw):
    case = ruled_case(draw, most_rules=2)
    stayers = draw.sample(range(len(case.people)), len(case.people) - draw.randint(0, 3))
    case.kept = {person: draw.randrange(case.teams) for person in stayers}
    case.max_moves = draw.choice([0, 0, 1, 2, 9])
    assert_best(case)


def test_a_floor_that_cannot_be_met_is_still_proven():
    result = Case([(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)], ["flag"] * 3, 2, k=1).solve()
    assert (result.metrics["floor"], result.deviation, result.status) == (0, 2, "optimal")


@fewer
@given(seeds)
def test_a_conflict_is_impossible_and_no_smaller_one_exists(draw):
    while True:
        case = replace(ruled_case(draw), least=None, previous=None)
        case.rules = [rule for rule in case.rules if rule[0] != "allow"]
        if not case.valid_assignments():
            break
    with pytest.raises(fogpat.RulesConflictError) as caught:
        case.solve()
    named = [case.rules[int(re.search(r"line (\d+)", d)[1]) - 1] for d in caught.value.details]
    every = [
        t
        for t in itertools.product(range(case.teams), repeat=len(case.people))
        if not any(case.size_gaps(t))
    ]

    def possible(rules):
        return any(map(replace(case, rules=list(rules)).keeps_rules, every))

    assert not possible(named)
    assert all(map(possible, itertools.combinations(case.rules, len(named) - 1)))
