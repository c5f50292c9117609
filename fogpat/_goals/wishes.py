"""Match each wish to a person or a team. One that is in doubt is kept aside, and never guessed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from fogpat._base.errors import InputError
from fogpat._base.spelling import Speller
from fogpat._base.text import fold, tidy
from fogpat._base.words import counted, listed, people
from fogpat._config.settings import Config, WishSettings
from fogpat._goals.teams import Teams
from fogpat._inputs.ids import find_people
from fogpat._inputs.roster import Roster
from fogpat._inputs.sources import wish_columns
from fogpat._inputs.table import Table
from fogpat._inputs.values import MISSING

_ROWS = pl.Schema(
    {
        "person_id": pl.String,
        "kind": pl.String,
        "position": pl.Int32,
        "written": pl.String,
        "value": pl.String,
        "fault": pl.String,
        "nearest": pl.String,
        "source": pl.String,
        "line": pl.Int64,
    }
)
NOBODY, SEVERAL, NO_TEAM = "matches nobody", "matches several people", "matches no team"
LEFT_OUT, THEMSELF = "names someone who was left out", "names the person who wrote it"
STRANGER = "is not an id on the roster"

Match = tuple[str | None, str | None, str | None]
"""The id or the team; or else the fault and the nearest match."""


@dataclass(frozen=True)
class WishList:
    rows: pl.DataFrame
    """As in the warehouse's ``wishes``."""
    notes: tuple[str, ...] = ()
    """They quote no wish, since the report shows them."""


def read_wishes(
    config: Config, table: Table | None, roster: Roster, teams: Teams
) -> WishList | None:
    """``table`` is None if the wishes are on the roster."""
    settings = config.wishes
    if settings is None:
        return None
    directory = _Directory(roster, settings.refer_to, teams)
    rows: list[tuple[object, ...]] = []
    if table is None:
        table, row_of, notes = roster.table, dict(enumerate(range(len(roster.ids)))), list[str]()
    else:
        id_column = wish_columns(config)[0]
        row_of, strangers, notes = _authors(table, id_column, roster, config)
        authors, speller = table.tidied(id_column), Speller(roster.ids)
        for index in strangers:
            text = authors[index]
            hint = speller.nearest(text)
            rows.append((None, "row", 1, text, None, STRANGER, hint, id_column, table.rows[index]))

    written = list(_written(table, settings, row_of))
    named = directory.find_people(
        {text for _, kind, text, _ in written if kind != "choices"}, table
    )
    ids, lines = roster.ids.to_list(), table.rows.to_list()
    given: dict[tuple[int, str], int] = defaultdict(int)
    for person, kind, text, column in written:
        value, fault, hint = directory.find_team(text, person) if kind == "choices" else named[text]
        if value is None and fold(text) in MISSING:
            continue
        if kind != "choices" and value == ids[person]:
            value, fault = None, THEMSELF
        given[person, kind] += 1
        rows.append(
            (
                ids[person],
                kind,
                given[person, kind],
                text,
                value,
                fault,
                hint,
                column,
                lines[row_of[person]],
            )
        )
    frame = pl.DataFrame(rows, _ROWS, orient="row")
    return WishList(frame, (*notes, *_doubts(frame, settings)))


def _written(
    table: Table, settings: WishSettings, row_of: dict[int, int]
) -> Iterator[tuple[int, str, str, str]]:
    """Each wish's person, kind, text and column."""
    for kind in "avoid", "friends", "choices":
        for column in getattr(settings, kind):
            cells = table.tidied(column).to_list()
            for person, row in row_of.items():
                for text in filter(None, map(tidy, cells[row].split(";"))):
                    yield person, kind, text, column


def _authors(
    table: Table, column: str, roster: Roster, config: Config
) -> tuple[dict[int, int], list[int], list[str]]:
    """Each person's row of a table of wishes, the rows that are nobody's, and notes."""
    assert config.wishes
    found, left_out, notes = _by_id(table.tidied(column), roster, table)
    rows, strangers = defaultdict(list), []
    for index, person in enumerate(found):
        if person is not None:
            rows[person].append(index)
        elif not left_out[index]:
            strangers.append(index)
    which = config.roster.duplicates or "last"
    if repeated := [indexes for indexes in rows.values() if len(indexes) > 1]:
        if config.wishes.given("table", "query"):
            raise InputError(
                f"The wishes in {table.name} have several rows for {people(len(repeated))}, and "
                "a database has no last row. Give each person one row, with a query."
            )
        notes.append(
            f"{table.name}: kept the {which} row of {people(len(repeated))} listed more than once."
        )
    if absent := sum(left_out):
        notes.append(
            f"{table.name}: ignored {counted(absent, 'row')} of people whom only or skip left out."
        )
    chosen = {person: indexes[-1 if which == "last" else 0] for person, indexes in rows.items()}
    return chosen, strangers, [*table.notes, *notes]


