"""The solver's run that any changes by hand began from, and how other teams stand against it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fogpat._audit.record import Record
from fogpat._review.review import Review
from fogpat._review.run import OpenRun
from fogpat._solver.problem import NONE, Floats, Ints
from fogpat._warehouse import runs

_TINY = 1e-7


@dataclass(frozen=True)
class Origin:
    run_id: str
    proven: bool
    team: Ints
    costs: Floats
    """Parts by tiers."""
    deviation: float
    moves_allowed: int
    last_moves: dict[int, str]
    """The kind of each person's last move, in the saved runs that lead here from it."""


@dataclass(frozen=True)
class Standing:
    rises: Floats
    """Parts by tiers: how much more each costs than in the origin."""
    optimal: bool

    @property
    def worse_parts(self) -> list[int]:
        """Those in which the first priority that differs has suffered."""
        return [part for part, rises in enumerate(self.rises) if rises[rises != 0][:1].sum() > 0]


def find_origin(review: Review, warehouse: Path) -> Origin:
    run, record, last_moves = review.run, review.run.record, dict[int, str]()
    while parent := record.run["parent_run_id"]:
        for move in record.table("manual_moves", "position desc").iter_rows(named=True):
            last_moves.setdefault(run.index[move["person_id"]], move["kind"])
        record = runs.load(warehouse, parent, ["runs", "assignments", "manual_moves"])
    facts, team = record.run, _teams_of(record, run)
    return Origin(
        run_id=record.run_id,
        proven=facts["status"] == "optimal",
        team=team,
        costs=review.costs.of(team),
        deviation=facts["deviation"],
        moves_allowed=facts["moves_allowed"] or 0,
        last_moves=last_moves,
    )


def standing(review: Review, origin: Origin, team: Ints) -> Standing:
    """Of teams that keep every rule but size."""
    costs, teams = review.costs.of(team), review.run.teams
    rises = np.where(np.abs(costs - origin.costs) > _TINY, costs - origin.costs, 0)
    sizes = np.bincount(team, minlength=len(teams.names))
    # After late changes, the proof covers only teams that are within the moves it allowed.
    covered = origin.proven and moves_since_kept(review.run, team) <= origin.moves_allowed
    sizes_hold = ((teams.min_size <= sizes) & (sizes <= teams.max_size)).all()
    at_floor = (costs <= review.costs.least + _TINY).all()
    is_the_proven = origin.proven and np.array_equal(team, origin.team)
    matches = sizes_hold and (at_floor or (covered and not rises.any()))
    opening_proven = review.run.record.metrics.get("opening_proven", True)
    return Standing(rises, bool(opening_proven and (matches or is_the_proven)))


def moves_since_kept(run: OpenRun, team: Ints) -> int:
    kept = run.plan.kept
    return int(((kept.team != NONE) & (kept.team != team)).sum()) if kept else 0


def _teams_of(record: Record, run: OpenRun) -> Ints:
    placed = dict(record.select("select person_id, team from assignments").rows())
    return np.array([run.teams.index[placed[person_id]] for person_id in run.ids], np.int64)
