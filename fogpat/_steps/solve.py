"""From the problems to teams, and to the baselines that the report compares them with."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from fogpat._assign.assign import Assignment, assign
from fogpat._assign.baselines import draw_baselines
from fogpat._base.progress import announce
from fogpat._outputs import model_file
from fogpat._solver.clock import Clock
from fogpat._steps.pose import Posed

_BASELINE_SECONDS = 5


@dataclass(frozen=True)
class Baselines:
    draws: pl.DataFrame
    """The rows of the warehouse's ``baselines``."""


def solve(posed: Posed, clock: Clock, *, confirm: bool = False) -> Assignment:
    """``confirm`` puts the answer to the PuLP model even if it is proven without it."""
    announce("Solving", seconds=posed.plan.config.solve.time_limit)
    return assign(posed.plan, posed.problems, clock, confirm=confirm)


def write_model(posed: Posed, assignment: Assignment, path: Path) -> float:
    return model_file.write_model(posed.plan, posed.problems, assignment.solution, path)


def baselines(posed: Posed, seconds: float = _BASELINE_SECONDS) -> Baselines:
    return Baselines(draw_baselines(posed.plan, posed.problems, seconds).drop("seconds"))
