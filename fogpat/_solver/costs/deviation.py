"""Z by order, straight from its definition, for assignments that the search did not make."""

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.problem import NONE, Floats, Ints, Problem


class Deviation:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        profile, column = np.nonzero(problem.goals != NONE)
        shape = len(problem.goals), len(problem.goal_order)
        self.holds = csr_array(
            (np.ones(len(profile)), (profile, problem.goals[profile, column])), shape
        )
        self.targets = np.outer(problem.share, problem.goal_size) / problem.share.sum()

    def by_order(self, team: Ints) -> Floats:
        """Z of order 1, 2, ..."""
        problem = self.problem
        shape = problem.teams, len(problem.goals)
        seated = csr_array((np.ones(problem.people), (team, problem.profile)), shape)
        return self._sum_by_order(
            np.abs((seated @ self.holds).toarray() - self.targets).sum(axis=0)
        )

    def floors(self) -> Floats:
        """Z by order if every goal set rounded up in just the teams nearest to rounding up."""
        fractions = -np.sort(-(self.targets % 1), axis=0)
        rounded_up = np.arange(len(fractions))[:, None] < np.rint(fractions.sum(axis=0))
        return self._sum_by_order(np.abs(rounded_up - fractions).sum(axis=0))

    def _sum_by_order(self, values: Floats) -> Floats:
        return np.bincount(self.problem.goal_order - 1, values, minlength=1).astype(np.float64)
