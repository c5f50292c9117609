"""Put the guesses about a roster together. Nothing here writes or prints."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from fogpat._base.errors import InputError
from fogpat._base.text import PADDING
from fogpat._base.words import listed, people
from fogpat._config.settings import RosterSettings
from fogpat._inputs.join import join
from fogpat._inputs.selection import select_people
from fogpat._inputs.table import OF_JOINED, OF_ROSTER, Table
from fogpat._starter import people as who
from fogpat._starter.balance import choose_balanced
from fogpat._starter.guess import SHAPING, Guess, Role
from fogpat._starter.joins import disputed_columns, guess_join, told_apart
from fogpat._starter.kinds import guess_kind, never_used
from fogpat._starter.meeting import guess_meeting
from fogpat._starter.projects import guess_projects
from fogpat._starter.questions import asks_for_order
from fogpat._starter.wishes import guess_people_wishes


@dataclass(frozen=True)
class Proposal:
    roster: RosterSettings
    join_ids: list[str]
    """For each further table, its column of the roster's ids."""
    people: int
    teams: int
    guesses: list[Guess]
    """One for every column, in the files' order."""
    titles: dict[str, str]
    """What a survey asked, in the columns that it only numbers."""
    projects: list[str]
    """The things that people chose among."""
    choices: list[str]
    """The columns in which they did, the first choice first."""
    best: Literal["lowest", "highest"]
    refer_to: list[str]
    max_unmatched: float
    doubts: list[str]
    """Questions about no one column."""

    def columns(self, *roles: Role) -> list[str]:
        return [guess.column for guess in self.guesses if guess.role in roles]

    @property
    def questions(self) -> list[str]:
        asked = [guess.question for guess in self.guesses if guess.question]
        return [*self.doubts, *dict.fromkeys(asked)]


def propose(
    tables: Sequence[Table], given: RosterSettings, teams: int, duplicates: str | None = None
) -> Proposal:
    """The first table is the roster, and ``given`` says how it was read. All hold every column."""
    for one in tables:
        if one.cells.is_empty():
            raise InputError(
                f"{one.name} has no rows below its header. Check the export.", one.notes
            )
    roster, join_ids, doubts = _guess_roster(tables, given, duplicates)
    table = _joined(tables, roster, join_ids)
    if disputed := disputed_columns(table):
        tables = told_apart(tables, disputed)
        roster, join_ids, doubts = _guess_roster(tables, given, duplicates)
        table = _joined(tables, roster, join_ids)

    guesses = _settled_first(table, roster)
    own = replace(table, cells=table.cells.select(_open(table, guesses, roster.id)))
    names = _names(own)
    passthrough = who.guess_passthrough(own, roster.id, names)
    if join_ids:  # the survey may have displaced the roster's usual id
        passthrough += [c for c in who.identifying(tables[0])[:1] if c in own.cells.columns]
    passthrough = [column for column in dict.fromkeys(passthrough) if column != roster.id]
    guesses = _for_readers(names, passthrough) | guesses

    keys = _ways_to_refer(own, roster.id, names)
    wishes = guess_people_wishes(table, _open(table, guesses), roster.id, keys, passthrough)
    guesses |= {guess.column: guess for guess in wishes.guesses}
    meeting = {guess.column: guess for guess in guess_meeting(table, _open(table, guesses))}
    # Times that people rank, such as those of seminars, are teams.
    columns = [c for c in _open(table, guesses) if c not in meeting or asks_for_order(table, c)]
    projects = guess_projects(table, columns, teams)
    guesses |= meeting | {guess.column: guess for guess in projects.guesses}
    kinds = [guess_kind(table.source_of(column), column) for column in _open(table, guesses)]
    guesses |= {guess.column: guess for guess in choose_balanced(table, kinds, teams)}
    return Proposal(
        roster=roster.model_copy(update={"passthrough": passthrough}),
        join_ids=join_ids,
        people=len(table.rows),
        teams=teams,
        guesses=[guesses[column] for column in table.cells.columns],
        titles=dict(table.questions),
        projects=projects.names,
        choices=projects.columns,
        best=projects.best,
        refer_to=wishes.refer_to,
        max_unmatched=wishes.max_unmatched,
        doubts=[*doubts, *_disputes(disputed, guesses), *_poor_joins(table), *_twin_titles(tables)],
    )


