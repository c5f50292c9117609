"""Why a quota cannot hold, by counting, and the nearest quota that can."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fogpat._base.errors import RulesConflictError
from fogpat._base.words import counted, people
from fogpat._goals.plan import PartProblem, Plan
from fogpat._solver.clock import Clock
from fogpat._solver.problem import Problem, Quota
from fogpat._solver.proofs.feasibility import decide

SECONDS_TO_SUGGEST = 3


def require_countable(plan: Plan, posed: Sequence[PartProblem]) -> None:
    """Refuse, before any solving, the quotas that arithmetic alone rules out."""
    for one in posed:
        problem, details = one.problem, list[str]()
        clock = Clock().within(SECONDS_TO_SUGGEST)
        for index, origin in _quotas_of(one).items():
            if why := _shortfall(problem, problem.quotas[index]):
                details += [origin, why, nearest_quota(posed, origin, clock)]
        if details:
            part = plan.teams.parts[one.part.index]
            details += [f'That is within "{part}".'] if part else []
            raise RulesConflictError("A quota cannot hold with these people and teams.", details)


def _quotas_of(one: PartProblem) -> dict[int, str]:
    """The description of each of a part's quotas, which is the same in every part."""
    stated = zip(one.problem.rules, one.origins, strict=True)
    return {rule.subject: str(origin) for rule, origin in stated if rule.kind == "quota"}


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


def nearest_quota(posed: Sequence[PartProblem], origin: str, clock: Clock) -> str:
    """It is said to work only if every part has teams that keep it and every other rule."""
    stated = [
        (one.problem, index)
        for one in posed
        for index, described in _quotas_of(one).items()
        if described == origin
    ]
    unaffected = [one.problem for one in posed if origin not in _quotas_of(one).values()]
    countable = None
    for words, limits, teams in _looser([problem.quotas[index] for problem, index in stated]):
        eased = [(_eased(problem, index, limits, teams), index) for problem, index in stated]
        if _any_shortfall(eased):
            continue
        countable = countable or words
        problems = [*(problem for problem, _ in eased), *unaffected]
        if all(not clock.expired and decide(one, clock).team is not None for one in problems):
            return f"The nearest quota that would work has {words}."
        if clock.expired:
            break
    if countable and _any_shortfall(stated):
        return (
            f"The nearest quota that the numbers allow has {countable}; other rules may need more."
        )
    return "No change to just one of its limits was found to be enough."


def _any_shortfall(stated: Sequence[tuple[Problem, int]]) -> bool:
    return any(_shortfall(problem, problem.quotas[index]) for problem, index in stated)


def _eased(problem: Problem, index: int, limits: dict[str, Any], teams: int | None) -> Problem:
    quotas = list(problem.quotas)
    quotas[index] = replace(quotas[index], teams=quotas[index].teams[:teams], **limits)
    return replace(problem, quotas=tuple(quotas))


def _looser(in_parts: Sequence[Quota]) -> Iterator[tuple[str, dict[str, Any], int | None]]:
    """One limit eased by ever more: in words, as settings, and how many of its teams it keeps.

    Limits above the head count are skipped.
    """
    quota, counts = in_parts[0], [len(one.people) for one in in_parts]
    count, fewest = max(counts), min(counts)
    at_least, together = min(quota.at_least, count + 1), min(quota.none_or_at_least, count + 1)
    if at_least == 1 and 0 < fewest < max(len(one.teams) for one in in_parts):
        where = " in each part" if len(in_parts) > 1 else ""
        yield f"at_least = 1 in only {fewest:,} of those teams{where}", {"at_least": 1}, fewest
    for step in range(1, count + 2):
        if step <= at_least:
            yield f"at_least = {at_least - step}", {"at_least": at_least - step}, None
        if quota.at_most is not None and quota.at_most + step <= count:
            yield f"at_most = {quota.at_most + step}", {"at_most": quota.at_most + step}, None
        if (group := together - step) >= 1:
            words = f"none_or_at_least = {group}" if group > 1 else "no none_or_at_least"
            yield words, {"none_or_at_least": group}, None
