"""The largest problem that is attempted. Past these, time or memory would run out."""

from fogpat._base.errors import InputError

PEOPLE = 2_000_000
TEAMS = 50_000
GOAL_SETS = 200_000
GOAL_COUNTS = 20_000_000
"""Goal sets times teams."""
MODEL_FILE = 10_000_000
"""Teams times memberships, in a model that is written to a file."""
MEMBERSHIPS = 30_000_000
"""Profiles times the goal sets that the busiest profile belongs to."""
OPENING = 1_000_000
"""Teams times the kinds of party that rules tell apart, if some teams are optional."""
CELL = 131_072
"""Characters in a cell, which is also where Python's CSV reader stops."""


def require(amount: float, limit: int, what: str, fix: str) -> None:
    if amount > limit:
        raise InputError(f"This asks for {amount:,.0f} {what}, and the limit is {limit:,}. {fix}")


def cell_too_long(name: str, place: str) -> InputError:
    return InputError(
        f"{name} has a cell that is too long ({place}): the limit is {CELL:,} characters. "
        "Shorten it, or export the file without that column."
    )
