"""The first assignment: deal sorted profiles round the teams, or start from the kept teams."""

import numpy as np

from fogpat._solver.costs.lots import Lots
from fogpat._solver.problem import NONE, Ints, Problem


def seat_order(share: Ints, people: int) -> Ints:
    """A team for each of ``people`` seats, such that any run of seats is in proportion."""
    seats = -(-people * share // share.sum())
    team = np.repeat(np.arange(len(share)), seats)
    turn = np.arange(len(team)) - np.repeat(np.cumsum(seats) - seats, seats)
    return team[np.argsort((turn + 0.5) / share[team], kind="stable")[:people]]


def deal(problem: Problem, lots: Lots) -> Ints:
    """Put every party on a team that is open to it. Other rules are left to the search."""
    heads, pattern = lots.heads[lots.lot], lots.pattern[lots.lot]
    if problem.kept is None:
        # In another order than their own, or neighbours would all have too many of the same.
        order = np.random.default_rng(0).permutation(problem.teams)
        placed = order[seat_order(problem.share[order], problem.people)[: len(heads)]]
        placed[heads > 1] = NONE
    else:
        placed = lots.gather(problem.kept)
    placed[~lots.open_teams[pattern, placed]] = NONE
    seated = placed != NONE
    room = problem.people * problem.share / problem.share.sum()
    room -= np.bincount(placed[seated], heads[seated], problem.teams)
    waiting = np.flatnonzero(~seated)
    for party in waiting[np.argsort(-heads[waiting], kind="stable")]:
        placed[party] = np.argmax(np.where(lots.open_teams[pattern[party]], room, -np.inf))
        room[placed[party]] -= heads[party]
    return placed
