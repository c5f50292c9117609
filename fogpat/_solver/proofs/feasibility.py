"""Decide whether the rules can hold, apart from any question of balance."""

from dataclasses import dataclass, replace

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.costs.tallies import SIZE, Tallies
from fogpat._solver.problem import NONE, PRIORITIES, Bools, Ints, Problem
from fogpat._solver.proofs.prover import Question, answer
from fogpat._solver.proofs.shrink import MAX_COEFFICIENTS, coefficients, relax
from fogpat._solver.search.deal import deal
from fogpat._solver.search.search import Search, descend, effort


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
        groupings=(),
        wishes=None,
        alike=(),
        priorities=PRIORITIES,
        max_moves=problem.people,
    )
    return bare, build_tallies(bare, rules_only=True)


def shut_out(tallies: Tallies) -> Bools:
    """The lots to which no team is open."""
    closed: Bools = np.count_nonzero(tallies.lots.open_teams, axis=1)[tallies.lots.pattern] == 0
    return closed


def _attempt(problem: Problem, tallies: Tallies, clock: Clock) -> Ints:
    """The search's quick try at the rules."""
    placed = deal(problem, tallies.lots)
    if problem.teams == 1 or shut_out(tallies).any():
        return placed
    search = Search(tallies, 0, placed, np.random.default_rng(0))
    descend(search, 0, effort(tallies) / 10, clock)
    return search.placed


def decide(problem: Problem, clock: Clock) -> Decision:
    bare, tallies = rules_only(problem)
    if shut_out(tallies).any():
        return Decision(impossible=True)
    placed = _attempt(bare, tallies, clock)
    if tallies.totals(placed)[0] > 0:
        relaxed, parties = relax(tallies, np.ones(len(tallies.most), bool))
        if coefficients(relaxed) > MAX_COEFFICIENTS:
            return Decision()
        outcome = answer(relaxed, clock, Question(placed[parties], 0, 0))
        if outcome.placed is None:
            return Decision(impossible=outcome.infeasible)
        placed[parties] = outcome.placed
    return Decision(tallies.lots.scatter(placed, problem.kept))


def suspects(problem: Problem, clock: Clock) -> Ints:
    """For each person, how directly the search's best try blames them: 0, 1 or, most, 2."""
    bare, tallies = rules_only(problem)
    placed, lots = _attempt(bare, tallies, clock), tallies.lots
    broken = tallies.cost[tallies.positions(placed)] > 0
    blame: Ints = broken[placed, SIZE].astype(np.int64)
    in_broken_rule = broken.any(axis=0) & (np.arange(broken.shape[1]) < tallies.tiers[0].span.stop)
    in_broken_rule[SIZE] = False
    blame[((tallies.holds @ in_broken_rule > 0) | shut_out(tallies))[lots.lot]] = 2
    return blame[lots.party]
