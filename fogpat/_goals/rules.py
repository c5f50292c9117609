"""Read a rules file, and the former teams that a reshuffle must break up."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from fogpat._base.errors import LISTED, InputError, capped, nearest
from fogpat._base.text import fold
from fogpat._base.words import counted, listed
from fogpat._config.settings import Config
from fogpat._goals.teams import Teams
from fogpat._inputs.files.read import read_file
from fogpat._inputs.ids import ESCAPED
from fogpat._inputs.roster import Roster
from fogpat._inputs.table import Table
from fogpat._inputs.values import MISSING

COLUMNS = ("rule", "id", "value")
_ON_TEAMS = ("pin", "allow", "forbid")
_ON_LABELS = ("together", "apart")


class RuleLine(NamedTuple):
    rule: str
    person: int
    """Their index on the roster."""
    value: str
    """A team's name, or a label."""
    source: str
    """The file, or for ``previous`` the column."""
    line: int


@dataclass(frozen=True)
class Rules:
    lines: tuple[RuleLine, ...] = ()
    notes: tuple[str, ...] = ()


def rules_table(config: Config, *, every_column: bool = False) -> Table | None:
    if not config.rules.file:
        return None
    return read_file(
        Path(config.rules.file),
        COLUMNS,
        sheet=config.rules.sheet,
        encoding=config.roster.encoding,
        every_column=every_column,
        ids=["id"],
    )


def read_rules(table: Table | None, previous: Sequence[str], roster: Roster, teams: Teams) -> Rules:
    lines, notes = _from_table(table, roster, teams) if table else ([], [])
    for column in previous:
        known: dict[tuple[int, str], str] = {}
        former = roster.table.tidied(column).to_list()
        for person, (value, row) in enumerate(zip(former, roster.table.rows, strict=True)):
            key = teams.part_of[person], fold(value)
            if key not in known:  # "NA" means no team, unless a team has that name
                known[key] = teams.find(value, person) or ("" if key[1] in MISSING else value)
            if known[key]:
                lines.append(RuleLine("previous", person, known[key], column, row))
        if not any(name in teams.index for name in known.values()):
            notes.append(
                f'No team in "{column}" has the name of a new team, so only teammates were parted.'
            )
    return Rules(tuple(lines), tuple(notes))


def _from_table(table: Table, roster: Roster, teams: Teams) -> tuple[list[RuleLine], list[str]]:
    rules, ids, values = (table.tidied(column) for column in COLUMNS)
    values = values.str.replace(ESCAPED, "${1}")
    found, left_out, notes = roster.find(ids, table.name, table.numbers)
    lines, faults, idle = [], [], []
    # For each label: its first spelling, and the line that names each of its people.
    labels: dict[tuple[str, str], tuple[str, dict[int, int]]] = {}
    for index, (written, person, value) in enumerate(zip(rules, found, values, strict=True)):
        rule, place = fold(written), table.place(index)
        if rule not in _ON_TEAMS + _ON_LABELS:
            faults.append(
                f'{place}: "{written}" is not a rule. {nearest(rule, _ON_TEAMS + _ON_LABELS)} '
                f"The rules are {listed(_ON_TEAMS + _ON_LABELS)}."
            )
        elif left_out[index]:
            idle.append(str(table.rows[index]))
        elif person is None:
            hint = nearest(ids[index], roster.ids) if len(faults) < LISTED else ""
            faults.append(
                f'{place}: nobody on the roster has the id "{ids[index]}". {hint} '
                "If they have left, delete the line."
            )
        elif not value:
            faults.append(
                f"{place}: {rule} needs a {'team' if rule in _ON_TEAMS else 'label'} as its value."
            )
        elif rule in _ON_LABELS:
            label, group = labels.setdefault((rule, fold(value)), (value, {}))
            if person not in group:
                group[person] = table.rows[index]
                lines.append(RuleLine(rule, person, label, table.name, group[person]))
        elif team := teams.find(value, person):
            lines.append(RuleLine(rule, person, team, table.name, table.rows[index]))
        else:
            faults.append(f'{place}: there is no team "{value}". {nearest(value, teams.names)}')
    if faults:
        raise InputError(
            f"Cannot use {table.name}: it has {counted(len(faults), 'bad rule')}.", capped(faults)
        )
    if idle:
        notes.append(
            f"{table.name}: ignored {counted(len(idle), 'rule')} for people whom only or skip "
            f"left out ({table.row_word} {listed(idle)})."
        )
    if lone := [str(*group.values()) for _, group in labels.values() if len(group) == 1]:
        notes.append(
            f"{table.name}: a label that names only one person has no effect "
            f"({table.row_word} {listed(lone)})."
        )
    return lines, [*table.notes, *notes]
