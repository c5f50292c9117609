"""Groupings, quotas, wishes and alike attributes in plain words."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from fogpat._assign.reached import bound_name
from fogpat._audit.record import Record
from fogpat._base.errors import capped
from fogpat._base.words import between, counted, listed, people
from fogpat._config.settings import Config, QuotaSettings
from fogpat._goals.quotas import limits_of, who
from fogpat._goals.wishes import SEVERAL
from fogpat._solver.problem import PRIORITIES

CALLED = {
    "avoided_teammates": "wishes to avoid someone",
    "friendless": "wishes for a friend",
    "choice_cost": "choices of team",
    "alike_misses": "alike attributes",
    "overshoot_in_sd": "averages",
}
_RANKS_SHOWN = 5
_QUOTAS_SHOWN = 10


def further_goals(config: Config, metrics: dict[str, float]) -> dict[str, str]:
    """The metric and the name of each priority beyond the teams' own counts."""
    called = CALLED | {f"deviation:{name}": f"balance by {name}" for name in config.teams.groupings}
    return {metric: words for metric, words in called.items() if metric in metrics}


def unproven(config: Config, metrics: dict[str, float]) -> list[str]:
    return [
        words
        for metric, words in further_goals(config, metrics).items()
        if metrics[metric] > metrics.get(bound_name(metric), 0) + 1e-6
    ]


def findings(
    record: Record, config: Config, run: dict[str, Any], metrics: dict[str, float]
) -> Iterator[str]:
    """They name no person, and quote no wish."""

    def proof(metric: str) -> str:
        value, bound = metrics[metric], metrics.get(bound_name(metric))
        if bound is None or not value:
            return ""
        if run["status"] == "optimal":
            limits = "rules, the moves" if run["kept_from"] else "rules"
            return f" That is proven the least that the {limits} and higher priorities allow."
        if bound:
            return f" The best split is proven to have at least {bound:,.6g}."
        return " That is not proven the least."

    for name in config.teams.groupings if metrics["goal_sets"] else ():
        uneven = metrics[f"excess:{name}"] > 1e-6
        yield _grouping(name, metrics, run["k"]) + (proof(f"deviation:{name}") if uneven else "")
    if config.quotas:
        yield from _quotas(record, config)
    if config.wishes:
        for metric, words in _wishes(record, metrics):
            yield words + proof(metric)
    if config.alike:
        misses = [f"{metrics[f'alike_misses:{name}']:,.0f} in {name}" for name in config.alike]
        yield f"People who lack the level that most of their team holds: {listed(misses)}." + proof(
            "alike_misses"
        )
    if overshoot := metrics.get("overshoot_in_sd"):
        yield (
            f"Averages exceed their tolerance by up to {overshoot:.3g} standard deviations."
            + proof("overshoot_in_sd")
        )
    elif overshoot is not None:
        yield "Averages are level, to within their tolerance."
    yield from _trade_offs(config, run, metrics)


def _grouping(name: str, metrics: dict[str, float], k: int) -> str:
    total, floor = metrics[f"deviation:{name}"], metrics[f"floor:{name}"]
    if metrics[f"excess:{name}"] < 1e-6:
        return f"By {name}, every count is as even as whole people allow (deviation {total:,.1f})."
    singles_even = k > 1 and metrics[f"excess_order_1:{name}"] < 1e-6
    state = (
        "single attributes are even and some combinations are not"
        if singles_even
        else "some counts are uneven"
    )
    return f"By {name}, {state}: the deviation is {total:,.1f}, and its floor {floor:,.1f}."


def names_people(config: Config, quota: QuotaSettings) -> bool:
    return bool({config.roster.id, *config.roster.passthrough} & quota.who.keys())


def _quotas(record: Record, config: Config) -> Iterator[str]:
    counts = record.select(
        "select min(members), max(members), count(*), count(*) filter (not holds) "
        "from quota_counts group by quota order by quota"
    )
    for number, (low, high, teams, broken) in enumerate(counts.head(_QUOTAS_SHOWN).rows(), 1):
        quota = config.quotas[number - 1]
        whom = (
            "of the people that it lists" if names_people(config, quota) else f"with {who(quota)}"
        )
        state = f"is broken in {broken:,} of" if broken else "holds in"
        yield (
            f"Quota {number} ({limits_of(quota)} {whom}) {state} "
            f"{counted(teams, 'team')}, with {between(low, high)} per team."
        )
    if len(counts) > _QUOTAS_SHOWN:
        yield f"The view quota_counts has all {len(counts):,} quotas."


def _wishes(record: Record, metrics: dict[str, float]) -> Iterator[tuple[str, str]]:
    costs = record.table("wish_costs")
    if "avoided_teammates" in metrics:
        yield (
            "avoided_teammates",
            f"Wishes to avoid someone that are not met: {metrics['avoided_teammates']:,.0f}.",
        )
    if "friendless" in metrics:
        asked = people(len(costs.filter(kind="friends")))
        yield "friendless", f"Of {asked} who named a friend, {metrics['friendless']:,.0f} got none."
    if "choice_cost" in metrics:
        chose = costs.filter(kind="choices")
        ranks = (
            chose.filter("met")["cost"].clip(upper_bound=_RANKS_SHOWN).value_counts().sort("cost")
        )
        got = [
            f"{count:,} got " + (f"choice {rank + 1}" if rank < _RANKS_SHOWN else "a later choice")
            for rank, count in ranks.rows()
        ]
        got.append(f"{len(chose) - chose['met'].sum():,} got none")
        yield (
            "choice_cost",
            f"Of {people(len(chose))} who chose teams, {listed(got)}: "
            f"a cost of {metrics['choice_cost']:,.0f}.",
        )


def _trade_offs(config: Config, run: dict[str, Any], metrics: dict[str, float]) -> Iterator[str]:
    """Only that something outranks an uneven count is known, and not that it is the cause."""
    if run["lower_bound"] is None:
        return
    ranking = config.solve.ranking
    present = {
        "wishes": bool(config.wishes),
        "alike": bool(config.alike),
        "averages": "overshoot_in_sd" in metrics,
    }
    singles = metrics["excess_order_1"]
    for priority, what, excess in (
        ("singles", "single attributes", singles),
        ("combinations", "combinations", metrics["excess"] - singles),
    ):
        above = [
            f'"{p}"' for p in ranking[: [*map(str, ranking)].index(priority)] if present.get(p)
        ]
        if excess > 1e-6 and above:
            yield (
                f"The priorities put {listed(above)} above {what}, which may have cost some "
                "balance. To change that, set priorities under [solve]."
            )
            break
    if ranking != PRIORITIES:
        yield f"The priorities, in order: {', '.join(ranking)}."


def unmatched_wishes(wishes: pl.DataFrame) -> list[str]:
    """These do quote wishes: they are for whoever ran the command, and never for a report."""
    lines = []
    for row in (
        wishes.filter(pl.col("fault").is_not_null())
        .sort("line", "source", "position")
        .iter_rows(named=True)
    ):
        hint = ""
        if row["nearest"]:
            several = row["fault"] == SEVERAL
            hint = (
                f" Their ids are {row['nearest']}."
                if several
                else f' The nearest is "{row["nearest"]}".'
            )
        lines.append(
            f'Wishes, row {row["line"]}, column "{row["source"]}": '
            f'"{row["written"]}" {row["fault"]}.{hint}'
        )
    return capped(lines)
