import numpy as np
from brute import Case
from random_cases import as_problem

from fogpat._solver.clock import Clock
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.search.search import Search


def test_rings_of_friends_change_teams_whole_without_anyone_losing_a_friend():
    """Each needs the next in a ring of three, so no swap of two people is harmless."""
    people = [(person // 12 % 2,) for person in range(48)]
    friends = [(person, person // 3 * 3 + (person + 1) % 3) for person in range(48)]
    ranking = tuple(dict.fromkeys(["friends", *Case.ranking]))
    case = Case(people, ["flag"], 4, k=1, friends=friends, ranking=ranking)
    tallies = build_tallies(as_problem(case))
    search = Search(tallies, 2, tallies.lots.gather(np.arange(48) // 12), np.random.default_rng(0))
    search.penalties.multiplier[tallies.tiers[1].span] = 1000
    search.run(0, 1e6, Clock())
    team = search.placed[tallies.lots.party].tolist()
    assert (case.wish_costs(team)[1], case.deviations(team)) == (0, [0])
    assert search.state.progress.slipped[0] == 0
