"""The integer program that chooses which optional teams open, by the rules and choices alone.

It counts parties that the rules cannot tell apart, and names only the teams that they listed, so
its size follows the number of choices and not people times teams.
"""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
import pulp

from fogpat._config import limits
from fogpat._solver.costs.lots import components, labelled
from fogpat._solver.costs.rules import never_alone_quotas
from fogpat._solver.problem import NONE, Bools, Problem, Quota

Savings = tuple[tuple[int, int], ...]
"""The teams that a party listed, each with how much less it costs than one that they did not."""


class Kind(NamedTuple):
    """All that the rules know of a party."""

    heads: int
    only: frozenset[int] | None
    forbidden: frozenset[int]
    counted: tuple[int, ...]
    """A quota's index, once for each member whom it counts."""
    kept: tuple[int, ...]
    """Each member's kept team, if they have one."""


class OpeningProgram:
    def __init__(self, problem: Problem, optional: Bools) -> None:
        self.model = pulp.LpProblem("opening")
        self._problem, self._variables = problem, 0
        self.is_open = [self._variable(1, low=int(not may_close)) for may_close in optional]
        quotas = _as_quotas(problem)
        parties = _parties(problem, quotas)
        limits.require(
            len(parties) * problem.teams,
            limits.OPENING,
            "placements to weigh in choosing which teams open",
            "Use fewer rules or fewer teams, or drop optional.",
        )
        self._placed = {kind: self._place(kind, lists.total()) for kind, lists in parties.items()}
        self._add_quotas(quotas)
        misfit = self._add_sizes()
        self.objectives = [] if problem.kept is None else [self._excess_moves(), misfit]
        """To lower in turn. The last is the cost of choices, less its cost if none were met."""
        self.objectives.append(self._savings(parties))

    def _variable(self, most: int, *, low: int = 0, whole: bool = True) -> pulp.LpVariable:
        self._variables += 1
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        return self.model.add_variable(f"v{self._variables:08}", low, most, kind)

    def _place(self, kind: Kind, count: int) -> dict[int, pulp.LpVariable]:
        """How many parties of the kind are on each team that they may join."""
        teams = range(self._problem.teams) if kind.only is None else sorted(kind.only)
        placed = {team: self._variable(count) for team in teams if team not in kind.forbidden}
        nowhere = self._variable(0)  # so that the row is never empty
        self.model += pulp.lpSum(placed.values()) + nowhere == count
        for team, parties in placed.items():
            self.model += parties <= count * self.is_open[team]
        return placed

    def _count(self, team: int, each: dict[Kind, int]) -> pulp.LpAffineExpression:
        placed = self._placed
        return pulp.LpAffineExpression(
            [(placed[kind][team], heads) for kind, heads in each.items() if team in placed[kind]]
        )

    def _add_quotas(self, quotas: list[Quota]) -> None:
        """A team that stays closed is bound by none."""
        members: dict[int, Counter[Kind]] = defaultdict(Counter)
        for kind in self._placed:
            for index in kind.counted:
                members[index][kind] += 1
        for index, quota in enumerate(quotas):
            most = min(len(quota.people), np.inf if quota.at_most is None else quota.at_most)
            for team in quota.teams.tolist():
                count, holds_any = self._count(team, members[index]), self.is_open[team]
                if quota.at_least:
                    self.model += count >= quota.at_least * self.is_open[team]
                if quota.none_or_at_least:
                    holds_any = self._variable(1)
                    self.model += count >= quota.none_or_at_least * holds_any
                self.model += count <= most * holds_any

    def _add_sizes(self) -> pulp.LpAffineExpression:
        """With teams to keep, sizes are only aims. It returns by how much they are missed."""
        problem, misses = self._problem, []
        heads = {kind: kind.heads for kind in self._placed}
        for team, is_open in enumerate(self.is_open):
            size = self._count(team, heads)
            miss = self._variable(0 if problem.kept is None else problem.people)
            self.model += size + miss >= int(problem.min_size[team]) * is_open
            self.model += size - miss <= int(problem.max_size[team]) * is_open
            misses.append(miss)
        return pulp.lpSum(misses)

    def _excess_moves(self) -> pulp.LpAffineExpression:
        """The moves beyond the budget, which only rules can force."""
        excess = self._variable(self._problem.people)
        moves = pulp.lpSum(
            (len(kind.kept) - kind.kept.count(team)) * parties
            for kind, placed in self._placed.items()
            for team, parties in placed.items()
        )
        self.model += moves - excess <= self._problem.max_moves
        return pulp.lpSum([excess])

    def _savings(self, parties: dict[Kind, Counter[Savings]]) -> pulp.LpAffineExpression:
        """Given whole numbers on each team, the best way to share them out is whole too."""
        terms = []
        for kind, lists in parties.items():
            placed, takers = self._placed[kind], defaultdict(list)
            for savings, count in lists.items():
                granted = []
                for team, saving in savings:
                    if team in placed:
                        granted.append(self._variable(count, whole=False))
                        self.model += granted[-1] <= count * self.is_open[team]
                        takers[team].append(granted[-1])
                        terms.append((granted[-1], -saving))
                if granted:
                    self.model += pulp.lpSum(granted) <= count
            for team, granted in takers.items():
                self.model += pulp.lpSum(granted) <= placed[team]
        return pulp.LpAffineExpression(terms)


def _as_quotas(problem: Problem) -> list[Quota]:
    """Every rule that counts people in a team."""
    teams = np.arange(problem.teams)
    apart = [Quota(np.array(group), teams, at_most=1) for group in labelled(problem, "apart")]
    return [*problem.quotas_in_force, *apart, *never_alone_quotas(problem)]


def _parties(problem: Problem, quotas: list[Quota]) -> dict[Kind, Counter[Savings]]:
    """How many parties of each kind gave each list of choices."""
    party = components(problem.people, labelled(problem, "together")).tolist()
    members, counted = defaultdict(list), defaultdict(list)
    only: dict[int, frozenset[int]] = {}
    forbidden: dict[int, set[int]] = defaultdict(set)
    for person, own in enumerate(party):
        members[own].append(person)
    for index, quota in enumerate(quotas):
        for person in quota.people.tolist():
            counted[party[person]].append(index)
    for rule in problem.rules:
        if rule.kind == "only":
            own, teams = party[rule.subject], frozenset(rule.values)
            only[own] = only.get(own, teams) & teams
        elif rule.kind == "forbid":
            forbidden[party[rule.subject]].update(rule.values)
    found: dict[Kind, Counter[Savings]] = defaultdict(Counter)
    for own, people in members.items():
        homes = [] if problem.kept is None else problem.kept[people].tolist()
        kept = tuple(sorted(team for team in homes if team != NONE))
        if kept and not problem.rules and not problem.max_moves:  # so nobody moves
            only[own] = frozenset(kept)
        kind = Kind(len(people), only.get(own), frozenset(forbidden[own]), (*counted[own],), kept)
        found[kind][_savings_of(problem, people)] += 1
    return found


def _savings_of(problem: Problem, people: list[int]) -> Savings:
    wishes, savings = problem.wishes, Counter[int]()
    assert wishes
    for person in people:
        costs = wishes.choice_costs[person].tolist()
        for team, cost in zip(wishes.choices[person].tolist(), costs, strict=True):
            if team != NONE:
                savings[team] += int(wishes.unlisted_cost[person]) - cost
    return tuple(sorted(savings.items()))
