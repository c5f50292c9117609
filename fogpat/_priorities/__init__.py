"""One class for each priority: its name, metric, bound and words. ``scorecard.py`` lists them.

What a priority costs is worked out twice elsewhere, in the solver and in SQL, on purpose: each
checks the other.
"""

from fogpat._config.settings import Config
from fogpat._priorities.alike import Alike
from fogpat._priorities.averages import Averages
from fogpat._priorities.counts import Balance, Combinations, Singles
from fogpat._priorities.priority import Priority
from fogpat._priorities.results import Metrics
from fogpat._priorities.reunions import Reunions
from fogpat._priorities.spans import Spans
from fogpat._priorities.wishes import Avoid, Choices, Friends, Wish
from fogpat._solver.problem import Aim, TierKey, in_order

KINDS: dict[Aim, type[Priority]] = {
    kind.aim: kind
    for kind in (
        Reunions,
        Singles,
        Avoid,
        Friends,
        Choices,
        Alike,
        Spans,
        Combinations,
        Averages,
        Balance,
    )
}
_OTHER_TIERS = {
    Aim.RULES: "rules",
    Aim.SIZES: "team sizes",
    Aim.EVEN_SIZES: "team sizes",
    Aim.MOVES: "moves",
}


def priorities_of(config: Config) -> list[Priority]:
    """Most important first."""
    aims = Aim.REUNIONS, *in_order(config.solve.ranking, config.solve.objective)
    return [priority for aim in aims for priority in KINDS[aim].asked_for(config)]


def wishes_of(config: Config) -> dict[str, Wish]:
    return {one.name: one for one in priorities_of(config) if isinstance(one, Wish)}


def priority_of(config: Config, tier: TierKey) -> Priority | None:
    """None for the rules, team sizes and moves, which have no line on the scorecard."""
    return KINDS[tier.aim](config, tier.level) if tier.aim in KINDS else None


def called(config: Config, tier: TierKey) -> str:
    priority = priority_of(config, tier)
    return priority.called if priority else _OTHER_TIERS[tier.aim]


def tier_called(config: Config, tier: TierKey) -> str:
    """Like ``called``, but it tells the orders of combinations apart."""
    priority = priority_of(config, tier)
    return priority.tier_called(tier.order) if priority else _OTHER_TIERS[tier.aim]


def progress_words(config: Config, tier: TierKey, value: float, bound: float) -> str:
    priority = priority_of(config, tier)
    if priority is None:
        return f"Improving {_OTHER_TIERS[tier.aim]}: a cost of {value:,.0f}"
    return f"Improving {priority.called}: {priority.against_bound(value, bound)}"


def bounded_metrics(config: Config, metrics: Metrics) -> list[str]:
    """Those of a run's metrics for which it stores a bound."""
    named = dict.fromkeys(name for one in priorities_of(config) for name in one.bounded)
    return [name for name in named if name in metrics]
