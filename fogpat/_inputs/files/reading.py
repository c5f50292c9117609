"""What is asked of a file."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from fogpat._base.errors import InputError

_TOP = 60


@dataclass(frozen=True)
class Reading:
    name: str
    """What messages call the file."""
    wanted: Sequence[str] | None
    """The columns to find. None wants all that have a name of their own."""
    every_column: bool = False
    """Whether the other columns come along with the wanted ones."""
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    most_rows: int | None = None
    ids: Collection[str] = ()
    """The columns that name people. A workbook gives them as its number formats show them."""
    passthrough: Collection[str] = ()
    """Those that it gives as shown if they are codes, and not if they are amounts."""
    compared: Collection[str] = ()
    """Those that the teams depend on, whose numbers stay numbers even if they are listed above."""

    @property
    def top(self) -> int:
        """The header is looked for among this many rows."""
        return _TOP + (self.header_row or 0)

    def require_few_rows(self, rows: int) -> None:
        """Stop a read that is past the limit, even if some of its rows are titles or notes."""
        if self.most_rows and rows > self.most_rows + 2 * self.top:
            raise InputError(
                f"{self.name} has too many rows: the limit is {self.most_rows:,} people, counted "
                "before only and skip. Split the roster."
            )
