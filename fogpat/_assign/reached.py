"""What the solver reached on each further priority, for the whole roster and by metric."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from fogpat._config.settings import Config
from fogpat._goals.plan import PartProblem, Plan
from fogpat._solver.problem import Reach, Solution

Reached = dict[tuple[str, int], Reach]

METRICS = {
    "avoid": "avoided_teammates",
    "friends": "friendless",
    "choices": "choice_cost",
    "alike": "alike_misses",
    "averages": "overshoot_in_sd",
}


def add_up(plan: Plan, posed: Sequence[PartProblem], solutions: Sequence[Solution]) -> Reached:
    reaches = [*(solution.reached for solution in solutions), _out_of_reach(plan, posed)]
    whole: Reached = {}
    for key in dict.fromkeys(key for part in reaches for key in part):
        found = np.array([part[key] for part in reaches if key in part], float)
        whole[key] = Reach(*(found.max(0) if key[0] == "averages" else found.sum(0)).tolist())
    return whole


def _out_of_reach(plan: Plan, posed: Sequence[PartProblem]) -> Reached:
    """The cost of wishes that no team of a person's part can meet, which the solver never sees."""
    if not plan.wishes:
        return {}
    rows = plan.wishes.rows
    seen = [one.problem.wishes for one in posed if one.problem.wishes]
    hopeful = rows.filter(pl.col("value").is_not_null(), kind="friends")["person_id"].n_unique()
    costs = {
        "friends": hopeful - sum(len(np.unique(wishes.friends[:, 0])) for wishes in seen),
        "choices": len(rows.filter(kind="choices")) - sum(int(w.choices_given.sum()) for w in seen),
    }
    return {(kind, 0): Reach(cost, cost) for kind, cost in costs.items() if cost}


def by_metric(config: Config, reached: Reached) -> dict[str, Reach]:
    return {
        f"deviation:{config.teams.groupings[index]}" if kind == "grouping" else METRICS[kind]: reach
        for (kind, index), reach in reached.items()
    }


def bound_name(metric: str) -> str:
    """The metric that holds what is proven of another."""
    if metric.startswith("deviation:"):
        return metric.replace("deviation", "lower_bound", 1)
    return f"{metric}_bound"
