"""Every change that a page may ask for. None takes a path, a database or a host."""

import math
from collections.abc import Callable
from itertools import count
from typing import Any, Literal

from pydantic import BaseModel, NonNegativeInt, PositiveInt

from fogpat._base.errors import InputError
from fogpat._base.text import fold, fold_header, tidy
from fogpat._config.settings import SolveSettings
from fogpat._goals.wishes import directory_of
from fogpat._inputs.sources import SIZE_COLUMNS
from fogpat._inputs.values import BLANK
from fogpat._outputs.unmatched import shares_unmatched
from fogpat._setup import roles
from fogpat._setup.columns import levels_by_cell
from fogpat._setup.draft import Draft
from fogpat._setup.identity import depends_on_rows, reference_to
from fogpat._solver.problem import Aim

WHICH_TEAMS = (
    *("count", "size", "sizes", "names", "rows"),
    *("file", "url", "url_env", "url_secret", "sheet", "table", "query"),
)
"""The keys under ``[teams]`` that say which teams there are."""
_OWN_TITLES = {"team", *map(fold_header, SIZE_COLUMNS)}


def settle_question(draft: Draft, place: NonNegativeInt) -> None:
    del draft.questions[place : place + 1]


def confirm_name(
    draft: Draft,
    typed: str,
    join: NonNegativeInt | None = None,
    person: str | None = None,
    team: str | None = None,
) -> None:
    """With neither a person nor a team, what was typed is no wish."""
    preview, meant = draft.preview, team or ""
    draft.require_teams([team] if team else [])
    if person is not None and preview.plan:
        draft.require_people([person])
        directory = directory_of(preview.config, preview.plan.roster)
        meant = reference_to(directory, preview.ids.index(person)) if join is None else person
    _aliases_of(draft, join).setdefault("aliases", {})[typed] = meant


def unconfirm_name(draft: Draft, typed: str, join: NonNegativeInt | None = None) -> None:
    section = _aliases_of(draft, join)
    section.get("aliases", {}).pop(typed, None)
    if not section.get("aliases"):
        section.pop("aliases", None)


def _aliases_of(draft: Draft, join: int | None) -> dict[str, Any]:
    """The section that holds them."""
    try:
        section: dict[str, Any] = (
            draft.settings["wishes"] if join is None else draft.settings["join"][join]
        )
    except LookupError:
        raise InputError("There are no such names. Reload the page.") from None
    return section


def allow_unmatched(draft: Draft) -> None:
    """The gate rises only as far as it must, so that it still guards a later run."""
    plan = draft.preview.plan
    if plan and plan.wishes:
        share = max(shares_unmatched(plan.wishes).values())
        draft.put("wishes", "max_unmatched", math.ceil(100 * share) / 100)


def blank_stray_words(draft: Draft) -> None:
    for name, words in draft.preview.stray_words.items():
        spec = roles.spec_of(draft, name)
        before = draft.preview.config.attributes[name].blank_values or []
        draft.put("attributes", name, spec | {"blank_values": [*before, *words]})


def merge_levels(draft: Draft, column: str, levels: list[str]) -> None:
    """They become the first of them. With none, all that were merged are parted again."""
    config = draft.preview.config
    if column not in config.attributes or len(levels) == 1:
        raise InputError("Pick at least two answers.")
    spec = {key: value for key, value in roles.spec_of(draft, column).items() if key != "merge"}
    if levels:
        kept, *others = sorted(levels, key=lambda level: level == BLANK)
        before = config.attributes[column].merge or {}
        merge = {old: kept if new in others else new for old, new in before.items()}
        spec["merge"] = merge | {"" if level == BLANK else level: kept for level in others}
    draft.put("attributes", column, spec)


def name_cohort(draft: Draft, cohort: str) -> None:
    if not tidy(cohort):
        raise InputError("Give it a name.")
    draft.put("roster", "cohort", tidy(cohort))


def keep_last_rows(draft: Draft) -> None:
    draft.put("roster", "duplicates", "last")


def leave_out(draft: Draft, people: list[str]) -> None:
    draft.require_people(people)
    column, table = draft.preview.config.roster.id, draft.preview.table
    if not column or not table:
        raise InputError("To leave someone out, first set a column to Id.")
    cell_of = dict(zip(draft.preview.ids, table.tidied(column), strict=True))
    before = (draft.preview.config.roster.skip or {}).get(column, [])
    skip = draft.get("roster", "skip", {}) | {column: [*before, *(cell_of[one] for one in people)]}
    draft.put("roster", "skip", skip)


def bring_back(
    draft: Draft, key: Literal["only", "skip"], column: str, place: NonNegativeInt
) -> None:
    """One value of ``skip``, or a whole column of ``only``."""
    if depends_on_rows(draft):
        raise InputError(
            "People are known by their rows, and this would shift them. Set an Id first."
        )
    filters = dict(draft.get("roster", key, {}))
    values = list((getattr(draft.preview.config.roster, key) or {}).get(column, []))
    del values[place : place + 1]
    filters[column] = values if key == "skip" else []
    draft.put("roster", key, {name: kept for name, kept in filters.items() if kept != []})


class TeamRow(BaseModel):
    name: str
    least: PositiveInt | None = None
    most: PositiveInt | None = None
    was: NonNegativeInt | None = None
    """Its place among the config's rows, whose other cells it keeps."""


