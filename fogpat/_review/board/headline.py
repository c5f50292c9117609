"""The verdict on teams that are being edited, in one line."""

import numpy as np

from fogpat._base.words import listed
from fogpat._outputs.verdict import FAR_APART
from fogpat._review.origin import Standing
from fogpat._review.session import Session
from fogpat._solver.costs.tallies import Aim
from fogpat._solver.problem import Ints

_COUNTS = {Aim.SIZES, Aim.BALANCE}


def headline(session: Session, team: Ints, now: Standing) -> str:
    review, words = session.review, _judgement(session, team, now)
    far_apart = [
        number
        for number, tolerance in review.run.config.tolerances.items()
        if review.counts.span(team, number) > max(FAR_APART, tolerance)
    ]
    return words + f" Averages of {listed(far_apart, 2)} are far apart." * bool(far_apart)


def _judgement(session: Session, team: Ints, now: Standing) -> str:
    review, rival = session.review, against(session)
    if is_optimal(session, team, now):
        aims = {priority.aim for priority in review.costs.priorities}
        if now.at_floor and aims == _COUNTS and not review.costs.least.any():
            return "Optimal: every group's count is as even across teams as whole people allow."
        sizes = "" if now.sizes_hold else " Team sizes are off, though."
        limits = ", within the moves allowed" if review.run.plan.kept and not now.at_floor else ""
        return f"Optimal: no split does better on the priorities, in their order{limits}.{sizes}"
    names = [priority.words for priority in review.costs.priorities]
    worse = [name for name, rises in zip(names, now.rises.T, strict=True) if rises.max() > 0]
    better = [name for name, rises in zip(names, now.rises.T, strict=True) if rises.min() < 0]
    if worse:
        gain = f", but better in {listed(better, 2)}" if better else ""
        return f"Feasible: worse than {rival} in {listed(worse, 3)}{gain}."
    if better:
        return f"Feasible: better than {rival} in {listed(better, 3)}, and not proven best."
    return "Feasible: as good as the best teams found, and not proven best."


def against(session: Session) -> str:
    return "the proven best" if session.origin.proven else "the solver's teams"


def is_optimal(session: Session, team: Ints, now: Standing) -> bool:
    origin = session.origin
    return now.optimal or (origin.proven and np.array_equal(team, origin.team))
