"""A run as plain data: what ``--json`` prints and the flow returns."""

from typing import Any

from fogpat._audit.record import Record
from fogpat._outputs.unmatched import unmatched_rows, unmatched_wishes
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


def all_notes(record: Record) -> list[str]:
    """For whoever asked for the run. The report has only the record's, which quote no wish."""
    unmatched = unmatched_wishes(record.table("wishes")) if record.config.wishes else []
    strays = unmatched_rows(record.table("unmatched_rows")) if record.config.join else []
    return [*record.notes, *strays, *unmatched]


def measures(record: Record) -> dict[str, Any]:
    """What the audit found, whoever made the teams."""
    metrics, config, said = record.metrics, record.config, verdict(record)

    def named(suffix: str) -> dict[str, float]:
        return {name: metrics[name + suffix] for name in _BY_ORDER if name + suffix in metrics}

    def orders(suffix: str = "") -> list[dict[str, float]]:
        return [{"order": k, **named(f"_order_{k}{suffix}")} for k in range(1, config.k + 1)]

    groupings = {
        name: {**named(f":{name}"), "orders": orders(f":{name}")} for name in config.teams.groupings
    }
    uneven = record.select(
        f"select * exclude (run_id, balanced) from uneven_goal_sets where balanced limit {_LISTED}"
    )
    return {
        **{
            name: value
            for name, value in metrics.items()
            if "_order_" not in name.partition(":")[0] and _MEANS not in name
        },
        "orders": orders(),
        **({"groupings": groupings} if groupings else {}),
        "mean_range_in_sd": {
            n.removeprefix(_MEANS): value for n, value in metrics.items() if n.startswith(_MEANS)
        },
        "uneven_goal_sets": uneven.to_dicts(),
        "broken_rules": dict(
            record.select(
                "select rule, offenders::varchar[] from rule_checks where broken > 0 order by rule"
            ).iter_rows()
        ),
        "notes": all_notes(record),
        "scorecard": said.card.plain(),
        "verdict": str(said),
    }


def summary(record: Record) -> dict[str, Any]:
    run = record.run
    facts = {name: run[name] for name in _RUN} | {"gap": run["deviation"] - run["lower_bound"]}
    facts |= measures(record)
    if run["kept_from"]:
        moves = record.table("moves", "change desc, person_id").rename({"person_id": "id"})
        facts["moves"] = moves.to_dicts()
    return facts
