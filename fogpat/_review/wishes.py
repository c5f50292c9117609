"""Whose wishes any teams meet. Who named whom is private, so callers ask before they show it."""

from typing import NamedTuple

import numpy as np
import polars as pl

from fogpat._review.run import OpenRun, team_words
from fogpat._solver.problem import NONE, Bools, Ints


class Wish(NamedTuple):
    kind: str
    """avoid, friends or choices."""
    words: str
    met: bool


class WishBook:
    def __init__(self, run: OpenRun) -> None:
        self._run = run
        self._rows: dict[str, Ints] = {}
        """For each kind: rows of who wished, the person or team named or NONE, and its place."""
        if run.plan.wishes is None:
            return
        for kind in "avoid", "friends", "choices":
            rows = run.plan.wishes.rows.filter(kind=kind).sort("person_id", "position")
            if kind != "choices":
                rows = rows.filter(pl.col("value").is_not_null())
                rows = rows.unique(["person_id", "value"], maintain_order=True)
            known = run.teams.index if kind == "choices" else run.index
            found = [
                (run.index[person], known.get(value, NONE), position)
                for person, value, position in rows.select("person_id", "value", "position").rows()
            ]
            if found:
                self._rows[kind] = np.array(found, np.int64)

    def costs(self, team: Ints) -> dict[str, Ints]:
        """For each kind that anyone wished, each person's cost, as in ``wish_costs``."""
        costs = {}
        for kind, rows in self._rows.items():
            given = np.bincount(rows[:, 0], minlength=len(team))
            granted = rows[self._granted(kind, team)]
            together = np.bincount(granted[:, 0], minlength=len(team))
            if kind == "choices":
                np.minimum.at(given, granted[:, 0], granted[:, 2] - 1)
                costs[kind] = given
            else:
                costs[kind] = together if kind == "avoid" else (given > 0) * (together == 0) * 1
        return costs

    def unmet(self, team: Ints) -> dict[str, Bools]:
        unmet = {}
        for kind, rows in self._rows.items():
            wished, granted = np.zeros((2, len(team)), bool)
            wished[rows[:, 0]] = granted[rows[self._granted(kind, team), 0]] = True
            unmet[kind] = granted if kind == "avoid" else wished & ~granted
        return unmet

    def rows(self, team: Ints) -> pl.DataFrame:
        """As in ``wish_costs``."""
        costs, unmet, frames = self.costs(team), self.unmet(team), []
        for kind, rows in self._rows.items():
            who = np.unique(rows[:, 0])
            columns = {"kind": kind, "cost": costs[kind][who], "met": ~unmet[kind][who]}
            frames.append(
                pl.DataFrame({"person_id": self._run.plan.roster.ids.gather(who), **columns})
            )
        return pl.concat(frames)

    def of(self, team: Ints, person: int) -> list[Wish]:
        """The person's own wishes, which name others. Never who named them."""
        run, found = self._run, []
        for kind, rows in self._rows.items():
            own = (rows[:, 0] == person) & (rows[:, 1] != NONE)
            for (_, named, place), granted in zip(
                rows[own].tolist(), self._granted(kind, team)[own].tolist(), strict=True
            ):
                if kind == "choices":
                    words = f"Choice {place}: {team_words(run.teams.names[named])}"
                else:
                    how = "Not with" if kind == "avoid" else "With"
                    where = team_words(run.teams.names[team[named]])
                    words = f"{how} {run.labels[named]}, who is on {where}"
                found.append(Wish(kind, words, granted != (kind == "avoid")))
        return found

    def _granted(self, kind: str, team: Ints) -> Bools:
        """For each row, whether they are on the team, or with the person, that it names."""
        person, named, _ = self._rows[kind].T
        granted: Bools = team[person] == (named if kind == "choices" else team[named])
        return granted
