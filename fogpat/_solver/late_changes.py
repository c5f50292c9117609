"""What the solver does only when there are teams to keep."""

from dataclasses import replace

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.lots import form_lots
from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.improve import persist, search_once
from fogpat._solver.problem import NONE, Aim, Ints, Problem
from fogpat._solver.proofs import feasibility
from fogpat._solver.proofs.jobs import Finding
from fogpat._solver.search.search import Search, effort
from fogpat._solver.search.tuning import PORTFOLIO
from fogpat._solver.standing import Standing


def evict(problem: Problem) -> tuple[Problem, int]:
    """Treat as newcomers those whose kept team is now closed to them, and count their moves."""
    if problem.kept is None:
        return problem, 0
    lots = form_lots(problem)
    may_stay = lots.open_teams[lots.pattern[lots.lot[lots.party]], problem.kept]
    evicted = int((~may_stay & (problem.kept != NONE)).sum())
    kept = np.where(may_stay, problem.kept, NONE)
    return replace(problem, kept=kept, max_moves=max(problem.max_moves - evicted, 0)), evicted


def fewest_moves(
    problem: Problem, team: Ints, rng: np.random.Generator, clock: Clock
) -> tuple[Ints, int]:
    """From teams that keep the rules, those that do so with the fewest moves found."""
    _, bare = feasibility.rules_only(problem)
    fewest = Standing(bare, bare.lots.gather(team), problem.kept)
    search_once(fewest, rng, clock.portion(0.5))
    persist(fewest, rng, clock.portion(0.5), until_deadline=False)
    return bare.lots.scatter(fewest.placed, problem.kept), round(fewest.totals[-1])


def spend_moves_on_singles(best: Standing, rng: np.random.Generator, clock: Clock) -> None:
    """Settle the tiers down to single attributes, allowing a few more moves at a time.

    The rungs are the same whatever the budget, so a larger one passes through every answer that
    a smaller one reaches here.
    """
    singles, budget = _singles_tier(best.tallies), best.tallies.max_moves or 0
    view, placed = best.tallies.up_to(singles), best.placed
    rung, work = round(best.totals[-1]), effort(view)
    while rung <= budget and not clock.expired:
        allowed = replace(view, max_moves=rung)
        totals = view.totals(placed)[: singles + 1]
        unsettled = np.flatnonzero(totals > best.bounds[: singles + 1] + 1e-4)
        if not len(unsettled):
            break
        for tier in unsettled.tolist():
            search = Search(allowed, tier, placed, rng)
            for parameters in PORTFOLIO:
                search.run(best.bounds[tier], work / len(PORTFOLIO), clock, parameters)
            placed = search.placed
        if rung > 2 * view.totals(placed)[-1] + 10:  # the budget is not what holds it back
            break
        rung += 1 + rung // 8
    best.take(Finding(placed))


def fresh_teams_may_win(problem: Problem, best: Standing) -> bool:
    """Whether everyone may move, and single attributes are not yet proven best."""
    if problem.kept is None or problem.max_moves < (problem.kept != NONE).sum():
        return False
    sizes_fit = best.totals[best.tallies.place_of(Aim.SIZES)] == 0  # as those of fresh teams must
    return bool(sizes_fit) and any(tier <= _singles_tier(best.tallies) for tier in best.open_tiers)


def _singles_tier(tallies: Tallies) -> int:
    """With nothing to balance, the last tier above the moves."""
    balance = [
        index for index, tier in enumerate(tallies.tiers) if tier.is_z and (tier.order or 1) == 1
    ]
    return balance[0] if balance else len(tallies.tiers) - 2
