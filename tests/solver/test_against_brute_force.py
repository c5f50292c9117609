import itertools
import random
import re
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
from brute import Case, team_indexes
from hypothesis import given
from hypothesis import strategies as st

import fogpat
from fogpat._solver import improve
from fogpat._solver.clock import Clock
from fogpat._solver.proofs import jobs

seeds = st.integers(0, 10**9).map(random.Random)


def plain_case(draw):
    teams = draw.choice([2, 2, 3])
    kinds = draw.choices(["flag", "category"], k=draw.randint(2, 4))
    people = [
        tuple(draw.randrange(2 if kind == "flag" else 3) for kind in kinds)
        for _ in range(draw.randint(4, 9 if teams == 2 else 7))
    ]
    objective = draw.choice(["priority", "priority", "sum"])
    return Case(people, kinds, teams, k=draw.randint(1, len(kinds)), objective=objective)


def ruled_case(draw, most_rules=4):
    case = plain_case(draw)
    people, teams = len(case.people), case.teams
    if draw.random() < 0.25:
        cuts = [0, *sorted(draw.sample(range(1, people), teams - 1)), people]
        case.sizes = [high - low for low, high in itertools.pairwise(cuts)]
    elif draw.random() < 0.25:
        case.size_range = (draw.randint(1, people // teams), -(-people // teams) + 1)
    if draw.random() < 0.25:
        case.weights = draw.choices([0.5, 1, 3], k=len(case.kinds))
    if draw.random() < 0.25:
        case.least = draw.choice([2, 2, 3])
    if draw.random() < 0.2:
        case.previous = [draw.randrange(teams + 3) for _ in range(people)]
    for label in range(draw.randint(0, most_rules)):
        rule = draw.choice(["pin", "allow", "forbid", "together", "apart"])
        if rule in ("together", "apart"):
            case.rules += [
                (rule, p, label) for p in draw.sample(range(people), draw.choice([2, 2, 3]))
            ]
        else:
            person = draw.randrange(people)
            case.rules += [
                (rule, person, t) for t in draw.sample(range(teams), 1 + (rule == "allow"))
            ]
    return case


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


@given(seeds)
def test_plain_rosters(draw):
    assert_best(plain_case(draw))


@given(seeds)
def test_mixes_of_rules_and_sizes(draw):
    assert_best(ruled_case(draw))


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


@pytest.mark.parametrize("seed", range(8))
def test_bounds_from_relaxed_models_never_pass_the_truth(seed, monkeypatch):
    """Without the whole model, the solver takes the path that large rosters take."""
    monkeypatch.setattr(improve, "_SMALL_MODEL", 0)
    monkeypatch.setattr(improve, "_TINY_MODEL", 0)
    draw = random.Random(seed)
    while True:
        people = [tuple(draw.randrange(2) for _ in range(5)) for _ in range(8)]
        case = Case(people, ["category"] * 5, 2, k=3)
        best = min(map(case.deviations, case.valid_assignments()))
        if sum(best) > case.floor():
            break
    result = case.solve()
    for order, truth in enumerate(best, 1):
        assert result.metrics[f"lower_bound_order_{order}"] <= truth + 1e-9
    if result.status == "optimal":
        assert case.deviations(team_indexes(result)) == best
    assert result.lower_bound > case.floor()


@given(seeds)
def test_pooling_teams_of_one_size_gives_a_true_bound(draw):
    case = plain_case(draw)
    case.teams, case.objective = 3, "priority"
    case.people = (case.people * 2)[:7]
    case.sizes = draw.choice([[1, 3, 3], [2, 2, 3], [1, 2, 4]])
    best = min(map(case.deviations, case.valid_assignments()))

    def only_pool(self, tier, _visit, _prover, clock):
        self.take(jobs.pooled_sizes(self._attempt(tier), self.tallies, clock), tier)

    with mock.patch.object(improve.Improver, "_settle", only_pool):
        metrics = case.solve().metrics
    for order, truth in enumerate(best, 1):
        assert metrics[f"lower_bound_order_{order}"] <= truth + 1e-9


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


@given(seeds)
def test_any_choice_of_hardest_sets_gives_a_true_bound(draw):
    """Singles cannot meet their floor here, so the best teams may spend that excess anywhere."""
    people = [(0, 1, 0, 0, 1), (0, 0, 1, 1, 1), (1, 0, 0, 0, 0), (1, 1, 1, 0, 1)]
    case, seen = Case(people, ["flag"] * 5, 2), []
    with mock.patch.object(improve.Improver, "persist", lambda self, *_, **__: seen.append(self)):
        case.solve()
    tallies = seen[0].tallies
    starts = [np.array(team) for team in set(itertools.permutations([0, 0, 1, 1]))]
    best = min(tallies.totals(placed).tolist() for placed in starts)
    hardest = np.array(draw.sample(range(1, len(tallies.most)), 6))
    for placed in starts:
        attempt = jobs.Attempt(placed, tier=2, held=2)
        assert jobs.hardest_sets(attempt, hardest, tallies, Clock()).bound <= best[2]
