"""How to read a column once a person has said what it is for, whatever its title suggests."""

from fogpat._inputs.table import Table
from fogpat._starter.choice_lists import chosen_names, in_order_of_place
from fogpat._starter.guess import Guess, Ranking, Role
from fogpat._starter.kinds import scale_of
from fogpat._starter.meeting import guess_meeting
from fogpat._starter.questions import find_grids, title_of
from fogpat._starter.rank_grids import rank_grid_of


def as_attribute(table: Table, column: str, role: Role, unused: list[str]) -> list[Guess]:
    """A guess for the column, and for any ``unused`` ones that form one attribute with it."""
    if role == Role.ALIKE:
        times = guess_meeting(table, _grid_of(table, column, unused))
        if own := next((guess for guess in times if guess.column == column), None):
            together = [guess for guess in times if guess.attribute == own.attribute]
            return together if own.attribute else [own]
    return [Guess(column, role, "", scale_of(table, column))]


def as_choices(
    table: Table, column: str, unused: list[str], others: list[str], teams: int
) -> Ranking:
    """A column of a grid of ranks brings the rest of its grid. Any other joins the ``others``."""
    if grid := rank_grid_of(table, column, _grid_of(table, column, unused)):
        return grid
    columns = in_order_of_place(table, [c for c in table.cells.columns if c in (column, *others)])
    names = chosen_names(table, columns, teams)
    return Ranking(Role.CHOICES, columns, names, title_of(table, column), "")


def _grid_of(table: Table, column: str, unused: list[str]) -> list[str]:
    grids = find_grids(table, [c for c in table.cells.columns if c == column or c in unused])
    return next(list(grid.labels) for grid in grids if column in grid.labels)
