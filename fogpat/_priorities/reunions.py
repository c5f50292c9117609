"""Former teammates who meet again."""

from typing import Self

from fogpat._base.words import counted
from fogpat._config.settings import Config
from fogpat._priorities.priority import Priority
from fogpat._priorities.results import Results
from fogpat._solver.problem import Aim


class Reunions(Priority):
    aim = Aim.REUNIONS
    noun = "reunions"
    metric = "reunions"

    @classmethod
    def asked_for(cls, config: Config) -> list[Self]:
        return [cls(config)] if config.rules.previous else []

    def amount(self, value: float) -> str:
        return counted(round(value), "pair")

    def words(self, results: Results) -> str:
        pairs = round(results.metrics[self.metric])
        who = f"{counted(pairs, 'pair')} of" if pairs else "no"
        return f"{who} former teammates meet again"

    def achievement(self, results: Results) -> str | None:
        return None if results.metrics[self.metric] else self.words(results)

    def remark(self, results: Results) -> str | None:
        if not (saving := results.metrics.get("reunions_would_save")):
            return None
        return (
            "Avoiding reunions ranks above balance, and has cost some: with reunions allowed, "
            f"the deviation would be at least {saving:,.1f} lower."
        )

    def effect(self, rise: float) -> str:
        pairs = counted(round(abs(rise)), "more pair" if rise > 0 else "fewer pair")
        return f"{pairs} of former teammates would meet again."
