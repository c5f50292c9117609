"""What people wish: to avoid someone, to have a friend, or to be on a team of their choice."""

from collections.abc import Sequence
from typing import ClassVar, Self

import polars as pl

from fogpat._base.words import counted, listed, people
from fogpat._config.settings import Config
from fogpat._priorities.priority import Priority, all_of
from fogpat._priorities.results import Results
from fogpat._solver.problem import Aim

_ORDINALS = ("first", "second", "third")
_TOP = ("their first choice", "one of their top two", "one of their top three")


class Wish(Priority):
    unmet: ClassVar[str]
    """Where a person is, if it is not met."""
    met_if_first: ClassVar[str]
    """What they would do if it were."""
    worse: ClassVar[str]
    """What they would do after a move that harms it, and in the next after one that helps."""
    better: ClassVar[str]

    @classmethod
    def asked_for(cls, config: Config) -> list[Self]:
        return [cls(config)] if config.wishes and config.wishes.columns_of(cls.aim) else []

    @property
    def audit(self) -> Sequence[tuple[str, str]]:
        return (("wish_costs", "wish_costs"), ("run_metrics", "wish_metrics"))

    @property
    def gain_metric(self) -> str:
        return f"met_if_first:{self.aim}"

    def outcome(self, costs: pl.DataFrame) -> str:
        """Given a row for each person who asked, of whom there are some."""
        raise NotImplementedError

    def words(self, results: Results) -> str:
        costs = results.wishes.filter(kind=self.name)
        words = self.outcome(costs) if len(costs) else "there are none to meet"
        if lost := results.set_aside.get(self.name):
            words += f"; {counted(lost, 'wish was', 'wishes were')} set aside"
        return words

    def achievement(self, results: Results) -> str | None:
        """The same for both kinds of wish about people, so that the headline says it once."""
        about_people = results.wishes.remove(kind=Aim.CHOICES.value)
        met = about_people.group_by("person_id").agg(pl.col("met").all())["met"]
        which = " about teammates" if self.config.has_choices else ""
        is_short = bool(results.set_aside.keys() - {Aim.CHOICES.value})
        if met.is_empty():
            return f"no wish{which} could be matched" if is_short else None
        which += " that could be matched" if is_short else ""
        if met.all():
            return f"every wish{which} is met"
        return f"wishes{which} are met for {met.sum():,} of the {people(len(met))} who made any"

    def warning(self, results: Results) -> str | None:
        unmet = len(results.wishes.filter(kind=self.name, met=False))
        if not unmet:
            return None
        words = f"{counted(unmet, 'person is', 'people are')} {self.unmet}."
        if gain := round(results.metrics.get(self.gain_metric, 0)):
            words += (
                f" With {self.name} first, {counted(gain, 'more person', 'more people')} would "
                f'{self.met_if_first}: set priorities = ["{self.name}"] under [solve].'
            )
        return words


class Avoid(Wish):
    aim = Aim.AVOID
    noun = "wishes to avoid someone"
    metric = "avoided_teammates"
    unmet = "with someone whom they asked to avoid"
    met_if_first = "be apart from them"
    worse = f"be {unmet}"
    better = "be parted from someone whom they asked to avoid"

    def amount(self, value: float) -> str:
        return f"{value:,.0f} not met"

    def outcome(self, costs: pl.DataFrame) -> str:
        return all_of(
            int(costs["met"].sum()),
            len(costs),
            "who asked is kept apart",
            "who asked are kept apart",
        )


class Friends(Wish):
    aim = Aim.FRIENDS
    noun = "wishes for a friend"
    metric = "friendless"
    unmet = "with none of their friends"
    met_if_first = "have one"
    worse = f"be left {unmet}"
    better = "be with a friend"

    def amount(self, value: float) -> str:
        return f"{value:,.0f} without one"

    def outcome(self, costs: pl.DataFrame) -> str:
        return all_of(
            int(costs["met"].sum()), len(costs), "who asked has one", "who asked have one"
        )


class Choices(Wish):
    aim = Aim.CHOICES
    noun = "choices of team"
    metric = "choice_cost"
    unmet = "on no team that they chose"
    met_if_first = "get one of theirs"
    worse = "be on a team that they wanted less"
    better = "be on a team that they wanted more"

    def outcome(self, costs: pl.DataFrame) -> str:
        ranks = costs.filter("met")["cost"].clip(upper_bound=len(_ORDINALS)).value_counts()
        got = [
            f"{count:,} got "
            + (f"their {_ORDINALS[rank]}" if rank < len(_ORDINALS) else "a later one")
            for rank, count in ranks.sort("cost").rows()
        ]
        if none := len(costs.filter(met=False)):
            got.append(f"{none:,} got none")
        return listed(got)

    def achievement(self, results: Results) -> str | None:
        """Being on a team that one ranked is not yet a wish met, so it says how high they were."""
        costs = results.wishes.filter(kind=self.name)
        if costs.is_empty():
            return None
        near_top = costs.filter("met", pl.col("cost") < len(_TOP))["cost"].to_list()
        got = _TOP[max(near_top, default=len(_TOP) - 1)]
        if len(near_top) == len(costs):
            return f"everyone who chose got {got}"
        return f"of the {len(costs):,} who chose, {len(near_top):,} got {got}"

    def warning(self, results: Results) -> str | None:
        warnings = [super().warning(results)]
        if unwanted := round(results.metrics.get("teams_better_closed", 0)):
            warnings.append(
                f"{counted(unwanted, 'team is', 'teams are')} filled with people who would rather "
                "be on others. To let a team stay empty, set optional = true under [teams]."
            )
        return " ".join(filter(None, warnings)) or None
