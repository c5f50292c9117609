"""Run a PuLP model on HiGHS from a known answer, and read back only what HiGHS proved.

PuLP's own status says "Optimal" after a time-out too, ignores a warm start and omits the
bound, so this module talks to the ``highspy`` object that PuLP builds.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp

from fogpat._solver.clock import Clock
from fogpat._solver.problem import Floats

_STATUS = highspy.HighsModelStatus

# Given the search's answer, HiGHS's own hunts for one rarely pay, and no budget can stop them.
_NO_HEURISTICS = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}

Known = Mapping[pulp.LpVariable, float]
"""The values of some variables in an answer to start from. HiGHS works out the others."""


@dataclass(frozen=True)
class Answer:
    values: Floats | None
    """By each variable's ``index``, if there is a solution."""
    value: float
    bound: float
    optimal: bool
    infeasible: bool


class _Highs(pulp.HiGHS):  # type: ignore[misc]
    def __init__(self, clock: Clock, checks: float, gap: float, known: Known) -> None:
        limit = clock.remaining if clock.limited else None
        super().__init__(msg=False, gapRel=0, gapAbs=gap, threads=1, timeLimit=limit)
        self.clock, self.checks, self.known = clock, checks, known

    def callSolver(self, lp: pulp.LpProblem) -> None:  # noqa: N802
        highs = lp.solverModel
        if self.known:
            for option, value in _NO_HEURISTICS.items():
                highs.setOptionValue(option, value)
            columns = np.array([variable.index for variable in self.known], np.int32)
            highs.setSolution(len(columns), columns, np.array(list(self.known.values()), float))
        highs.cbMipInterrupt += self._check
        # HiGHS refuses to run where other code has started it with another number of threads.
        highs.resetGlobalScheduler(True)
        highs.run()
        highs.resetGlobalScheduler(True)

    def findSolutionValues(self, lp: pulp.LpProblem) -> tuple[int, int]:  # noqa: N802, ARG002
        return pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound

    def _check(self, event: Any) -> None:
        self.checks -= 1
        if self.checks < 0 or self.clock.expired:
            event.interrupt()


def run(model: pulp.LpProblem, clock: Clock, checks: float, gap: float, known: Known) -> Answer:
    """Minimise. No two values of the objective may lie within ``gap`` of each other.

    HiGHS asks whether to stop at fixed points of its work, so a budget of such ``checks``
    gives the same answer on every run, which a budget of seconds would not.
    """
    model.solve(_Highs(clock, checks, gap, known))
    highs = model.solverModel
    status, info = highs.getModelStatus(), highs.getInfo()
    if status == _STATUS.kTimeLimit:
        clock.cut_short.set()
    found = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
    trusted = status in (_STATUS.kOptimal, _STATUS.kTimeLimit, _STATUS.kInterrupt)
    return Answer(
        values=np.array(highs.getSolution().col_value) if found else None,
        value=info.objective_function_value,
        bound=info.mip_dual_bound if trusted else -math.inf,
        optimal=found and status == _STATUS.kOptimal,
        infeasible=status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible),
    )
