"""The search's parameters. docs/search.md says how they were chosen."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    """How restless the search is. No one set suits every roster, so rounds take turns."""

    partners: int
    increment: float
    """In people, as are ``threshold`` and ``move``."""
    decay: float
    """Steps between decays, with thirty cells off."""
    threshold: float
    tenure: int
    restart_after: int
    move: float
    """The price of a move, once most of their budget is spent."""


PORTFOLIO = (
    Parameters(
        partners=3, increment=0.55, decay=16, threshold=0.4, tenure=1, restart_after=30_000, move=1
    ),
    Parameters(
        partners=2, increment=0.5, decay=18, threshold=0.6, tenure=0, restart_after=30_000, move=0.3
    ),
    Parameters(
        partners=3, increment=0.4, decay=24, threshold=0.4, tenure=1, restart_after=7000, move=2
    ),
    Parameters(
        partners=2,
        increment=0.35,
        decay=18,
        threshold=1.3,
        tenure=1,
        restart_after=60_000,
        move=0.6,
    ),
)
