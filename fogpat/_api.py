"""The Python API."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import polars as pl

from fogpat._base.errors import InputError
from fogpat._config.loading import build_config
from fogpat._config.settings import Config
from fogpat._goals import earlier
from fogpat._goals import rules as rule_lines
from fogpat._inputs.frames import from_frame
from fogpat._inputs.join import read_joined, settle_joins
from fogpat._inputs.roster import joined_source, parse_roster
from fogpat._inputs.sources import teams_table, wish_columns, wishes_table
from fogpat._inputs.table import Table
from fogpat._outputs.rows import assignment_rows
from fogpat._outputs.summary import all_notes
from fogpat._outputs.verdict import verdict
from fogpat._solver.clock import Clock
from fogpat._steps.extract import Inputs
from fogpat._steps.whatif import solve_and_audit

if TYPE_CHECKING:
    import pandas as pd

Frame: TypeAlias = "pl.DataFrame | pd.DataFrame"
_JOINED = "joined frame"


@dataclass(frozen=True, kw_only=True)
class Result:
    """Teams and their audit. Printing it gives the verdict."""

    status: Literal["optimal", "feasible"]
    """``optimal`` only if the teams are proven best."""
    deviation: float
    """Z: the sum of |count - target| over goal sets and teams."""
    lower_bound: float
    """A proven bound on the Z of the best assignment."""
    teams: pl.DataFrame = field(repr=False)
    """``id`` and ``team``, as text, in the roster's order."""
    metrics: Mapping[str, float] = field(repr=False)
    """The same names as the warehouse's ``run_metrics``."""
    goal_counts: pl.DataFrame = field(repr=False)
    """One row per goal set and team, as in the warehouse."""
    moves: pl.DataFrame = field(repr=False)
    """``id``, ``change``, ``from_team`` and ``to_team``, if ``keep`` was given."""
    notes: tuple[str, ...] = field(repr=False)
    """Whatever was assumed or merged while reading the inputs."""
    verdict: str = field(repr=False)
    """The result in plain words."""
    unmet_wishes: pl.DataFrame = field(repr=False, default_factory=pl.DataFrame)
    """``id``, ``team``, ``kind`` and ``cost``, for each person whose wish was not met."""
    scorecard: Sequence[Mapping[str, Any]] = field(repr=False, default=())
    """``priority``, ``value``, ``bound``, ``proven`` and ``words``, most important first."""

    def __str__(self) -> str:
        return self.verdict