def _guess_roster(
    tables: Sequence[Table], given: RosterSettings, duplicates: str | None
) -> tuple[RosterSettings, list[str], list[str]]:
    """Who the people are; the other tables' id columns; and any doubts."""
    table, *others = tables
    only, skip = who.guess_filters(table)
    filters = {"only": only or None, "skip": (skip | who.false_starts(table)) or None}
    placed = select_people(table, given.model_copy(update=filters))
    names, join_ids, flawed = who.own_names(placed), list[str](), list[str]()
    id_column: str | None
    if others:
        id_column, join_ids = guess_join(placed, others, allow_repeats=bool(duplicates))
    else:
        id_column, flawed = who.guess_id(placed, names, allow_repeats=bool(duplicates))
    if duplicates and (flawed or not id_column):
        raise InputError(
            f"--duplicates needs to know who each row is, and {table.name} has no id or e-mail "
            "address that every row fills in. Fill in the blanks, or add such a column."
        )
    if names and not id_column and not flawed and placed.cells[names].is_duplicated().any():
        flawed = names[:1]
    instead = f'"{id_column}" is the id' if id_column else "people are numbered by row"
    doubts = [f'"{c}" has repeats or blanks, so {instead}. Is anyone listed twice?' for c in flawed]
    settings = filters | {"id": id_column, "duplicates": duplicates}
    return given.model_copy(update=settings), join_ids, doubts


def _joined(tables: Sequence[Table], roster: RosterSettings, join_ids: list[str]) -> Table:
    table = tables[0]
    for other, column in zip(tables[1:], join_ids, strict=True):
        table = join(table, roster.id or "", other, column, roster.duplicates or "last")
    return select_people(table, roster)


def _settled_first(table: Table, roster: RosterSettings) -> dict[str, Guess]:
    """The columns that say who the people are, and those that cannot be used."""
    unused = [never_used(table.source_of(column), column) for column in table.cells.columns]
    guesses = {guess.column: guess for guess in unused if guess}
    for column in table.cells.columns:
        if column.endswith(OF_JOINED) and column not in guesses:
            guesses[column] = Guess(column, Role.IGNORE, "it differs from the roster's column")
    for one in table.joins:
        for column in {clash.column for clash in one.clashes} - guesses.keys():
            question = (
                f'{table.source_of(column).name} and {one.table.name} disagree in "{column}", so '
                "it is not used. Which is right? Rename the column in the other, and run init "
                "again."
            )
            guesses[column] = Guess(column, Role.UNDECIDED, "the files disagree", question=question)
        if one.id_column in one.columns:
            reason = f"it says whose each row of {one.table.name} is"
            guesses[one.id_column] = Guess(one.id_column, Role.ID, reason)
    for column in *(roster.only or ()), *(roster.skip or ()):
        guesses[column] = Guess(column, Role.FILTER, "it says which rows to place")
    if roster.id:
        guesses[roster.id] = Guess(roster.id, Role.ID, "it tells people apart")
    return guesses


def _open(table: Table, guesses: dict[str, Guess], also: str | None = None) -> list[str]:
    return [column for column in table.cells.columns if column not in guesses or column == also]


def _names(table: Table) -> list[str]:
    """The roster's own go before those that people typed into a survey."""
    names = who.own_names(table)
    return [column for column in names if not table.join_of(column)] or names


def _for_readers(names: list[str], passthrough: list[str]) -> dict[str, Guess]:
    guesses = {c: Guess(c, Role.PASSTHROUGH, "it goes into exports") for c in passthrough}
    for column in names:
        reason = "it goes into exports" if column in passthrough else "the addresses show it"
        guesses[column] = Guess(column, Role.NAME, reason)
    return guesses


def _ways_to_refer(table: Table, id_column: str | None, names: list[str]) -> list[list[str]]:
    keys = [names[:2]] if len(names) > 1 else []
    keys += [[column] for column in (*names, *who.identifying(table)) if column != id_column]
    return keys if names else [[], *keys]


def _disputes(disputed: list[str], guesses: dict[str, Guess]) -> list[str]:
    """Which copy of a name is shown hardly matters, but which of an attribute is used does."""
    return [
        f'The files disagree in "{column}", and the config uses the roster\'s column. If the other '
        f'is right, write "{column}{OF_JOINED}" in place of "{column}{OF_ROSTER}".'
        for column in disputed
        if guesses[column + OF_ROSTER].role in (*SHAPING, Role.FILTER)
    ]


def _poor_joins(table: Table) -> list[str]:
    return [
        f"{one.table.name} has a row for {len(one.rows):,} of the {people(len(table.rows))} in "
        f"{table.name}, and {len(one.strays):,} of its rows match nobody. Did you name the full "
        f'list of people first, and does "{one.id_column}" hold its ids?'
        for one in table.joins
        if 2 * len(one.rows) < len(table.rows) or 20 * len(one.strays) > len(one.rows) + 20
    ]


def _twin_titles(tables: Sequence[Table]) -> list[str]:
    doubts = []
    for table in tables:
        uses = Counter(title.strip(PADDING) for title in table.header)
        if twins := [f'"{title}"' for title, count in uses.items() if title and count > 1]:
            doubts.append(f"Left out columns that share a name ({listed(twins)}). Rename them.")
    return doubts
