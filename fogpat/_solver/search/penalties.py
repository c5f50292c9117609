"""How hard the search holds on to the tiers that it has settled.

Mostly, settled tiers should be cheap to cross, because penalties soon bring the search back. But
with many attributes, a tier that has slipped is hard to regain. Its penalty weight then climbs
until the search is back, and falls again: strategic oscillation. docs/search.md explains the whole.
"""

import numpy as np

from fogpat._solver.problem import Bools

_LIGHTEST, _FIRST = 0.15, 1.0
_HEAVY = 1.5  # a weight past this, in people, shows a tier that is hard to regain
_FAR_OFF = 10  # cells
_FIRST_HEAVY, _FIRST_CEILING, _HEAVIEST = 4.5, 7.0, 12.0
_RELEASE, _QUICK_CLIMB, _SLOW_CLIMB, _LIFT = 0.8, 1.06, 1.002, 1.05
_RAISE, _FORGIVE, _HIGHEST_MULTIPLIER = 1.5, 0.97, 8.0


class PenaltyManager:
    """Adapts the penalty weight: the price of each person by whom a settled tier is off."""

    def __init__(self, tallies: int, *, holds_friends: bool) -> None:
        self.holds_friends = holds_friends
        self.weight = _HEAVY if holds_friends else _FIRST
        self.multiplier = np.ones(tallies)
        """Of each tally's weight. While friends are held, they stand in for oscillation."""
        self._ceiling, self._was_back, self._has_gained = _FIRST_CEILING, False, False

    @property
    def oscillating(self) -> bool:
        return self.weight > _HEAVY

    def review_weight(self, slipped: float, off: int, *, gained: bool) -> None:
        """Given the share of recent steps with a settled tier slipped, and its cells now off."""
        if self.oscillating:
            self._oscillate(slipped, gained=gained)
        elif slipped > 0.9 and off >= _FAR_OFF and self.weight >= _FIRST:
            self.weight = _FIRST_HEAVY
        elif slipped > 0.9:
            self.weight *= 1.3
        elif slipped <= 0.6:
            self.weight = max(self.weight * 0.9, _LIGHTEST)

    def _oscillate(self, slipped: float, *, gained: bool) -> None:
        """The lighter the weight, the rarer and the better are the returns to what was settled.

        So after the first gain it climbs slowly, to a ceiling: the weight of the last return.
        """
        is_back = slipped < 1
        if is_back and not self._was_back:
            self._ceiling = self.weight
        self._was_back, self._has_gained = is_back, self._has_gained or gained
        if is_back:
            self.weight *= _RELEASE
        elif self.weight > self._ceiling:
            self.weight = _RELEASE * self._ceiling
            self._ceiling = min(self._ceiling * _LIFT, _HEAVIEST)
        elif self._has_gained and self.weight > 0.7 * self._ceiling:
            self.weight *= _SLOW_CLIMB
        else:
            self.weight *= _QUICK_CLIMB

    def review_multipliers(self, slipped: float, to_blame: Bools) -> None:
        """A few people are always the hard ones to keep with a friend, so only they grow dear."""
        change = 1.02 if slipped == 1 else 0.93
        self.weight = min(max(self.weight * change, _LIGHTEST), _HEAVY)
        self.multiplier *= np.where(to_blame, _RAISE, _FORGIVE)
        self.multiplier = self.multiplier.clip(1, _HIGHEST_MULTIPLIER)
