"""Read choices of team: from lists in order of preference, or from a grid of ranks."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fogpat._base.errors import InputError, capped, nearest
from fogpat._base.spelling import Speller
from fogpat._base.text import fold, tidy
from fogpat._base.vocabulary import FALLBACKS, ORDINALS, RANK_NOUNS, is_blank, is_no_wish
from fogpat._base.words import listed
from fogpat._config.settings import WishSettings
from fogpat._goals.teams import Teams
from fogpat._inputs.grids import read_rank, subjects
from fogpat._inputs.table import Table
from fogpat._inputs.typed_names import Match

NO_TEAM = "matches no team"


class Wish(NamedTuple):
    person: int
    position: int
    """From 1. Choices that tie have the same."""
    column: str
    match: Match


def listed_choices(
    table: Table, settings: WishSettings, row_of: Mapping[int, int], teams: Teams
) -> Iterator[Wish]:
    """``row_of`` has each person's row of the table."""
    _refuse_a_grid(table, settings.choices, teams)
    aliases = {fold(typed): tidy(meant) for typed, meant in settings.aliases.items()}
    speller = Speller(teams.names)
    cells = {column: table.tidied(column).to_list() for column in settings.choices}
    for person, row in row_of.items():
        position = 0
        for column in settings.choices:
            for text in _teams_listed(cells[column][row], person, teams):
                meant = aliases.get(fold(text), text)
                if team := teams.find(meant, person):
                    match = Match(text, team)
                elif is_no_wish(meant):
                    continue
                else:
                    match = Match(text, fault=NO_TEAM, nearest=speller.nearest(text))
                position += 1
                yield Wish(person, position, column, match)


def _teams_listed(cell: str, person: int, teams: Teams) -> Iterator[str]:
    """A team's name may have a comma, so commas part only a list that is all teams."""
    for text in filter(None, map(tidy, cell.split(";"))):
        pieces = list(filter(None, map(tidy, re.split(r"[,\r\n]", text))))
        if not teams.find(text, person) and all(teams.find(piece, person) for piece in pieces):
            yield from pieces
        else:
            yield text


def _refuse_a_grid(table: Table, columns: Sequence[str], teams: Teams) -> None:
    """Its ranks would be taken for teams' numbers."""
    texts = {text for column in columns for text in table.tidied(column).unique()}
    texts = {text for text in texts if not is_blank(text)}
    if len(columns) < 2 or not texts or any(read_rank(text) is None for text in texts):
        return
    titles = table.titles(columns)
    named = subjects(titles)
    if any(teams.has(text) for text in texts):
        is_grid = named != titles and not any(map(_numbers_a_choice, named))
    else:
        is_grid = named != titles or all(teams.has(name) for name in named)
    if is_grid:
        raise InputError(
            "The columns of choices are a grid: each is about one team, and its cells are ranks. "
            "Under [wishes], list them as ranks in place of choices, and under [teams], give the "
            "teams the names that their titles use.",
            [f"The titles name {listed(named)}."],
        )


def may_be_a_grid(columns: Sequence[str], teams: Teams) -> bool:
    """Whether there is a column for each numbered team, and no title says which choice it is."""
    numbered = all(teams.has(str(number)) for number in range(1, len(columns) + 1))
    in_order = any(_numbers_a_choice(title) or re.search(r"\d", title) for title in columns)
    return len(columns) > 2 and numbered and not teams.has(str(len(columns) + 1)) and not in_order


def _numbers_a_choice(title: str) -> bool:
    """As "1st", "Choice B" or "Backup" does, whereas "Kiln" and "Project 1" are teams."""
    words = set(re.findall(r"[^\W\d]+", fold(title)))
    return read_rank(title) is not None or bool(words & {*RANK_NOUNS, *FALLBACKS, *ORDINALS})


def ranked_choices(
    table: Table, settings: WishSettings, row_of: Mapping[int, int], teams: Teams
) -> Iterator[Wish]:
    """A team's position is one more than the number that the person put strictly above it."""
    team_of = _teams_of_columns(table, settings.ranks, teams)
    cells = {column: table.tidied(column).to_list() for column in settings.ranks}
    ranks = _ranks(table, cells, settings.best, row_of)
    for person, row in row_of.items():
        given = {column: texts[row] for column, texts in cells.items() if texts[row] in ranks}
        in_order = sorted(ranks[text] for text in given.values())
        for column, text in given.items():
            position = 1 + bisect_left(in_order, ranks[text])
            team = teams.find(team_of[column], person)
            yield Wish(person, position, column, Match(text, team, None if team else NO_TEAM))


def _teams_of_columns(table: Table, columns: Sequence[str], teams: Teams) -> dict[str, str]:
    titles = table.titles(columns)
    found, faults = {}, []
    for column, title, subject in zip(columns, titles, subjects(titles), strict=True):
        names = [name for name in (column, title, subject) if teams.has(name)]
        if names:
            found[column] = names[0]
        else:
            faults.append(f'"{column}": no team is "{subject}". {nearest(subject, teams.names)}')
    if faults:
        raise InputError(
            "Each column of ranks must name a team, in its title's brackets or by its whole "
            "title. Give the teams those names under [teams], or drop the column from ranks.",
            capped(faults),
        )
    return found


def _ranks(
    table: Table, cells: Mapping[str, list[str]], best: str, row_of: Mapping[int, int]
) -> dict[str, float]:
    """For each text that is not a blank."""
    ranks, faults = {}, []
    for column, texts in cells.items():
        for text, row in {texts[row]: row for row in row_of.values()}.items():
            if (rank := read_rank(text, best)) is not None:
                ranks[text] = rank
            elif not is_blank(text):
                faults.append(f'{table.place(row, column)}, column "{column}": "{text}".')
    if faults:
        raise InputError(
            "Some cells of ranks hold no rank. Write each as a number, or as in 2nd choice or "
            "Second, or leave it blank.",
            capped(faults),
        )
    return ranks
