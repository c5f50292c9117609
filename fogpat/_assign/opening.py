"""Settle which optional teams open, before anything else is solved."""

import math
import threading
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pulp

from fogpat._assign.opening_program import OpeningProgram
from fogpat._base.errors import FogpatError, InputError, RulesConflictError, capped
from fogpat._base.words import people
from fogpat._goals.plan import Opening, PartProblem, Plan, with_open_teams
from fogpat._solver.clock import Clock
from fogpat._solver.problem import NONE, Bools, Problem, Stop, Wishes
from fogpat._solver.proofs import highs

_CHECKS = 2000  # HiGHS's work on one question
_GAP = 0.9  # every cost is whole
_MOST_CHOICES = 60_000  # summed over the sizings that are tried
_FEWEST_SIZINGS = 4
_SHARE_OF_TIME = 0.5
_SECONDS_TO_NARROW = 20


class _Choice(NamedTuple):
    is_open: Bools
    proven: bool
    bound: float = 0
    """On the cost of choices."""


class _Found(NamedTuple):
    costs: list[int]
    program: OpeningProgram
    answer: highs.Answer


def open_teams(plan: Plan, posed: Sequence[PartProblem], clock: Clock) -> Plan:
    """The plan with only the teams that open. ``posed`` has them all."""
    clock.report("Choosing which teams open")
    began, limit = time.perf_counter(), plan.config.solve.time_limit
    clock = replace(clock.within(limit and limit * _SHARE_OF_TIME), cut_short=threading.Event())
    optional = plan.teams.optional.copy()
    if plan.kept:
        optional[plan.kept.team[plan.kept.team != NONE]] = False
    choices, waiting = [], len(plan.roster.ids)
    for one in posed:
        share = clock.portion(one.problem.people / waiting)
        waiting -= one.problem.people
        choices.append(_choose(plan, one, optional[plan.teams.span(one.part.index)], share))
    stop = Stop.PROVEN
    # Each part counted on the whole budget of moves.
    shared_budget = len(posed) > 1 and plan.max_moves > 0 and optional.any()
    if shared_budget or not all(choice.proven for choice in choices):
        stop = Stop.TIME_LIMIT if clock.cut_short.is_set() else Stop.STALLED
    bound = 0 if plan.kept else sum(choice.bound for choice in choices)
    opening = Opening(stop, bound, time.perf_counter() - began)
    is_open = np.concatenate([choice.is_open for choice in choices])
    return replace(with_open_teams(plan, is_open), opening=opening)


