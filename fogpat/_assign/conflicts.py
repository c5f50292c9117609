"""Put a conflict that the solver proved in the user's terms, with the likeliest way out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fogpat._assign.quota_conflicts import SECONDS_TO_SUGGEST, nearest_quota
from fogpat._base.errors import RulesConflictError, capped
from fogpat._base.words import between, counted, listed, people
from fogpat._goals.plan import PartProblem, Plan
from fogpat._solver.clock import Clock
from fogpat._solver.costs.lots import form_lots
from fogpat._solver.problem import Infeasible, Problem
from fogpat._solver.proofs.feasibility import decide


def explain(
    plan: Plan, posed: Sequence[PartProblem], one: PartProblem, conflict: Infeasible
) -> RulesConflictError:
    problem = one.problem
    teams = counted(problem.teams, "team")
    if problem.kept is None:
        teams += f" of {between(int(problem.min_size.min()), int(problem.max_size.max()))}"
    part = plan.teams.parts[one.part.index]
    where = [f'They are in "{part}", so only its teams are open to them.'] if part else []

    guilty = replace(problem, rules=tuple(problem.rules[index] for index in conflict.rules))
    if {rule.kind for rule in guilty.rules} == {"together"} and len(_group_sizes(guilty)) > 1:
        return RulesConflictError(_groups_do_not_fit(problem, posed, teams), where)

    origins = [one.origins[index] for index in conflict.rules]
    lines = [line for origin in origins if not isinstance(origin, str) for line in origin]
    lines.sort(key=lambda line: (line.source, line.line))
    details = [plan.describe(line) for line in lines]
    clock = Clock().within(SECONDS_TO_SUGGEST)
    for rule, origin in zip(guilty.rules, origins, strict=True):
        if rule.kind == "quota":
            counts = people(len(problem.quotas[rule.subject].people))
            details.append(
                f"{origin}. It counts {counts}. {nearest_quota(posed, str(origin), clock)}"
            )
        elif isinstance(origin, str):
            details.append(origin)
    fix = "Removing any one of them ends this conflict."
    if not conflict.irreducible:
        fix = "Time ran out while narrowing them down, so some may be blameless."
        details = capped(details)
    if any(line.rule == "previous" for line in lines):
        fix += (
            " To let people return to a team of the same name, while still parting former "
            "teammates, set may_return = true under [rules]."
        )
    summary = f"With {teams}, the rules below cannot all hold. {fix}"
    return RulesConflictError(summary, details + where)


def _group_sizes(problem: Problem) -> list[int]:
    return [heads for heads in form_lots(problem).heads.tolist() if heads > 1]


def _groups_do_not_fit(problem: Problem, posed: Sequence[PartProblem], teams: str) -> str:
    """No line is to blame here, so listing them would not help."""
    sizes = Counter(_group_sizes(problem))
    groups = [
        counted(count, "pair") if size == 2 else f"{counted(count, 'group')} of {size}"
        for size, count in sorted(sizes.items())
    ]
    alone = problem.people - sum(size * count for size, count in sizes.items())
    groups += [counted(alone, "other person", "other people")] if alone else []
    wider = _wider_sizes([one.problem for one in posed], max(sizes))
    return (
        f"The together rules cannot all hold: {listed(groups)} cannot fill {teams}. Let sizes "
        f"vary with {wider} under [teams], or change the number of teams."
    )


def _wider_sizes(parts: Sequence[Problem], largest_group: int) -> str:
    """The narrowest range of sizes in which every part's rules hold, if one is found soon."""
    clock = Clock().within(SECONDS_TO_SUGGEST)
    for slack in range(1, largest_group + 1):
        low = max(min(int(part.min_size.min()) for part in parts) - slack, 1)
        high = max(int(part.max_size.max()) for part in parts) + slack
        wider = (
            replace(part, min_size=np.full(part.teams, low), max_size=np.full(part.teams, high))
            for part in parts
        )
        if all(not clock.expired and decide(part, clock).team is not None for part in wider):
            return f"min_size = {low} and max_size = {high}"
    return "min_size and max_size"
