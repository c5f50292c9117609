"""One search, as Python sees it: set its prices, then run the compiled steps in short bursts."""

import math

import numpy as np

from fogpat._solver.clock import Clock
from fogpat._solver.costs.averages import PER_DEVIATION
from fogpat._solver.costs.tallies import Tallies, better
from fogpat._solver.problem import Aim, Bools, Floats, Ints
from fogpat._solver.search.penalties import PenaltyManager
from fogpat._solver.search.setup import lay_out, lay_out_costs
from fogpat._solver.search.state import PERSON, Costs, Settings
from fogpat._solver.search.steps import take_steps
from fogpat._solver.search.tuning import PORTFOLIO, Parameters, increments, settings_for

_BURST = 10_000_000  # work between looks at the clock
_WORK_PER_PERSON = 300_000  # in a descent
_SPARE_MOVE = 0.05  # the price of a move while there are plenty
_OWN_PENALTY = 0.15  # on the tier's own cells, so that not even the cheapest is ignored
_STEERING = 0.5  # the rate of a later tier, if it is in view
_FIRST_STEERING, _LESS_STEERING = 0.31, 0.7  # as friends gather, it falls whenever they stall
_FRIEND = 2.4  # how much more a lost friend weighs than another settled count
_EXCHANGES = 0.3  # the share of steps without a gain that try moving friends together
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
        self.tallies, self.tier, self._friends = tallies, tier, tallies.place_of(Aim.FRIENDS)
        holds_friends = self._friends is not None and self._friends < tier
        self.penalties = PenaltyManager(len(tallies.most), holds_friends=holds_friends)
        self.steering = _FIRST_STEERING if tier == self._friends else _STEERING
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
        self._review_every = max(_BURST, (80 if holds_friends else 200) * tallies.origin.size)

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
            share = (progress.slipped[0] - slipped) / max(progress.steps[0] - steps, 1)
            self._review(share, before)

    def _review(self, slipped: float, before: Floats) -> None:
        if self.penalties.holds_friends:
            self.penalties.review_multipliers(slipped, self._slipped_tallies())
        else:
            off = int(self.state.seating.off_count[: self.tier].sum())
            self.penalties.review_weight(slipped, off, gained=better(self.totals, before))
        if self.tier == self._friends and self.totals[self.tier] > 0.97 * before[self.tier]:
            self.steering *= _LESS_STEERING

    def _slipped_tallies(self) -> Bools:
        """Those that cost more than in the best assignment, in tiers that do."""
        tallies, seating = self.tallies, self.state.seating
        slipped = np.zeros(len(tallies.most), bool)
        behind = np.flatnonzero((seating.totals > self.totals + 1e-4)[: self.tier]).tolist()
        if behind:
            now, best = (
                tallies.cost.take(positions).sum(axis=0)
                for positions in (seating.position, tallies.positions(self.placed))
            )
            for tier in (tallies.tiers[index] for index in behind):
                slipped[tier.span] = (now > best + 1e-6)[tier.span] | (tier.aim is Aim.AVERAGES)
        return slipped

    def _settings(self, bound: float, parameters: Parameters) -> Settings:
        penalties = self.penalties
        settings = settings_for(self.tier, bound, parameters, penalties, self._margin)
        if self._friends is not None:
            settings = settings._replace(exchanges=_EXCHANGES)
        if self.tier == len(self.tallies.tiers):  # the means have no tallies to press against
            settings = settings._replace(nearly_back=0)
        if self.tier in (len(self.tallies.tiers), self.state.means.tier):
            return settings._replace(means_rate=PERSON * _MEANS_RATE, narrowing=_NARROWING)
        if self.tallies.averages:
            multiplier = penalties.multiplier[self.tallies.starts[self.state.means.tier]]
            rate = max(penalties.weight * float(multiplier), _MEANS_RATE)
            return settings._replace(means_rate=PERSON * rate)
        return settings

    def _set_rates(self, parameters: Parameters) -> None:
        """A tier that has no cost has a flat base penalty, as no cell is cheaper to lose."""
        tallies, prices, totals = self.tallies, self.state.prices, self.totals
        own_increment, other_increment = increments(parameters, self.penalties)
        for index, tier in enumerate(tallies.tiers):
            rate, base, unit = 0.0, 0.0, tier.unit
            if index == self.tier:
                rate, base = 1.0, 0.0 if self.penalties.oscillating else _OWN_PENALTY
            elif tier.aim is Aim.MOVES:
                tight = totals[index] >= 0.7 * self.state.costs.max_moves
                rate = parameters.move if tight or index < self.tier else _SPARE_MOVE
            elif index > self.tier:
                rate = self.steering
            else:
                held = self.penalties.weight + (1.5 if tier.aim in (Aim.RULES, Aim.SIZES) else 0)
                held *= _FRIEND if tier.aim is Aim.FRIENDS else 1
                has_cost = totals[index] > 1e-4 or tier.aim is Aim.SPANS
                rate, base = (held, 0.0) if has_cost else (0.0, held)
            if tier.aim is Aim.SPANS:
                unit, base = _SPAN_OF_A_PERSON, 0.0
            price = PERSON * self.penalties.multiplier[tier.span]
            prices.rate[tier.span] = price * rate * tallies.weight[tier.span] / unit
            prices.base_penalty[tier.span] = np.round(price * base)
            prices.increment[tier.span] = own_increment if index == self.tier else other_increment


def descend(search: Search, bound: float, patience: float, clock: Clock) -> None:
    """Search until the bound is met, ``patience`` of work gains little, or all its work is done."""
    most = _WORK_PER_PERSON * max(len(search.tallies.lots.party), 1500)
    patience = min(patience, most / 3)
    while not clock.expired and search.state.progress.work[0] < most:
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
    return float(step * turns + 40 * tallies.origin.size)


def variety(tallies: Tallies) -> float:
    """From 1 to 10: how much more work it takes when thousands of people all differ."""
    return min(max(len(tallies.lots.heads) / 1250, 1), 10)
