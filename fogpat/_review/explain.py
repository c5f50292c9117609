"""Why a person is on their team, and what it would cost to put them on another."""

from typing import Any

import numpy as np
import polars as pl

from fogpat._base.errors import InputError, capped, closest, nearest
from fogpat._inputs.ids import find_people
from fogpat._review.effects import effects
from fogpat._review.review import Review
from fogpat._review.rules import NamedRule
from fogpat._review.run import Change, OpenRun, team_words
from fogpat._solver.by_hand.trials import Trials

_SWAPS_LISTED = 10
_SCARCE_LISTED = 10


def explain(review: Review, who: str, to: str | None = None) -> dict[str, Any]:
    """What ``fogpat explain --json`` prints. It tells nothing of attributes only audited."""
    run = review.run
    person = _find_person(run, who)
    swaps = review.costs.swaps(run.team, person)
    found = {
        "run_id": run.record.run_id,
        **_identity(run, person),
        "team": run.teams.names[run.team[person]],
        "kept": _was_kept(run, person),
        "rules": [str(rule) for rule in _binding(review, person)],
        "wishes": [wish._asdict() for wish in review.wishes.of(run.team, person)],
        "scarce_goal_sets": _scarce_goal_sets(review, person),
        "teams": _other_teams(review, person, swaps),
    }
    if to is None:
        return found
    return found | _move(review, person, _find_team(run, to), swaps)


def _find_person(run: OpenRun, who: str) -> int:
    """By id, or else by a name that only one person has."""
    person: int | None = find_people(pl.Series([who.strip()]), run.plan.roster.ids, "")[0][0]
    if person is not None:
        return person
    named = [p for p, label in enumerate(run.labels) if _folded(label) == _folded(who)]
    if len(named) == 1:
        return named[0]
    if named:
        raise InputError(
            f"{len(named):,} people have that name. Give one of their ids.",
            capped([run.ids[person] for person in named]),
        )
    raise InputError(
        f"Run {run.record.run_id} has no such person.",
        [f'You asked for "{who}". The nearest is "{closest(who, [*run.ids, *run.labels])[0]}".'],
    )


def _find_team(run: OpenRun, name: str) -> int:
    """By its name, or else as messages say it, in any case: "team 3" finds "3"."""
    names = run.teams.names
    alike = [t for t, own in enumerate(names) if _folded(name) in _spellings(own)]
    if any(_folded(name) in _spellings(own) for own in run.teams.closed or ()) and not alike:
        raise InputError(f'"{name}" stayed closed in this run. To open it, pin someone to it.')
    if name not in names and len(alike) != 1:
        raise InputError(f'Run {run.record.run_id} has no team "{name}". {nearest(name, names)}')
    return names.index(name) if name in names else alike[0]


def _spellings(team: str) -> tuple[str, str]:
    return _folded(team), _folded(team_words(team))


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def _identity(run: OpenRun, person: int) -> dict[str, str | None]:
    label = run.labels[person]
    return {"id": run.ids[person], "name": None if label == run.ids[person] else label}


def _was_kept(run: OpenRun, person: int) -> bool:
    """Whether they stayed where the assignment that the run kept had them."""
    return run.plan.kept is not None and bool(run.plan.kept.team[person] == run.team[person])


def _binding(review: Review, person: int) -> list[NamedRule]:
    """The rules that name or count them, and those that the config sets for all of their kind."""
    run, counts, rules = review.run, review.counts, review.rules.binding(person)
    if column := run.config.teams.within:
        part = run.teams.parts[run.teams.part_of[person]]
        rules.append(NamedRule("within", f"their team must be in {column} {part}"))
    held = counts.held_by([person])
    for index in held[counts.balanced[held] & (counts.order[held] == 1)].tolist():
        goal = counts.goals[index]
        if least := run.config.attributes[goal.attributes[0]].none_or_at_least:
            words = f"a team needs none or at least {least} with {goal.words}"
            rules.append(NamedRule("none_or_at_least", words))
    return rules


def _scarce_goal_sets(review: Review, person: int) -> list[dict[str, Any]]:
    """Theirs that have no more people than there are teams: lowest order, then smallest, first.

    A combination is left out if it only narrows one that is listed.
    """
    counts, run = review.counts, review.run
    teams = int((run.teams.part == run.teams.part_of[person]).sum())
    held = counts.held_by([person])
    scarce = held[counts.balanced[held] & (counts.size[held] <= teams)]
    listed: dict[int, set[tuple[str, str]]] = {}
    for goal in scarce[np.lexsort((counts.size[scarce], counts.order[scarce]))].tolist():
        levels = set(zip(counts.goals[goal].attributes, counts.goals[goal].levels, strict=True))
        if len(listed) < _SCARCE_LISTED and not any(wider < levels for wider in listed.values()):
            listed[goal] = levels
    scarce = np.array(list(listed), np.int64)
    members, target = (rows[run.team[person]] for rows in counts.table(run.team, scarce))
    return [
        {
            "goal_id": goal + 1,
            "goal": counts.goals[goal].words,
            "people": int(counts.size[goal]),
            "on_team": int(members[column]),
            "target": float(target[column]),
        }
        for column, goal in enumerate(scarce.tolist())
    ]


def _other_teams(review: Review, person: int, swaps: Trials) -> list[dict[str, Any]]:
    """For each other team in their part, how many swaps keep the rules, and how many are free."""
    team, teams = review.run.team, review.run.teams
    allowed, free = (
        np.bincount(team[which], minlength=len(teams.names))
        for which in (~swaps.breaks, swaps.free)
    )
    return [
        {"team": name, "allowed_swaps": int(allowed[index]), "free_swaps": int(free[index])}
        for index, name in enumerate(teams.names)
        if index != team[person] and teams.part[index] == teams.part_of[person]
    ]


def _move(review: Review, person: int, target: int, swaps: Trials) -> dict[str, Any]:
    run = review.run
    home = int(run.team[person])
    move = {} if target == home else {person: target}
    others = np.flatnonzero((run.team == target) & ~swaps.breaks & (target != home))
    ranked = swaps.best_first(others)
    # Another part has other goal sets, so the audit has no figure for a move into it.
    crosses = run.teams.part[target] != run.teams.part_of[person]
    return {
        "to": run.teams.names[target],
        **(_cost(review, {}) | {"deviation_change": None} if crosses else _cost(review, move)),
        "broken_rules": [str(rule) for rule in review.rules.broken(run.team, move)],
        "swaps": [
            {
                **_identity(run, other),
                "free": bool(swaps.free[other]),
                **_cost(review, move | {other: home}),
            }
            for other in ranked[:_SWAPS_LISTED].tolist()
        ],
    }


def _cost(review: Review, change: Change) -> dict[str, Any]:
    if not change:
        return {"deviation_change": 0.0, "changes": {}, "effects": []}
    found = effects(review, review.run.team, change)
    return {
        "deviation_change": found.deviation_change,
        "changes": {name: round(rise, 9) for name, rise in found.changes.items()},
        "effects": [line.words for line in found.lines],
    }
