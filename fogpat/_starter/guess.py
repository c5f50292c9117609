"""What ``init`` makes of one column."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal


class Role(StrEnum):
    ID = "id"
    NAME = "name"
    PASSTHROUGH = "copied"
    FILTER = "filter"
    BALANCE = "balance"
    SPARE = "spare"
    """It could be balanced, and is offered as a comment."""
    ALIKE = "alike"
    MEASURE = "measure only"
    """It is never guessed."""
    AVOID = "avoid"
    FRIENDS = "friends"
    CHOICES = "choices"
    RANKS = "ranks"
    SECTION = "section"
    FORMER_TEAM = "former team"
    UNDECIDED = "undecided"
    """It matters, but only the user can say how."""
    IGNORE = "left out"
    CREDENTIAL = "credential"
    """Not even its title is shown."""


SHAPING = Role.BALANCE, Role.ALIKE, Role.AVOID, Role.FRIENDS, Role.CHOICES, Role.RANKS
"""The roles that have a say in the teams."""


@dataclass(frozen=True)
class Scale:
    """How a column reads as an attribute."""

    kind: Literal["flag", "category", "number"]
    levels: int
    split: str | None = None
    blank: float = 0
    """The share of people for whom it says nothing."""


@dataclass(frozen=True)
class Guess:
    column: str
    role: Role
    reason: str
    scale: Scale | None = None
    attribute: str | None = None
    """The name of the one attribute that it forms with other columns."""
    question: str | None = None
    """What to ask the user, if the guess is in doubt. A grid's columns share one."""
    options: tuple[Role, ...] = ()
    """The wishes that an undecided column may hold."""


@dataclass(frozen=True)
class Ranking:
    """Columns in which people put things in order. Those may be the teams."""

    role: Role
    columns: list[str]
    names: list[str]
    title: str
    reason: str
    best: Literal["lowest", "highest"] = "lowest"
    doubt: str | None = None
    """A question that does not stand in the way of using it."""
    obstacle: str | None = None
    """One that does."""
