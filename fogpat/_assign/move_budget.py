"""Share one budget of moves among the parts of a roster."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from fogpat._goals.plan import PartProblem
from fogpat._solver.clock import Clock
from fogpat._solver.problem import NONE, Rank, Solution, Stop

_SMALL_PART = 40  # people, up to whom every budget is tried

SolvePart = Callable[[PartProblem, int, Clock], Solution]


class _Option(NamedTuple):
    solution: Solution
    moves: int


def moves_in(one: PartProblem, solution: Solution) -> int:
    kept = one.problem.kept
    return 0 if kept is None else int(((kept != NONE) & (kept != solution.team)).sum())


def share_moves(
    posed: Sequence[PartProblem], budget: int, solve: SolvePart, clock: Clock
) -> list[Solution]:
    """Solve each part at several budgets, and take the best mix that fits.

    That is proven best if every budget was tried, and each answer is proven.
    """
    greedy = _solve_each(posed, budget, solve, clock.portion(0.4))
    if sum(option.moves for option in greedy) <= budget:
        return [option.solution for option in greedy]

    options, complete = [], True
    for turn, (one, first) in enumerate(zip(posed, greedy, strict=True)):
        tried, all_budgets = _with_fewer(
            one, first, solve, clock.portion(1 / (len(posed) - turn + 1))
        )
        options.append(tried)
        complete &= all_budgets and all(option.solution.optimal for option in tried)
    chosen = _best_mix(options, budget)
    if complete:
        return [option.solution for option in chosen]

    for index, one in enumerate(posed):  # budgets that were skipped may leave some over
        spare = budget - sum(option.moves for option in chosen)
        if spare > 0 and chosen[index] is not greedy[index]:
            solution = solve(one, chosen[index].moves + spare, clock.portion(0.5))
            more = _Option(solution, moves_in(one, solution))
            chosen[index] = _best_mix([[chosen[index], more]], chosen[index].moves + spare)[0]
    return [_with_only_its_floors(option.solution) for option in chosen]


def _solve_each(
    posed: Sequence[PartProblem], budget: int, solve: SolvePart, clock: Clock
) -> list[_Option]:
    options = []
    for turn, one in enumerate(posed):
        solution = solve(one, budget, clock.portion(1 / (len(posed) - turn)))
        options.append(_Option(solution, moves_in(one, solution)))
    return options


def _with_fewer(
    one: PartProblem, first: _Option, solve: SolvePart, clock: Clock
) -> tuple[list[_Option], bool]:
    """Answers with ever fewer moves, and whether no budget was skipped."""
    tried, all_budgets = [first], True
    budget = first.moves
    while budget > 0:
        lower = budget - 1 if one.problem.people <= _SMALL_PART else budget // 2
        all_budgets &= lower == budget - 1
        solution = solve(one, lower, clock.portion(0.4))
        tried.append(_Option(solution, moves_in(one, solution)))
        budget = tried[-1].moves if tried[-1].moves <= lower else 0  # rules force the rest
    return tried, all_budgets


def _best_mix(options: list[list[_Option]], budget: int) -> list[_Option]:
    """One option for each part. Moves that rules force may exceed the budget."""
    ranks = sorted({rank for part in options for one in part for rank in one.solution.costs})
    budget = max(budget, sum(min(option.moves for option in part) for part in options))

    def cost(mix: list[_Option]) -> list[float]:
        totals: dict[Rank, float] = defaultdict(float)
        for option in mix:
            for rank, value in option.solution.costs.items():
                totals[rank] += value
        return [round(totals[rank], 6) for rank in ranks]

    by_moves: dict[int, list[_Option]] = {0: []}
    for part in options:
        mixes = [(spent + o.moves, [*mix, o]) for spent, mix in by_moves.items() for o in part]
        by_moves = {}
        for spent, mix in sorted(mixes, key=lambda pair: cost(pair[1])):
            if spent <= budget:
                by_moves.setdefault(spent, mix)
    return min(by_moves.values(), key=cost)


def _with_only_its_floors(solution: Solution) -> Solution:
    """Another division of the budget might do better."""
    if solution.at_floor:
        return solution
    return replace(
        solution,
        optimal=False,
        stop=Stop.STALLED if solution.stop is Stop.PROVEN else solution.stop,
        lower_bound=sum(reach.floor for key, reach in solution.reached.items() if key.is_z),
        reached={key: reach._replace(bound=reach.floor) for key, reach in solution.reached.items()},
        model_bound=None,
    )
