"""A run as plain data: what ``--json`` prints and the flow returns."""

from typing import Any

from fogpat._audit.record import Record
from fogpat._outputs.verdict import verdict

_RUN = (
    "status",
    "stop",
    "deviation",
    "lower_bound",
    "solve_seconds",
    "people",
    "teams",
    "k",
    "model_status",
    "model_bound",
)
_BY_ORDER = ("goal_sets", "deviation", "floor", "excess", "lower_bound")
_MEANS = "mean_range_in_sd:"
_LISTED = 100


def measures(record: Record) -> dict[str, Any]:
    """What the audit found, whoever made the teams."""
    metrics = record.metrics
    orders = [
        {"order": order}
        | {name: metrics[key] for name in _BY_ORDER if (key := f"{name}_order_{order}") in metrics}
        for order in range(1, record.run["k"] + 1)
    ]
    uneven = record.select(
        f"select * exclude (run_id, balanced) from uneven_goal_sets where balanced limit {_LISTED}"
    )
    return {
        **{
            name: value
            for name, value in metrics.items()
            if "_order_" not in name and _MEANS not in name
        },
        "orders": orders,
        "mean_range_in_sd": {
            n.removeprefix(_MEANS): value for n, value in metrics.items() if n.startswith(_MEANS)
        },
        "uneven_goal_sets": uneven.to_dicts(),
        "broken_rules": dict(
            record.select(
                "select rule, offenders::varchar[] from rule_checks where broken > 0 order by rule"
            ).iter_rows()
        ),
        "notes": record.notes,
        "verdict": str(verdict(record)),
    }


def summary(record: Record) -> dict[str, Any]:
    run = record.run
    facts = {name: run[name] for name in _RUN} | {"gap": run["deviation"] - run["lower_bound"]}
    facts |= measures(record)
    if run["kept_from"]:
        moves = record.table("moves", "change desc, person_id").rename({"person_id": "id"})
        facts["moves"] = moves.to_dicts()
    return facts
