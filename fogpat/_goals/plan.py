"""Everything that is known before solving, and each part's problem as arrays."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fogpat._base.errors import InputError, RulesConflictError
from fogpat._config.settings import OPTIONAL_NEEDS_CHOICES, Config
from fogpat._goals.arrays import alike_array, alike_number_arrays, grouping_arrays, wish_arrays
from fogpat._goals.binarize import Part
from fogpat._goals.earlier import Earlier, by_row_number, read_earlier, team_names
from fogpat._goals.expand import Goals, expand
from fogpat._goals.quotas import StatedQuota, read_quotas
from fogpat._goals.rules import RuleLine, Rules, read_rules
from fogpat._goals.teams import Teams, plan_teams
from fogpat._goals.wishes import WishList, read_wishes
from fogpat._inputs.roster import Roster
from fogpat._inputs.table import Table
from fogpat._solver.problem import NONE, Bools, Ints, Problem, Quota, Reshuffle, Rule, Stop


class Opening(NamedTuple):
    """How the choice among optional teams ended."""

    stop: Stop
    bound: float
    """What the choices are proven to cost at least, whichever teams open."""
    seconds: float


@dataclass(frozen=True)
class Plan:
    config: Config
    roster: Roster
    teams: Teams
    rules: Rules
    kept: Earlier | None
    max_moves: int
    quotas: tuple[StatedQuota, ...] = ()
    wishes: WishList | None = None
    opening: Opening | None = None
    """None unless the solver chose which teams open."""

    @property
    def notes(self) -> list[str]:
        kept = self.kept.notes if self.kept else ()
        quotas = [note for quota in self.quotas for note in quota.notes]
        wishes = self.wishes.notes if self.wishes else ()
        return [*self.roster.notes, *self.teams.notes, *self.rules.notes, *quotas, *wishes, *kept]

    @property
    def transfers(self) -> Bools:
        """Who has a kept team in a part that is no longer theirs."""
        if self.kept is None:
            return np.zeros(len(self.roster.ids), bool)
        kept = self.kept.team
        elsewhere: Bools = (kept != NONE) & (self.teams.part[kept] != self.teams.part_of)
        return elsewhere

    def describe(self, line: RuleLine) -> str:
        person = self.roster.ids[line.person]
        if line.rule == "previous":
            place = f"{self.roster.table.name} {self.roster.table.row_word} {line.line}"
            return f'{place}: {person} may not return to {line.value} ("{line.source}")'
        return f"{line.source} line {line.line}: {line.rule} {person} {line.value}"


class PartProblem(NamedTuple):
    part: Part
    problem: Problem
    origins: list[list[RuleLine] | str]
    """For each of the problem's rules, the lines that state it, or its description."""


def make_plan(
    config: Config,
    roster: Roster,
    rules: Table | None,
    keep: Table | None = None,
    max_moves: int | None = None,
    *,
    teams_table: Table | None = None,
    wishes: Table | WishList | None = None,
) -> Plan:
    """``wishes`` is their own table, if they have one, or a list that is matched already."""
    if max_moves is not None and (keep is None or max_moves < 0):
        raise InputError("--max-moves must be 0 or more, and needs an assignment to keep (--keep).")
    within = roster.table.tidied(config.teams.within) if config.teams.within else None
    kept_names = team_names(keep).unique().to_list() if keep else None
    teams = plan_teams(config.teams, len(roster.ids), within, kept_names, teams_table)
    if teams.optional.any() and not config.has_choices:
        raise InputError(f"The table has optional teams, and {OPTIONAL_NEEDS_CHOICES}.")
    kept = read_earlier(keep, roster, teams) if keep else None
    if kept and config.roster.id is None:
        kept = by_row_number(kept, len(roster.ids))
    return Plan(
        config=config,
        roster=roster,
        teams=teams,
        rules=read_rules(rules, config.rules.previous, roster, teams),
        kept=kept,
        max_moves=max_moves or 0,
        quotas=read_quotas(config, roster, teams),
        wishes=wishes
        if isinstance(wishes, WishList)
        else read_wishes(config, wishes, roster, teams),
    )


def with_open_teams(plan: Plan, is_open: Bools) -> Plan:
    """The plan without the optional teams that stay closed. Nobody's kept team is among them."""
    place = np.cumsum(is_open) - 1
    quotas = [replace(one, teams=place[one.teams[is_open[one.teams]]]) for one in plan.quotas]
    kept = plan.kept
    if kept:
        kept = replace(kept, team=np.where(kept.team == NONE, NONE, place[kept.team]))
    return replace(plan, teams=plan.teams.only(is_open), quotas=tuple(quotas), kept=kept)


