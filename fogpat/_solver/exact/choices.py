"""Choices as assignment problems: of people to teams, and of whole teams to projects."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.exact.sizes import Sizes
from fogpat._solver.problem import Ints
from fogpat._solver.proofs.jobs import Finding

_MAX_PAIRS = 16_000_000  # of a person and a seat
_MAX_LOOKS = 200_000_000
_OUTRANKS = 1e6  # the price of one person's worth of an earlier tier


def best_members(tallies: Tallies, tier: int, sizes: Sizes) -> Finding:
    """Minds only sizes and open teams. The bound lets parties split, but the teams do not."""
    lots, people = tallies.lots, len(tallies.lots.party)
    if people * sizes.most.sum() > _MAX_PAIRS:
        return Finding()
    span = tallies.tiers[tier].span
    cost = tallies.holds[:, span] @ tallies.cost[tallies.origin[:, span] + 1].T  # lots by teams
    each = np.where(lots.open_teams[lots.pattern], cost / lots.heads[:, None], np.inf)
    team_of_seat = np.repeat(np.arange(tallies.teams), sizes.most)
    place_in_team = np.arange(len(team_of_seat)) - np.searchsorted(team_of_seat, team_of_seat)
    is_spare = place_in_team >= sizes.least[team_of_seat]
    person_lot = lots.lot[lots.party]
    # A spare seat is so dear that all the others fill first.
    prices = each[person_lot][:, team_of_seat] + is_spare * (people * cost.max() + 1)
    team = team_of_seat[linear_sum_assignment(prices)[1]]
    return Finding(lots.gather(team), float(each[person_lot, team].sum()))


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
