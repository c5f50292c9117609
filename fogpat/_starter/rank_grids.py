"""Find grids with a column for each project, whose cells are ranks or ratings."""

from collections.abc import Sequence
from itertools import product
from typing import Literal

from fogpat._base.vocabulary import is_blank
from fogpat._inputs import titles
from fogpat._inputs.grids import read_rank, subjects
from fogpat._inputs.table import Table
from fogpat._starter import wording
from fogpat._starter.guess import Ranking, Role
from fogpat._starter.questions import Grid, asks, find_grids

_SAMPLE = 200
_MOST_NEIGHBOURS = 4  # other columns of small numbers, on either side of a grid with no stem

Answers = dict[str, list[str]]
"""The first cells of each column."""


def find_rank_grids(table: Table, columns: Sequence[str], teams: int) -> list[Ranking]:
    cells = {column: table.tidied(column).head(_SAMPLE).to_list() for column in columns}
    rankings = []
    for grid in find_grids(table, [column for column in columns if _holds_ranks(cells[column])]):
        answers = {c: cells[c] for c, label in grid.labels.items() if not _is_a_place(label)}
        if not grid.stem:
            answers = _without_neighbours(answers)
        if (
            len(answers) > 1
            and _texts(answers)
            and (ranking := _judge(table, grid, answers, teams))
        ):
            rankings.append(ranking)
    return rankings


def rank_grid_of(table: Table, column: str, neighbours: Sequence[str]) -> Ranking | None:
    """The grid of a column that is known to hold choices, unless its cells are no ranks."""
    cells = {c: table.tidied(c).head(_SAMPLE).to_list() for c in neighbours}
    for grid in find_grids(table, [c for c in neighbours if _holds_ranks(cells[c])]):
        answers = {c: cells[c] for c, label in grid.labels.items() if not _is_a_place(label)}
        if not grid.stem and column in (narrowed := _without_neighbours(answers)):
            answers = narrowed
        if column in answers and len(answers) > 1 and _texts(answers):
            return _as_ranking(table, grid.stem, answers)
    return None


def _holds_ranks(cells: list[str]) -> bool:
    """A few slips are allowed, so that they are reported and can be corrected."""
    filled = [cell for cell in cells if not is_blank(cell)]
    return 5 * sum(read_rank(cell) is None for cell in filled) <= len(filled)


def _is_a_place(label: str) -> bool:
    """Under "Second choice", a number is a team and no rank."""
    return label.isdecimal() or bool(wording.CHOICE.search(titles.words(label)))


def _texts(answers: Answers) -> set[str]:
    texts = {text for cells in answers.values() for text in cells}
    return {text for text in texts if read_rank(text) is not None}


def _in_order(answers: Answers) -> float:
    """The share of people whose ranks run 1, 2, 3 and so on."""
    rank_of = {text: rank for text in _texts(answers) if (rank := read_rank(text)) is not None}
    rows = [
        sorted(rank_of[text] for text in row if text in rank_of)
        for row in zip(*answers.values(), strict=True)
    ]
    counted = sum(len(row) > 1 and row == list(range(1, len(row) + 1)) for row in rows)
    return counted / max(sum(map(bool, rows)), 1)


def _without_neighbours(answers: Answers) -> Answers:
    """With no question to go by, only the cells show where a grid starts and ends."""
    worded = {
        column: cells
        for column, cells in answers.items()
        if any(wording.WANTED.search(text.lower()) for text in _texts({column: cells}))
    }
    if len(worded) > 1:
        return worded
    columns, spans = list(answers), []
    for left, right in product(range(_MOST_NEIGHBOURS), repeat=2):
        span = {column: answers[column] for column in columns[left:][: len(columns) - left - right]}
        if len(span) > 2 and all(any(span[end]) for end in (columns[left], list(span)[-1])):
            spans.append(span)
    best = max(spans, key=lambda span: (_in_order(span), len(span)), default={})
    return best if _in_order(best) > 0.5 else {}


def _judge(table: Table, grid: Grid, answers: Answers, teams: int) -> Ranking | None:
    stem, words = grid.stem, " ".join(sorted(_texts(answers)))
    is_ordered = _is_ordered(stem, answers)
    is_wanted = asks(wording.WANTED, stem) or asks(wording.WANTED, words)
    is_project = asks(wording.PROJECT, stem)
    if asks(wording.ABOUT_ONESELF, f"{stem} {words}"):
        is_choice = is_project and (is_ordered or asks(wording.WANTED, stem))
    elif is_project:
        is_choice = is_ordered or is_wanted or asks(wording.RATING, stem)
    else:
        is_rated = is_wanted or asks(wording.RATING, stem)
        is_choice = is_ordered or (is_rated and (len(answers) == teams or not stem))
    return _as_ranking(table, stem, answers) if is_choice else None


def _is_ordered(stem: str, answers: Answers) -> bool:
    return _in_order(answers) > 0.5 or asks(wording.RANKING, stem)


def _as_ranking(table: Table, stem: str, answers: Answers) -> Ranking:
    columns, texts = list(answers), _texts(answers)
    names = subjects(table.titles(columns))
    title = stem or f"{columns[0]} to {columns[-1]}"
    if all(read_rank(text) == read_rank(text, "highest") for text in texts):
        return Ranking(Role.RANKS, columns, names, title, "ranks or ratings, in words")
    best, is_sure = _best(stem, texts, is_ordered=_is_ordered(stem, answers))
    other = "lowest" if best == "highest" else "highest"
    doubt = f'In "{title}", is the {best} number the best? If not, set best = "{other}".'
    reason = f"the {best} number is the best"
    return Ranking(Role.RANKS, columns, names, title, reason, best, None if is_sure else doubt)


def _best(
    stem: str, texts: set[str], *, is_ordered: bool
) -> tuple[Literal["lowest", "highest"], bool]:
    """Which end is the better one, and whether that is certain."""
    numbers = [rank for text in texts if (rank := read_rank(text)) is not None]
    middle = (min(numbers) + max(numbers)) / 2
    for legend in stem, *sorted(texts):  # a cell may read "5 - Love it"
        for number, meaning in wording.LEGEND.findall(titles.words(legend.replace("(", " "))):
            is_high = int(number) > middle
            if wording.WORST.search(meaning.removeprefix("very ")):
                return "lowest" if is_high else "highest", True
            if wording.BEST.search(meaning):
                return "highest" if is_high else "lowest", True
    if set(numbers) <= {0, 1} and not is_ordered:
        return "highest", True
    if asks(wording.RATING, stem) and not asks(wording.RANKING, stem):
        return "highest", False
    return ("lowest", True) if is_ordered else ("highest", False)
