"""Turn a question about projects into teams, or ask if that is not what the user wants."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from fogpat._base.text import fold
from fogpat._base.vocabulary import is_blank
from fogpat._base.words import listed
from fogpat._inputs.table import Table
from fogpat._starter import wording
from fogpat._starter.choice_lists import find_choice_lists
from fogpat._starter.guess import Guess, Ranking, Role
from fogpat._starter.kinds import parts_of
from fogpat._starter.questions import asks, asks_for_order, find_grids, title_of
from fogpat._starter.rank_grids import find_rank_grids


@dataclass(frozen=True)
class Projects:
    guesses: list[Guess] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    best: Literal["lowest", "highest"] = "lowest"


def guess_projects(table: Table, columns: Sequence[str], teams: int) -> Projects:
    grids = find_rank_grids(table, columns, teams)
    rest = [column for column in columns if not any(column in grid.columns for grid in grids)]
    lists = find_choice_lists(table, rest, teams)
    projects = _best_fitting([*grids, *lists], min(teams, len(table.rows)))
    rest = [column for column in rest if not any(column in one.columns for one in lists)]
    rated = [c for grid in find_grids(table, rest) if _rates_tasks(grid.stem) for c in grid.labels]
    unread = [_unread(table, column, projects.names, is_rated=column in rated) for column in rest]
    return replace(projects, guesses=[*projects.guesses, *filter(None, unread)])


def _best_fitting(rankings: list[Ranking], teams: int) -> Projects:
    """Only one ranking can decide the teams."""
    if not rankings:
        return Projects()
    chosen, *others = sorted(
        rankings,
        key=lambda one: (
            asks(wording.ABOUT_ONESELF, one.title),
            len(one.names) != teams,
            not asks(wording.PROJECT, one.title),
        ),
    )
    guesses = _guesses(chosen, teams)
    for other in others:
        question = (
            f'"{other.title}" is a ranking too, and only one can decide the teams. '
            f'Is "{chosen.title}" the right one?'
        )
        reason = "a second ranking"
        guesses += [Guess(c, Role.IGNORE, reason, question=question) for c in other.columns]
    return Projects(guesses, chosen.names, chosen.columns, chosen.best)


def _rates_tasks(stem: str) -> bool:
    return asks(wording.TASK, stem) and (asks(wording.WANTED, stem) or asks(wording.RATING, stem))


def _unread(table: Table, column: str, names: list[str], *, is_rated: bool) -> Guess | None:
    """Balancing such a column would part the people who want the same thing."""
    title = title_of(table, column)
    if _names_only(table, column, names):
        question = (
            f'"{title}" names teams, but not as a choice. If people must stay off those teams, '
            "write forbid rules for them."
        )
        return Guess(column, Role.UNDECIDED, "it names teams", question=question)
    is_asked = is_rated or asks_for_order(table, column) or asks(wording.WHICH, title)
    if is_asked and asks(wording.TASK, title) and not asks(wording.ABOUT_ONESELF, title):
        question = (
            "Some answers seem to be about choices of team, but cannot be read as such. To use "
            'them, write teams as in "A; B; C", or ranks as numbers in a column for each team.'
        )
        return Guess(column, Role.UNDECIDED, "choices that cannot be read", question=question)
    return None


def _names_only(table: Table, column: str, names: list[str]) -> bool:
    """Numbers and single letters may be anything."""
    texts = {fold(text) for text in table.tidied(column).unique() if not is_blank(text)}
    known = {fold(name) for name in names if len(name) > 1 and not name.isdecimal()}
    return bool(texts) and parts_of(texts, ";") - {""} <= known


def _guesses(ranking: Ranking, teams: int) -> list[Guess]:
    count, names = len(ranking.names), listed(ranking.names, 6)
    obstacle = ranking.obstacle
    if asks(wording.ABOUT_ONESELF, ranking.title):
        obstacle = f'"{ranking.title}" ranks {names}. Are these the teams?'
    elif count < teams:
        obstacle = (
            f"People chose among {count:,} things ({names}), and you asked for {teams:,} teams. "
            "Should there be one team for each? If so, turn on names under [teams], add any that "
            "nobody chose, and turn on the lines for wishes and priorities."
        )
    if obstacle:
        reason = "choices, but of teams?"
        return [
            Guess(column, Role.UNDECIDED, reason, question=obstacle, options=(ranking.role,))
            for column in ranking.columns
        ]
    doubts = [ranking.doubt] if ranking.doubt else []
    if count > teams:
        doubts.append(
            f"People chose among {count:,} things ({names}), for about {teams:,} teams, so some "
            "will stay empty. Are they all teams, and are the sizes under [teams] right?"
        )
    question = " ".join(doubts) or None
    return [Guess(c, ranking.role, ranking.reason, question=question) for c in ranking.columns]
