"""What a sheet holds besides its values."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from fogpat._inputs.files.workbooks.formats import NumberFormat
from fogpat._inputs.files.workbooks.looks import Look
from fogpat._inputs.table import OUT_OF_RANGE, cell_text

Place = tuple[int, int]
"""A cell's row, counted from 1, and its column, counted from 0."""

UNCALCULATED = "a formula with no result. Open and save it in Excel."

_SPARSE_AREA = 20_000_000


def error_fault(code: str) -> str:
    return f"the error {code}. Correct the cell, or clear it."


@dataclass
class Marks:
    faults: dict[Place, str] = field(default_factory=dict)
    """Why each cell with no usable value has none."""
    texts: defaultdict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    """By row and column, the values that are not left to calamine."""
    shows: defaultdict[int, dict[int, Callable[[str], Look]]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    """By column and row, what gives a formatted cell's look from its value."""
    fractions: set[int] = field(default_factory=set)
    """The columns in which a true fraction has been met."""
    hidden_rows: set[int] = field(default_factory=set)
    filled: int = 0
    last_row: int = 0
    last_column: int = 0

    def count_value(self, row: int, column: int) -> None:
        self.filled += 1
        self.last_row = max(self.last_row, row)
        self.last_column = max(self.last_column, column)

    def add_fault(self, place: Place, fault: str) -> None:
        self.faults[place] = fault
        self.add_text(place, "#")  # so that its row is not taken for an empty one

    def add_text(self, place: Place, text: str) -> None:
        self.texts[place[0]][place[1]] = text

    def add_look(self, place: Place, show: Callable[[str], Look]) -> None:
        self.shows[place[1]][place[0]] = show

    def add_number(
        self, place: Place, number: float, form: NumberFormat, *, from_1904: bool
    ) -> None:
        """Dates and leading zeros are part of a value. Any other format is only its look."""
        self.add_look(place, form.show_number)
        if form.width and 0 <= number <= 2**53 and number.is_integer():
            self.add_text(place, str(int(number)).zfill(form.width))
        elif form.is_time and (time := form.time(number, from_1904=from_1904)) is not None:
            self.add_text(place, cell_text(time))
        elif form.is_time:
            self.add_fault(place, OUT_OF_RANGE)

    def look(self, place: Place, stored: str) -> Look:
        show = self.shows[place[1]].get(place[0])
        return show(stored) if show and stored else Look(stored, is_code=False)

    def text_of(self, value: object, column: int) -> str:
        text = cell_text(value)
        if type(value) is float and "." in text:
            self.fractions.add(column)
        return text

    @property
    def too_sparse(self) -> bool:
        """Calamine sets memory aside for every cell up to the last, however few are filled."""
        return self.last_row * (self.last_column + 1) > max(_SPARSE_AREA, 10 * self.filled)
