"""One search, as Python sees it: set its prices, then run the compiled steps in short bursts."""

import math

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.averages import PER_DEVIATION
from fogpat._solver.costs.tallies import Tallies, better
from fogpat._solver.problem import Aim, Bools, Floats, Ints
from fogpat._solver.search.setup import lay_out, lay_out_costs
from fogpat._solver.search.state import PERSON, Costs, Settings
from fogpat._solver.search.steps import take_steps
from fogpat._solver.search.tuning import PORTFOLIO, Parameters, PenaltyManager, settings_for

_BURST = 10_000_000  # work between looks at the clock
_SPARE_MOVE = 0.05  # the price of a move while there are plenty
_OWN_PENALTY = 0.15  # on the tier's own cells, so that not even the cheapest is ignored
_STEERING = 0.5  # the rate of a later tier, if it is in view
_MEANS_RATE = 1.0
_SPAN_OF_A_PERSON = PER_DEVIATION / 4  # the span that is priced like one misplaced person
_NARROWING = 0.85


class Search:
    """Lowers one tier, and lets no earlier one end worse. The tier after the last is the means."""

    def __init__(
        self,
        tallies: Tallies,
        tier: int,
        placed: Ints,
        rng: np.random.Generator,
        *,
        frozen: Bools | None = None,
        scores: Floats | None = None,
        costs: Costs | None = None,
    ) -> None:
        """``scores`` is people by numbers, in standard deviations, with NaN for a blank."""
        self.tallies, self.tier, self.penalties = tallies, tier, PenaltyManager()
        self.state = lay_out(
            tallies,
            costs or lay_out_costs(tallies),
            placed,
            np.zeros(len(placed), bool) if frozen is None else frozen,
            scores,
            rng,
        )
        self.state.best.totals[:] = self.state.seating.totals
        self.state.best.totals[-1] = np.inf  # until the first step measures it
        earlier = self.state.costs.tier[self.state.costs.tally] < tier
        first = self.state.costs.first
        self.state.prices.lead_end[:] = first[:-1] + np.add.reduceat(earlier, first[:-1])
        # Pricing the earlier tiers first pays only if they are a small part of the whole.
        lots, rough = len(first) - 1, earlier.sum()
        pays = 2 * lots < rough < 0.4 * len(earlier) and not tallies.averages
        self._margin = 1.7 * math.sqrt((len(earlier) - rough) / lots) if pays else 0.0
        self._review_every = max(_BURST, 200 * tallies.origin.size)

    @property
    def placed(self) -> Ints:
        """The best assignment seen."""
        return self.state.best.team.astype(np.int64)

    @property
    def totals(self) -> Floats:
        return self.state.best.totals.copy()

    def run(
        self, bound: float, work: float, clock: Clock, parameters: Parameters = PORTFOLIO[0]
    ) -> None:
        """Search on from where it is, until the tier meets ``bound`` or the work is done."""
        progress = self.state.progress
        end = int(progress.work[0] + work)
        while progress.work[0] < end and self.totals[self.tier] > bound + 1e-4:
            steps, slipped, before = int(progress.steps[0]), int(progress.slipped[0]), self.totals
            self._set_rates(parameters)
            review, new_rates = min(int(progress.work[0]) + self._review_every, end), True
            while progress.work[0] < review and self.totals[self.tier] > bound + 1e-4:
                if clock.expired:
                    return
                burst = min(int(progress.work[0]) + 5 * _BURST, review)
                take_steps(self.state, self._settings(bound, parameters), burst, new_rates)
                new_rates = False
            self.penalties.review(
                (progress.slipped[0] - slipped) / max(progress.steps[0] - steps, 1),
                int(self.state.seating.off_count[: self.tier].sum()),
                gained=better(self.totals, before),
            )

    def _settings(self, bound: float, parameters: Parameters) -> Settings:
        settings = settings_for(self.tier, bound, parameters, self.penalties, self._margin)
        if self.tallies.place_of(Aim.FRIENDS):
            settings = settings._replace(exchanges=1.0)
        if self.tier in (len(self.tallies.tiers), self.state.means.tier):
            return settings._replace(means_rate=PERSON * _MEANS_RATE, narrowing=_NARROWING)
        if self.tallies.averages:
            return settings._replace(means_rate=PERSON * max(self.penalties.weight, _MEANS_RATE))
        return settings

    def _set_rates(self, parameters: Parameters) -> None:
        """A tier that has no cost has a flat base penalty, as no cell is cheaper to lose."""
        tallies, prices, totals = self.tallies, self.state.prices, self.totals
        for index, tier in enumerate(tallies.tiers):
            rate, base = 0.0, 0.0
            if index == self.tier:
                rate, base = 1.0, 0.0 if self.penalties.oscillating else _OWN_PENALTY
            elif tier.aim is Aim.MOVES:
                tight = totals[index] >= 0.7 * self.state.costs.max_moves
                rate = parameters.move if tight or index < self.tier else _SPARE_MOVE
            elif index > self.tier:
                rate = _STEERING
            else:
                held = self.penalties.weight + (1.5 if tier.aim in (Aim.RULES, Aim.SIZES) else 0)
                rate, base = (held, 0.0) if totals[index] > 1e-4 else (0.0, held)
            unit = tier.unit
            if tier.aim is Aim.SPANS:
                unit, base = _SPAN_OF_A_PERSON, 0.0
            prices.rate[tier.span] = PERSON * rate * tallies.weight[tier.span] / unit
            prices.base_penalty[tier.span] = round(PERSON * base)


def descend(search: Search, bound: float, patience: float, clock: Clock) -> None:
    """Search until the bound is met, or ``patience`` of work has gained under a thirtieth."""
    while not clock.expired:
        before = search.totals[search.tier]
        search.run(bound, patience, clock)
        after = search.totals[search.tier]
        if after <= bound + 1e-4 or after > 0.97 * before:
            return


def effort(tallies: Tallies) -> float:
    """The work of a short search: enough for each team and each person to get some turns."""
    width = tallies.holds.nnz / len(tallies.lots.heads)
    seats = min(len(tallies.lots.lot) / tallies.teams, len(tallies.lots.heads), 64)
    step = 800 + 8 * seats * width
    turns = min(20 * len(tallies.lots.lot), 4000) * variety(tallies) + 10 * tallies.teams
    return float(step * turns)


def variety(tallies: Tallies) -> float:
    """From 1 to 10: how much more work it takes when thousands of people all differ."""
    return min(max(len(tallies.lots.heads) / 1250, 1), 10)