def solve(
    roster: Frame,
    *,
    teams: "int | Sequence[str] | Mapping[str, Any] | Frame",
    attributes: Mapping[str, str | Mapping[str, Any]],
    id: str | None = None,  # noqa: A002 - the config's name for it
    k: int | Literal["all"] = 2,
    seed: int = 0,
    objective: Literal["priority", "sum"] = "priority",
    time_limit: float | None = None,
    rules: "Frame | None" = None,
    previous: str | Sequence[str] = (),
    may_return: bool = False,
    keep: "Frame | None" = None,
    max_moves: int | None = None,
    groupings: str | Sequence[str] = (),
    quotas: Sequence[Mapping[str, Any]] = (),
    wishes: Mapping[str, Any] | None = None,
    priorities: Sequence[str] = (),
    join: "Frame | Mapping[str, Any] | Sequence[Frame | Mapping[str, Any]]" = (),
) -> Result:
    """Split a roster into balanced teams: the same ones that ``fogpat solve`` gives.

    Args:
        roster: A Polars or pandas frame with one row per person.
        teams: A count, a list of names, a frame of teams, or the settings of ``[teams]``.
        attributes: Columns and their kinds or settings, as in ``[attributes]``.
        id: The column of ids. Without it, people are numbered from 1.
        k: The most attributes to balance in combination.
        seed: Another seed gives other teams.
        objective: Settle orders in turn, or lower their plain sum.
        time_limit: Seconds to spend at most. Without it, solving stops when progress does.
        rules: A frame with the columns ``rule``, ``id`` and ``value``.
        previous: The column or columns of former teams to break up.
        may_return: Whether people may return to a team with the name of a former one.
        keep: An earlier result's ``teams``, or any frame with ``id`` and ``team``.
        max_moves: How many kept people may change teams.
        groupings: Columns of the table of teams, each balanced as if its groups were teams.
        quotas: The settings of each of a config's ``[[quotas]]``.
        wishes: The settings of ``[wishes]``. Its ``file`` may be a frame, as may that of teams.
        priorities: What matters most, in order.
        join: A frame of further columns, the settings of a ``[[join]]``, or a list of either.

    Raises:
        InputError: A setting or a frame cannot be used.
        RulesConflictError: The rules cannot all hold.
        FogpatError: Time ran out before any teams kept the rules.
    """
    survey = wishes.get("file") if isinstance(wishes, Mapping) else None
    if wishes and _is_frame(survey):
        wishes = {**wishes, "file": "the wishes"}
    joins = _join_settings(join)
    settings = {
        "roster": {"id": id},
        "join": [one | {"file": _JOINED} if _is_frame(one.get("file")) else one for one in joins],
        "teams": _team_settings(teams) | ({"groupings": groupings} if groupings else {}),
        "quotas": quotas,
        "wishes": wishes,
        "attributes": attributes,
        "solve": {
            "k": k,
            "seed": seed,
            "objective": objective,
            "time_limit": time_limit,
            "priorities": priorities,
        },
        "rules": {"previous": previous, "may_return": may_return},
    }
    config = build_config(_plain(settings), "these arguments")
    inputs = Inputs(
        config,
        parse_roster(_roster_table(roster, joins, config), config),
        None if rules is None else from_frame(rules, rule_lines.COLUMNS, "the rules"),
        None if keep is None else from_frame(keep, earlier.COLUMNS, "the kept teams"),
        max_moves,
        teams=teams_table(config, _no_secrets),
        wishes=from_frame(survey, wish_columns(config), "the wishes")
        if _is_frame(survey)
        else wishes_table(config, _no_secrets),
    )
    record = solve_and_audit(inputs, Clock()).record
    run, said = record.run, verdict(record)
    return Result(
        status=run["status"],
        deviation=run["deviation"],
        lower_bound=run["lower_bound"],
        teams=assignment_rows(record),
        metrics=record.metrics,
        goal_counts=record.table("goal_counts"),
        moves=record.table("moves").rename({"person_id": "id"}),
        notes=tuple(all_notes(record)),
        unmet_wishes=record.table("unmet_wishes").rename({"person_id": "id"}),
        scorecard=said.card.plain(),
        verdict=str(said),
    )


def _is_frame(value: object) -> bool:
    return isinstance(value, pl.DataFrame | pl.LazyFrame) or hasattr(value, "iloc")


def _join_settings(join: Any) -> list[dict[str, Any]]:
    joins = join if isinstance(join, list | tuple) else [join]
    return [dict(one) if isinstance(one, Mapping) else {"file": one} for one in joins]


def _roster_table(roster: Frame, joins: list[dict[str, Any]], config: Config) -> Table:
    fetch = partial(from_frame, roster, name="the roster")
    if not joins:
        return fetch(config.columns)
    others = [
        partial(from_frame, given["file"], name=f"{_JOINED} {number}")
        if _is_frame(given.get("file"))
        else joined_source(settings, config, _no_secrets)
        for number, (given, settings) in enumerate(zip(joins, config.join, strict=True), 1)
    ]
    return settle_joins(read_joined(config, fetch, others), config.columns)


def _team_settings(teams: Any) -> dict[str, Any]:
    if _is_frame(teams):
        teams = {"file": teams}
    if not isinstance(teams, Mapping):
        is_list = isinstance(teams, Sequence) and not isinstance(teams, str)
        return {"names" if is_list else "count": teams}
    settings = dict(teams)
    if _is_frame(settings.get("file")):
        settings["rows"] = from_frame(settings.pop("file"), None, "the teams").cells.to_dicts()
    return settings


def _no_secrets(_name: str) -> str:
    raise InputError("url_secret needs Prefect, which fogpat.solve does not use. Set url_env.")


def _plain(value: Any) -> Any:
    """Mappings, sequences and NumPy values as the dicts, lists and numbers of a config."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, Sequence) and not isinstance(value, str):
        return [_plain(item) for item in value]
    if isinstance(value, PurePath):
        return str(value)
    return value.tolist() if hasattr(value, "tolist") else value
