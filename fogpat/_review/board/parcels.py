"""The forms that the board's answers share."""

from dataclasses import dataclass

from fogpat._review.run import OpenRun, team_words
from fogpat._review.worksheet import Move


@dataclass(frozen=True)
class Shown:
    """What the administrator has asked to see. The rest never leaves the server."""

    hidden: bool = False
    wishes: bool = False


def move_words(run: OpenRun, move: Move) -> list[str]:
    source, target = (team_words(run.teams.names[team]) for team in (move.source, move.target))
    return [run.labels[move.person], source, target]
