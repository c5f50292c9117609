"""Choices as assignment problems: of people to teams, and of whole teams to projects."""

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import NegativeCycleError, csgraph_from_dense, floyd_warshall

from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.exact.sizes import Sizes
from fogpat._solver.problem import Bools, Floats, Ints
from fogpat._solver.proofs.jobs import Finding

_MAX_PAIRS = 16_000_000  # of a person and a seat
_MAX_TEAMS = 600
_MAX_LOOKS = 200_000_000
_OUTRANKS = 1e6  # the price of one person's worth of an earlier tier


def best_members(tallies: Tallies, tier: int, sizes: Sizes) -> Finding:
    """Minds only sizes and open teams. The bound lets parties split, but the teams do not."""
    lots, people = tallies.lots, len(tallies.lots.party)
    if people * sizes.most.sum() > _MAX_PAIRS:
        return Finding()
    each = _cost_of_each(tallies, tier)
    team_of_seat = np.repeat(np.arange(tallies.teams), sizes.most)
    place_in_team = np.arange(len(team_of_seat)) - np.searchsorted(team_of_seat, team_of_seat)
    is_spare = place_in_team >= sizes.least[team_of_seat]
    person_lot = lots.lot[lots.party]
    # A spare seat is so dear that all the others fill first.
    prices = each[person_lot][:, team_of_seat] + is_spare * (people * each[each < np.inf].max() + 1)
    team = team_of_seat[linear_sum_assignment(prices)[1]]
    return Finding(lots.gather(team), float(np.ceil(each[person_lot, team].sum() - 1e-6)))


def equally_good_teams(tallies: Tallies, tier: int, sizes: Sizes, placed: Ints) -> Bools | None:
    """Lots by teams: where people can be if the choices are to cost no more than in ``placed``.

    Someone can move only as part of a round of moves that costs nothing in all. None if some round
    would gain, or there are too many teams to tell.
    """
    lots, teams = tallies.lots, tallies.teams
    if teams > _MAX_TEAMS:
        return None
    each = _cost_of_each(tallies, tier)[lots.lot]
    rise = each - each[np.arange(len(placed)), placed][:, None]  # parties by teams
    # The last place stands for spare seats: a round may start and end there.
    chain = np.full((teams + 1, teams + 1), np.inf)
    np.minimum.at(chain[:teams, :teams], placed, rise)
    size = np.bincount(placed[lots.party], minlength=teams)
    chain[teams, :teams][size > sizes.least] = 0
    chain[:teams, teams][size < sizes.most] = 0
    np.fill_diagonal(chain, 0)
    try:
        cheapest = floyd_warshall(csgraph_from_dense(chain, null_value=np.inf))
    except NegativeCycleError:
        return None
    usable = np.zeros((len(lots.heads), teams), bool)
    np.logical_or.at(usable, lots.lot, rise + cheapest[:teams, placed].T < 1e-6)
    return usable


def _cost_of_each(tallies: Tallies, tier: int) -> Floats:
    """Lots by teams: the cost of one person there, or infinity if it is closed to them."""
    lots, span = tallies.lots, tallies.tiers[tier].span
    cost = tallies.holds[:, span] @ tallies.cost[tallies.origin[:, span] + 1].T
    return np.where(lots.open_teams[lots.pattern], cost / lots.heads[:, None], np.inf)


def best_projects(tallies: Tallies, tier: int, placed: Ints) -> Ints:
    """The same groups of people, each on the team that suits it. Groupings are overlooked."""
    lots, teams = tallies.lots, tallies.teams
    rate = np.zeros(len(tallies.most))
    for index, one in enumerate(tallies.tiers[: tier + 1]):
        if not one.level:
            rate[one.span] = (1 if index == tier else _OUTRANKS) / one.unit
    varies = np.flatnonzero((tallies.origin != tallies.origin[0]).any(axis=0) & (rate > 0))
    if teams * teams * len(varies) > _MAX_LOOKS:
        return placed
    seated = tallies.seated(placed)
    counts = (seated @ tallies.holds[:, varies]).toarray() + tallies.head_start[varies]
    cost = _OUTRANKS**2 * (seated @ ~lots.open_teams[lots.pattern] > 0)
    for team, origin in enumerate(tallies.origin[:, varies]):
        cost[:, team] += tallies.cost[origin + counts] @ (rate * tallies.weight)[varies]
    new_team: Ints = linear_sum_assignment(cost)[1]
    return new_team[placed]
