"""What every priority has. A subclass overrides whatever differs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

from fogpat._config.settings import Config
from fogpat._priorities.results import TINY, Metrics, Results
from fogpat._solver.problem import Aim


@dataclass(frozen=True)
class Priority:
    aim: ClassVar[Aim]
    """The solver's tiers for it."""
    noun: ClassVar[str]
    metric: ClassVar[str]

    config: Config
    level: int = 0
    """0 for the teams, and from 1 for a grouping."""

    @classmethod
    def asked_for(cls, config: Config) -> list[Self]:
        return [cls(config)]

    @property
    def name(self) -> str:
        """In ``--json`` and in SQL."""
        return str(self.aim)

    @property
    def called(self) -> str:
        """In a sentence."""
        return self.noun

    @property
    def is_ranked(self) -> bool:
        """Whether the solver tries to prove it, so that it counts towards ``optimal``."""
        return True

    @property
    def audit(self) -> Sequence[tuple[str, str]]:
        """Each table that it adds rows to, and the file in ``sql/audit/`` that selects them."""
        return ()

    def tier_called(self, order: int | None) -> str:  # noqa: ARG002
        """One of its tiers, if it has one for each order."""
        return self.called

    def tier_metric(self, order: int | None) -> str:  # noqa: ARG002
        return self.metric

    @property
    def claimed(self) -> list[str]:
        """The metrics that the solver reports, and the audit checks."""
        return [self.metric]

    @property
    def bounded(self) -> list[str]:
        """The metrics for which a run stores a bound."""
        return self.claimed

    def slack(self, metrics: Metrics) -> float:  # noqa: ARG002
        """By how much rounding may part the solver's figure from the audit's."""
        return TINY

    def add_up(self, parts: Iterable[float]) -> float:
        """Its cost on a roster, from its cost in each part."""
        return sum(parts)

    def derived(self, metrics: Metrics) -> dict[str, float]:  # noqa: ARG002
        """Any of its metrics that follow from those that SQL measures."""
        return {}

    def value(self, metrics: Metrics) -> float | None:
        """None if the run has nothing of the kind."""
        return metrics.get(self.metric)

    def bound(self, metrics: Metrics, *, optimal: bool) -> float | None:
        return self.value(metrics) if optimal else metrics.get(bound_name(self.metric))

    def amount(self, value: float) -> str:
        """A cost, with what it counts."""
        return f"a cost of {value:,.0f}"

    def against_bound(self, value: float, bound: float) -> str:
        return f"{self.amount(value)}, and at best {round(bound, 3 if bound < 1 else 1):,g}"

    def words(self, results: Results) -> str:
        """Its line on the scorecard. Like all that follows, it names no person and no level."""
        raise NotImplementedError

    def achievement(self, results: Results) -> str | None:  # noqa: ARG002
        """A clause for the headline."""
        return None

    def warning(self, results: Results) -> str | None:  # noqa: ARG002
        """Only of something that a person should act on."""
        return None

    def remark(self, results: Results) -> str | None:  # noqa: ARG002
        return None

    def effect(self, rise: float) -> str | None:  # noqa: ARG002
        """Of a move by hand, unless the board tells it team by team or person by person."""
        return None


def bound_name(metric: str) -> str:
    """The metric that holds what is proven of another."""
    if metric.startswith("deviation"):
        return metric.replace("deviation", "lower_bound", 1)
    return f"{metric}_bound"


def held_bound(metric: str, proven: float, metrics: Metrics) -> float:
    """A solver's bound, held between the audit's floor and value so that rounding cannot show."""
    if proven > metrics[metric] - TINY:
        return metrics[metric]
    return max(proven, floor_of(metric, metrics))


def floor_of(metric: str, metrics: Metrics) -> float:
    return metrics[metric.replace("deviation", "floor", 1)] if metric.startswith("deviation") else 0


def all_of(part: int, whole: int, one: str, many: str) -> str:
    """ "all 6 are even" or "4 of 6 are even", given "is even" and "are even"."""
    if part == whole > 1:
        return f"all {whole:,} {many}"
    return f"{part:,} of {whole:,} {one if part == 1 else many}"
