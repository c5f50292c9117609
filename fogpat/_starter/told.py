"""How to read a column once a person has said what it is for, whatever its title suggests."""

from fogpat._inputs.table import Table
from fogpat._inputs.titles import FIRST_NAME, says
from fogpat._starter.choice_lists import chosen_names, in_order_of_place
from fogpat._starter.guess import Guess, Ranking, Role, Scale
from fogpat._starter.kinds import BINS, scale_of, stray_words
from fogpat._starter.meeting import guess_meeting
from fogpat._starter.questions import find_grids, title_of
from fogpat._starter.rank_grids import rank_grid_of

_MOST_CODES = 7


def as_attribute(table: Table, column: str, role: Role, unused: list[str]) -> list[Guess]:
    """A guess for the column, and for any ``unused`` ones that form one attribute with it."""
    if role == Role.ALIKE:
        times = guess_meeting(table, _grid_of(table, column, unused))
        if own := next((guess for guess in times if guess.column == column), None):
            together = [guess for guess in times if guess.attribute == own.attribute]
            return together if own.attribute else [own]
    scale = scale_of(table, column)
    if scale.levels > _MOST_CODES and stray_words(table, column):  # the gates will list those
        scale = Scale("number", BINS)
    return [Guess(column, role, "", scale)]


def as_choices(
    table: Table, column: str, unused: list[str], others: list[str], teams: int
) -> Ranking:
    """A column of a grid of ranks brings the rest of its grid. Any other joins the ``others``."""
    if grid := rank_grid_of(table, column, _grid_of(table, column, unused)):
        return grid
    columns = in_order_of_place(table, [c for c in table.cells.columns if c in (column, *others)])
    names = chosen_names(table, columns, teams)
    return Ranking(Role.CHOICES, columns, names, title_of(table, column), "")


def given_name_first(table: Table, names: list[str]) -> list[str]:
    return sorted(names, key=lambda column: not says(FIRST_NAME, table, column))


def _grid_of(table: Table, column: str, unused: list[str]) -> list[str]:
    grids = find_grids(table, [c for c in table.cells.columns if c == column or c in unused])
    return next(list(grid.labels) for grid in grids if column in grid.labels)