def _by_id(
    wanted: pl.Series, roster: Roster, table: Table
) -> tuple[list[int | None], list[bool], list[str]]:
    """As ``Roster.find``, and case is ignored where only one person can be meant."""
    found, left_out, notes = roster.find(wanted, table.name, table.numbers)
    folded = _index([fold(text) for text in roster.ids]) if found.has_nulls() else {}
    persons = []
    for text, person, absent in zip(wanted, found, left_out, strict=True):
        alike = folded.get(fold(text), []) if person is None and not absent else []
        persons.append(alike[0] if len(alike) == 1 else person)
    return persons, left_out, notes


def _index(keys: list[str]) -> dict[str, list[int]]:
    holders = defaultdict(list)
    for person, key in enumerate(keys):
        holders[key].append(person)
    return dict(holders)


class _Directory:
    """Looks up what people typed."""

    def __init__(self, roster: Roster, refer_to: list[str], teams: Teams) -> None:
        self._roster, self._teams, self._by_name = roster, teams, bool(refer_to)
        self._ids: list[str] = roster.ids.to_list()
        parts = [roster.table.tidied(column) for column in refer_to]
        self._names = [tidy(" ".join(row)) for row in zip(*parts, strict=True)] or self._ids
        self._nearest_team = Speller(teams.names).nearest

    def find_people(self, texts: set[str], table: Table) -> dict[str, Match]:
        """``table`` is where they were written."""
        wanted = sorted(texts)
        holders = _index([fold(name) for name in self._names])
        persons: list[int | None] = [None] * len(wanted)
        left_out = [False] * len(wanted)
        asked = pl.Series(wanted, dtype=pl.String)
        if not self._by_name:
            persons, left_out, _ = _by_id(asked, self._roster, table)
        elif numbers := {**self._roster.table.numbers, **table.numbers}:
            persons = find_people(asked, pl.Series(self._names), "", numbers)[0].to_list()
        matches: dict[str, Match] = {}
        speller = Speller(self._names)
        for text, person, absent in zip(wanted, persons, left_out, strict=True):
            meant = holders.get(fold(text), []) if person is None else [person]
            if absent:
                matches[text] = None, LEFT_OUT, None
            elif len(meant) == 1:
                matches[text] = self._ids[meant[0]], None, None
            elif meant:
                matches[text] = None, SEVERAL, listed(sorted(self._ids[one] for one in meant))
            else:
                matches[text] = None, NOBODY, speller.nearest(text)
        return matches

    def find_team(self, text: str, person: int) -> Match:
        team = self._teams.find(text, person)
        return (team, None, None) if team else (None, NO_TEAM, self._nearest_team(text))


def _doubts(rows: pl.DataFrame, settings: WishSettings) -> list[str]:
    notes = []
    if strangers := len(rows.filter(fault=STRANGER)):
        notes.append(
            f"Ignored {counted(strangers, 'row')} of wishes whose id is not on the roster."
        )
    wishes = rows.filter(pl.col("kind") != "row")
    if wishes.is_empty():
        notes.append("The columns of wishes are blank for everyone on the roster.")
    if unmatched := wishes["fault"].count():
        notes.append(
            f"Set aside {unmatched:,} of {counted(len(wishes), 'wish', 'wishes')}, for want of "
            "exactly one other person or team to match. None was guessed."
        )
    lost = wishes.filter(fault=NOBODY)
    if not settings.refer_to and 2 * len(lost) > len(wishes.filter(pl.col("kind") != "choices")):
        notes.append("If people typed names and not ids, set refer_to under [wishes].")
    if lost["written"].str.contains(",").any():
        notes.append('Several names in one cell of wishes must be separated by ";", not by commas.')
    return notes
