"""What a run achieved: a headline, a line for each priority, and what to act on.

Every output shows this one list. It names no person and no level, so Prefect may hold it too.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypedDict

from fogpat._base.words import between, counted, listed, people
from fogpat._config.settings import Config
from fogpat._priorities import priorities_of
from fogpat._priorities.priority import Priority
from fogpat._priorities.results import TINY, Metrics, Results


class Score(NamedTuple):
    priority: Priority
    value: float
    bound: float | None
    proven: bool


class PlainLine(TypedDict):
    priority: str
    value: float
    bound: float | None
    proven: bool
    words: str


@dataclass(frozen=True)
class Line:
    score: Score
    words: str
    warning: str | None

    @property
    def title(self) -> str:
        return _capitalized(self.score.priority.called)

    @property
    def proof(self) -> str:
        if self.score.proven:
            return "proven best"
        if not self.score.priority.is_ranked:
            return ""
        return "not proven" if self.score.bound is None else "best found"

    def plain(self) -> PlainLine:
        priority, value, bound, proven = self.score
        return PlainLine(
            priority=priority.name, value=value, bound=bound, proven=proven, words=self.words
        )


@dataclass(frozen=True)
class Scorecard:
    headline: str
    lines: list[Line]
    warnings: list[str]
    remarks: list[str]
    status: str
    """What is proven of the whole, with the bounds and the gap."""

    def plain(self) -> list[PlainLine]:
        return [line.plain() for line in self.lines]


def scores(config: Config, metrics: Metrics, *, optimal: bool) -> list[Score]:
    """The scorecard without its words."""
    found = []
    for priority in priorities_of(config):
        value = priority.value(metrics)
        if value is None:
            continue
        value = value if value > TINY else 0.0
        bound = priority.bound(metrics, optimal=optimal) if value else 0.0  # nothing costs less
        proven = bound is not None and bound >= value - TINY
        found.append(Score(priority, value, value if proven else bound, proven))
    return found


def scorecard(config: Config, results: Results) -> Scorecard:
    found = scores(config, results.metrics, optimal=results.optimal)
    priorities = [score.priority for score in found]
    lines = [
        Line(score, score.priority.words(results), score.priority.warning(results))
        for score in found
    ]
    warnings = [*_size_warnings(config, results), *(line.warning for line in lines)]
    warnings += [_set_aside(results), *_not_joined(results.metrics)]
    return Scorecard(
        headline=_headline(priorities, results),
        lines=lines,
        warnings=list(filter(None, warnings)),
        remarks=list(filter(None, (priority.remark(results) for priority in priorities))),
        status=" ".join(filter(None, [_proof(found, results), _deviation(results.metrics)])),
    )


def _headline(priorities: list[Priority], results: Results) -> str:
    sizes = results.sizes
    teams = f"{counted(len(sizes), 'team')} of {between(min(sizes), max(sizes))}"
    words = f"{people(sum(sizes))} in {teams}."
    achieved = (priority.achievement(results) for priority in priorities)
    *clauses, last = list(dict.fromkeys(filter(None, achieved))) or [""]
    if last:
        words += f" {_capitalized(', '.join([*clauses, f'and {last}' if clauses else last]))}."
    return words if priorities else f"{words} There is nothing to balance."


def _size_warnings(config: Config, results: Results) -> list[str]:
    warnings = []
    if results.wrong_sizes:
        which = f"{results.wrong_sizes:,} of {len(results.sizes):,}"
        warnings.append(f"Team sizes are off: {which} too large or small.")
    is_stated = config.teams.from_table or config.teams.given("size", "sizes", "max_size")
    seats = zip(results.sizes, results.max_sizes, strict=True)
    if alone := sum(size == 1 and not (is_stated and most == 1) for size, most in seats):
        warnings.append(
            f"{counted(alone, 'team has', 'teams have')} only one person. "
            "If that is not meant, ask for fewer teams or set min_size under [teams]."
        )
    return warnings


def _set_aside(results: Results) -> str | None:
    rows = results.set_aside.get("row", 0)
    wishes = sum(results.set_aside.values()) - rows
    lost = [counted(wishes, "wish", "wishes")] if wishes else []
    lost += [counted(rows, "whole answer")] if rows else []
    if not lost:
        return None
    return f"Set aside {listed(lost)} that could not be matched to the roster or to a team."


def _not_joined(metrics: Metrics) -> list[str]:
    warnings = []
    if absent := round(metrics.get("people_not_joined", 0)):
        warnings.append(
            f"{counted(absent, 'person has', 'people have')} no row in a joined table, and "
            f"{'was' if absent == 1 else 'were'} placed with blanks."
        )
    if strays := round(metrics.get("rows_not_joined", 0)):
        warnings.append(f"Set aside {counted(strays, 'joined row')} that matched nobody.")
    return warnings


def _proof(found: list[Score], results: Results) -> str:
    if results.optimal:
        apart = [score.priority.called for score in found if not score.proven]
        limits = " and the moves allowed" if "people_moved" in results.metrics else ""
        aside = f", leaving aside {listed(apart)}" if apart else ""
        among = " among the open teams" if "teams_closed" in results.metrics else ""
        return (
            f"Optimal: within the rules{limits}, no split{among} does better on the "
            f"priorities{aside}."
        )
    doubts = [
        f"{priority.called} ({priority.against_bound(value, bound)})"
        for priority, value, bound, proven in found
        if not proven and bound is not None
    ]
    if doubts:
        return f"Feasible: a better split may exist for {listed(doubts)}."
    return "Feasible: these teams as a whole are not proven best."


def _deviation(metrics: Metrics) -> str | None:
    if not metrics["goal_sets"]:
        return None
    total, floor, bound = metrics["deviation"], metrics["floor"], metrics.get("lower_bound")
    words = (
        f"The deviation from fair shares totals {total:,.1f}; "
        f"whole people allow no less than {floor:,.1f}"
    )
    if bound is not None and bound > floor + TINY:
        words += f", and the best split is proven to have at least {bound:,.1f}"
    if bound is not None and total > bound + TINY:
        words += f" (a gap of {max((total - bound) / total, 1e-4):.2%})"
    return f"{words}."


def _capitalized(words: str) -> str:
    return words[:1].upper() + words[1:]
