"""Read an assignment that already exists: one to keep, or one to score."""

from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import polars as pl

from fogpat._base.errors import LISTED, InputError, capped, nearest
from fogpat._base.words import listed, people
from fogpat._config.settings import Config
from fogpat._goals.teams import Teams
from fogpat._inputs.files.read import read_file
from fogpat._inputs.ids import ESCAPED, ROUNDED
from fogpat._inputs.roster import Roster
from fogpat._inputs.table import Table
from fogpat._solver.problem import NONE, Ints

COLUMNS = ("id", "team")


@dataclass(frozen=True)
class Earlier:
    name: str
    team: Ints
    """For each person on the roster, the index of their team, or NONE."""
    rows: pl.DataFrame
    """``person_id`` and ``team`` for all that it holds, including people who have left."""
    notes: tuple[str, ...]


def assignment_table(path: Path, config: Config) -> Table:
    return read_file(path, COLUMNS, encoding=config.roster.encoding, ids=["id"])


def team_names(table: Table) -> pl.Series:
    return table.tidied("team").str.replace(ESCAPED, "${1}")


def read_earlier(table: Table, roster: Roster, teams: Teams) -> Earlier:
    ids, written = table.tidied("id"), team_names(table)
    found, left_out, notes = roster.find(ids, table.name, table.numbers)
    if absent := table.rows.filter(pl.Series(left_out, dtype=pl.Boolean)).cast(pl.String).to_list():
        notes.append(
            f"{table.name} names {people(len(absent))} whom only or skip left out "
            f"({table.row_word} {listed(absent)}). They count as having left."
        )
    person_id = roster.ids.gather(found).fill_null(ids)
    names, unknown = written.to_list(), defaultdict(list)
    team, faults = np.full(len(roster.ids), NONE), list[str]()
    repeated, rounded = person_id.is_duplicated().to_list(), ids.str.contains(ROUNDED).to_list()
    for index, (person, text) in enumerate(zip(found.to_list(), ids.to_list(), strict=True)):
        fault = None
        if not text or not names[index]:
            fault = "the id or the team is blank. Fill it in, or delete the row."
        elif rounded[index]:
            fault = f'the id "{text}" has lost digits in a spreadsheet. Export it again as text.'
        elif repeated[index]:
            fault = f'the id "{text}" is a duplicate. Keep one row per person.'
        elif person is not None and (name := teams.find(names[index], person)):
            team[person], names[index] = teams.index[name], name
        elif person is not None:
            unknown[names[index]].append(str(table.rows[index]))
        if fault:
            faults.append(f"{table.place(index)}: {fault}")
    faults += [
        f'{table.row_word} {listed(rows)}: there is no team "{name}". {nearest(name, teams.names)} '
        "If it should exist, state the teams under [teams]. If it is dissolved, delete its rows, "
        "and its people will be placed as newcomers."
        for name, rows in list(unknown.items())[: LISTED + 1]
    ]
    if faults:
        raise InputError(f"Cannot use {table.name} as an assignment.", capped(faults))
    if (team == NONE).all():
        raise InputError(
            f"Nobody in {table.name} is on the roster. Check that both use the same ids."
            + " Some were left out by only or skip." * bool(absent)
        )
    rows = pl.DataFrame({"person_id": person_id, "team": names})
    return Earlier(table.name, team, rows, (*table.notes, *notes))


def by_row_number(earlier: Earlier, count: int) -> Earlier:
    """With no ids, deleting a row would hand everyone below it a neighbour's team."""
    if len(earlier.rows) > count:
        raise InputError(
            f"The roster is shorter than {earlier.name} and has no id column, so nobody can tell "
            "who has left. Give people ids, and name the column under [roster]."
        )
    note = (
        f"With no id column, people were matched to {earlier.name} by row number. "
        "That is right only if no row was deleted, inserted or moved."
    )
    return replace(earlier, notes=(*earlier.notes, note))
