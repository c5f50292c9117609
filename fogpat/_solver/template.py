"""A first assignment for very many teams: solve a small sample, and repeat its teams."""

from dataclasses import replace

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.improve import search_once
from fogpat._solver.problem import Ints, Problem
from fogpat._solver.search.deal import deal
from fogpat._solver.standing import Standing

_TEAMS = 300


def suits(problem: Problem) -> bool:
    """Whether only profiles matter, and the sample would hold several of most."""
    plain = not (problem.rules or problem.reshuffle or problem.groupings or problem.alike)
    plain &= problem.kept is None and problem.wishes is None and not problem.ranks_averages
    plain &= not problem.alike_numbers
    alike = len(set(zip(problem.share, problem.min_size, problem.max_size, strict=True))) == 1
    sampled = problem.people * _TEAMS // problem.teams
    return plain and alike and problem.teams >= 4 * _TEAMS and 4 * len(problem.goals) <= sampled


def from_template(problem: Problem, rng: np.random.Generator, clock: Clock) -> Ints:
    """A team per person. Those for whom the sample has no seat take the seats left over."""
    people = np.bincount(problem.profile)
    sampled = np.maximum(np.rint(people * _TEAMS / problem.teams), 1).astype(np.int64)
    size, extra = divmod(int(sampled.sum()), _TEAMS)
    sample = replace(
        problem,
        profile=np.repeat(np.arange(len(people)), sampled),
        numbers=np.zeros((sampled.sum(), 0)),
        share=np.ones(_TEAMS, np.int64),
        min_size=np.full(_TEAMS, size),
        max_size=np.full(_TEAMS, size + (extra > 0)),
    )
    tallies = build_tallies(sample)
    best = Standing(tallies, deal(sample, tallies.lots), None)
    search_once(best, rng, clock)
    sample_team = best.placed[tallies.lots.party]

    team, copies = np.full(problem.people, -1), np.arange(0, problem.teams, _TEAMS)
    by_profile = np.split(np.argsort(problem.profile, kind="stable"), np.cumsum(people)[:-1])
    for holders, seats in zip(
        by_profile, np.split(sample_team, np.cumsum(sampled)[:-1]), strict=True
    ):
        repeated = (seats[:, None] + copies).ravel()
        taken = rng.permutation(repeated[repeated < problem.teams])[: len(holders)]
        team[holders[: len(taken)]] = taken
    room = -(-problem.people // problem.teams) - np.bincount(
        team[team >= 0], minlength=problem.teams
    )
    spare = np.repeat(np.arange(problem.teams), room.clip(0))
    urgency = room[spare] - (np.arange(len(spare)) - np.searchsorted(spare, spare))
    waiting = rng.permutation(np.flatnonzero(team < 0))
    team[waiting] = spare[np.argsort(-urgency, kind="stable")[: len(waiting)]]
    return team
