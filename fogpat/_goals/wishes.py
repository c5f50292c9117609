"""Match each wish to a person or a team. One that is in doubt is kept aside, and never guessed."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import polars as pl

from fogpat._base.errors import InputError, capped
from fogpat._base.spelling import Speller
from fogpat._base.vocabulary import is_blank
from fogpat._base.words import counted
from fogpat._config.settings import Config, WishSettings
from fogpat._goals.choices import Wish, listed_choices, may_be_a_grid, ranked_choices
from fogpat._goals.teams import Teams
from fogpat._inputs.directory import Directory
from fogpat._inputs.join import STRANGER, find_rows, one_row_each
from fogpat._inputs.roster import Roster
from fogpat._inputs.sources import wish_columns
from fogpat._inputs.table import Table
from fogpat._inputs.typed_names import NOBODY, SEVERAL, Match, NameReader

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
THEMSELF = "names the person who wrote it"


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
    directory = directory_of(config, roster)
    _require_known_aliases(settings, directory, teams)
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

    reader = NameReader(directory, settings.aliases)
    read_choices = ranked_choices if settings.ranks else listed_choices
    kinds = {
        "avoid": _people_named(table, settings.avoid, row_of, reader, directory.ids),
        "friends": _people_named(table, settings.friends, row_of, reader, directory.ids),
        "choices": read_choices(table, settings, row_of, teams),
    }
    lines = {column: table.source_rows(column) for column in settings.columns}
    partial = 0
    for kind, wishes in kinds.items():
        for person, position, column, match in wishes:
            found = match.written, match.value, match.fault, match.nearest
            line = lines[column][row_of[person]]
            rows.append((directory.ids[person], kind, position, *found, column, line))
            partial += match.partial
    if partial:
        notes.append(
            f"Matched {counted(partial, 'wish', 'wishes')} by a first name, or by part of a name, "
            "that only one person has."
        )
    if may_be_a_grid(settings.choices, teams):
        notes.append(
            "Read the cells of choices as teams' numbers. If each column is a team and its cells "
            "are ranks, list the columns as ranks in place of choices."
        )
    frame = pl.DataFrame(rows, _ROWS, orient="row")
    return WishList(frame, (*notes, *_doubts(frame, settings, directory)))


def directory_of(config: Config, roster: Roster) -> Directory:
    refer_to = config.wishes.refer_to if config.wishes else []
    return Directory(roster.table, config.roster.id, refer_to, config.roster.exported)


def _people_named(
    table: Table, columns: list[str], row_of: Mapping[int, int], reader: NameReader, ids: list[str]
) -> Iterator[Wish]:
    given: Counter[int] = Counter()
    for column in columns:
        cells = table.tidied(column).to_list()
        named = reader.read({cells[row] for row in row_of.values()}, table.numbers)
        for person, row in row_of.items():
            for match in named[cells[row]]:
                given[person] += 1
                found = (
                    Match(match.written, fault=THEMSELF) if match.value == ids[person] else match
                )
                yield Wish(person, given[person], column, found)


def _authors(
    table: Table, column: str, roster: Roster, config: Config
) -> tuple[dict[int, int], list[int], list[str]]:
    """Each person's row of a table of wishes, the rows that are nobody's, and notes."""
    assert config.wishes
    found, notes = find_rows(table, column, roster.known_ids, roster.table)
    strangers = [index for index, person in enumerate(found) if person is None]
    present = [None if one is None or one >= len(roster.ids) else one for one in found]
    keep = None if config.wishes.given("table", "query") else config.roster.duplicates or "last"
    row_of, repeats = one_row_each(table, present, keep)
    notes += repeats
    if absent := present.count(None) - len(strangers):
        notes.append(
            f"{table.name}: ignored {counted(absent, 'row')} of people whom only or skip left out."
        )
    return row_of, strangers, [*table.notes, *notes]


def _require_known_aliases(settings: WishSettings, directory: Directory, teams: Teams) -> None:
    faults = [
        f'"{typed}" = "{meant}". The nearest is "{directory.nearest(meant)}".'
        for typed, meant in settings.aliases.items()
        if not (is_blank(meant) or directory.exactly(meant) or teams.has(meant))
    ]
    if faults:
        raise InputError(
            "Under [wishes], some aliases lead to no id on the roster and to no team. Correct "
            "them, or delete those of people who have left.",
            capped(faults),
        )


def _doubts(rows: pl.DataFrame, settings: WishSettings, directory: Directory) -> list[str]:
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
    lost = wishes.filter(fault=NOBODY)["written"]
    if not settings.refer_to and 2 * len(lost) > len(wishes.filter(pl.col("kind") != "choices")):
        notes.append("If people typed names and not ids, set refer_to under [wishes].")
    elif len(lost) or SEVERAL in wishes["fault"]:
        notes.append(
            'Once you know who was meant, add aliases = { "what was typed" = "their id" } '
            "under [wishes]."
        )
    if lost.str.contains("@").any() and not directory.has_addresses:
        notes.append("To match e-mail addresses, add their column to passthrough under [roster].")
    if (
        settings.ranks
        and settings.best == "lowest"
        and len(rows.filter(kind="choices", written="0"))
    ):
        notes.append("Read a rank of 0 as better than 1. If it means unranked, clear those cells.")
    return notes
