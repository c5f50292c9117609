"""Guess which columns say when people can meet. Teammates should share these."""

import re
from collections import defaultdict
from collections.abc import Sequence

from fogpat._base.text import fold, tidy
from fogpat._base.vocabulary import UNAVAILABLE, is_blank, plain
from fogpat._inputs import titles, values
from fogpat._inputs.table import Table
from fogpat._starter import wording
from fogpat._starter.guess import Guess, Role, Scale
from fogpat._starter.kinds import as_numbers, is_remark, parts_of
from fogpat._starter.questions import asks, find_grids, title_of

_SEPARATORS = ";", ",", "\n", "|"
_SAMPLE = 2000
_NUMBER = Scale("number", 0)


def guess_meeting(table: Table, columns: Sequence[str]) -> list[Guess]:
    columns = [c for c in columns if not titles.says(titles.SECTION, table, c)]
    grids = defaultdict(list)
    for grid in find_grids(table, columns):
        # "Mon: AM" and "Tue: AM" belong together.
        stem = "" if _is_time(grid.stem) and len(grid.stem.split()) == 1 else grid.stem
        for column in grid.labels:
            if (stem and _is_about_time(stem)) or _is_a_slot(table, column):
                grids[stem].append(column)
    guesses: list[Guess] = []
    for stem, found in grids.items():
        if len(found) > 1:
            name = _unused_name(table, [guess.attribute for guess in guesses])
            guesses += _shared_time(table, found, stem, name)
    for column in [c for c in columns if c not in {guess.column for guess in guesses}]:
        title, answers = title_of(table, column), _answers(table, [column])
        if len(set(answers)) < 2 or (is_remark(table, column) and not _is_about_time(title)):
            continue
        if asks(wording.TIME_ZONE, title) or _mostly(wording.ZONE, answers):
            scale = _levels(answers) if as_numbers(table, column) is None else _NUMBER
            guesses.append(Guess(column, Role.ALIKE, "time zones", scale))
        elif _is_an_amount_of_time(table, column):
            guesses.append(Guess(column, Role.ALIKE, "how much time people have", _NUMBER))
        elif _is_about_time(title) or (_mostly(wording.TIME, answers) and _recur(answers)):
            guesses += _shared_time(table, [column], title, None)
    return guesses


def _shared_time(table: Table, columns: list[str], title: str, name: str | None) -> list[Guess]:
    answers = _answers(table, columns)
    scale = _levels(answers, _separator(answers))
    shown = title or title_of(table, columns[0])
    if asks(wording.BUSY, title) or asks(wording.OBSTACLE, title):
        reason = "times when people cannot meet"
        question = (
            f'"{shown}" seems to ask when people cannot meet, and teams can only share times '
            "when they can. To use it, turn its answers into free times."
        )
    elif not _recur(answers):
        reason = "times, typed freely"
        question = (
            f'"{shown}" seems to ask when people can meet, but few answers are alike. To use it, '
            'write the same words for the same time, as in "Mon evening; Tue morning".'
        )
    else:
        return [Guess(c, Role.ALIKE, "when people can meet", scale, name) for c in columns]
    return [Guess(c, Role.UNDECIDED, reason, scale, name, question) for c in columns]


def _levels(answers: list[str], split: str | None = None) -> Scale:
    return Scale("category", len(parts_of(set(answers), split) - {""}), split)


def _is_about_time(title: str) -> bool:
    return asks(wording.AVAILABLE, title) or asks(wording.BUSY, title)


def _is_an_amount_of_time(table: Table, column: str) -> bool:
    title = title_of(table, column)
    is_asked = _is_about_time(title) or asks(wording.COMMITMENT, title)
    return is_asked and as_numbers(table, column) is not None


def _is_time(text: str) -> bool:
    return bool(wording.TIME.search(titles.words(text)))


def _is_a_slot(table: Table, column: str) -> bool:
    """Whether its title is a day or an hour, and its cells are ticks or further times."""
    if not _is_time(title_of(table, column)):
        return False
    texts = {plain(text) for text in table.tidied(column).head(_SAMPLE)}
    others = [
        text
        for text in texts - {*values.YES, *values.NO, *UNAVAILABLE}
        if not wording.CAN_COME.search(text)
    ]
    return not others or _mostly(wording.TIME, others)


def _answers(table: Table, columns: Sequence[str]) -> list[str]:
    cells = (cell for column in columns for cell in table.tidied(column).head(_SAMPLE))
    return [
        tidy(cell).lower() for cell in cells if fold(cell) in values.NO[1:] or not is_blank(cell)
    ]


def _mostly(pattern: re.Pattern[str], answers: list[str]) -> bool:
    return 3 * sum(bool(pattern.search(titles.words(text))) for text in answers) > 2 * len(answers)


def _separator(answers: list[str]) -> str | None:
    return next((mark for mark in _SEPARATORS if any(mark in text for text in answers)), None)


def _recur(answers: list[str]) -> bool:
    """Whether people ticked boxes, or at least wrote the same words."""
    split = _separator(answers)
    parts = [part for text in answers for part in parts_of({text}, split) - {""}]
    return 3 * len(set(parts)) <= 2 * len(parts)


def _unused_name(table: Table, taken: list[str | None]) -> str:
    name = "free time"
    while name in taken or name in map(titles.words, table.cells.columns):
        name = f"other {name}"
    return name
