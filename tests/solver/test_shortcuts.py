"""Rosters too large for brute force, whose best teams are known by construction or by SciPy."""

import random

import numpy as np
import pytest
from brute import Case
from hypothesis import assume, given
from random_cases import as_problem, ruled_case, seeds
from scipy.optimize import LinearConstraint, milp

from fogpat._solver import shortcuts
from fogpat._solver.clock import Clock
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.exact.choices import equally_good_teams
from fogpat._solver.exact.sizes import size_limits
from fogpat._solver.problem import Aim, TierKey
from fogpat._solver.solve import solve
from fogpat._solver.standing import Standing


def roster(people, teams, **more):
    return Case([(person % 2,) for person in range(people)], ["flag"], teams, k=1, **more)


def first(aim):
    return tuple(dict.fromkeys([aim, *Case.ranking]))


@pytest.mark.parametrize("seed", range(3))
def test_choices_reach_and_prove_what_an_integer_program_finds(seed):
    draw, people, teams = random.Random(seed), 150, 60
    popular = [1 / (team + 1) for team in range(teams)]
    choices = {
        person: list(dict.fromkeys(draw.choices(range(teams), popular, k=4)))
        for person in range(people)
    }
    case = roster(people, teams, choices=choices, size_range=(1, 3), ranking=first("choices"))
    costs = [case.choice_cost(choices[p], t) for p in range(people) for t in range(teams)]
    one_team = LinearConstraint(np.kron(np.eye(people), np.ones(teams)), 1, 1)
    sizes = LinearConstraint(np.kron(np.ones(people), np.eye(teams)), 1, 3)
    least = round(milp(costs, constraints=[one_team, sizes]).fun)
    tallies = build_tallies(as_problem(case))
    best = Standing(tallies, np.arange(people) % teams, None)
    shortcuts.solve_alone(best, 1, np.random.default_rng(0), Clock())
    assert case.wish_costs(best.placed[tallies.lots.party].tolist())[2] == least
    assert best.bounds[1] == least


@given(seeds)
def test_teams_are_closed_to_someone_only_if_no_best_choices_put_them_there(draw):
    case = ruled_case(draw, most_rules=2)
    teams = range(case.teams)
    case.choices = {p: draw.sample(teams, draw.randint(1, 2)) for p in range(len(case.people))}
    case.ranking, case.previous = first("choices"), None
    assume(valid := case.valid_assignments())
    least = min(case.wish_costs(team) for team in valid)
    tallies = build_tallies(as_problem(case))
    best = [tallies.lots.gather(np.array(team)) for team in valid if case.wish_costs(team) == least]
    sizes = size_limits(tallies, tallies.totals(best[0]))
    usable = equally_good_teams(tallies, 1, sizes, draw.choice(best))
    assume(usable is not None)
    used = np.zeros_like(usable)
    used[tallies.lots.lot, np.array(best)] = True
    assert (usable >= used).all()
    if not case.rules and not case.least:
        assert (usable == used).all()


def test_whole_teams_of_friends_are_given_the_project_that_they_chose():
    people, teams = 60, 12
    friends = [(person, person // 5 * 5 + (person + 1) % 5) for person in range(people)]
    choices = {person: [(person // 5 + 5) % teams] for person in range(people)}
    case = roster(people, teams, friends=friends, choices=choices)
    tallies = build_tallies(as_problem(case))
    best = Standing(tallies, tallies.lots.gather(np.arange(people) // 5), None)
    shortcuts.rearrange(best, tallies.place_of(Aim.CHOICES))
    assert case.wish_costs(best.placed[tallies.lots.party].tolist()) == [0, 0, 0]


def test_the_bound_on_alike_counts_what_an_earlier_priority_forces():
    """Those free at one hour are all of one kind, so every even team of four has two misses."""
    case = roster(120, 30, hours=[[person % 2] for person in range(120)])
    solution = solve(as_problem(case), 0, Clock())
    assert solution.optimal
    assert solution.reached[TierKey(Aim.ALIKE)][:2] == (60, 60)


def test_spans_are_least_in_runs_that_end_at_the_widest_gaps():
    """Each cluster spans 2, and holds 9 or 10 people, in no regular order."""
    sizes = random.Random(0).sample([9] * 10 + [10] * 10, 20)
    ages = [100 * team + seat % 3 for team, size in enumerate(sizes) for seat in range(size)]
    random.Random(1).shuffle(ages)
    case = roster(190, 20, ages=[ages], ranking=first("alike"))
    tallies = build_tallies(as_problem(case))
    best = Standing(tallies, np.arange(190) % 20, None)
    shortcuts.solve_alone(best, 1, np.random.default_rng(0), Clock())
    assert case.spans(best.placed[tallies.lots.party].tolist()) == 40
    assert 1 not in best.open_tiers
