"""Find whom each quota counts, and in which teams."""

import json
from dataclasses import dataclass

import numpy as np

from fogpat._base.errors import InputError, nearest
from fogpat._base.words import listed
from fogpat._config.settings import Config, QuotaSettings
from fogpat._goals.teams import Teams
from fogpat._inputs.roster import Roster
from fogpat._inputs.selection import matching
from fogpat._solver.problem import Bools, Ints, Quota


@dataclass(frozen=True)
class StatedQuota:
    number: int
    """Its place in the config, from 1."""
    settings: QuotaSettings
    counts: Bools
    """For each person on the roster, whether it counts them."""
    teams: Ints
    notes: tuple[str, ...]

    def describe(self) -> str:
        return describe_quota(self.number, self.settings)

    def for_part(self, people: Ints, span: slice) -> Quota | None:
        """None if it names no team of the part."""
        teams = self.teams[(span.start <= self.teams) & (self.teams < span.stop)] - span.start
        if not len(teams):
            return None
        stated = self.settings
        return Quota(
            np.flatnonzero(self.counts[people]),
            teams,
            stated.at_least or 0,
            stated.at_most,
            stated.none_or_at_least or 0,
        )


def describe_quota(number: int, quota: QuotaSettings) -> str:
    where = listed(quota.teams) if quota.teams else "every team"
    return f"quota {number}: {limits_of(quota)} with {who(quota)}, in {where}"


def who(quota: QuotaSettings) -> str:
    return " and ".join(
        f"{column} = {' or '.join(json.dumps(value, ensure_ascii=False) for value in values)}"
        for column, values in quota.who.items()
    )


def limits_of(quota: QuotaSettings) -> str:
    keys = quota.given("at_least", "at_most", "none_or_at_least")
    return " and ".join(f"{key.replace('_', ' ')} {getattr(quota, key):,}" for key in keys)


def read_quotas(config: Config, roster: Roster, teams: Teams) -> tuple[StatedQuota, ...]:
    return tuple(
        StatedQuota(
            number,
            quota,
            matching(roster.table, quota.who).to_numpy(),
            _teams(number, quota, teams),
            tuple(_doubts(number, quota, config, roster)),
        )
        for number, quota in enumerate(config.quotas, 1)
    )


def _teams(number: int, quota: QuotaSettings, teams: Teams) -> Ints:
    """With ``within``, "3" means that team of every part."""
    if quota.teams is None:
        return np.arange(len(teams.names))
    found: set[int] = set()
    for written in quota.teams:
        names = [teams.find_from(written, part) for part in range(len(teams.parts))]
        if not any(names):
            raise InputError(
                f"Quota {number} names a team that does not exist.",
                [f'There is no team "{written}". {nearest(written, teams.names)}'],
            )
        found.update(teams.index[name] for name in names if name)
    return np.array(sorted(found))


def _doubts(number: int, quota: QuotaSettings, config: Config, roster: Roster) -> list[str]:
    notes = []
    for column, values in quota.who.items():
        notes += [
            f'Nobody has "{value}" in "{column}", which quota {number} names.'
            for value in values
            if not matching(roster.table, {column: [value]}).any()
        ]
        spec = config.attributes.get(column)
        if spec and (spec.split or spec.merge):
            notes.append(
                f'Quota {number} matches whole cells of "{column}" as they are written, before '
                "split and merge. List each cell that it should count."
            )
    return notes
