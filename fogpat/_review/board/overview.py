"""What the page shows of the whole run: the roster once, and the state after every change."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from fogpat._base.words import between, listed
from fogpat._outputs.verdict import FAR_APART
from fogpat._review.origin import Standing, standing
from fogpat._review.review import Review
from fogpat._review.run import OpenRun, team_words
from fogpat._review.session import Session
from fogpat._review.worksheet import Move
from fogpat._solver.costs.tallies import Aim
from fogpat._solver.problem import Bools, Ints
from fogpat._warehouse.publish import account

Json = dict[str, Any]

_COUNTS = {Aim.SIZES, Aim.BALANCE}
_UNMET = {
    "friends": "with no friend",
    "choices": "on no chosen team",
    "avoid": "with someone avoided",
}


@dataclass(frozen=True)
class Shown:
    """What the administrator has asked to see. The rest never leaves the server."""

    hidden: bool = False
    wishes: bool = False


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
        "lenses": [*_attribute_lenses(run, shown), *_rule_lenses(review, shown)],
        "hasHidden": bool(run.hidden),
        "hasWishes": run.plan.wishes is not None,
    }


def state(session: Session, shown: Shown) -> Json:
    review, team, official = session.review, session.team, session.official
    now = standing(review, session.origin, team)
    rises = now.rises.sum(axis=0).tolist()
    return {
        "revision": session.revision,
        "run": session.run_id,
        "published": official is not None and official.run_id == session.run_id,
        "unsaved": session.unsaved,
        "team": team.tolist(),
        "locked": sorted(session.sheet.locked),
        "moved": sorted(session.last_moves),
        "optimal": _is_optimal(session, team, now),
        "headline": headline(session, team, now),
        "deviation": _deviation(session),
        "against": _against(session),
        "priorities": [
            {"words": priority.words, "rise": round(rise, 3)}
            for priority, rise in zip(review.costs.priorities, rises, strict=True)
        ],
        "teams": list(_teams(review, team, shown)),
        "lenses": list(_wish_lenses(review, team, shown)),
        "steps": [
            {"kind": step.kind, "moves": [move_words(review.run, move) for move in step.moves]}
            for step in session.sheet.done
        ],
        "canRedo": bool(session.sheet.undone),
    }


def headline(session: Session, team: Ints, now: Standing) -> str:
    review, words = session.review, _judgement(session, team, now)
    far_apart = [
        number
        for number, tolerance in review.run.config.tolerances.items()
        if review.counts.span(team, number) > max(FAR_APART, tolerance)
    ]
    return words + f" Averages of {listed(far_apart, 2)} are far apart." * bool(far_apart)


def move_words(run: OpenRun, move: Move) -> list[str]:
    source, target = (team_words(run.teams.names[team]) for team in (move.source, move.target))
    return [run.labels[move.person], source, target]


def _judgement(session: Session, team: Ints, now: Standing) -> str:
    review, against = session.review, _against(session)
    if _is_optimal(session, team, now):
        aims = {priority.aim for priority in review.costs.priorities}
        if now.at_floor and aims == _COUNTS and not review.costs.least.any():
            return "Optimal: every group's count is as even across teams as whole people allow."
        sizes = "" if now.sizes_hold else " Team sizes are off, though."
        limits = ", within the moves allowed" if review.run.plan.kept and not now.at_floor else ""
        return f"Optimal: no split does better on the priorities, in their order{limits}.{sizes}"
    names = [priority.words for priority in review.costs.priorities]
    worse = [name for name, rises in zip(names, now.rises.T, strict=True) if rises.max() > 0]
    better = [name for name, rises in zip(names, now.rises.T, strict=True) if rises.min() < 0]
    if worse:
        gain = f", but better in {listed(better, 2)}" if better else ""
        return f"Feasible: worse than {against} in {listed(worse, 3)}{gain}."
    if better:
        return f"Feasible: better than {against} in {listed(better, 3)}, and not proven best."
    return "Feasible: as good as the best teams found, and not proven best."


def _against(session: Session) -> str:
    return "the proven best" if session.origin.proven else "the solver's teams"


def _is_optimal(session: Session, team: Ints, now: Standing) -> bool:
    origin = session.origin
    return now.optimal or (origin.proven and np.array_equal(team, origin.team))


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
            "means": [[name, means[name][index]] for name in numbers],
            "counts": [
                [*counts.goals[goal].attributes, *counts.goals[goal].levels, *cell]
                for goal, cell in zip(goals, cells[index, goals].tolist(), strict=True)
            ],
        }


def _lens(title: str, kind: str, holders: dict[str, list[int]]) -> Json:
    """A way to colour or filter people: some levels, and who holds each."""
    return {"title": title, "kind": kind, "levels": list(holders.items())}


def _attribute_lenses(run: OpenRun, shown: Shown) -> Iterator[Json]:
    for name, spec in run.config.attributes.items():
        if shown.hidden or name not in run.hidden:
            held = pl.concat(
                part.held.filter(attribute=name).with_columns(
                    pl.col("person").replace_strict(range(len(part.people)), part.people)
                )
                for part, _, _ in run.posed.problems
            )
            levels = held.sort("bin", "level").group_by("level", maintain_order=True).agg("person")
            yield _lens(name, spec.kind, dict(levels.rows()))


def _rule_lenses(review: Review, shown: Shown) -> Iterator[Json]:
    bound: dict[str, list[int]] = {}
    for person, lines in review.rules.lines.items():
        for rule in dict.fromkeys(line.rule for line in lines):
            bound.setdefault(rule, []).append(person)
    for quota in review.run.plan.quotas:
        if shown.hidden or not review.rules.is_hidden(quota):
            bound[f"quota {quota.number}"] = _who(quota.counts)
    if bound:
        yield _lens("Rules", "rule", dict(sorted(bound.items())))


def _wish_lenses(review: Review, team: Ints, shown: Shown) -> Iterator[Json]:
    unmet = review.wishes.unmet(team)
    kinds = [kind for kind in _UNMET if kind in unmet and (shown.wishes or kind != "avoid")]
    if kinds:
        yield _lens("Unmet wishes", "wish", {_UNMET[kind]: _who(unmet[kind]) for kind in kinds})


def _who(marked: Bools) -> list[int]:
    return np.flatnonzero(marked).tolist()