def pose(plan: Plan, parts: Sequence[Part]) -> list[PartProblem]:
    """Expand each part's goal sets, and restate its rules by index."""
    lines = defaultdict(list)
    together: dict[str, RuleLine] = {}
    for line in plan.rules.lines:
        part = plan.teams.part_of[line.person]
        lines[part].append(line)
        first = together.setdefault(line.value, line) if line.rule == "together" else line
        if plan.teams.part_of[first.person] != part:
            raise RulesConflictError(
                f'These rules join people who differ in "{plan.config.teams.within}", within '
                "which teams are formed. Remove one of them.",
                [plan.describe(first), plan.describe(line)],
            )
    seat = np.empty(len(plan.roster.ids), np.int64)
    for part in parts:
        seat[part.people] = np.arange(len(part.people))
    return [_pose(plan, part, lines[part.index], seat) for part in parts]


def _pose(plan: Plan, part: Part, lines: list[RuleLine], seat: Ints) -> PartProblem:
    span = plan.teams.span(part.index)
    goals: Goals = expand(part, plan.config, span.stop - span.start)
    local = {name: index for index, name in enumerate(plan.teams.names[span])}
    # Sorted by person and not by line, so that the order of the file cannot change the teams.
    lines = sorted(lines, key=lambda line: (seat[line.person], line.rule, line.source, line.value))
    stated = _rules_by_index(lines, local, seat, may_return=plan.config.rules.may_return)
    origins: list[list[RuleLine] | str] = [sources for _, sources in stated]
    rules = [rule for rule, _ in stated]
    for code, name, level in part.levels.select("code", "attribute", "level").iter_rows():
        if least := plan.config.attributes[name].none_or_at_least:
            size = len(part.held.filter(attribute=name, level=level))
            rules.append(Rule("never_alone", code, (least,)))
            origins.append(
                f'config: none_or_at_least = {least} for "{name}" = {level}, held by {size:,}'
            )
    quotas: list[Quota] = []
    for stated_quota in plan.quotas:
        if quota := stated_quota.for_part(part.people, span):
            rules.append(Rule("quota", len(quotas), ()))
            origins.append(f"config: {stated_quota.describe()}")
            quotas.append(quota)
    wishes = None
    if plan.wishes:
        wishes = wish_arrays(plan.wishes, plan.roster.ids.gather(part.people), list(local))
    kept = None
    if plan.kept:
        team = plan.kept.team[part.people]
        kept = np.where((span.start <= team) & (team < span.stop), team - span.start, NONE)
    problem = Problem(
        profile=part.profile,
        goals=goals.by_profile,
        goal_order=goals.order,
        goal_weight=goals.weight,
        numbers=part.numbers,
        share=plan.teams.share[span],
        min_size=plan.teams.min_size[span],
        max_size=plan.teams.max_size[span],
        rules=tuple(rules),
        reshuffle=_reshuffle(plan, len(part.people), lines, local, seat),
        kept=kept,
        objective=plan.config.solve.objective,
        groupings=grouping_arrays(plan.teams, span),
        quotas=tuple(quotas),
        wishes=wishes,
        alike=tuple(alike_array(part, name) for name in plan.config.alike),
        alike_numbers=alike_number_arrays(part, plan.roster, plan.config),
        priorities=plan.config.solve.ranking,
        tolerance=np.array(list(plan.config.tolerances.values()), np.float64),
    )
    return PartProblem(part, problem, origins)


def _rules_by_index(
    lines: list[RuleLine], local: dict[str, int], seat: Ints, *, may_return: bool
) -> list[tuple[Rule, list[RuleLine]]]:
    """A person's ``allow`` lines are one rule, since dropping one of them would tighten it."""
    stated, allowed = [], defaultdict(list)
    labels: dict[tuple[str, str], int] = {}

    def teams_in(sources: list[RuleLine]) -> tuple[int, ...]:
        return tuple(sorted({local[line.value] for line in sources if line.value in local}))

    for line in lines:
        person = int(seat[line.person])
        if line.rule == "allow":
            allowed[person].append(line)
        elif line.rule == "pin":
            stated.append((Rule("only", person, teams_in([line])), [line]))
        elif line.rule in ("together", "apart"):
            label = labels.setdefault((line.rule, line.value), len(labels))
            stated.append(
                (Rule("together" if line.rule == "together" else "apart", person, (label,)), [line])
            )
        elif line.value in local and not (line.rule == "previous" and may_return):
            stated.append((Rule("forbid", person, (local[line.value],)), [line]))
    return stated + [
        (Rule("only", person, teams_in(rows)), rows) for person, rows in allowed.items()
    ]


def _reshuffle(
    plan: Plan, people: int, lines: list[RuleLine], local: dict[str, int], seat: Ints
) -> Reshuffle | None:
    terms = {column: index for index, column in enumerate(plan.config.rules.previous)}
    if not terms:
        return None
    former = np.full((people, len(plan.config.rules.previous)), NONE)
    known: dict[tuple[str, str], int] = {}
    for line in lines:
        if line.rule == "previous":
            team = known.setdefault((line.source, line.value), len(known))
            former[seat[line.person], terms[line.source]] = team
    closed = {} if plan.config.rules.may_return else local
    return Reshuffle(former, np.array([closed.get(name, NONE) for _, name in known], np.int64))
