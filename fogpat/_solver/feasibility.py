"""Decide whether the rules can hold, apart from any question of balance."""

from dataclasses import dataclass, replace

import numpy as np

from fogpat._solver import model
from fogpat._solver.clock import Clock
from fogpat._solver.deal import deal
from fogpat._solver.problem import NONE, Bools, Ints, Problem
from fogpat._solver.relax import relax
from fogpat._solver.restate import build_tallies
from fogpat._solver.search import Search
from fogpat._solver.tallies import SIZE, Tallies

_QUICK_MODEL = 1000  # coefficients below which the model answers sooner than the search
_PATIENCE = 60


@dataclass(frozen=True)
class Decision:
    """With no ``team`` and not ``impossible``, the question is open."""

    team: Ints | None = None
    """A team per person that keeps the rules."""
    impossible: bool = False


def rules_only(problem: Problem) -> tuple[Problem, Tallies]:
    """The problem with people told apart only as far as the rules need, and moves free."""
    lonely = [rule.subject for rule in problem.rules if rule.kind == "never_alone"]
    holds = (problem.goals[:, :, None] == np.array(lonely, int)).any(axis=1)
    holds = np.column_stack([holds, np.zeros(len(holds), bool)])
    distinct, merged = np.unique(holds, axis=0, return_inverse=True)
    goals = np.where(distinct, np.arange(holds.shape[1]), holds.shape[1])
    goals.sort(axis=1)
    bare = replace(
        problem,
        profile=merged[problem.profile],
        goals=np.where(goals == holds.shape[1], NONE, goals),
        goal_order=np.ones(len(lonely), np.int64),
        rules=tuple(
            rule._replace(subject=lonely.index(rule.subject))
            if rule.kind == "never_alone"
            else rule
            for rule in problem.rules
        ),
        reshuffle=None,
        max_moves=problem.people,
    )
    return bare, build_tallies(bare, rules_only=True)


def shut_out(tallies: Tallies) -> Bools:
    """The lots to which no team is open."""
    closed: Bools = np.count_nonzero(tallies.lots.open_teams, axis=1)[tallies.lots.pattern] == 0
    return closed


def _attempt(problem: Problem, tallies: Tallies, clock: Clock, patience: int) -> Ints:
    """The search's best try at the rules."""
    placed = deal(problem, tallies.lots)
    if not patience or problem.teams == 1 or shut_out(tallies).any():
        return placed
    search = Search(tallies, placed, np.random.default_rng(0))
    search.settle(0, 0, clock, patience=patience)
    return search.seating.placed()


def decide(problem: Problem, clock: Clock) -> Decision:
    bare, tallies = rules_only(problem)
    if shut_out(tallies).any():
        return Decision(impossible=True)
    relaxed, parties = relax(tallies, np.ones(len(tallies.most), bool))
    size = model.coefficients(relaxed)
    placed = _attempt(bare, tallies, clock, 0 if size < _QUICK_MODEL else _PATIENCE)
    if tallies.totals(placed)[0] > 0:
        if size > model.MAX_COEFFICIENTS:
            return Decision()
        outcome = model.answer(relaxed, clock, model.Question(placed[parties], 0, 0))
        if outcome.placed is None:
            return Decision(impossible=outcome.infeasible)
        placed[parties] = outcome.placed
    return Decision(tallies.lots.scatter(placed, problem.kept))


def suspects(problem: Problem, clock: Clock) -> Ints:
    """For each person, how directly the search's best try blames them: 0, 1 or, most, 2."""
    bare, tallies = rules_only(problem)
    placed, lots = _attempt(bare, tallies, clock, 3 * _PATIENCE), tallies.lots
    broken = tallies.cost[tallies.positions(placed)] > 0
    blame: Ints = broken[placed, SIZE].astype(np.int64)
    in_broken_rule = broken.any(axis=0) & (np.arange(broken.shape[1]) < tallies.tiers[0].span.stop)
    in_broken_rule[SIZE] = False
    blame[((tallies.holds @ in_broken_rule > 0) | shut_out(tallies))[lots.lot]] = 2
    return blame[lots.party]
