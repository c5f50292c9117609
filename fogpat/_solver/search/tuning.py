"""The search's own judgement of how hard to hold on to the tiers that it has settled.

Mostly, settled tiers should be cheap to cross, because penalties soon bring the search back. But
with many attributes, a tier that has slipped is hard to regain. The toll for crossing then
climbs until the search is back, and falls again, so that it anneals from one best to the next.
"""

from dataclasses import dataclass

from fogpat._solver.search.state import PERSON, Settings

_LIGHTEST, _FIRST = 0.15, 1.0
_HEAVY = 1.5  # a toll past this, in people, shows a tier that is hard to regain
_HEAVIEST = 6.0
_RELEASE = 0.6
_LINGER = 30
_NO_LEASH = 1 << 60


@dataclass(frozen=True)
class Temper:
    """How restless the search is. No one temper suits every roster, so rounds take turns."""

    partners: int
    rise: float
    """In people, as are ``slack`` and ``move``."""
    fade: float
    """Steps between fades, with thirty cells off."""
    slack: float
    rest: int
    leash: int
    move: float
    """The price of a move, once most of their budget is spent."""


TEMPERS = (
    Temper(partners=3, rise=0.55, fade=16, slack=0.4, rest=1, leash=30_000, move=1),
    Temper(partners=2, rise=0.5, fade=18, slack=0.6, rest=0, leash=30_000, move=0.3),
    Temper(partners=3, rise=0.4, fade=24, slack=0.4, rest=1, leash=7000, move=2),
    Temper(partners=2, rise=0.35, fade=18, slack=1.3, rest=1, leash=60_000, move=0.6),
)


class Toll:
    """The price, in people, of each person by whom a settled tier is off."""

    def __init__(self) -> None:
        self.price = _FIRST
        self.lingering = 0
        """Reviews for which the search stays near a best that was hard to reach."""
        self._highest = _HEAVIEST

    @property
    def heavy(self) -> bool:
        return self.price > _HEAVY

    def review(self, slipped: float, off: int, *, gained: bool) -> None:
        """Given the share of recent steps with a settled tier slipped, and its cells now off."""
        if not self.heavy:
            change = 1.3 if slipped > 0.9 else 0.9 if slipped < 0.6 else 1
        elif gained:
            self.lingering, self._highest, change = _LINGER, 1.4 * self.price, 1
        elif self.lingering:
            self.lingering -= 1
            change = 1 if self.lingering else _RELEASE
        elif slipped < 1 or self.price > self._highest:
            self._highest, change = 1.05 * self._highest, _RELEASE
        else:
            change = 1.003 + min(0.0005 * off, 0.1)
        self.price = min(max(self.price * change, _LIGHTEST), 2 * _HEAVIEST)


def settings_for(tier: int, bound: float, temper: Temper, toll: Toll, margin: float) -> Settings:
    """``margin`` is how far the tier itself could sway the choice of a swap, or 0 if unknown."""
    settings = Settings(
        tier=tier,
        bound=float(bound),
        partners=temper.partners,
        rise=round(PERSON * temper.rise),
        earlier_rise=round(PERSON * temper.rise * max(0.75, toll.price)),
        fade_every=0.4 * temper.fade,
        fade_per_cell=0.02 * temper.fade,
        slack=round(PERSON * temper.slack),
        rest=temper.rest,
        leash=temper.leash,
        repair=0.3,
        margin=0,
        means_rate=0.0,
        narrowing=1.0,
    )
    if not toll.heavy:
        return settings
    return settings._replace(
        partners=3,
        rise=round(PERSON * (6 if toll.lingering else 1.5)),
        earlier_rise=round(PERSON * toll.price * (0.5 if toll.lingering else 0.3)),
        fade_every=8.0,
        fade_per_cell=0.0,
        slack=round(PERSON * 1.5),
        rest=1,
        leash=1000 if toll.lingering else _NO_LEASH,
        repair=1.0,
        margin=round(PERSON * margin),
    )
