"""A stored run as people and teams. A person is an index on the roster, and a team likewise."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fogpat._audit.record import Record
from fogpat._audit.results import results_of
from fogpat._config.settings import Config
from fogpat._goals.plan import Plan
from fogpat._goals.rules import RuleLine, Rules
from fogpat._goals.teams import Teams
from fogpat._inputs.labels import labels_of, shown_names
from fogpat._priorities.results import Results
from fogpat._solver.problem import Ints
from fogpat._steps.extract import Inputs
from fogpat._steps.pose import Posed
from fogpat._steps.restore import restore

Change = Mapping[int, int]
"""The new team of each person who moves."""


@dataclass(frozen=True)
class OpenRun:
    record: Record
    inputs: Inputs
    posed: Posed
    team: Ints
    """Each person's team, as stored."""

    @property
    def plan(self) -> Plan:
        return self.posed.plan

    @property
    def config(self) -> Config:
        return self.plan.config

    @property
    def teams(self) -> Teams:
        return self.plan.teams

    @cached_property
    def results(self) -> Results:
        """Of the teams as stored."""
        return results_of(self.record)

    @cached_property
    def ids(self) -> list[str]:
        return self.plan.roster.ids.to_list()

    @cached_property
    def index(self) -> dict[str, int]:
        return {person_id: person for person, person_id in enumerate(self.ids)}

    @cached_property
    def hidden(self) -> set[str]:
        """The attributes that are only audited. They are shown to nobody who has not asked."""
        return {name for name, spec in self.config.attributes.items() if not spec.balance}

    @cached_property
    def name_columns(self) -> list[str]:
        return shown_names(self.config, self.plan.roster.table)

    @cached_property
    def labels(self) -> list[str]:
        return labels_of(self.config, self.plan.roster.table, self.ids)


def from_record(record: Record) -> OpenRun:
    again = restore(record)
    # Rules keep the file and the line that first stated them.
    index = {person_id: i for i, person_id in enumerate(again.posed.plan.roster.ids)}
    lines = tuple(
        RuleLine(row["rule"], index[row["person_id"]], row["value"], row["source"], row["line"])
        for row in record.table("rules", "source, line").iter_rows(named=True)
    )
    posed = replace(again.posed, plan=replace(again.posed.plan, rules=Rules(lines)))
    return OpenRun(record, again.inputs, posed, again.team)


def applied(team: Ints, change: Change) -> Ints:
    after = team.copy()
    after[np.fromiter(change, np.int64)] = list(change.values())
    return after


def touched(team: Ints, change: Change) -> list[int]:
    """The teams that gain someone, and then those that only lose someone."""
    return list(dict.fromkeys([*change.values(), *(int(team[person]) for person in change)]))


def team_words(name: str) -> str:
    """A bare number would read as a count."""
    return f"Team {name}" if name.isdecimal() else name
