"""Restate a problem as tallies, tier by tier: the order of priorities is here."""

import numpy as np

from fogpat._solver.costs import alike, balance, rules, spans, wishes
from fogpat._solver.costs.averages import PER_DEVIATION, Averages, standard_scores, sum_scores
from fogpat._solver.costs.builder import FREE, Builder
from fogpat._solver.costs.lots import Lots, form_lots
from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.problem import Aim, Problem, in_order

# The first number of a tier's rank. The user's priorities lie between these.
_RULES, _SIZES, _REUNIONS, _PRIORITIES, _EVEN_SIZES, _MOVES = 0, 1, 2, 3, 100, 101


def build_tallies(problem: Problem, *, rules_only: bool = False) -> Tallies:
    """With ``rules_only``, nothing is asked but the rules and the fewest moves."""
    lots = form_lots(problem)
    build = Builder(problem, lots, _largest_team(problem, lots))
    rules.add_rules(build)
    build.close(Aim.RULES, (_RULES,))
    if not rules_only:
        _add_goals(build)
    rules.add_moves(build)
    build.close(Aim.MOVES, (_MOVES,))
    return build.finish()


def _add_goals(build: Builder) -> None:
    problem = build.problem
    if problem.kept is not None:  # late changes may leave sizes uneven
        rules.add_sizes(build, problem.min_size, problem.max_size, hard=False)
        build.close(Aim.SIZES, (_SIZES,))
    rules.add_reunions(build)
    build.close(Aim.REUNIONS, (_REUNIONS,))

    for place, aim in enumerate(in_order(problem.priorities, problem.objective), _PRIORITIES):
        _ADD_TIERS[aim](build, place)

    if problem.kept is None and (problem.max_size - problem.min_size).max() > 1:
        low, extra = np.divmod(problem.people * problem.share, problem.share.sum())
        rules.add_sizes(build, low, low + (extra > 0), hard=False)
        build.close(Aim.EVEN_SIZES, (_EVEN_SIZES,))


def _add_averages(build: Builder, place: int) -> None:
    problem, lots = build.problem, build.lots
    if not problem.ranks_averages:
        return
    assert problem.tolerance is not None
    scores, examples = standard_scores(problem.numbers), build.is_example
    score, known = sum_scores(scores[examples], build.person_lot[examples], len(lots.heads))
    build.averages = Averages(score, known, np.array(problem.tolerance, np.float64))
    build.add(FREE, 0)
    build.close(Aim.AVERAGES, (place,), unit=PER_DEVIATION, grain=1e-3)


_ADD_TIERS = {
    Aim.SINGLES: balance.add_singles,
    Aim.COMBINATIONS: balance.add_combinations,
    Aim.BALANCE: balance.add_all_orders,
    Aim.AVOID: wishes.add_avoid,
    Aim.FRIENDS: wishes.add_friends,
    Aim.CHOICES: wishes.add_choices,
    Aim.ALIKE: alike.add_alike,
    Aim.SPANS: spans.add_spans,
    Aim.AVERAGES: _add_averages,
}


def _largest_team(problem: Problem, lots: Lots) -> int:
    largest = int(problem.max_size.max())
    if problem.kept is not None:  # sizes then give way to rules
        largest = max(largest, int(np.bincount(problem.kept + 1)[1:].max(initial=0)))
        largest += sum(r.values[0] for r in problem.rules if r.kind == "never_alone")
        largest += sum(len(quota.people) for quota in problem.quotas_in_force)
    ruled = (lots.pattern > 0) | (lots.heads > 1)
    return min(problem.people, 2 * largest + int((lots.heads * lots.parties)[ruled].sum()) + 2)
