"""The paper's study on any roster: random teams, the heuristic, and FOGPAT at each k."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fogpat._assign.assign import assign
from fogpat._assign.baselines import MEASURES, Yardstick, draw_baselines
from fogpat._assign.reached import by_metric
from fogpat._config.loading import override
from fogpat._goals.plan import PartProblem, Plan, pose
from fogpat._solver.clock import Clock

_BASELINE_SECONDS = 120


def study(plan: Plan, posed: Sequence[PartProblem], clock: Clock) -> list[dict[str, Any]]:
    """One row per method, all measured on the goal sets of the config's own k."""
    clock.report("Drawing random and heuristic teams")
    draws = draw_baselines(plan, posed, _BASELINE_SECONDS)
    rows = [
        {
            "method": method,
            "k": None,
            "status": None,
            "draws": len(group),
            "seconds": group["seconds"].sum(),
        }
        | {name: {"mean": group[name].mean(), "sd": group[name].std()} for name in MEASURES}
        for (method,), group in draws.group_by("method", maintain_order=True)
    ]
    for k in range(1, plan.config.k + 1):
        clock.report(f"Solving at k={k}")
        at_k = replace(plan, config=override(plan.config, k=k))
        found = assign(at_k, pose(at_k, [one.part for one in posed]), clock)
        team = found.solution.team
        measured = np.sum(
            [
                Yardstick(one).measure(
                    team[one.part.people] - plan.teams.span(one.part.index).start
                )
                for one in posed
            ],
            axis=0,
        )
        rows.append(
            {
                "method": "fogpat",
                "k": k,
                "status": found.solution.status,
                "draws": 1,
                "seconds": found.seconds,
                "reached": {
                    name: reach.value
                    for name, reach in by_metric(plan.config, found.solution.reached).items()
                    if name != "deviation" and not name.startswith("deviation_order")
                },
            }
            | {
                name: {"mean": float(value), "sd": 0.0}
                for name, value in zip(MEASURES, measured, strict=True)
            }
        )
    return rows
