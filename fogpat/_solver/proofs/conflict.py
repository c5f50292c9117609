"""Find a smallest set of rules that cannot hold together."""

from collections import defaultdict, deque
from dataclasses import replace

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.lots import components
from fogpat._solver.problem import Infeasible, Ints, Problem, Undecided
from fogpat._solver.proofs import feasibility

_SECONDS_TO_NARROW = 20
_SECONDS_TO_COMPARE = 3


def keep_rules_or_explain(problem: Problem, clock: Clock) -> Ints:
    """A team per person that keeps every rule. Otherwise raises Infeasible or Undecided."""
    judge = _Judge(problem)
    ranked = _most_suspect_first(problem, clock)
    failing = judge.failing_prefix(ranked, clock)
    if failing is None:
        team = judge.decide(ranked, clock).team
        if team is None:
            raise Undecided
        return team
    judge.unsure = False
    best = judge.narrow(failing, clock.within(_SECONDS_TO_NARROW))
    if judge.unsure:
        raise Infeasible(sorted(best), irreducible=False)
    raise Infeasible(sorted(_smallest(judge, ranked, best, clock)), irreducible=True)


def _smallest(judge: "_Judge", ranked: list[int], best: list[int], clock: Clock) -> list[int]:
    """Any other conflict lacks a rule of this one, so look again without each in turn."""
    clock = clock.within(_SECONDS_TO_COMPARE)
    found, waiting, seen = [best], deque([frozenset[int]()]), set()
    while waiting and not clock.expired:
        lifted = waiting.popleft()
        conflict = next((known for known in found if lifted.isdisjoint(known)), None)
        if conflict is None:
            rest = [rule for rule in ranked if rule not in lifted]
            if not judge.decide(rest, clock).impossible:
                continue
            judge.unsure = False
            conflict = judge.narrow(judge.failing_prefix(rest, clock) or rest, clock)
            if judge.unsure:
                break
            found.append(conflict)
        fresh = [larger for rule in conflict if (larger := lifted | {rule}) not in seen]
        seen.update(fresh)
        waiting.extend(fresh)
    return min(found, key=len)


class _Judge:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.unsure = False
        """Whether any question has been left open."""

    def decide(self, rules: list[int], clock: Clock) -> feasibility.Decision:
        decision = feasibility.Decision()
        if not clock.expired:
            chosen = tuple(self.problem.rules[index] for index in sorted(rules))
            decision = feasibility.decide(replace(self.problem, rules=chosen), clock)
        self.unsure |= decision.team is None and not decision.impossible
        return decision

    def failing_prefix(self, rules: list[int], clock: Clock) -> list[int] | None:
        """The first 4, 16, 64, ... rules that are proven impossible. Few rules prove fast."""
        length = 1
        while length < len(rules) or length == 1:
            length *= 4
            if self.decide(rules[:length], clock).impossible:
                return rules[:length]
        return None

    def narrow(self, rules: list[int], clock: Clock) -> list[int]:
        """Drop rules, in ever smaller runs from the end, while the rest stay impossible."""
        run = len(rules)
        while run > 1:
            run = (run + 1) // 2
            for start in reversed(range(0, len(rules), run)):
                rest = rules[:start] + rules[start + run :]
                if self.decide(rest, clock).impossible:
                    rules = rest
        return rules


def _most_suspect_first(problem: Problem, clock: Clock) -> list[int]:
    """Rules on people whom the search could not place, in small linked groups first."""
    labelled = defaultdict(list)
    for rule in problem.rules:
        if rule.kind in ("together", "apart"):
            labelled[rule.kind, rule.values].append(rule.subject)
    group = components(problem.people, list(labelled.values()))
    blame = np.zeros(group.max() + 1, np.int64)
    np.maximum.at(blame, group, feasibility.suspects(problem, clock))
    size = np.bincount(group)

    def rank(index: int) -> tuple[int, int, int]:
        rule = problem.rules[index]
        if rule.kind in ("never_alone", "quota"):
            return -3, 0, 0
        linked = group[rule.subject]
        return -blame[linked], size[linked], linked

    return sorted(range(len(problem.rules)), key=rank)
