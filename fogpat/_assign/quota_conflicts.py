"""Why a quota cannot hold, by counting, and the nearest quota that can."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fogpat._base.errors import RulesConflictError
from fogpat._base.words import counted, people
from fogpat._goals.plan import PartProblem, Plan
from fogpat._solver.clock import Clock
from fogpat._solver.problem import Problem, Quota
from fogpat._solver.proofs.feasibility import decide

SECONDS_TO_SUGGEST = 3


def require_countable(plan: Plan, one: PartProblem) -> None:
    """Refuse, before any solving, the quotas that arithmetic alone rules out."""
    problem, details = one.problem, list[str]()
    clock = Clock().within(SECONDS_TO_SUGGEST)
    for rule, origin in zip(problem.rules, one.origins, strict=True):
        if rule.kind == "quota" and (why := _shortfall(problem, problem.quotas[rule.subject])):
            details += [str(origin), why, nearest_quota(problem, rule.subject, clock)]
    if details:
        part = plan.teams.parts[one.part.index]
        details += [f'That is within "{part}".'] if part else []
        raise RulesConflictError("A quota cannot hold with these people and teams.", details)


def _shortfall(problem: Problem, quota: Quota) -> str | None:
    """The arithmetic that rules a quota out, if any does."""
    count, teams = len(quota.people), len(quota.teams)
    others, all_teams = problem.people - count, counted(problem.teams, "team")
    smallest, largest = problem.min_size, problem.max_size
    if problem.kept is not None:  # sizes are then only aims
        smallest, largest = np.zeros_like(smallest), np.full_like(largest, problem.people)
    least = max(quota.at_least, quota.none_or_at_least) if quota.at_least else 0
    most = largest.copy()
    if quota.at_most is not None:
        most[quota.teams] = np.minimum(most[quota.teams], quota.at_most)
    most[quota.teams] *= most[quota.teams] >= quota.none_or_at_least
    counts = f"It counts {people(count)}"

    def too_few(teams: int, each: int) -> str:
        share = f"{counted(teams, 'team')} {each:,} each"
        return f"{counts}, and {count:,} cannot give {share}: that takes {each * teams:,}."

    if least * teams > count:
        return too_few(teams, least)
    if least > (room := int(most[quota.teams].min())):
        return f"One of its teams can take only {room:,} of them, not {least:,}."
    if count > most.sum():
        return f"{counts}, and leaves {all_teams} room for only {most.sum():,} of them."
    if (needed := int(np.maximum(smallest - most, 0).sum())) > others:
        return f"Its teams need {needed:,} whom it does not count, and there are only {others:,}."
    if quota.none_or_at_least:
        # Fewer teams than this cannot hold them all, and more would spread them too thin.
        beyond = int(most.sum() - most[quota.teams].sum())
        rooms = np.sort(most[quota.teams])[::-1].cumsum()
        holders = int(np.searchsorted(rooms, count - beyond)) + 1 if count > beyond else 0
        if holders * quota.none_or_at_least > count:
            return too_few(holders, quota.none_or_at_least)
    return None


def nearest_quota(problem: Problem, index: int, clock: Clock) -> str:
    """It is said to work only if teams were found that keep it and every other rule."""
    countable = None
    for words, looser in _looser(problem.quotas[index]):
        if _shortfall(problem, looser):
            continue
        countable = countable or words
        if clock.expired:
            break
        quotas = (*problem.quotas[:index], looser, *problem.quotas[index + 1 :])
        if decide(replace(problem, quotas=quotas), clock).team is not None:
            return f"The nearest quota that would work has {words}."
    if countable and _shortfall(problem, problem.quotas[index]):
        return (
            f"The nearest quota that the numbers allow has {countable}; other rules may need more."
        )
    return "No change to just one of its limits was found to be enough."


def _looser(quota: Quota) -> Iterator[tuple[str, Quota]]:
    """The quota with one limit eased, by ever more. Limits above its head count are skipped."""
    count = len(quota.people)
    at_least, together = min(quota.at_least, count + 1), min(quota.none_or_at_least, count + 1)
    if at_least == 1 and 0 < count < len(quota.teams):
        yield (
            f"at_least = 1 in only {count:,} of those teams",
            replace(quota, teams=quota.teams[:count]),
        )
    for step in range(1, count + 2):
        if step <= at_least:
            yield f"at_least = {at_least - step}", replace(quota, at_least=at_least - step)
        if quota.at_most is not None and quota.at_most + step <= count:
            yield f"at_most = {quota.at_most + step}", replace(quota, at_most=quota.at_most + step)
        if together - step > 1:
            yield (
                f"none_or_at_least = {together - step}",
                replace(quota, none_or_at_least=together - step),
            )
        elif together - step == 1:
            yield "no none_or_at_least", replace(quota, none_or_at_least=0)
