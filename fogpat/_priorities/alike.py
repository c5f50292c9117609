"""Attributes that teammates should share."""

from collections.abc import Sequence
from typing import Self

from fogpat._base.words import counted, titled
from fogpat._config.settings import Config
from fogpat._priorities.priority import Priority
from fogpat._priorities.results import Results
from fogpat._solver.problem import Aim


class Alike(Priority):
    aim = Aim.ALIKE
    noun = "alike attributes"
    metric = "alike_misses"

    @classmethod
    def asked_for(cls, config: Config) -> list[Self]:
        return [cls(config)] if config.alike else []

    @property
    def audit(self) -> Sequence[tuple[str, str]]:
        return (("team_likeness", "team_likeness"), ("run_metrics", "alike_metrics"))

    def amount(self, value: float) -> str:
        return f"{value:,.0f} unlike their team"

    def words(self, results: Results) -> str:
        said = []
        for name in self.config.alike:
            misses = round(results.metrics[f"{self.metric}:{name}"])
            differ = f"{counted(misses, 'person differs', 'people differ')} from most of their team"
            said.append(f"{differ if misses else 'every team is alike'} in {titled([name])}")
        return "; ".join(said)

    def achievement(self, results: Results) -> str | None:
        if results.metrics[self.metric]:
            return None
        return f"every team is alike in {titled(self.config.alike)}"

    def effect(self, rise: float) -> str:
        more = "more" if rise > 0 else "fewer"
        alike = titled(self.config.alike)
        return f"{abs(rise):,.0f} {more} would differ from most of their team in {alike}."
