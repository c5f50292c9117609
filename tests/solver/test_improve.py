"""The solver alone, and each of its bounds alone, against trying every assignment."""

import math
import random
from collections import Counter

import numpy as np
import pytest
from brute import Case
from hypothesis import given, settings
from random_cases import as_problem, plain_case, ruled_case, seeds, wishful_case

from fogpat._solver import schedule, shortcuts
from fogpat._solver.clock import Clock
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.problem import COUNTS, Aim, Infeasible, TierKey
from fogpat._solver.proofs import jobs
from fogpat._solver.search.search import Search
from fogpat._solver.solve import solve
from fogpat._solver.standing import Standing

more = settings(max_examples=settings().max_examples * 2)


@more
@given(seeds)
def test_any_mix_is_solved_and_proven_or_truly_impossible(draw):
    case = draw.choice([plain_case, ruled_case, *[wishful_case] * 4])(draw)
    valid = case.valid_assignments()
    if not valid:
        with pytest.raises(Infeasible):
            solve(as_problem(case), 0, Clock())
        return
    solution = solve(as_problem(case), 0, Clock(), confirm=draw.random() < 0.2)
    team = tuple(solution.team.tolist())
    assert team in valid
    assert case.priorities(team) == min(map(case.priorities, valid))
    assert solution.optimal
    assert solution.deviation == pytest.approx(float(sum(case.deviations(team))))
    truths = dict(zip(("avoid", "friends", "choices"), case.wish_costs(team), strict=True))
    truths |= {
        "alike": case.misses(team),
        "spans": case.spans(team),
        "averages": case.overshoot(team),
    }
    former = Counter(zip(case.previous or (), team, strict=False))
    truths |= {"reunions": sum(math.comb(together, 2) for together in former.values())}
    for (aim, level, order), reach in solution.reached.items():
        if aim in COUNTS:
            by_order = case.grouping_deviations(team) if level else case.deviations(team)
            truths[aim] = by_order[order - 1] if order else sum(by_order)
        assert reach.value == reach.bound == pytest.approx(float(truths[aim]), abs=1e-6)


def every_start(draw, make=wishful_case):
    """The tallies of a case with no kept teams, and its valid assignments, the best first."""
    while (case := make(draw)).kept or not (valid := case.valid_assignments()):
        pass
    tallies = build_tallies(as_problem(case))
    starts = [tallies.lots.gather(np.array(team)) for team in valid]
    return tallies, sorted(starts, key=lambda placed: tallies.totals(placed).round(4).tolist())


@given(seeds)
def test_the_search_keeps_its_totals_true_and_loses_no_earlier_tier(draw):
    tallies, starts = every_start(draw)
    start, tier = draw.choice(starts), draw.randrange(len(tallies.tiers))
    search = Search(tallies, tier, start, np.random.default_rng(0))
    search.run(0, 2e7, Clock())
    totals = tallies.totals(search.placed)
    assert search.totals[:-1] == pytest.approx(totals)
    assert totals.round(4).tolist() <= tallies.totals(start).round(4).tolist()


@given(seeds)
def test_no_bound_passes_the_truth_whatever_it_starts_from(draw):
    tallies, starts = every_start(draw)
    truth, clock = tallies.totals(starts[0]) + 1e-4, Clock()
    best = Standing(tallies, draw.choice(starts[:5] + starts[-1:]), None)
    assert (best.bounds <= truth).all()
    for tier, one in list(enumerate(tallies.tiers))[1:]:
        attempt, own = best.attempt(tier), np.arange(one.span.start, one.span.stop)
        hardest = np.array(draw.sample(range(one.span.stop), min(one.span.stop, 6)))
        shortcuts.solve_alone(best, tier, np.random.default_rng(0), clock)
        assert best.bounds[tier] <= truth[tier]
        findings = [
            jobs.hardest_sets(attempt, hardest, tallies, clock),
            jobs.pooled_sizes(attempt, tallies, clock),
        ]
        if one.aim in (Aim.AVOID, Aim.FRIENDS):
            findings.append(jobs.hardest_clusters(attempt, own[::2], tallies, clock))
        friends = tallies.place_of(Aim.FRIENDS)
        if one.is_z and friends and friends < attempt.held:
            clusters = best.clusters.get(friends, ())
            findings.append(jobs.sets_under_wishes(attempt, friends, clusters, tallies, clock))
        for finding in findings:
            assert finding.bound <= truth[tier]
            best.take(finding, tier)


def test_a_relaxed_bound_lets_an_earlier_tier_spend_its_excess_anywhere():
    people = [(0, 1, 0, 0, 1), (0, 0, 1, 1, 1), (1, 0, 0, 0, 0), (1, 1, 1, 0, 1)]
    draw = random.Random(0)
    tallies, starts = every_start(draw, lambda _: Case(people, ["flag"] * 5, 2))
    for _ in range(15):
        hardest = np.array(draw.sample(range(1, len(tallies.most)), 6))
        for placed in starts:
            finding = jobs.hardest_sets(jobs.Attempt(placed, 2, 2), hardest, tallies, Clock())
            assert finding.bound <= tallies.totals(starts[0])[2]


@pytest.mark.parametrize("seed", range(6))
def test_without_the_whole_model_relaxed_ones_still_raise_the_bound(seed, monkeypatch):
    """This is the path that large rosters take."""
    monkeypatch.setattr(schedule, "_SMALL_MODEL", 0)
    monkeypatch.setattr(schedule, "TINY_MODEL", 0)
    draw = random.Random(seed)
    while True:
        people = [tuple(draw.randrange(2) for _ in range(5)) for _ in range(8)]
        case = Case(people, ["category"] * 5, 2, k=3)
        best = min(map(case.deviations, case.valid_assignments()))
        if sum(best) > case.floor():
            break
    solution = solve(as_problem(case), 0, Clock())
    bounds = {key.order: reach.bound for key, reach in solution.reached.items()}
    assert all(bounds[order] <= truth + 1e-9 for order, truth in enumerate(best, 1))
    assert not solution.optimal or case.deviations(solution.team.tolist()) == best
    assert solution.lower_bound > case.floor()


def test_friends_who_cannot_all_be_together_are_proven_so_on_many_teams():
    """Each class of three trios has one person for every team, so no trio can meet."""
    trios = [range(first, first + 3) for first in range(0, 27, 3)]
    friends = [(one, other) for trio in trios for one in trio for other in trio if one != other]
    people = [(person // 9,) for person in range(27)] + [(3,)] * 63
    friends += [(person, 27 + (person + 1) % 63) for person in range(27, 90)]
    solution = solve(as_problem(Case(people, ["category"], 9, k=1, friends=friends)), 0, Clock())
    assert solution.reached[TierKey(Aim.FRIENDS)].bound >= 27


@given(seeds)
def test_the_teams_handed_over_on_the_way_keep_the_rules_and_only_improve(draw):
    while not (valid := (case := wishful_case(draw)).valid_assignments()):
        pass
    heard = []
    solution = solve(as_problem(case), 0, Clock(found=lambda team: heard.append(tuple(team))))
    costs = [case.priorities(team) for team in heard]
    assert set(heard) <= set(valid)
    assert costs == sorted(costs, reverse=True)
    assert heard[-1] == tuple(solution.team)
