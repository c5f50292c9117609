"""Hide the teams' order from the solver, so that no name is favoured among teams that are alike."""

import zlib
from dataclasses import replace

import numpy as np

from fogpat._solver.problem import NONE, Ints, Problem


def draw_lots(problem: Problem, seed: int) -> tuple[Problem, Ints, np.random.Generator]:
    """The problem with its teams shuffled; which team each now is; and the solve's randomness.

    The roster has a part in the draw, or the default seed would favour one team every year.
    """
    rng = np.random.default_rng([seed, zlib.crc32(problem.profile.astype("<i8").tobytes())])
    true_team = rng.permutation(problem.teams)
    place = np.append(np.argsort(true_team), NONE)  # so that NONE stays NONE
    rules = tuple(
        rule._replace(values=tuple(sorted(place[list(rule.values)].tolist())))
        if rule.kind in ("only", "forbid")
        else rule
        for rule in problem.rules
    )
    reshuffle, wishes = problem.reshuffle, problem.wishes
    shuffled = replace(
        problem,
        share=problem.share[true_team],
        min_size=problem.min_size[true_team],
        max_size=problem.max_size[true_team],
        rules=rules,
        reshuffle=reshuffle and replace(reshuffle, successor=place[reshuffle.successor]),
        groupings=tuple(group[true_team] for group in problem.groupings),
        quotas=tuple(replace(quota, teams=place[quota.teams]) for quota in problem.quotas),
        wishes=wishes and replace(wishes, choices=place[wishes.choices]),
        kept=None if problem.kept is None else place[problem.kept],
    )
    return shuffled, true_team, rng