def count_teams(draft: Draft, by: Literal["count", "size"], number: PositiveInt) -> None:
    if draft.preview.config.teams.names or draft.preview.config.teams.from_table:
        draft.said = "These teams are numbered, in place of your list. Undo brings it back."
    state_teams(draft, by, number)
    draft.put("teams", "groupings", None)
    if by == "size":
        draft.put("teams", "optional", None)


def list_teams(draft: Draft, rows: list[TeamRow]) -> None:
    before, stated = draft.get("teams", "rows", []), []
    for row in rows:
        old = before[row.was] if row.was is not None and row.was < len(before) else {}
        others = {key: cell for key, cell in old.items() if fold_header(key) not in _OWN_TITLES}
        limits = {"min_size": row.least, "max_size": row.most}
        if row.least == row.most:
            limits = {"size": row.least}
        stated.append({"team": tidy(row.name), **{k: n for k, n in limits.items() if n}, **others})
    if not stated:
        raise InputError("Name at least one team.")
    if any(len(row) > 1 for row in stated):
        state_teams(draft, "rows", stated)
    else:
        state_teams(draft, "names", [row["team"] for row in stated])
    if not before:
        draft.put("teams", "groupings", None)


def state_teams(draft: Draft, key: str, value: object) -> None:
    for other in WHICH_TEAMS:
        draft.put("teams", other, value if other == key else None)


def limit_sizes(draft: Draft, least: PositiveInt | None, most: PositiveInt | None) -> None:
    draft.put("teams", "min_size", least)
    draft.put("teams", "max_size", most)


def let_teams_close(draft: Draft, optional: bool) -> None:
    draft.put("teams", "optional", optional or None)


def form_teams_within(draft: Draft, column: str | None) -> None:
    if column is not None:
        draft.table_of(column)
    roles.set_within(draft, column)


def order_priorities(draft: Draft, order: list[Aim]) -> None:
    """Those that do not apply now keep their places. The config lists no more than it must."""
    solve, moved = draft.preview.config.solve, iter(order)
    before = solve.ranking
    if len(set(order)) < len(order) or not set(order) <= set(before):
        raise InputError("There are no such priorities. Reload the page.")
    ranking = [next(moved) if aim in order else aim for aim in before]
    if solve.objective == "sum":  # the two are one priority, in the place of whichever is first
        ranking.remove(Aim.COMBINATIONS)
        ranking.insert(ranking.index(Aim.SINGLES) + 1, Aim.COMBINATIONS)
    if order[-1:] == [Aim.AVERAGES]:  # only in the very last place are they left unranked
        ranking.remove(Aim.AVERAGES)
        ranking.append(Aim.AVERAGES)
    for length in range(len(ranking) + 1):
        stated = [str(aim) for aim in ranking[:length]]
        if list(SolveSettings(priorities=stated).ranking) == ranking:
            draft.put("solve", "priorities", stated)
            return


def balance_pairs(draft: Draft, pairs: bool) -> None:
    draft.put("solve", "k", 2 if pairs else 1)


def draw_again(draft: Draft) -> None:
    draft.put("solve", "seed", draft.preview.config.solve.seed + 1)


def add_rule(
    draft: Draft,
    rule: Literal["together", "apart", "allow", "forbid"],
    people: list[str],
    teams: list[str],
) -> None:
    draft.require_people(people)
    draft.require_teams(teams)
    if rule in ("together", "apart"):
        if len(set(people)) < 2:
            raise InputError("Pick at least two people.")
        taken = {fold(row["value"]) for row in draft.rules}
        values = [next(label for n in count(1) if (label := f"{rule} {n}") not in taken)]
    elif not people or not teams:
        raise InputError("Pick at least one person and one team.")
    else:
        values = teams
    kind = "pin" if rule == "allow" and len(teams) == 1 else rule
    for person in people:
        draft.rules.extend({"rule": kind, "id": person, "value": value} for value in values)


def remove_rule(draft: Draft, rows: list[int]) -> None:
    draft.changed_rules = [row for place, row in enumerate(draft.rules) if place not in rows]


def add_quota(
    draft: Draft,
    column: str,
    levels: list[str],
    limit: Literal["at_least", "at_most", "none_or_at_least"],
    number: NonNegativeInt,
    teams: list[str],
) -> None:
    """A quota counts whole cells, so it lists each one that holds any of these levels."""
    draft.require_teams(teams)
    held = levels_by_cell(draft.preview.config, draft.table_of(column), column)
    cells = sorted(cell for cell, its in held.items() if set(its) & set(levels))
    if not cells:
        raise InputError("Pick at least one answer.")
    if limit == "none_or_at_least" and number < 2:
        raise InputError("For none or at least some number, that number must be 2 or more.")
    quota = {"who": {column: cells}, limit: number} | ({"teams": teams} if teams else {})
    draft.settings.setdefault("quotas", []).append(quota)


def remove_quota(draft: Draft, place: NonNegativeInt) -> None:
    del draft.settings.get("quotas", [])[place : place + 1]
    if not draft.settings.get("quotas"):
        draft.settings.pop("quotas", None)


_ALL: list[Callable[..., None]] = [
    *(roles.set_role, roles.set_kind, roles.set_best, settle_question),
    *(confirm_name, unconfirm_name, allow_unmatched, keep_last_rows, leave_out, bring_back),
    *(blank_stray_words, merge_levels, name_cohort),
    *(count_teams, list_teams, limit_sizes, let_teams_close, form_teams_within),
    *(order_priorities, balance_pairs, draw_again, add_rule, remove_rule, add_quota, remove_quota),
]
EDITS = {edit.__name__: edit for edit in _ALL}
"""Each takes a draft, and then what the page sent."""
