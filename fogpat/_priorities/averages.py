"""Level team averages of numbers. Unless they outrank something, nothing is proven of them."""

import math
from collections.abc import Iterable
from typing import Self

from fogpat._base.words import titled
from fogpat._config.settings import Config
from fogpat._priorities.priority import Priority
from fogpat._priorities.results import Metrics, Results
from fogpat._solver.problem import Aim

_LITTLE_BETTER = 0.5  # as a share of what random teams span


class Averages(Priority):
    aim = Aim.AVERAGES
    noun = "averages"
    metric = "overshoot_in_sd"

    @classmethod
    def asked_for(cls, config: Config) -> list[Self]:
        return [cls(config)] if config.tolerances else []

    @property
    def is_ranked(self) -> bool:
        return self.config.solve.ranking[-1] is not self.aim

    def add_up(self, parts: Iterable[float]) -> float:
        return max(parts)

    def derived(self, metrics: Metrics) -> dict[str, float]:
        """The most by which the team means of any number span more than its tolerance."""
        beyond = [
            span - self.config.tolerances[name] for name, span in self._spans(metrics).items()
        ]
        return {self.metric: max([0, *beyond])} if self.is_ranked else {}

    def value(self, metrics: Metrics) -> float | None:
        if self.is_ranked:
            return metrics.get(self.metric)
        return max(self._spans(metrics).values(), default=None)

    def bound(self, metrics: Metrics, *, optimal: bool) -> float | None:
        return super().bound(metrics, optimal=optimal) if self.is_ranked else None

    def amount(self, value: float) -> str:
        return f"{value:.3f} standard deviations" + (" too wide" if self.is_ranked else " wide")

    def words(self, results: Results) -> str:
        said = []
        for name, span in self._spans(results.metrics).items():
            chance = results.chance[name]
            if min(results.sizes) == 1:  # whose average is one person's value
                ours, random = f"span {span:.2f} standard deviations", f"{chance.span:.2f}"
            else:
                step = (chance.highest - chance.lowest) / 20
                ours, random = spanning(*results.means[name], step), spanning(*chance[:2], step)
            said.append(f"{name} {ours} (random teams: {random})")
        return "; ".join(said) or "every value is blank"

    def warning(self, results: Results) -> str | None:
        poor = [
            name
            for name, span in self._spans(results.metrics).items()
            if span > max(_LITTLE_BETTER * results.chance[name].span, self.config.tolerances[name])
        ]
        if not poor:
            return None
        words = f"Averages of {titled(poor)} are little more level than in random teams."
        place = self.config.solve.ranking.index(self.aim)
        if place and "lower_bound" in results.metrics:
            words += ' To put them first, set priorities = ["averages"] under [solve]'
            words += ', or ["singles", "averages"] for second place.' if place > 1 else "."
        return words

    def effect(self, rise: float) -> str:
        way = "further past" if rise > 0 else "nearer"
        return f"Averages would be {abs(rise):.2g} standard deviations {way} their tolerance."

    def _spans(self, metrics: Metrics) -> dict[str, float]:
        """Of each number that anyone has."""
        names = {name: f"mean_range_in_sd:{name}" for name in self.config.tolerances}
        return {name: metrics[metric] for name, metric in names.items() if metric in metrics}


def spanning(low: float, high: float, step: float) -> str:
    """With enough decimal places to show a difference of ``step``."""
    places = min(max(-math.floor(math.log10(step)), 0), 6) if step > 0 else 2
    least, most = f"{low:,.{places}f}", f"{high:,.{places}f}"
    return f"all {least}" if least == most else f"{least} to {most}"
