"""What bound a run or befell it, in sentences: its rules and quotas, and any changes."""

from collections.abc import Iterator

import polars as pl

from fogpat._audit.record import Record
from fogpat._base.words import between, counted, listed
from fogpat._config.settings import Config, QuotaSettings
from fogpat._goals.quotas import limits_of, who

_QUOTAS_SHOWN = 10
_STOPS = {
    "time_limit": "The time limit cut the work short, so another run may give other teams.",
    "interrupted": "It was interrupted, and these are the best teams found by then.",
}


def circumstances(record: Record) -> list[str]:
    said = [
        *_opening(record),
        *_quotas(record, record.config),
        *_changes(record),
        *_by_hand(record),
    ]
    stated = _stated_rules(record)
    if len(stated) and not stated["broken"].sum():
        said.insert(0, f"Every rule holds ({listed(stated['rule'].to_list())}).")
    if stop := _STOPS.get(record.run["stop"]):
        said.append(stop)
    return said


def _opening(record: Record) -> Iterator[str]:
    if "teams_closed" not in record.metrics:
        return
    closed = record.table("closed_teams", "position")["team"].to_list()
    if closed:
        stay = counted(len(closed), "optional team stays", "optional teams stay")
        yield f"{stay} closed: {listed(closed)}."
    else:
        yield "Every optional team is open."
    if (proven := record.metrics.get("opening_proven")) is not None:
        proof = "is proven best" if proven else "is the best found, but not proven"
        yield f"Which teams open was settled first, by the rules and choices alone, and {proof}."
    yield "Fair shares and the other proofs refer to the open teams."


def broken_rules(record: Record) -> list[str]:
    """Only teams that were made elsewhere can have any."""
    broken = _stated_rules(record).filter(pl.col("broken") > 0)
    return [
        f"The rule {rule} is broken in {count:,} of {counted(checked, 'case')}."
        for rule, checked, count in broken.select("rule", "checked", "broken").rows()
    ]


def _stated_rules(record: Record) -> pl.DataFrame:
    checks = record.table("rule_checks")
    return checks.remove(pl.col("rule").is_in(["one team each", "team size", "max moves"]))


def names_people(config: Config, quota: QuotaSettings) -> bool:
    return bool({config.roster.id, *config.roster.exported} & quota.who.keys())


def _quotas(record: Record, config: Config) -> Iterator[str]:
    if not config.quotas:
        return
    counts = record.select(
        "select quota, min(members), max(members), count(*), count(*) filter (not holds) "
        "from quota_counts group by quota order by quota"
    )
    for number, low, high, teams, broken in counts.head(_QUOTAS_SHOWN).rows():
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
    for number in sorted(set(range(1, len(config.quotas) + 1)) - set(counts["quota"])):
        yield f"Quota {number} has no effect, since every team that it names stays closed."


def _changes(record: Record) -> Iterator[str]:
    run, metrics = record.run, record.metrics
    if not run["kept_from"]:
        return
    moved, joined, left = (
        int(metrics[f"people_{change}"]) for change in ("moved", "joined", "left")
    )
    yield f"Since {run['kept_from']}: {joined:,} joined, {left:,} left and {moved:,} moved."
    if run["moves_allowed"] > run["max_moves"] and not run["parent_run_id"]:
        forced = counted(run["moves_allowed"], "move")
        yield f"Keeping the rules took {forced}, beyond the {run['max_moves']:,} allowed."
    if record.table("rule_checks").filter(rule="team size")["broken"].sum():
        yield "Allowing more moves may help to even the sizes."
    yield (
        f"Deviation above the floor was {metrics['excess_before']:,.1f} among those who stayed, "
        f"and is now {metrics['excess']:,.1f}."
    )


def _by_hand(record: Record) -> Iterator[str]:
    run, metrics = record.run, record.metrics
    if not run["parent_run_id"]:
        return
    kinds = record.table("manual_moves")["kind"].to_list()
    moves = counted(len(kinds), "move")
    if repairs := kinds.count("repair"):
        moves += f", {repairs:,} of them to repair the balance"
    yield (
        f"Edited by hand from run {run['parent_run_id']}, whose deviation was "
        f"{metrics['parent_deviation']:,.1f}, in {moves}."
    )
