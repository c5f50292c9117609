"""The paper's two yardsticks: random teams, and dealing out one attribute at a time."""

import time
from collections.abc import Sequence

import numpy as np
import polars as pl

from fogpat._goals.plan import PartProblem, Plan
from fogpat._solver.deal import seat_order
from fogpat._solver.distance import TeamDistance
from fogpat._solver.problem import Ints
from fogpat._solver.scoring import Deviation

DRAWS = {"random": 1000, "heuristic": 50}
MEASURES = ("deviation_order_1", "deviation", "within_distance")
_FEWEST_DRAWS = 3


class Yardstick:
    """Measures assignments of one part by Z at order 1, Z at all its orders, and distance."""

    def __init__(self, posed: PartProblem) -> None:
        problem = posed.problem
        self._deviation = Deviation(problem)
        self._distance = TeamDistance(problem.profile, problem.levels, problem.teams)

    def measure(self, team: Ints) -> tuple[float, float, float]:
        by_order = self._deviation.by_order(team)
        return float(by_order[0]), float(by_order.sum()), float(self._distance.of(team).sum())


def draw_baselines(plan: Plan, posed: Sequence[PartProblem], seconds: float) -> pl.DataFrame:
    """One row per draw. Neither method heeds rules.

    A large roster gets fewer draws, as many as its size suggests will fit in ``seconds``.
    """
    rng = np.random.default_rng(plan.config.solve.seed)
    affordable = seconds / sum(map(_seconds_per_draw, posed)) / sum(DRAWS.values())
    yardsticks = [Yardstick(one) for one in posed]
    seats = [seat_order(one.problem.share, one.problem.people) for one in posed]
    turns = [_turns(plan, one) for one in posed]
    rows = []
    for method, wanted in DRAWS.items():
        for draw in range(1, 1 + max(_FEWEST_DRAWS, min(wanted, int(wanted * affordable)))):
            began, measures = time.perf_counter(), np.zeros(3)
            for yardstick, seat, turn in zip(yardsticks, seats, turns, strict=True):
                queue = rng.permutation(len(seat))
                if method == "heuristic":
                    queue = queue[np.argsort(turn[queue], kind="stable")]
                team = np.empty_like(seat)
                team[queue] = seat
                measures += yardstick.measure(team)
            rows.append((method, draw, *measures.tolist(), time.perf_counter() - began))
    columns = ["method", "draw", *MEASURES, "seconds"]
    return pl.DataFrame(rows, columns, orient="row")


def _turns(plan: Plan, posed: PartProblem) -> Ints:
    """When the heuristic deals each person: with the first of their levels to come up.

    An attribute's commonest level gets no turn unless it is a flag, or everyone would be
    dealt by the first attribute.
    """
    problem = posed.problem
    levels = posed.part.levels.with_columns(size=problem.goal_size[: len(posed.part.levels)])
    flags = [name for name, spec in plan.config.attributes.items() if spec.kind == "flag"]
    commonest = pl.col("size").rank("ordinal", descending=True).over("attribute") == 1
    skipped = levels.select(commonest & ~pl.col("attribute").is_in(flags)).to_series().to_numpy()
    turn = np.append(np.where(skipped, len(levels), np.arange(len(levels))), len(levels))
    first: Ints = turn[problem.levels].min(axis=1, initial=len(levels))
    return first[problem.profile]


def _seconds_per_draw(posed: PartProblem) -> float:
    problem = posed.problem
    seats = min(problem.people, problem.teams * len(problem.goals))
    pairs = seats * min(seats / problem.teams, 2000)
    cells: int = problem.teams * len(problem.goal_order) + seats * problem.goals.shape[1]
    return 3e-4 + 8e-8 * problem.people + 1e-5 * problem.teams + 4e-9 * (pairs + cells)
