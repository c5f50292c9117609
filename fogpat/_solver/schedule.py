"""Which models are worth trying on a tier, and in what order.

A *visit* is one turn at a tier. There is one only, the visit 0, unless a time limit asks for more.
"""

from collections.abc import Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from fogpat._solver.problem import Aim, Ints
from fogpat._solver.proofs import jobs
from fogpat._solver.proofs.background import Job
from fogpat._solver.proofs.jobs import Finding
from fogpat._solver.proofs.shrink import MAX_COEFFICIENTS
from fogpat._solver.standing import Standing

TINY_MODEL = 1500
"""Coefficients up to which the whole model settles a tier sooner than a search."""

_SMALL_MODEL = 16_000
_FAIR_MODEL = 80_000
_HARDEST = (6, 13, 9, 20)  # how many tallies each relaxed model keeps
_FEW_OFF = 60  # people, up to whom each cluster or set that is off can have a model


class Task(NamedTuple):
    job: Job[Finding]
    apart: bool = False
    """Whether it may be long enough to need a process."""


def whole_model(best: Standing, tier: int, visit: int, size: int) -> Job[Finding]:
    checks = 4**visit * max(15, 120 * TINY_MODEL**2 // (size + 1) ** 2)
    return partial(jobs.whole_model, best.attempt(tier), checks)


def models_to_try(
    best: Standing, tier: int, visit: int, size: int, trouble: Ints
) -> Generator[Task, Finding, None]:
    """Each starts from the best so far, and is sent its finding.

    ``size`` is the whole model's, and the searches keep ``trouble`` up to date meanwhile.
    """
    tallies, one = best.tallies, best.tallies.tiers[tier]
    choices, friends = tallies.place_of(Aim.CHOICES), tallies.place_of(Aim.FRIENDS)
    # With nobody free to move but newcomers, or with choices, a model is nearly a matching.
    matching = tallies.max_moves == 0 or (choices is not None and choices <= tier)
    small = size <= (_FAIR_MODEL if matching else _SMALL_MODEL)
    # A budget of moves ties all teams together and makes models slow, and a bound below an
    # unproven tier proves nothing optimal. Those get their turn only with time to spare.
    promising = not tallies.max_moves and [tier] == best.open_tiers[:1]
    relaxing = visit == 1 or (visit == 0 and promising)
    of_few_people = one.aim in (Aim.AVOID, Aim.FRIENDS)
    thorough = visit > 0 or size <= _SMALL_MODEL

    def few_off() -> bool:
        return bool(best.totals[tier] <= _FEW_OFF * one.unit)

    for times in (2, 3, 5) if relaxing and of_few_people and few_off() else ():
        hardest = _most_troubled(trouble, one.span, round(times * best.totals[tier]))
        attempt = best.attempt(tier, thorough=thorough)
        finding = yield Task(partial(jobs.hardest_clusters, attempt, hardest))
        if not finding.solved and not thorough:
            break
    if small and size > TINY_MODEL:
        yield Task(whole_model(best, tier, visit, size))
    if visit == 0 and len(set(tallies.share.tolist())) > 1:
        yield Task(partial(jobs.pooled_sizes, best.attempt(tier)))

    for sets in _HARDEST if relaxing and not of_few_people and one.aim is not Aim.SPANS else ():
        hardest = _most_troubled(trouble, slice(0, one.span.stop), sets)
        few_to_blame = trouble[hardest].sum() >= 0.5 * trouble[: one.span.stop].sum()
        if few_to_blame or visit or sets == _HARDEST[0]:
            finding = yield Task(partial(jobs.hardest_sets, best.attempt(tier), hardest))
            if not finding.solved and not visit:
                break
    under_friends = friends is not None and friends < best.attempt(tier).held
    if relaxing and one.is_z and friends and under_friends and few_off():
        clusters = best.clusters.get(friends, ())
        attempt = best.attempt(tier, thorough=thorough)
        yield Task(partial(jobs.sets_under_wishes, attempt, friends, clusters))
    if visit == 1 and not small and size <= (MAX_COEFFICIENTS if matching else _FAIR_MODEL):
        yield Task(partial(jobs.whole_model, best.attempt(tier), 30), apart=True)


def _most_troubled(trouble: Ints, span: slice, count: int) -> Ints:
    places: Ints = span.start + np.argsort(-trouble[span], kind="stable")[:count]
    return places
