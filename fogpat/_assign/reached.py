"""What the solver reached on each priority, for the whole roster and by metric."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from fogpat._config.settings import Config
from fogpat._goals.plan import PartProblem, Plan
from fogpat._priorities import KINDS
from fogpat._solver.problem import Aim, Reach, Solution, TierKey

Reached = dict[TierKey, Reach]


def add_up(plan: Plan, posed: Sequence[PartProblem], solutions: Sequence[Solution]) -> Reached:
    reaches = [*(solution.reached for solution in solutions), _out_of_reach(plan, posed)]
    whole: Reached = {}
    for key in dict.fromkeys(key for part in reaches for key in part):
        found = [part[key] for part in reaches if key in part]
        whole[key] = Reach(*map(KINDS[key.aim](plan.config).add_up, zip(*found, strict=True)))
    return whole


def _out_of_reach(plan: Plan, posed: Sequence[PartProblem]) -> Reached:
    """The cost of wishes that no team of a person's part can meet, which the solver never sees."""
    if not plan.wishes:
        return {}
    rows = plan.wishes.rows
    seen = [one.problem.wishes for one in posed if one.problem.wishes]
    hopeful = rows.filter(pl.col("value").is_not_null(), kind="friends")["person_id"].n_unique()
    costs = {
        Aim.FRIENDS: hopeful - sum(len(np.unique(wishes.friends[:, 0])) for wishes in seen),
        Aim.CHOICES: len(rows.filter(kind="choices"))
        - sum(int(w.unlisted_cost.sum()) for w in seen),
    }
    return {TierKey(aim): Reach(cost, cost, cost) for aim, cost in costs.items() if cost}


def by_metric(config: Config, reached: Reached) -> dict[str, Reach]:
    """A tier of one order also counts towards the metric for all orders."""
    found: dict[str, Reach] = {}
    for (aim, level, order), reach in reached.items():
        for metric in {KINDS[aim](config, level).tier_metric(one) for one in (order, None)}:
            found[metric] = Reach(*np.add(found.get(metric, 0), reach).tolist())
    return dict(sorted(found.items()))
