"""Further moves that win back what changes by hand have cost: a few ways that really differ."""

from dataclasses import dataclass, replace

import numpy as np

from fogpat._base.progress import log
from fogpat._review.origin import Origin, Standing, standing
from fogpat._review.review import Review
from fogpat._review.run import Change
from fogpat._solver.by_hand.repair import Repair
from fogpat._solver.clock import Clock
from fogpat._solver.problem import WISHES, Aim, Bools, Ints
from fogpat._solver.search.warm_up import warm_up

_SECONDS = 20
_OFFERS = 3
_SHORT, _LONG = 20, 80  # moves


@dataclass(frozen=True)
class _Candidate:
    team: Ints
    moves: int
    standing: Standing
    lost: list[str]
    """The priorities that are still worse than the solver left them."""
    repairs: dict[int, Repair]
    """By part."""


def most_moves(people: int, *, longer: bool) -> int:
    usual = max(_SHORT, min(people // 10, _LONG))
    return 4 * usual if longer else usual


def find_repairs(
    review: Review, origin: Origin, team: Ints, held: Bools, most: int
) -> list[Change]:
    """Shortest first. Nobody who is ``held`` moves."""
    warm_up(log.warning)
    clock, now = Clock().within(_SECONDS), standing(review, origin, team)
    lost = review.costs.worse_in(now.rises)
    orders = [review.run.config.solve.ranking]
    suffering = [
        key.aim
        for key, rises in zip(review.costs.tiers, now.rises.T, strict=True)
        if rises.max() > 0
    ]
    if wishes := [aim for aim in suffering[1:] if aim in WISHES]:
        orders.append(tuple(dict.fromkeys([*wishes, *orders[0]])))
    candidates = []
    for order in orders:
        candidates += _candidates(review, origin, team, held, order, most, clock.portion(0.4))
    offers = []
    for candidate in _that_differ(
        sorted(candidates, key=lambda one: (one.moves, len(one.lost))), lost
    ):
        trimmed = {
            part: repair.trim(review.costs.local(candidate.team, part), clock)
            for part, repair in candidate.repairs.items()
        }
        mended = _with_parts(review, team, trimmed)
        moved = sorted(np.flatnonzero(mended != team).tolist(), key=lambda p: (team[p], mended[p]))
        offers.append({person: int(mended[person]) for person in moved})
    return sorted(offers, key=len)


def _candidates(
    review: Review,
    origin: Origin,
    team: Ints,
    held: Bools,
    order: tuple[Aim, ...],
    most: int,
    clock: Clock,
) -> list[_Candidate]:
    """One for each number of moves that was tried, with the priorities in this order."""
    repairs = {}
    for index in standing(review, origin, team).worse_parts:
        part, problem, _ = review.run.posed.problems[index]
        before, now = (review.costs.local(teams, index) for teams in (origin.team, team))
        repairs[index] = Repair(replace(problem, priorities=order), before, now, held[part.people])
    ladders = [repair.ladder(most, clock) for repair in repairs.values()]
    candidates = []
    for rung in zip(*ladders, strict=True):
        mended = _with_parts(review, team, dict(zip(repairs, rung, strict=True)))
        if 0 < (moves := int((mended != team).sum())) <= most:
            after = standing(review, origin, mended)
            lost = review.costs.worse_in(after.rises) if after.worse_parts else []
            candidates.append(_Candidate(mended, moves, after, lost, repairs))
    return candidates


def _that_differ(candidates: list[_Candidate], lost: list[str]) -> list[_Candidate]:
    """Of some that are listed shortest first: the fullest, and the shortest for each priority."""
    restoring = [one for one in candidates if set(lost) - set(one.lost)]
    if not restoring:
        nearest = min(
            candidates, key=lambda one: one.standing.rises.sum(axis=0).tolist(), default=None
        )
        return [nearest] if nearest else []
    chosen = [min(restoring, key=lambda one: len(one.lost))]
    for priority in lost:
        first = next((one for one in restoring if priority not in one.lost), None)
        if first and not any(_is_as_good(other, first) for other in chosen):
            chosen = [*(other for other in chosen if not _is_as_good(first, other)), first]
    return chosen[:_OFFERS]


def _is_as_good(one: _Candidate, other: _Candidate) -> bool:
    return one.moves <= other.moves and set(one.lost) <= set(other.lost)


def _with_parts(review: Review, team: Ints, parts: dict[int, Ints]) -> Ints:
    whole = team.copy()
    for index, local in parts.items():
        whole[review.run.posed.problems[index].part.people] = (
            local + review.run.teams.span(index).start
        )
    return whole
