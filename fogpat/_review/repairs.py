"""Further moves that bring teams back to the solver's balance, part by part."""

import numpy as np

from fogpat._base.progress import log
from fogpat._review.origin import Origin, standing
from fogpat._review.review import Review
from fogpat._review.run import Change
from fogpat._solver.by_hand.repair import MOST_MOVES, repair
from fogpat._solver.clock import Clock
from fogpat._solver.problem import Bools, Ints
from fogpat._solver.search.warm_up import warm_up

_SECONDS = 20
_FEW_MOVES = 4


def find_repairs(review: Review, origin: Origin, team: Ints, held: Bools) -> list[Change]:
    """The fullest repair found, if any helps. Before a long one, the best found of a few moves."""
    warm_up(log.warning)
    few = max(_FEW_MOVES, int((held & (team != origin.team)).sum()))
    full = _repair(review, origin, team, held, MOST_MOVES)
    short = _repair(review, origin, team, held, few) if len(full) > few else {}
    if 0 < len(short) < len(full):
        return [short, full]
    return [full] if full else []


def _repair(review: Review, origin: Origin, team: Ints, held: Bools, most: int) -> Change:
    parts, mended = standing(review, origin, team).worse_parts, team.copy()
    for index in parts:
        part, problem, _ = review.run.posed.problems[index]
        before, now = (review.costs.local(teams, index) for teams in (origin.team, team))
        clock = Clock().within(_SECONDS / len(parts))
        found = repair(problem, before, now, held[part.people], clock, most)
        mended[part.people] = found + review.run.teams.span(index).start
    moved = np.flatnonzero(mended != team).tolist()
    return {p: int(mended[p]) for p in sorted(moved, key=lambda p: (team[p], mended[p]))}
