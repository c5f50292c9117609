"""Put the guesses about a roster together."""

from collections import Counter
from dataclasses import dataclass

from fogpat._base.errors import InputError
from fogpat._base.text import PADDING
from fogpat._base.words import listed
from fogpat._config.settings import RosterSettings
from fogpat._inputs import titles
from fogpat._inputs.selection import select_people
from fogpat._inputs.table import Table
from fogpat._starter import people as who
from fogpat._starter.choice import choose, sibling_groups
from fogpat._starter.kinds import Guess, guess_kind, stray_words
from fogpat._starter.wishes import WishGuess, guess_wishes


@dataclass(frozen=True)
class Proposal:
    roster: RosterSettings
    guesses: list[Guess]
    """For every column but the id and those of filters and wishes, in the roster's order."""
    chosen: list[Guess]
    section: str | None
    """A column within which teams might be formed."""
    warnings: list[str]
    wishes: WishGuess


def propose(table: Table, given: RosterSettings, duplicates: str | None) -> Proposal:
    """``table`` holds every column, and ``given`` says how it was read."""
    if table.cells.is_empty():
        raise InputError(
            f"{table.name} has no rows below its header. Check the export.", table.notes
        )
    only, skip = who.guess_filters(table)
    settings = {"only": only or None, "skip": (skip | who.false_starts(table)) or None}
    placed = select_people(table, given.model_copy(update=settings))
    guesses = [guess_kind(placed, column) for column in placed.cells.columns]
    names = [guess.column for guess in guesses if guess.kind == "name"]
    id_column, flawed = who.guess_id(placed, names, allow_repeats=bool(duplicates))
    if duplicates and (flawed or not id_column):
        raise InputError(
            f"--duplicates needs to know who each row is, and {table.name} has no id or e-mail "
            "address that every row fills in. Fill in the blanks, or add such a column."
        )
    instead = f'"{id_column}" is the id' if id_column else "people are numbered by row"
    warnings = [
        f'"{column}" has repeats or blanks, so {instead}. Is anyone listed twice?'
        for column in flawed
    ]
    wishes = guess_wishes(placed, id_column, names)
    passthrough = who.guess_passthrough(placed, id_column, names)
    passthrough = [column for column in passthrough if column not in wishes.columns]
    roster = given.model_copy(
        update=settings | {"id": id_column, "duplicates": duplicates, "passthrough": passthrough}
    )
    if duplicates:
        placed = select_people(table, roster)
        guesses = [guess_kind(placed, column) for column in placed.cells.columns]
    taken = id_column, *only, *skip, *wishes.columns
    guesses = [guess for guess in guesses if guess.column not in taken]
    groups = sibling_groups(placed, [guess for guess in guesses if guess.levels])
    rescaled = {guess.column: guess for group in groups for guess in group}
    sections = [c for c in rescaled if titles.says(titles.SECTION, placed, c)]
    chosen = choose(placed, groups)
    if not chosen:
        warnings.append(
            f"No column of {table.name} looks like something to balance (a yes or no, a category "
            "with few levels, or a number)"
            + ("." if wishes.columns else ", so the teams will be random.")
        )
    return Proposal(
        roster,
        [rescaled.get(guess.column, guess) for guess in guesses],
        chosen,
        next(iter(sections), None),
        warnings + _unread_columns(placed, guesses),
        wishes,
    )


def _unread_columns(table: Table, guesses: list[Guess]) -> list[str]:
    uses = Counter(title.strip(PADDING) for title in table.header)
    twins = [f'"{title}"' for title, count in uses.items() if title and count > 1]
    faults = {cell.column: cell.fault for cell in table.bad_cells}
    warnings = [f'Left out "{column}", which has {fault}' for column, fault in faults.items()]
    for guess in guesses:
        rows = stray_words(table, guess.column) if guess.kind == "unusable" else []
        if rows:
            warnings.append(
                f'Left out "{guess.column}", which holds numbers except in {table.row_word} '
                f"{listed(list(map(str, rows)))}. Correct or clear those cells to use it."
            )
    if twins:
        warnings.append(f"Left out columns that share a name ({listed(twins)}). Rename them.")
    return warnings
