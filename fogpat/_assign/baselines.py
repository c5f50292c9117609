"""The paper's two yardsticks: random teams, and dealing out one attribute at a time."""

import time
from collections.abc import Sequence

import numpy as np
import polars as pl
from threadpoolctl import threadpool_limits

from fogpat._goals.plan import PartProblem, Plan
from fogpat._solver.costs.deviation import Deviation
from fogpat._solver.costs.distance import TeamDistance
from fogpat._solver.problem import Ints
from fogpat._solver.search.deal import seat_order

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

    If ``seconds`` will not hold them all, each method gets the same share of its draws, and never
    fewer than three.
    """
    deadline = time.perf_counter() + seconds
    rng = np.random.default_rng(plan.config.solve.seed)
    rows: list[tuple[object, ...]] = []
    # Threads that share such small products spend their time waiting, above all on a busy machine.
    with threadpool_limits(1, "blas"):
        dealers = [_Dealer(plan, one) for one in posed]
        first_draw = time.perf_counter()
        for method, wanted in DRAWS.items():
            for draw in range(1, wanted + 1):
                began = time.perf_counter()
                if draw > _FEWEST_DRAWS:
                    pace = (began - first_draw) / len(rows)
                    if began + pace * (1 + _draws_owed(method, draw)) > deadline:
                        break
                measures = np.sum([dealer.draw(method, rng) for dealer in dealers], axis=0)
                rows.append((method, draw, *measures.tolist(), time.perf_counter() - began))
    return pl.DataFrame(rows, ["method", "draw", *MEASURES, "seconds"], orient="row")


def _draws_owed(method: str, draw: int) -> float:
    """The heuristic's draws come last, so the random ones must leave time for them."""
    if method == "heuristic":
        return 0
    return max(_FEWEST_DRAWS, draw * DRAWS["heuristic"] / DRAWS["random"])


class _Dealer:
    """Deals one part's people into its teams, and measures the result."""

    def __init__(self, plan: Plan, posed: PartProblem) -> None:
        self._yardstick = Yardstick(posed)
        self._seat = seat_order(posed.problem.share, posed.problem.people)
        self._turn = _turns(plan, posed)

    def draw(self, method: str, rng: np.random.Generator) -> tuple[float, float, float]:
        queue = rng.permutation(len(self._seat))
        if method == "heuristic":
            queue = queue[np.argsort(self._turn[queue], kind="stable")]
        team = np.empty_like(self._seat)
        team[queue] = self._seat
        return self._yardstick.measure(team)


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
