"""The search's parameters, and how hard it holds on to the tiers that it has settled.

Mostly, settled tiers should be cheap to cross, because penalties soon bring the search back. But
with many attributes, a tier that has slipped is hard to regain. Its penalty weight then climbs
until the search is back, and falls again: strategic oscillation. docs/search.md explains the whole.
"""

from dataclasses import dataclass

from fogpat._solver.search.state import PERSON, Settings

_LIGHTEST, _FIRST = 0.15, 1.0
_HEAVY = 1.5  # a weight past this, in people, shows a tier that is hard to regain
_HEAVIEST = 6.0
_RELEASE = 0.6
_INTENSIFY = 30
_NEVER = 1 << 60


@dataclass(frozen=True)
class Parameters:
    """How restless the search is. No one set suits every roster, so rounds take turns."""

    partners: int
    increment: float
    """In people, as are ``threshold`` and ``move``."""
    decay: float
    """Steps between decays, with thirty cells off."""
    threshold: float
    tenure: int
    restart_after: int
    move: float
    """The price of a move, once most of their budget is spent."""


PORTFOLIO = (
    Parameters(
        partners=3, increment=0.55, decay=16, threshold=0.4, tenure=1, restart_after=30_000, move=1
    ),
    Parameters(
        partners=2, increment=0.5, decay=18, threshold=0.6, tenure=0, restart_after=30_000, move=0.3
    ),
    Parameters(
        partners=3, increment=0.4, decay=24, threshold=0.4, tenure=1, restart_after=7000, move=2
    ),
    Parameters(
        partners=2,
        increment=0.35,
        decay=18,
        threshold=1.3,
        tenure=1,
        restart_after=60_000,
        move=0.6,
    ),
)


class PenaltyManager:
    """Adapts the penalty weight: the price of each person by whom a settled tier is off."""

    def __init__(self) -> None:
        self.weight = _FIRST
        self.intensifying = 0
        """Reviews for which the search stays near a best that was hard to reach."""
        self._highest = _HEAVIEST

    @property
    def oscillating(self) -> bool:
        return self.weight > _HEAVY

    def review(self, slipped: float, off: int, *, gained: bool) -> None:
        """Given the share of recent steps with a settled tier slipped, and its cells now off."""
        if not self.oscillating:
            change = 1.3 if slipped > 0.9 else 0.9 if slipped < 0.6 else 1
        elif gained:
            self.intensifying, self._highest, change = _INTENSIFY, 1.4 * self.weight, 1
        elif self.intensifying:
            self.intensifying -= 1
            change = 1 if self.intensifying else _RELEASE
        elif slipped < 1 or self.weight > self._highest:
            self._highest, change = 1.05 * self._highest, _RELEASE
        else:
            change = 1.003 + min(0.0005 * off, 0.1)
        self.weight = min(max(self.weight * change, _LIGHTEST), 2 * _HEAVIEST)


def settings_for(
    tier: int, bound: float, parameters: Parameters, penalties: PenaltyManager, margin: float
) -> Settings:
    """``margin`` is how far the tier itself could sway the choice of a swap, or 0 if unknown."""
    settings = Settings(
        tier=tier,
        bound=float(bound),
        partners=parameters.partners,
        increment=round(PERSON * parameters.increment),
        earlier_increment=round(PERSON * parameters.increment * max(0.75, penalties.weight)),
        decay_every=0.4 * parameters.decay,
        decay_per_cell=0.02 * parameters.decay,
        threshold=round(PERSON * parameters.threshold),
        tenure=parameters.tenure,
        restart_after=parameters.restart_after,
        repair=0.3,
        exchanges=0.0,
        openings=2,
        margin=0,
        means_rate=0.0,
        narrowing=1.0,
    )
    if not penalties.oscillating:
        return settings
    return settings._replace(
        partners=3,
        increment=round(PERSON * (6 if penalties.intensifying else 1.5)),
        earlier_increment=round(
            PERSON * penalties.weight * (0.5 if penalties.intensifying else 0.3)
        ),
        decay_every=8.0,
        decay_per_cell=0.0,
        threshold=round(PERSON * 1.5),
        tenure=1,
        restart_after=1000 if penalties.intensifying else _NEVER,
        repair=1.0,
        margin=round(PERSON * margin),
    )
