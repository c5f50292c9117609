"""Even counts: of single attributes, of their combinations, or of both summed."""

from collections.abc import Sequence
from typing import Self

import polars as pl

from fogpat._base.words import titled
from fogpat._config.settings import Config
from fogpat._priorities.priority import Priority, all_of, bound_name, floor_of
from fogpat._priorities.results import TINY, Metrics, Results
from fogpat._solver.problem import Aim, in_order


class _Counts(Priority):
    """Its value is the excess, and the solver reports the deviation."""

    metric = "deviation"

    @classmethod
    def asked_for(cls, config: Config) -> list[Self]:
        return [cls(config, level) for level in range(len(config.teams.groupings) + 1)]

    @property
    def orders(self) -> Sequence[int]:
        raise NotImplementedError

    @property
    def grouping(self) -> str:
        return self.config.teams.groupings[self.level - 1] if self.level else ""

    @property
    def name(self) -> str:
        return self._of_grouping(self.aim)

    @property
    def called(self) -> str:
        return self._by_grouping(self.noun)

    @property
    def audit(self) -> Sequence[tuple[str, str]]:
        """The teams' own counts are measured in every run."""
        steps = [("group_counts", "group_counts"), ("group_goal_sets", "group_goal_sets")]
        return [*steps, ("run_metrics", "grouping_metrics")] if self.level else []

    def tier_metric(self, order: int | None) -> str:
        return self._of_grouping(f"deviation_order_{order}" if order else "deviation")

    @property
    def claimed(self) -> list[str]:
        return [self.tier_metric(order) for order in self.orders]

    @property
    def bounded(self) -> list[str]:
        return [self.tier_metric(order) for order in (None, *self.orders)]

    def value(self, metrics: Metrics) -> float | None:
        if not sum(metrics[f"goal_sets_order_{order}"] for order in self.orders):
            return None
        return sum(metrics[self._of_grouping(f"excess_order_{order}")] for order in self.orders)

    def bound(self, metrics: Metrics, *, optimal: bool) -> float | None:
        if optimal:
            return self.value(metrics)
        if bound_name(self.tier_metric(None)) not in metrics:
            return None
        bound = 0.0
        for metric in self.claimed:
            floor = floor_of(metric, metrics)
            bound += metrics.get(bound_name(metric), floor) - floor
        return bound

    def amount(self, value: float) -> str:
        return f"off by {value:,.1f} in all"

    def achievement(self, results: Results) -> str | None:
        if self.level or 1 not in self.orders:
            return None
        total, uneven = self._attributes(results)
        if not uneven:
            return "every attribute is even"
        if len(uneven) == total:
            return None
        return all_of(total - len(uneven), total, "attributes is even", "attributes are even")

    def warning(self, results: Results) -> str | None:
        if 1 not in self.orders or not (uneven := self._attributes(results)[1]):
            return None
        words = f"{self._by_grouping('Not even')}: {titled(uneven)}."
        first, *_ = in_order(self.config.solve.ranking, self.config.solve.objective)
        if first is not self.aim and "lower_bound" in results.metrics:
            words += ' To put that first, set priorities = ["singles"] under [solve].'
        return words

    def _goal_sets(self, results: Results, *, single: bool) -> pl.DataFrame:
        return results.counts.filter(
            (pl.col("goal_order") == 1) == single, grouping_name=self.grouping
        )

    def _attributes(self, results: Results) -> tuple[int, list[str]]:
        """How many have any level, and those that are uneven."""
        levels = self._goal_sets(results, single=True)
        uneven = set(levels.filter(pl.col("excess") > TINY)["attribute"])
        return levels["attribute"].n_unique(), [
            name for name in self.config.balanced if name in uneven
        ]

    def _singles_words(self, results: Results) -> str:
        total, uneven = self._attributes(results)
        levels = self._goal_sets(results, single=True)
        words = all_of(total - len(uneven), total, "is even", "are even")
        if total == 1:
            words = f"{levels['attribute'][0]} is {'uneven' if uneven else 'even'}"
        return words + _furthest_off(levels)

    def _combinations_words(self, results: Results) -> str:
        sets = self._goal_sets(results, single=False)
        even = len(sets.filter(pl.col("excess") <= TINY))
        return all_of(even, len(sets), "is even", "are even") + _furthest_off(sets)

    def _of_grouping(self, name: str) -> str:
        return f"{name}:{self.grouping}" if self.level else str(name)

    def _by_grouping(self, words: str) -> str:
        return f"{words} by {self.grouping}" if self.level else words


def _furthest_off(goal_sets: pl.DataFrame) -> str:
    uneven = goal_sets.filter(pl.col("excess") > TINY)
    return f"; no count is off by over {max(*uneven['furthest_off'], 1):,}" if len(uneven) else ""


class Singles(_Counts):
    aim = Aim.SINGLES
    noun = "single attributes"

    @property
    def orders(self) -> Sequence[int]:
        return [1]

    def words(self, results: Results) -> str:
        return self._singles_words(results)


class Combinations(_Counts):
    aim = Aim.COMBINATIONS
    noun = "combinations"

    @property
    def orders(self) -> Sequence[int]:
        return range(2, self.config.k + 1)

    def tier_called(self, order: int | None) -> str:
        return self._by_grouping(
            "pairs of attributes" if order == 2 else f"combinations of {order} attributes"
        )

    def words(self, results: Results) -> str:
        return self._combinations_words(results)


class Balance(_Counts):
    """With ``objective = "sum"``."""

    aim = Aim.BALANCE
    noun = "balance"

    @property
    def orders(self) -> Sequence[int]:
        return range(1, self.config.k + 1)

    @property
    def claimed(self) -> list[str]:
        return [self.tier_metric(None)]

    def words(self, results: Results) -> str:
        words = f"single attributes: {self._singles_words(results)}"
        if len(self._goal_sets(results, single=False)):
            words += f". Combinations: {self._combinations_words(results)}"
        return words
