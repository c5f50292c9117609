from collections import Counter

import numpy as np
from scipy.stats import chisquare

from fogpat._solver.clock import Clock
from fogpat._solver.problem import NONE, Problem, Rule
from fogpat._solver.solve import solve


def thirteen_with_one_rare(rare=0, rules=()):
    return Problem(
        profile=(np.arange(13) == rare).astype(np.int64),
        goals=np.array([[NONE], [0]]),
        goal_order=np.ones(1, np.int64),
        goal_weight=np.ones(1),
        numbers=np.zeros((13, 0)),
        share=np.ones(4, np.int64),
        min_size=np.full(4, 3),
        max_size=np.full(4, 4),
        rules=rules,
    )


def test_no_team_is_favoured_over_many_seeds():
    teams = [solve(thirteen_with_one_rare(), seed, Clock()).team for seed in range(200)]
    for winners in [team[0] for team in teams], [np.bincount(team).argmax() for team in teams]:
        assert chisquare(np.bincount(winners, minlength=4)).pvalue > 0.01


def test_one_seed_favours_no_team_from_year_to_year():
    years = [solve(thirteen_with_one_rare(rare), 0, Clock()).team for rare in range(13)]
    assert len(Counter(np.bincount(team).argmax() for team in years)) >= 3


def test_rules_follow_their_teams_through_the_draw():
    rules = Rule("only", 0, (2,)), Rule("forbid", 1, (0, 1, 2))
    for seed in range(10):
        team = solve(thirteen_with_one_rare(rules=rules), seed, Clock()).team
        assert team[:2].tolist() == [2, 3]
