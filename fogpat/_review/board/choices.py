"""What the page shows before a decision: hints, a change's effects, a publication."""

from collections.abc import Iterator

import numpy as np

from fogpat._review.board.parcels import Shown, move_words
from fogpat._review.effects import effects
from fogpat._review.run import Change, OpenRun
from fogpat._review.session import Session
from fogpat._solver.by_hand.trials import Trials
from fogpat._solver.costs.averages import standard_scores
from fogpat._solver.problem import Ints
from fogpat._web.server import Json

_MARKS = np.array(["free", "costs", "barred"])
_SWAPS_OFFERED = 3


def picked(session: Session, person: int, shown: Shown) -> Json:
    """About one person, with a mark for a swap with each other person and for each team."""
    review, team = session.review, session.team
    trials = review.costs.swaps(team, person)
    barred = trials.breaks | session.locked | session.locked[person]
    mark = np.where(barred, 2, np.where(trials.free, 0, 1))
    best_mark = np.full(len(review.run.teams.names), 2)
    np.minimum.at(best_mark, team, mark)
    wishes = review.wishes.of(team, person) if shown.wishes else []
    return {
        "person": person,
        "facts": list(_facts(review.run, person, shown)),
        "rules": [str(rule) for rule in review.rules.binding(person, hidden=shown.hidden)],
        "wishes": [{"words": wish.words, "met": wish.met} for wish in wishes],
        "people": _MARKS[mark].tolist(),
        "teams": _MARKS[best_mark].tolist(),
        "partners": _partners(session, person, trials, np.flatnonzero(~barred)),
    }


def preview(session: Session, change: Change, shown: Shown) -> Json:
    review, team = session.review, session.team
    found = effects(review, team, change, hidden=shown.hidden, wishes=shown.wishes)
    return {
        "moves": [move_words(review.run, move) for move in session.moves(change)],
        "broken": [str(rule) for rule in [*found.broken, *session.locks_on(change)]],
        "free": all(rise < 0 for rise in found.changes.values()),
        "deviation": found.deviation_change,
        "lines": [line._asdict() for line in found.lines],
    }


def official(session: Session) -> Json:
    meanwhile = session.look_up_official()
    current, target = session.official, session.review.run.config.write_back
    return {
        "meanwhile": meanwhile,
        "run": current and current.run_id,
        "by": current and current.by,
        "at": current and f"{current.at:%d %B %Y at %H:%M} UTC",
        "table": target and target.table,
    }


def _facts(run: OpenRun, person: int, shown: Shown) -> Iterator[tuple[str, str]]:
    roster = run.config.roster
    for column in dict.fromkeys([*run.config.attributes, *roster.exported]):
        private = column in run.hidden and not shown.hidden
        if private or column in (*run.name_columns, roster.id):
            continue
        spec = run.config.attributes.get(column)
        if spec and spec.kind == "flag":
            yield column, "yes" if run.plan.roster.attributes[column].values[person] else "no"
        elif spec and spec.columns:
            levels = run.plan.roster.attributes[column].values.list.join(", ")
            yield column, levels[person] or ""
        else:
            yield column, run.plan.roster.table.cells[column][person]


def _partners(session: Session, person: int, trials: Trials, rows: Ints) -> list[list[int]]:
    """For each team, the best people to send the other way. Ties go to the nearest in numbers."""
    run, counts = session.review.run, session.review.counts
    if numbers := [counts.numbers[name] for name in run.config.tolerances]:
        scores = np.nan_to_num(standard_scores(np.column_stack(numbers)))
        rows = rows[np.argsort(np.abs(scores[rows] - scores[person]).sum(axis=1), kind="stable")]
    rows = trials.best_first(rows)
    rows = rows[np.argsort(~trials.free[rows], kind="stable")]
    partners: list[list[int]] = [[] for _ in run.teams.names]
    for other, team in zip(rows.tolist(), session.team[rows].tolist(), strict=True):
        if len(partners[team]) < _SWAPS_OFFERED:
            partners[team].append(other)
    return partners
