"""Numbers that teammates should be near in. A team's span is its highest value less its lowest."""

from collections.abc import Sequence
from statistics import median_low
from typing import Self

from fogpat._base.words import figure, titled
from fogpat._config.settings import Config
from fogpat._priorities.priority import Priority
from fogpat._priorities.results import TINY, Metrics, Results
from fogpat._solver.problem import Aim


class Spans(Priority):
    aim = Aim.SPANS
    noun = "alike numbers"
    metric = "alike_span"

    @classmethod
    def asked_for(cls, config: Config) -> list[Self]:
        return [cls(config)] if config.alike_numbers else []

    @property
    def audit(self) -> Sequence[tuple[str, str]]:
        return (("run_metrics", "span_metrics"),)

    @property
    def _in_own_units(self) -> bool:
        """Several numbers can only be added up in standard deviations."""
        return len(self.config.alike_numbers) == 1

    def unit(self, standard_deviation: float) -> float:
        """How much of a number counts as a cost of 1."""
        return 1 if self._in_own_units else standard_deviation or 1

    def derived(self, metrics: Metrics) -> dict[str, float]:
        costs = [
            metrics[f"{self.metric}:{name}"] / self.unit(metrics[f"alike_sd:{name}"])
            for name in self.config.alike_numbers
        ]
        return {self.metric: sum(costs)}

    def slack(self, metrics: Metrics) -> float:
        """Rounding grows with the size of the number, even where the spans come to nothing."""
        spreads = [metrics[f"alike_sd:{name}"] for name in self.config.alike_numbers]
        return TINY * max(1, *(spread / self.unit(spread) for spread in spreads))

    def amount(self, value: float) -> str:
        return f"spans that total {self._measured(value)}"

    def against_bound(self, value: float, bound: float) -> str:
        return f"{self.amount(value)}, and at best {figure(bound)}"

    def words(self, results: Results) -> str:
        said = []
        for name in self.config.alike_numbers:
            spans, title = results.spans[name], titled([name])
            if not spans:
                said.append(f"{title} is blank for everyone")
                continue
            narrowest, typical, widest = map(figure, (min(spans), median_low(spans), max(spans)))
            if not max(spans):
                said.append(f"teammates have the same {title}")
            elif narrowest == widest:
                said.append(f"{title} spans {widest} in every team")
            else:
                said.append(f"{title} spans {typical} in a typical team, and {widest} at most")
        return "; ".join(said)

    def achievement(self, results: Results) -> str | None:
        names = self.config.alike_numbers
        if all(results.spans[name] and not max(results.spans[name]) for name in names):
            return f"teammates have the same {titled(names)}"
        return None

    def effect(self, rise: float) -> str:
        way = "wider" if rise > 0 else "narrower"
        names = titled(self.config.alike_numbers)
        return f"The teams' spans of {names} would be {self._measured(abs(rise))} {way} in all."

    def _measured(self, cost: float) -> str:
        return figure(cost) if self._in_own_units else f"{figure(cost)} standard deviations"
