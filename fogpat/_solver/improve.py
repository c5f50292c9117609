"""Settle the tiers in turn: two searches lower each total while PuLP models raise its bound."""

import math
from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import count

import numpy as np

from fogpat._solver import schedule, shortcuts
from fogpat._solver.clock import Clock
from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.problem import COUNTS, Aim
from fogpat._solver.proofs.background import Background
from fogpat._solver.proofs.jobs import Finding
from fogpat._solver.proofs.shrink import coefficients
from fogpat._solver.search.search import Search, descend, effort, variety
from fogpat._solver.search.workers import MOST_CELLS, Workers
from fogpat._solver.standing import Standing

_ROUNDS = 32
_LONGEST_ROUND = 1.25e8  # in work, as is the next
_ALL_WORK = 6e9  # for each worker on all tiers, with no time limit
_ROUNDS_PER_MODEL = 3
_MOST_MODELS = 20  # for a tier


def search_once(best: Standing, rng: np.random.Generator, clock: Clock) -> None:
    """One pass of the search over every tier, which meets the floor on most rosters."""
    for tier in range(len(best.bounds)):
        last = tier + 1 == len(best.bounds)
        share = clock.portion(1 if last else 0.7)
        search_first = best.tallies.tiers[tier].aim is Aim.ALIKE  # it is quicker than that model
        if tier in best.open_tiers and not search_first:
            shortcuts.solve_alone(best, tier, rng, share.portion(0.5))
            shortcuts.rearrange(best, tier)
        if tier in best.open_tiers:
            view, (placed, frozen) = _in_view(best, tier), best.start()
            search = Search(view, tier, placed, rng, frozen=frozen)
            descend(search, best.bounds[tier], effort(view) / (4 if last else 1), share)
            best.take(Finding(search.placed))
        if tier in best.open_tiers and search_first:
            shortcuts.solve_alone(best, tier, rng, share.portion(0.5))
        shortcuts.close_hopeless_teams(best, tier)


def persist(
    best: Standing, rng: np.random.Generator, clock: Clock, *, until_deadline: bool
) -> None:
    """Work on the open tiers until they are proven, their work is done or time is up."""
    work = math.inf if until_deadline else _ALL_WORK * clock.share
    work /= 1 if best.tallies.origin.size <= MOST_CELLS else 3  # each step then waits on memory
    with Background[Finding](best.tallies) as prover:
        for visit in count():
            for tier in range(len(best.totals)):
                if tier in best.open_tiers and not clock.expired:
                    part = 1 if tier == best.open_tiers[-1] else 0.6
                    within = clock.portion(part)
                    work -= _settle(best, tier, visit, part * work, prover, rng, within)
            if not until_deadline or not best.open_tiers or clock.expired:
                break
        best.proof_lost |= prover.failed


def _settle(
    best: Standing,
    tier: int,
    visit: int,
    most_work: float,
    prover: Background[Finding],
    rng: np.random.Generator,
    clock: Clock,
) -> float:
    """Returns the work that it took."""
    view, one = best.tallies.up_to(tier), best.tallies.tiers[tier]
    size = coefficients(view)
    if size <= schedule.TINY_MODEL:
        best.take(schedule.whole_model(best, tier, visit, size)(best.tallies, clock), tier)
        if tier not in best.open_tiers:
            return 0
    placed, frozen = best.start()
    work = min(2 * effort(view), variety(view) * _LONGEST_ROUND, most_work / 4)
    # Little is won below an unproven tier, or where few people may move: give up sooner.
    first = tier == best.open_tiers[0] and not one.breaks_ties
    few_moves = view.max_moves is not None and view.max_moves < len(placed) / 4
    rounds = _ROUNDS * 2**visit // (1 if first else 4) // (4 if few_moves else 1)

    with Workers(_in_view(best, tier), tier, placed, rng, frozen=frozen) as workers:
        tasks = schedule.models_to_try(best, tier, visit, size, workers.trouble)
        models = _beside_the_search(tasks, best, tier, workers, prover, clock)
        turn, last_turn, model_turn = 0, rounds, 0
        while (
            turn < last_turn
            and turn * work < most_work
            and tier in best.open_tiers
            and not clock.expired
        ):
            clock.improving(one.key, best.totals[tier] / one.unit, best.bounds[tier] / one.unit)
            before = best.totals[tier]
            workers.run(best.bounds[tier], work, clock)
            best.take(Finding(workers.placed))
            shortcuts.rearrange(best, tier)
            workers.offer(best.placed)
            # Until the search stalls, it is not clear whose wishes a model should look at.
            too_soon = one.aim in (Aim.AVOID, Aim.FRIENDS) and best.totals[tier] < 0.98 * before
            if turn >= model_turn and tier in best.open_tiers and not too_soon:
                next(models, None)
                model_turn = turn + _ROUNDS_PER_MODEL
            turn += 1
            if best.totals[tier] < 0.995 * before:
                last_turn = max(last_turn, turn + 3 * rounds // 4)
    if tier in best.open_tiers:
        best.take(prover.finish(clock) or Finding(), tier)
    prover.cancel()
    return turn * work


def _beside_the_search(
    tasks: Generator[schedule.Task, Finding, None],
    best: Standing,
    tier: int,
    workers: Workers,
    prover: Background[Finding],
    clock: Clock,
) -> Iterator[None]:
    """Start each model, yield while the searches run on, and then take its finding."""
    with suppress(StopIteration):
        task = next(tasks)
        for _ in range(_MOST_MODELS if clock.limited else math.ceil(_MOST_MODELS * clock.share)):
            if tier not in best.open_tiers:
                return
            prover.start(task.job, clock, apart=task.apart)
            yield
            finding = prover.finish(clock) or Finding()
            best.take(finding, tier)
            workers.offer(best.placed)
            task = tasks.send(finding)


def _in_view(best: Standing, tier: int) -> Tallies:
    """Friends are hard to move once together, so they gather with the next counts in view."""
    aims = [one.aim for one in best.tallies.tiers[tier : tier + 2]]
    return best.tallies.up_to(tier + (aims[0] is Aim.FRIENDS and aims[-1] in COUNTS))
