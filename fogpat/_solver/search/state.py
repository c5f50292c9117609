"""Everything that the compiled loops read and write, as named arrays.

A *cell* is one tally in one team. It is *off* while its count has a cost.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fogpat._solver.problem import Bools, Floats, Ints
from fogpat._solver.search.rng import Rng

PERSON = 64
"""The price of one person's worth of a tier. Prices are whole numbers, so sums are exact."""

NEVER = 1 << 40
"""The price of what may not be done."""

MOST_PARTNERS = 8
HOLDERS, OTHERS = 8, 64
"""The most candidates on each side of a swap."""
LONGEST_EXCHANGE = 8


class Costs(NamedTuple):
    """The tallies. Nothing here changes, so searches share it."""

    lot: Ints
    """Each party's lot. The next two are by lot."""
    heads: Ints
    pattern: Ints
    open_teams: Bools
    first: Ints
    """Where each lot's entries begin in the next two: the tallies it adds to, and how much."""
    tally: NDArray[np.uint32]
    amount: Ints
    slot: NDArray[np.uint32]
    """Beside them, the place in a team's ``change`` of the price of one such person joining."""
    own_tally: Ints
    """The tally that each lot takes from, as one who names friends does, or NONE."""
    wisher: Ints
    """For each tally, the party that takes from it, or NONE."""
    first_friend: Ints
    """Where each tally's entries begin in the next: if it has a wisher, whom they named."""
    friend: Ints
    marks: NDArray[np.uint64]
    """For each lot, a bit per tally that it adds to. Very many tallies share bits."""
    origin: Ints
    head_start: Ints
    most: Ints
    cost: Floats
    distance: Ints
    weight: Floats
    tier: Ints
    """Each tally's tier."""
    tier_start: Ints
    level: Ints
    """Each tally's row in ``leader``."""
    leader: Ints
    families: Ints
    """Rows of a family's first tally, its end and its shift."""
    move_tally: Ints
    """The tally that counts each lot's moves, or NONE."""
    moves_tier: int
    max_moves: float
    largest: int
    """No team may grow past this."""
    in_parties: float
    """The share of people who are in a party of several."""


class Seating(NamedTuple):
    """The assignment that the search is at."""

    team: Ints
    frozen: Bools
    """The parties that stay where they are."""
    members: Ints
    """Each team's parties, in the first ``length`` places of its row."""
    length: Ints
    seat: Ints
    """Each party's place in that row."""
    size: Ints
    position: Ints
    """For each cell, where in ``cost`` its count stands."""
    totals: Floats
    """Each tier's cost, and last how far apart the means are."""
    off: Ints
    """The cells that are off, listed tier by tier."""
    off_count: Ints
    off_place: Ints
    """One more than each cell's place in that list, or 0."""
    moved_at: Ints
    """The step at which each party last moved."""
    anchor: Ints
    """Teams by families: the tally that is priced, and in the next the least of them all."""
    misses: Ints


class Prices(NamedTuple):
    """A cell's price is its cost times a rate, plus two penalties for each person off."""

    rate: Floats
    """By tally, as are the next two."""
    base_penalty: Ints
    increment: Ints
    """What a penalty rises by."""
    penalty: Ints
    """By cell. The search learns these."""
    change: Ints
    """Teams by slots: for each tally in turn, the price of one more and of one fewer."""
    penalised: Ints
    """The cells with a penalty. The first entry says how many follow."""
    trouble: Ints
    """How often each tally was off with no swap that gained."""
    lead_end: Ints
    """Where each lot's entries for the earlier tiers end."""


class Means(NamedTuple):
    """Team means of the numbers, in standard deviations, and the windows that they aim for."""

    score: Floats
    """Parties by numbers: the sum of the values, and in ``known`` how many are not blank."""
    known: Floats
    sum: Floats
    """Teams by numbers, as are the next two."""
    counted: Floats
    penalty: Floats
    low: Floats
    high: Floats
    tolerance: Floats
    tier: int
    """The tier of averages, or NONE."""


class Best(NamedTuple):
    """The best assignment seen, and the parties that have moved since."""

    team: Ints
    totals: Floats
    strayed: Ints
    """The first entry says how many follow."""
    has_strayed: Bools


class Scratch(NamedTuple):
    """Room for one step's work."""

    partners: Ints
    partner_price: Ints
    own: Ints
    """Candidates from the team in focus, and in the next from one of its partners."""
    theirs: Ints
    short_holders: Ints
    short_others: Ints
    drawn_at: Ints
    """For each lot, the draw that last took a party of it."""
    row: NDArray[np.uint32]
    """For each slot of a holder, its row in ``overlap``; otherwise 0."""
    row_slot: NDArray[np.uint32]
    overlap: Ints
    sending: Ints
    in_groups: Ints
    """Two teams' rows of ``change``, with the prices of their groups filled in."""
    price: Ints
    """Others by holders: the price of each swap. The next has the least of each row."""
    cheapest: Ints
    trial: Ints
    """Moves that are being tried, as rows of a party and a team."""
    chosen: Ints
    """The step's best moves so far."""


class Progress(NamedTuple):
    """Counters, each in an array of one so that a loop can change it."""

    steps: Ints
    work: Ints
    """Roughly the nanoseconds that the steps take. Budgets count this, so that runs repeat."""
    slipped: Ints
    """Steps at which an earlier tier was worse than in the best assignment."""
    at_best: Ints
    """The last step that ended on the best assignment, or on one as good."""
    decayed_at: Ints
    pressure: Ints
    """What the base penalties of the earlier tiers are now multiplied by."""
    draws: Ints
    chosen: Ints
    """How many rows of ``Scratch.chosen`` are in use."""


class Settings(NamedTuple):
    """What a stretch of search aims for, and how it goes about it. See ``tuning.py``."""

    tier: int
    bound: float
    partners: int
    increment: int
    """What the penalty on a mean rises by."""
    decay_every: float
    """Steps between decays, to which each cell that is off adds ``decay_per_cell``."""
    decay_per_cell: float
    threshold: int
    """The most that a swap may lose and still be made."""
    tenure: int
    """Steps for which whoever moved is tabu, and stays put."""
    restart_after: int
    """Steps after which the search goes back to the best assignment."""
    repair: float
    """How often a step attends to an earlier tier that has slipped."""
    nearly_back: int
    """With this few cells of the earlier tiers off, their base penalties double."""
    exchanges: float
    """How often a step tries exchanges, if no swap gains."""
    margin: int
    """If not 0, only swaps this near the best on the earlier tiers are priced in full."""
    means_rate: float
    """The price of a mean that lies a window's width outside it. At 0, means are ignored."""
    narrowing: float
    """A window's width, as a share of what the best assignment's means span."""


class Focus(NamedTuple):
    """What one step works on."""

    team: int
    tally: int
    """NONE if it is a mean that is off."""
    surplus: bool
    partners: int
    """How many teams ``Scratch.partners`` lists."""


class State(NamedTuple):
    costs: Costs
    seating: Seating
    prices: Prices
    means: Means
    best: Best
    scratch: Scratch
    progress: Progress
    rng: Rng
