"""A run in plain words. It names no person, so the report and exports can repeat it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import polars as pl

from fogpat._audit.record import Record
from fogpat._base.words import between, counted, listed, people
from fogpat._config.settings import Config
from fogpat._inputs.values import BLANK
from fogpat._outputs import further

_LEVELS_SHOWN = 8
FAR_APART = 0.15  # standard deviations between the highest team mean and the lowest
_STOPS = {
    "time_limit": "The time limit cut the work short, so another run may give other teams.",
    "interrupted": "It was interrupted, and these are the best teams found by then.",
}


@dataclass(frozen=True)
class Spread:
    """How one attribute is spread over the teams."""

    attribute: str
    counts: str
    judgement: str
    even: bool


@dataclass(frozen=True)
class Verdict:
    headline: str
    sizes: str
    spreads: list[Spread]
    findings: list[str]
    combinations: Spread | None
    """One row for them all, for a table. The findings say the same in words."""
    groupings: list[Spread]
    """Likewise, one row for each."""

    def __str__(self) -> str:
        if not self.spreads:
            return "\n".join([self.headline, "", self.sizes, *self.findings])
        width = max(len(spread.attribute) for spread in self.spreads)
        rows = [f"  {s.attribute:<{width}}  {s.counts} ({s.judgement})" for s in self.spreads]
        return "\n".join(
            [self.headline, "", f"{self.sizes} Every team has:", *rows, "", *self.findings]
        )


def verdict(record: Record) -> Verdict:
    run, metrics, sizes = record.run, record.metrics, record.query("team_sizes")["size"].to_list()
    config = record.config
    placed = (
        f"{people(run['people'])} in {counted(run['teams'], 'team')} "
        f"of {between(min(sizes), max(sizes))}."
    )
    findings = [
        *_teams_of_one(sizes),
        *_combinations(record),
        *_means(record),
        *further.findings(record, config, run, metrics),
        *_rules(record, metrics),
        *_changes(run, metrics),
        *_by_hand(record, run, metrics),
        *_total(run, metrics),
        *filter(None, [_STOPS.get(run["stop"])]),
    ]
    headline = _headline(run, metrics)
    if further.further_goals(config, metrics):
        headline = _headline_with_more(config, run, metrics)
    if far_apart := _far_apart(record):
        headline += f" But team averages of {listed(far_apart)} are far apart."
    if (run["kept_from"] or run["parent_run_id"]) and record.table("rule_checks")["broken"].sum():
        headline += " Team sizes are off, though."
    return Verdict(
        headline,
        placed,
        list(_spreads(record)),
        findings,
        _combined_spread(record),
        list(_grouping_spreads(record, config)),
    )


def _headline(run: dict[str, Any], metrics: dict[str, float]) -> str:
    even = metrics["excess"] < 1e-6
    if run["lower_bound"] is None:  # teams made elsewhere
        how = "as even as" if even else "less even than"
        edited = "Feasible: edited by hand, and not proven best. " if run["parent_run_id"] else ""
        return f"{edited}The counts in these teams are {how} whole people allow."
    if run["parent_run_id"] and not metrics["goal_sets"]:
        return "There is nothing to balance, and these teams were edited by hand."
    if run["status"] == "optimal" and not metrics["goal_sets"] and not run["kept_from"]:
        return "There is nothing to balance, so these teams were drawn at random."
    if run["status"] == "optimal" and even:
        return "Optimal: every group's count is as even across teams as whole people allow."
    if run["status"] == "optimal":
        limits = "within the moves allowed" if run["kept_from"] else "for this roster and its rules"
        return f"Optimal: some counts are uneven, and no better counts are possible {limits}."
    gap = run["deviation"] - run["lower_bound"]
    if gap < 1e-6:
        return "Feasible: balance meets its bound, but sizes or reunions are not proven best."
    return (
        "Feasible: these are the best teams found, and they are not proven best. A better split "
        f"could lower the deviation by at most {max(gap / run['deviation'], 1e-4):.2%}."
    )


def _headline_with_more(config: Config, run: dict[str, Any], metrics: dict[str, float]) -> str:
    """For a run with more to reach than even counts in its teams."""
    if run["lower_bound"] is None:
        return _headline(run, metrics)
    if run["status"] == "optimal":
        return _optimal_with_more(config, run, metrics)
    doubts = listed(further.unproven(config, metrics))
    if run["deviation"] - run["lower_bound"] > 1e-6:
        return _headline(run, metrics) + (f" Nor is there a proof for {doubts}." if doubts else "")
    lacking = f"there is no proof for {doubts}" if doubts else "the whole is not proven best"
    if not metrics["goal_sets"]:
        return f"Feasible: these are the best teams found, but {lacking}."
    return f"Feasible: the teams' balance meets its bound, but {lacking}."


def _optimal_with_more(config: Config, run: dict[str, Any], metrics: dict[str, float]) -> str:
    groupings = config.teams.groupings
    even = all(metrics[name] < 1e-6 for name in ["excess", *(f"excess:{g}" for g in groupings)])
    limits = "within the moves allowed" if run["kept_from"] else "for this roster and its rules"
    if not even or not metrics["goal_sets"]:
        uneven = "" if even else "some counts are uneven, and "
        unranked = config.tolerances and "overshoot_in_sd" not in metrics
        which = "the priorities above averages" if unranked else "the priorities"
        return f"Optimal: {uneven}no split does better on {which}, in their order, {limits}."
    levels = f", by team and by {listed(groupings)}" if groupings else ""
    words = f"Optimal: every group's count is as even as whole people allow{levels}."
    goals = further.further_goals(config, metrics)
    if others := listed([name for metric, name in goals.items() if ":" not in metric]):
        words += f" Given the priorities, no split does better on {others}, {limits}."
    return words


def _grouping_spreads(record: Record, config: Config) -> Iterator[Spread]:
    for name in config.teams.groupings:
        total, uneven = record.select(
            "select count(*), count(*) filter (g.deviation > g.floor + 1e-9) "
            "from group_goal_sets g join goal_sets using (goal_id) "
            "where balanced and grouping_name = $name",
            name=name,
        ).row(0)
        if total:
            counts = f"a {name} with its share of {total - uneven:,} of {total:,} counts"
            yield Spread(
                f"(by {name})", counts, f"{uneven:,} uneven" if uneven else "even", not uneven
            )


def _total(run: dict[str, Any], metrics: dict[str, float]) -> Iterator[str]:
    if not metrics["goal_sets"]:
        return
    words = (
        f"The deviation from fair shares totals {metrics['deviation']:,.1f}; "
        f"whole people allow no less than {metrics['floor']:,.1f}"
    )
    if run["lower_bound"] is not None and run["lower_bound"] > metrics["floor"] + 1e-6:
        words += f", and the best split is proven to have at least {run['lower_bound']:,.1f}"
    yield f"{words}."


def _spreads(record: Record) -> Iterator[Spread]:
    ranges = record.query("level_ranges", blank=BLANK)
    for row in record.query("attribute_balance").iter_rows(named=True):
        levels = ranges.filter(attribute=row["attribute"]).select("level", "fewest", "most").rows()
        counts = [
            between(fewest, most) if row["kind"] == "flag" else f"{level}: {between(fewest, most)}"
            for level, fewest, most in levels[:_LEVELS_SHOWN]
        ]
        if row["kind"] == "number" and len(levels) > 1:
            low, high = min(level[1] for level in levels), max(level[2] for level in levels)
            if high - low <= 2 and all(level[0] != BLANK for level in levels):
                counts = [f"{between(low, high)} from each of {len(levels)} ranges"]
        if len(counts) == _LEVELS_SHOWN < len(levels):
            counts.append(f"{len(levels) - _LEVELS_SHOWN} more levels")
        even = row["excess"] < 1e-6
        judgement = "even" if even else f"off by at most {max(row['furthest_off'], 1)}"
        yield Spread(
            row["attribute"],
            "; ".join(counts) or "0",
            judgement if row["balanced"] else f"only audited; {judgement}",
            even,
        )


def _combined_spread(record: Record) -> Spread | None:
    total, uneven = (
        record.select(f"select count(*) from {table} where goal_order > 1").item()
        for table in ("goal_sets", "uneven_goal_sets")
    )
    if not total:
        return None
    counts = f"its share of {total - uneven:,} of {total:,}"
    return Spread("(combinations)", counts, f"{uneven:,} uneven" if uneven else "even", not uneven)


def _teams_of_one(sizes: list[int]) -> Iterator[str]:
    if alone := sizes.count(1):
        yield (
            f"Warning: {counted(alone, 'team has', 'teams have')} only one person. "
            "If that is not meant, ask for fewer teams or set min_size under [teams]."
        )


def _combinations(record: Record) -> Iterator[str]:
    orders = record.select("select goal_order from goal_sets where goal_order > 1").to_series()
    if orders.is_empty():
        return
    what = f"{counted(len(orders), 'combination')} of {between(2, max(orders))} attributes"
    uneven = record.select("from uneven_goal_sets where goal_order > 1")
    if uneven.is_empty():
        yield (f"All {what} are" if len(orders) > 1 else f"The {what} is") + " spread evenly."
        return
    worst = uneven.head(3).select("goal", "fewest", "most").rows()
    yield (
        f"Of {what}, {len(uneven):,} {'is' if len(uneven) == 1 else 'are'} uneven, by at most "
        f"{people(max(*uneven['furthest_off'], 1))} in a team. Least even: "
        f"{listed([f'{goal} ({between(low, high)} per team)' for goal, low, high in worst])}."
    )


def _far_apart(record: Record) -> list[str]:
    metrics, level = record.metrics, record.config.tolerances
    balanced = record.select("select distinct attribute from attributes where balanced order by 1")
    return [
        name
        for name in balanced["attribute"]
        if metrics.get(f"mean_range_in_sd:{name}", 0) > max(FAR_APART, level.get(name, 0))
    ]


def _means(record: Record) -> Iterator[str]:
    ranges = record.select(
        "select attribute, min(mean), max(mean) from team_means group by all order by all"
    )
    for name, low, high in ranges.iter_rows():
        places = 1 if abs(high) >= 100 else 2 if abs(high) >= 1 else 4
        span = record.metrics[f"mean_range_in_sd:{name}"]
        apart = f", which is {span:.2f} standard deviations apart" if span > FAR_APART else ""
        least, most = f"{low:,.{places}f}", f"{high:,.{places}f}"
        values = f"all round to {least}" if least == most else f"run from {least} to {most}"
        yield f"Team averages of {name} {values}{apart}."
    if _far_apart(record) and record.run["lower_bound"] is not None:
        if "overshoot_in_sd" not in record.metrics:
            yield "Averages are levelled only as far as the counts allow, and are not proven best."
        place = record.config.solve.ranking.index("averages")
        if place > 1:
            yield (
                'To rank them higher, set priorities = ["singles", "averages"] under [solve], or '
                'priorities = ["averages"] to put them first.'
            )
        elif place == 1:
            yield 'To put averages first, set priorities = ["averages"] under [solve].'


def _rules(record: Record, metrics: dict[str, float]) -> Iterator[str]:
    checks = record.table("rule_checks")
    stated = checks.filter(~pl.col("rule").is_in(["one team each", "team size", "max moves"]))
    if len(stated) and not stated["broken"].sum():
        yield f"Every rule holds ({listed(stated['rule'].to_list())})."
    for rule, checked, broken in (
        checks.filter(pl.col("broken") > 0).select("rule", "checked", "broken").iter_rows()
    ):
        if rule != "team size":
            yield f"The rule {rule} is broken in {broken:,} of {counted(checked, 'case')}."
        else:
            fix = " Allowing more moves may help." if record.run["kept_from"] else ""
            yield f"Team sizes are not even: {broken:,} of {checked:,} too large or small.{fix}"
    if (reunions := metrics.get("reunions")) is not None:
        yield f"Pairs of former teammates who meet again: {reunions:,.0f}."
    if saving := metrics.get("reunions_would_save"):
        yield (
            "Avoiding reunions ranks above balance, and has cost some: with reunions allowed, "
            f"the deviation would be at least {saving:,.1f} lower."
        )


def _changes(run: dict[str, Any], metrics: dict[str, float]) -> Iterator[str]:
    if not run["kept_from"]:
        return
    moved, joined, left = (
        int(metrics[f"people_{change}"]) for change in ("moved", "joined", "left")
    )
    yield f"Since {run['kept_from']}: {joined:,} joined, {left:,} left and {moved:,} moved."
    if run["moves_allowed"] > run["max_moves"] and not run["parent_run_id"]:
        forced = counted(run["moves_allowed"], "move")
        yield f"Keeping the rules took {forced}, beyond the {run['max_moves']:,} allowed."
    yield (
        f"Deviation above the floor was {metrics['excess_before']:,.1f} among those who stayed, "
        f"and is now {metrics['excess']:,.1f}."
    )


def _by_hand(record: Record, run: dict[str, Any], metrics: dict[str, float]) -> Iterator[str]:
    if not run["parent_run_id"]:
        return
    kinds = record.table("manual_moves")["kind"].to_list()
    repairs = f", {kinds.count('repair'):,} of them to repair the balance" * ("repair" in kinds)
    yield (
        f"Edited by hand from run {run['parent_run_id']}, whose deviation was "
        f"{metrics['parent_deviation']:,.1f}, in {counted(len(kinds), 'move')}{repairs}."
    )
