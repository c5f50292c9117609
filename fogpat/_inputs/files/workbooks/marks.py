"""What a sheet holds besides its values."""

from dataclasses import dataclass, field

Place = tuple[int, int]
"""A cell's row, counted from 1, and its column, counted from 0."""

UNCALCULATED = "a formula with no result. Open and save it in Excel."

_SPARSE_AREA = 20_000_000


@dataclass
class Marks:
    faults: dict[Place, str] = field(default_factory=dict)
    """Why each cell with no usable value has none."""
    digits: dict[Place, str] = field(default_factory=dict)
    """Whole numbers that floating point would change: those with leading zeros, and long ones."""
    hidden_rows: set[int] = field(default_factory=set)
    filled: int = 0
    last_row: int = 0
    last_column: int = 0

    def count_value(self, row: int, column: int) -> None:
        self.filled += 1
        self.last_row = max(self.last_row, row)
        self.last_column = max(self.last_column, column)

    def add_error(self, place: Place, code: str) -> None:
        self.faults[place] = f"the error {code}. Correct the cell, or clear it."

    @property
    def too_sparse(self) -> bool:
        """Calamine sets memory aside for every cell up to the last, however few are filled."""
        return self.last_row * (self.last_column + 1) > max(_SPARSE_AREA, 10 * self.filled)
