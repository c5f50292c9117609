"""What the page shows of the whole run: the roster once, and the state after every change."""

from collections.abc import Iterator

import numpy as np

from fogpat._base.words import between
from fogpat._review.board.card import card_of, compared
from fogpat._review.board.lenses import attribute_lenses, rule_lenses, wish_lenses
from fogpat._review.board.parcels import Shown, move_words
from fogpat._review.origin import standing
from fogpat._review.review import Review
from fogpat._review.run import OpenRun, team_words
from fogpat._review.session import Session
from fogpat._solver.problem import Ints
from fogpat._warehouse.publish import account
from fogpat._web.server import Json
from fogpat._web.wording import without_advice


def roster(session: Session, shown: Shown) -> Json:
    review, run = session.review, session.review.run
    teams = run.teams
    return {
        "cohort": session.cohort,
        "account": account(),
        "ids": run.ids,
        "labels": run.labels,
        "teams": [
            {"name": name, "title": team_words(name), "heading": _heading(run, index)}
            for index, name in enumerate(teams.names)
        ],
        "lenses": [*attribute_lenses(run, shown), *rule_lenses(review, shown)],
        "hasHidden": bool(run.hidden),
        "hasWishes": run.plan.wishes is not None,
    }


def state(session: Session, shown: Shown) -> Json:
    review, team, official = session.review, session.team, session.official
    now = standing(review, session.origin, team)
    card = card_of(session, team)
    return {
        "revision": session.revision,
        "run": session.run_id,
        "published": official is not None and official.run_id == session.run_id,
        "unsaved": session.unsaved,
        "team": team.tolist(),
        "locked": sorted(session.sheet.locked),
        "moved": sorted(session.last_moves),
        "optimal": now.optimal,
        "headline": card.headline,
        "scorecard": compared(card, card_of(session, session.origin.team)),
        "warnings": list(map(without_advice, card.warnings)),
        "status": card.status,
        "against": "the proven best" if session.origin.proven else "the solver's teams",
        "lost": review.costs.worse_in(now.rises),
        "deviation": _deviation(session),
        "teams": list(_teams(review, team, shown)),
        "lenses": list(wish_lenses(review, team, shown)),
        "steps": [
            {"kind": step.kind, "moves": [move_words(review.run, move) for move in step.moves]}
            for step in session.sheet.done
        ],
        "canRedo": bool(session.sheet.undone),
    }


def _deviation(session: Session) -> Json:
    counts = session.review.counts
    total = counts.deviation(session.team)
    return {
        "total": total,
        "rise": round(total - session.origin.deviation, 6),
        "floor": float(counts.floor[counts.balanced].sum()),
    }


def _heading(run: OpenRun, team: int) -> str:
    """The part, and then the team's groups from the widest down."""
    teams = run.teams
    part = teams.parts[teams.part[team]]
    groupings = sorted(teams.groups.items(), key=lambda item: len(set(item[1])))
    names = [f"{run.config.teams.within} {part}"] if part else []
    return " · ".join(names + [f"{name} {groups[team]}" for name, groups in groupings])


def _teams(review: Review, team: Ints, shown: Shown) -> Iterator[Json]:
    counts, teams = review.counts, review.run.teams
    table = counts.table(team, np.arange(len(counts.goals)))
    singles = (counts.order == 1) & (counts.balanced | shown.hidden)
    uneven = (table.off > 0) & counts.balanced
    off = uneven[:, counts.order == 1].sum(axis=1).tolist()
    combined = uneven[:, counts.order > 1].sum(axis=1).tolist()
    sizes = np.bincount(team, minlength=len(teams.names)).tolist()
    numbers = [name for name in counts.numbers if shown.hidden or name not in review.run.hidden]
    means = {name: counts.mean_words(team, name) for name in numbers}
    ranges = {name: counts.range_words(team, name) for name in counts.alike_numbers}
    cells = np.stack([table.members, table.low, table.high], axis=2)
    for index, size in enumerate(sizes):
        goals = np.flatnonzero(singles & (counts.part == teams.part[index])).tolist()
        low, high = int(teams.min_size[index]), int(teams.max_size[index])
        yield {
            "size": size,
            "properSize": between(low, high),
            "sizeOff": (size > high) - (size < low),
            "off": off[index],
            "combinationsOff": combined[index],
            "ranges": [[name, words[index]] for name, words in ranges.items()],
            "means": [[name, means[name][index]] for name in numbers],
            "counts": [
                [*counts.goals[goal].attributes, *counts.goals[goal].levels, *cell]
                for goal, cell in zip(goals, cells[index, goals].tolist(), strict=True)
            ],
        }
