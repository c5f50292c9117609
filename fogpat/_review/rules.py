"""Name the rules that bind a person, and those that a change would break."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fogpat._base.words import listed, people
from fogpat._goals.quotas import StatedQuota, limits_of, who
from fogpat._goals.rules import RuleLine
from fogpat._review.counts import Counts
from fogpat._review.run import Change, OpenRun, applied, team_words, touched
from fogpat._solver.costs.lots import components
from fogpat._solver.problem import Ints


class NamedRule(NamedTuple):
    rule: str
    """Its kind, as in ``rule_checks``, or ``within``."""
    words: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.words}"


class RuleBook:
    """Sizes are no rule here, since nearly every move upsets them until another mends it."""

    def __init__(self, run: OpenRun, counts: Counts, largest: Ints) -> None:
        self._run, self._counts, self._largest = run, counts, largest
        self.lines: dict[int, list[RuleLine]] = defaultdict(list)
        """For each person, those that bind them."""
        self._labelled: dict[tuple[str, str], list[int]] = defaultdict(list)
        for line in run.plan.rules.lines:
            closed = not run.config.rules.may_return and line.value in run.teams.index
            if line.rule != "previous" or closed:
                self.lines[line.person].append(line)
            if line.rule in ("together", "apart"):
                self._labelled[line.rule, line.value].append(line.person)
        joined = [group for (rule, _), group in self._labelled.items() if rule == "together"]
        self._party = components(len(run.ids), joined)

    def party(self, person: int) -> list[int]:
        """The person, and then all whom ``together`` rules join to them."""
        joined = np.flatnonzero(self._party == self._party[person]).tolist()
        return list(dict.fromkeys([person, *joined]))

    def binding(self, person: int, *, hidden: bool = False) -> list[NamedRule]:
        """With ``hidden``, also the quotas that would give away a hidden attribute."""
        found = [self._named(line) for line in self.lines.get(person, ())]
        found += [
            NamedRule("quota", self._quota(quota, hidden=True))
            for quota in self._run.plan.quotas
            if quota.counts[person] and (hidden or not self.is_hidden(quota))
        ]
        return list(dict.fromkeys(found))

    def is_hidden(self, quota: StatedQuota) -> bool:
        return bool(self._run.hidden & quota.settings.who.keys())

    def broken(self, team: Ints, change: Change, *, hidden: bool = False) -> list[NamedRule]:
        after, teams = applied(team, change), touched(team, change)
        if strays := list(self._strays(change)):
            return strays
        found = [
            self._named(line)
            for person in change
            for line in self.lines.get(person, ())
            if not self._holds(line, after)
        ]
        found += self._alone(after, change, teams)
        found += self._quotas(after, teams, hidden=hidden)
        found += self._sizes(after, teams)
        return list(dict.fromkeys(found))

    def _holds(self, line: RuleLine, team: Ints) -> bool:
        name = self._run.teams.names[int(team[line.person])]
        if line.rule in ("together", "apart"):
            group = team[self._labelled[line.rule, line.value]]
            return len(set(group.tolist())) == (1 if line.rule == "together" else len(group))
        if line.rule == "allow":
            return any(allowed.value == name for allowed in self._allowed(line.person))
        return (name == line.value) == (line.rule == "pin")

    def _allowed(self, person: int) -> list[RuleLine]:
        return [line for line in self.lines[person] if line.rule == "allow"]

    def _named(self, line: RuleLine) -> NamedRule:
        labels, place = self._run.labels, f"{line.source} line {line.line}"
        name = labels[line.person]
        if line.rule in ("together", "apart"):
            group = listed([labels[person] for person in self._labelled[line.rule, line.value]])
            must = "must" if line.rule == "together" else "may not"
            return NamedRule(line.rule, f'{group} {must} share a team ("{line.value}")')
        if line.rule == "allow":
            teams = listed([allowed.value for allowed in self._allowed(line.person)])
            return NamedRule("allow", f"{name} is allowed only on {teams} ({line.source})")
        if line.rule == "previous":
            return NamedRule("previous", f'{name} may not return to {line.value} ("{line.source}")')
        must = "must" if line.rule == "pin" else "may not"
        return NamedRule(line.rule, f"{name} {must} be on {team_words(line.value)} ({place})")

    def _strays(self, change: Change) -> Iterator[NamedRule]:
        teams, column = self._run.teams, self._run.config.teams.within
        for person, target in change.items():
            if teams.part[target] != (part := teams.part_of[person]):
                name = self._run.labels[person]
                yield NamedRule("within", f"{name} must stay within {column} {teams.parts[part]}")

    def _alone(self, after: Ints, change: Change, teams: list[int]) -> Iterator[NamedRule]:
        counts = self._counts
        held = counts.held_by(list(change))
        for index in held[counts.order[held] == 1].tolist():
            goal = counts.goals[index]
            if least := self._run.config.attributes[goal.attributes[0]].none_or_at_least:
                members = counts.table(after, np.array([index])).members[:, 0]
                for team in teams:
                    if 0 < members[team] < least:
                        yield NamedRule(
                            "none_or_at_least",
                            f"{team_words(counts.teams.names[team])} would have "
                            f"{people(members[team])} with {goal.words}, and needs none or at "
                            f"least {least}",
                        )

    def _quotas(self, after: Ints, teams: list[int], *, hidden: bool) -> Iterator[NamedRule]:
        for quota in self._run.plan.quotas:
            limits = quota.settings
            for team in (team for team in teams if team in quota.teams):
                count = int((quota.counts & (after == team)).sum())
                if (
                    count < (limits.at_least or 0)
                    or (limits.at_most is not None and count > limits.at_most)
                    or 0 < count < (limits.none_or_at_least or 0)
                ):
                    where = team_words(self._run.teams.names[team])
                    words = self._quota(quota, hidden=hidden)
                    yield NamedRule("quota", f"{words}; {where} would have {count:,}")

    def _quota(self, quota: StatedQuota, *, hidden: bool) -> str:
        whom = who(quota.settings) if hidden or not self.is_hidden(quota) else "a hidden attribute"
        return f"quota {quota.number} asks for {limits_of(quota.settings)} with {whom}"

    def _sizes(self, after: Ints, teams: list[int]) -> Iterator[NamedRule]:
        for team in teams:
            name, size = team_words(self._run.teams.names[team]), int((after == team).sum())
            if not size:
                yield NamedRule("team size", f"{name} would be empty")
            elif size > self._largest[team]:
                yield NamedRule("team size", f"{name} would be over twice its size")