def _choose(plan: Plan, one: PartProblem, optional: Bools, clock: Clock) -> _Choice:
    if not optional.any():
        return _Choice(~optional, proven=True)
    wishes, sizings = one.problem.wishes, _sizings(plan, one, optional)
    assert wishes
    affordable = max(_MOST_CHOICES // max(int((wishes.choices != NONE).sum()), 1), _FEWEST_SIZINGS)
    best, answers, tried = None, list[highs.Answer](), 0
    for problem in sizings:
        if best and (tried >= affordable or clock.expired):
            break
        tried += 1
        program = OpeningProgram(problem, optional)
        if best and problem.kept is None:
            program.model += program.objectives[-1] <= best.costs[-1] - 1
        own = [_lower(program, goal, clock, needed=not best) for goal in program.objectives]
        answers += [answer for answer in own if not answer.infeasible]
        if all(answer.values is not None for answer in own):
            found = _Found([round(answer.value) for answer in own], program, own[-1])
            best = found if not best or found.costs < best.costs else best
    if not best and not answers:
        raise _refusal(plan, one, optional, clock)
    if not best:
        raise FogpatError(
            "The solver stopped before it found teams to open that keep the rules. That does "
            "not mean that there are none: allow more time with --time-limit."
        )
    is_open = _fewest_unwanted(best, optional, wishes, clock)
    if tried < len(sizings):
        return _Choice(is_open, proven=False)
    bound = max(wishes.unlisted_cost.sum() + min(answer.bound for answer in answers), 0)
    return _Choice(is_open, all(answer.optimal for answer in answers), math.ceil(bound - 1e-6))


def _sizings(plan: Plan, one: PartProblem, optional: Bools) -> list[Problem]:
    """Where sizes only have to be even, a problem for each size that the smallest team may have."""
    budget = max(plan.max_moves - int(plan.transfers.sum()), 0)
    problem = replace(one.problem, max_moves=budget)
    if not plan.teams.is_even(one.part.index):
        return [problem]
    counts = range(max(int((~optional).sum()), 1), problem.teams + 1)
    smallest = sorted({max(problem.people // count, 1) for count in counts})
    ones = np.ones(problem.teams, np.int64)
    return [replace(problem, min_size=ones * size, max_size=ones * (size + 1)) for size in smallest]


def _lower(
    program: OpeningProgram, goal: pulp.LpAffineExpression, clock: Clock, *, needed: bool = False
) -> highs.Answer:
    """Minimise it, and hold it there. If an answer is ``needed``, the first may come late."""
    program.model.setObjective(goal.copy())
    answer = highs.run(program.model, clock, _CHECKS, _GAP, {})
    if needed and answer.values is None and not answer.infeasible and clock.expired:
        first = highs.run(program.model, Clock(interrupt=clock.interrupt), _CHECKS, math.inf, {})
        answer = replace(first, optimal=False)
    if answer.values is not None and len(goal):
        program.model += goal <= answer.value + 1e-4
    return answer


def _fewest_unwanted(best: _Found, optional: Bools, wishes: Wishes, clock: Clock) -> Bools:
    """A team that nobody listed may hold only people who would be as content elsewhere."""
    is_open = _opened(best.program, best.answer)
    unwanted = optional & ~np.isin(np.arange(len(optional)), wishes.choices)
    if not (is_open & unwanted).any():
        return is_open
    opened = pulp.lpSum(best.program.is_open[team] for team in np.flatnonzero(unwanted))
    fewer = _lower(best.program, opened, clock)
    return is_open if fewer.values is None else _opened(best.program, fewer)


def _opened(program: OpeningProgram, answer: highs.Answer) -> Bools:
    assert answer.values is not None
    return answer.values[[variable.index for variable in program.is_open]] > 0.5


def _refusal(plan: Plan, one: PartProblem, optional: Bools, clock: Clock) -> FogpatError:
    """Drop ever smaller runs of rules, for as long as the rest still cannot hold."""
    problem, part = one.problem, plan.teams.parts[one.part.index]
    sizings = _sizings(plan, one, optional)
    where = [f'That is within "{part}".'] if part else []
    clock = Clock(interrupt=clock.interrupt).within(_SECONDS_TO_NARROW)

    def cannot_hold(indexes: list[int]) -> bool:
        rules = tuple(problem.rules[index] for index in indexes)
        programs = (OpeningProgram(replace(each, rules=rules), optional) for each in sizings)
        return all(highs.run(each.model, clock, math.inf, _GAP, {}).infeasible for each in programs)

    if cannot_hold([]):
        return InputError(
            f"No set of these teams seats exactly {people(problem.people)}. Widen their sizes, "
            "with min_size and max_size.",
            where,
        )
    guilty = list(range(len(problem.rules)))
    step = len(guilty)
    while step > 1 and not clock.expired:
        step, start = (step + 1) // 2, 0
        while start < len(guilty) and not clock.expired:
            rest = guilty[:start] + guilty[start + step :]
            if cannot_hold(rest):
                guilty = rest
            else:
                start += step
    details: list[str] = []
    for origin in (one.origins[index] for index in guilty):
        details += [origin] if isinstance(origin, str) else map(plan.describe, origin)
    fix = "Removing any one of them ends this conflict."
    if clock.cut_short.is_set():
        fix = "Time ran out while narrowing them down, so some may be blameless."
    return RulesConflictError(
        f"Whichever optional teams open, the rules below cannot all hold. {fix}",
        capped(details) + where,
    )
