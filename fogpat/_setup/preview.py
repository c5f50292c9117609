"""All that a config gives before any solving, as far as its first fault."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from fogpat._assign.assign import require_no_conflict
from fogpat._base.errors import FogpatError, InputError, RulesConflictError
from fogpat._config.settings import Config, RuleSettings, TeamSettings
from fogpat._goals.plan import Plan
from fogpat._goals.rules import rules_table
from fogpat._inputs.ids import find_people
from fogpat._inputs.labels import labels_of
from fogpat._inputs.roster import SecretReader, extract, read_ids
from fogpat._inputs.sources import teams_table, wishes_table
from fogpat._inputs.table import OF_JOINED, OF_ROSTER, Table
from fogpat._solver.clock import Clock
from fogpat._starter.joins import disputed_columns
from fogpat._steps.extract import Inputs, read_inputs, teams_to_keep
from fogpat._steps.found import fingerprint
from fogpat._steps.pose import Binarized, binarize, expand
from fogpat._steps.request import Request
from fogpat._steps.validate import ValidInputs, validate_roster

_SECONDS_FOR_CONFLICTS = 2


@dataclass
class Preview:
    """Whatever could not be read is None, and ``fault`` says why."""

    config: Config
    table: Table | None = None
    """The people to place, with every column and not only those that are used."""
    wishes: Table | None = None
    """Likewise, if they have a table of their own."""
    teams: Table | None = None
    rules: Table | None = None
    inputs: Inputs | None = None
    plan: Plan | None = None
    """If there is a fault, it has no rules."""
    fault: FogpatError | None = None

    @cached_property
    def ids(self) -> list[str]:
        if self.table and self.config.roster.id in (None, *self.table.cells.columns):
            with suppress(InputError):
                return read_ids(self.table, self.config.roster.id)[0].to_list()
        return []

    @cached_property
    def labels(self) -> dict[str, str]:
        """What to call the person with each id."""
        return self._labels(self.table, self.ids) if self.table else {}

    @cached_property
    def _labels_of_absent(self) -> dict[str, str]:
        """Likewise, for those whom ``only`` or ``skip`` left out."""
        if not self.table or not (absent := self.table.left_out):
            return {}
        return self._labels(replace(self.table, cells=absent.cells), absent.ids.to_list())

    @cached_property
    def known_ids(self) -> list[str]:
        """Of those who are placed, and then of those who are left out."""
        absent = self.table.left_out if self.table else None
        return [*self.ids, *(absent.ids if absent else ())]

    @cached_property
    def people_in_rules(self) -> list[int | None]:
        """For each row of the rules, its person's place among ``known_ids``."""
        if not self.rules:
            return []
        numbers = {**(self.table.numbers if self.table else {}), **self.rules.numbers}
        known = pl.Series(self.known_ids, dtype=pl.String)
        return find_people(self.rules.tidied("id"), known, "", numbers)[0].to_list()

    @cached_property
    def stray_words(self) -> dict[str, list[str]]:
        """For each number that has any: its cells that are no number."""
        found = {}
        for name, parsed in self.inputs.roster.attributes.items() if self.inputs else ():
            is_number = self.config.attributes[name].kind == "number"
            if is_number and parsed.unreadable is not None and parsed.unreadable.count():
                found[name] = parsed.unreadable.drop_nulls().unique().sort().to_list()
        return found

    @property
    def has_rules(self) -> bool:
        return bool(self.people_in_rules)

    def called(self, person: str) -> str:
        return self.labels.get(person) or self._labels_of_absent.get(person, person)

    def _labels(self, table: Table, ids: list[str]) -> dict[str, str]:
        has_names = ids and set(self.config.roster.exported) <= set(table.cells.columns)
        return dict(zip(ids, labels_of(self.config, table, ids) if has_names else ids, strict=True))

    @cached_property
    def columns(self) -> list[str]:
        """A title that two files disagree under stands only in its two longer forms."""
        columns = self.table.cells.columns if self.table else []
        return [column for column in columns if column + OF_ROSTER not in columns]

    @cached_property
    def fingerprint(self) -> str | None:
        return fingerprint(self.inputs) if self.inputs else None

    @property
    def team_names(self) -> list[str]:
        return self.plan.teams.names if self.plan else []


def preview_of(config: Config, request: Request, read_secret: SecretReader) -> Preview:
    preview = Preview(config, _whole_table(config, read_secret))
    with suppress(FogpatError):
        preview.wishes = wishes_table(config, read_secret, every_column=True)
    with suppress(FogpatError):
        preview.teams = teams_table(config, read_secret)
    with suppress(FogpatError):
        preview.rules = rules_table(config, every_column=True)
    valid = None
    try:
        kept = teams_to_keep(request, config)
        preview.inputs = read_inputs(config, read_secret, kept, request.max_moves)
        valid = validate_roster(preview.inputs)
        binarized = binarize(valid)
        preview.plan = binarized.plan
        _require_no_conflict(binarized)
    except FogpatError as fault:
        preview.fault = fault
        if valid and not preview.plan:
            preview.plan = _plan_without_rules(valid)
    return preview


def _whole_table(config: Config, read_secret: SecretReader) -> Table | None:
    """If a column that the config uses is at fault, the others can still be shown."""
    roster = config.roster.model_copy(update={"name": [], "passthrough": []})
    rows_only = roster.model_copy(update=dict.fromkeys(["id", "only", "skip", "duplicates"]))
    bare = Config(teams=TeamSettings(count=1))
    for attempt in (
        config,
        bare.model_copy(update={"roster": roster, "join": config.join}),
        bare.model_copy(update={"roster": rows_only}),
    ):
        with suppress(FogpatError):
            return _both_sides(attempt, read_secret)
    return None


def _both_sides(config: Config, read_secret: SecretReader) -> Table:
    """Where two files disagree in a column, it has each file's own."""
    table = extract(config, read_secret, every_column=True)
    disputed = disputed_columns(table)
    if not disputed:
        return table
    sides = [column + side for column in disputed for side in (OF_ROSTER, OF_JOINED)]
    roster = config.roster.model_copy(update={"passthrough": [*config.roster.passthrough, *sides]})
    return extract(config.model_copy(update={"roster": roster}), read_secret, every_column=True)


def _require_no_conflict(binarized: Binarized) -> None:
    """A conflict that takes longer to prove is found by the search."""
    plan = binarized.plan
    never_alone = any(spec.none_or_at_least for spec in plan.config.attributes.values())
    if not (plan.rules.lines or plan.quotas or never_alone):
        return
    try:
        posed = expand(binarized, Clock().within(_SECONDS_FOR_CONFLICTS))
    except (InputError, RulesConflictError):
        raise
    except FogpatError:  # there was no time to choose which teams open
        return
    require_no_conflict(posed.plan, posed.problems, _SECONDS_FOR_CONFLICTS)


def _plan_without_rules(valid: ValidInputs) -> Plan | None:
    """It still has the teams and the typed names, which a person needs to mend the fault."""
    config = valid.inputs.config
    wishes = config.wishes and config.wishes.model_copy(update={"max_unmatched": None})
    eased = config.model_copy(update={"quotas": [], "rules": RuleSettings(), "wishes": wishes})
    inputs = replace(valid.inputs, config=eased, rules=None, keep=None, max_moves=None)
    try:
        return binarize(replace(valid, inputs=inputs)).plan
    except FogpatError:
        return None
