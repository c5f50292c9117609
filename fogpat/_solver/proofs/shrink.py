"""Ways to make the goal program smaller, and how large it is."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.problem import Aim, Bools, Ints
from fogpat._solver.proofs.seat_model import Seats

MAX_COEFFICIENTS = 1_000_000
"""A model with more coefficients than this is not solved."""


def coefficients(tallies: Tallies) -> int:
    """How large the model of the whole roster is."""
    if tallies.teams * len(tallies.lots.heads) > 5 * MAX_COEFFICIENTS:
        return int(tallies.teams * tallies.holds.nnz)
    seats = fewest_seats(tallies)
    return int((seats.most > seats.fewest).sum(axis=0) @ np.diff(tallies.holds.indptr))


def fewest_seats(tallies: Tallies) -> Seats:
    """Seats with no variable for those who are pinned or must stay."""
    lots, parties = tallies.lots, tallies.lots.parties
    is_open = lots.open_teams[lots.pattern].T
    fewest = np.where(is_open & (is_open.sum(axis=0) == 1), parties, 0)
    if tallies.max_moves == 0:
        span = tallies.tiers[-1].span
        lot, tally = tallies.holds[:, span].nonzero()
        # A lot's cost with nobody in a team is the number of its people kept there.
        stay = tallies.cost[tallies.origin[:, span][:, tally]].astype(np.int64)
        fewest[:, lot] = np.maximum(fewest[:, lot], stay)
    most = np.where(is_open, fewest + np.maximum(parties - fewest.sum(axis=0), 0), fewest)
    return Seats(fewest, most)


def relax(tallies: Tallies, wanted: Bools) -> tuple[Tallies, Ints]:
    """Make every other tally free, and merge the lots that then look alike.

    Bounds on the smaller problem hold for the whole one. Also returns, for each party of the
    smaller problem, its number in the whole one.
    """
    lots, wanted = tallies.lots, wanted.copy()
    for family in tallies.families:  # a team pays for its least, so they go or stay together
        wanted[family.span] = wanted[family.span].all()
    for tier in tallies.tiers:  # some of its tallies pay back what others cost
        wanted[tier.span] &= tier.aim is not Aim.SPANS
    holds = csr_array(tallies.holds.multiply(wanted[None, :]))
    holds.eliminate_zeros()
    holds.sort_indices()
    looks = np.column_stack([*_padded(holds), lots.heads, lots.pattern])
    _, examples, merged = np.unique(looks, axis=0, return_index=True, return_inverse=True)
    order = np.argsort(merged[lots.lot], kind="stable")
    merged_lots = replace(
        lots,
        party=np.argsort(order)[lots.party],
        lot=merged[lots.lot][order],
        heads=lots.heads[examples],
        pattern=lots.pattern[examples],
    )
    relaxed = replace(
        tallies,
        lots=merged_lots,
        holds=holds[examples],
        origin=tallies.origin * wanted,
        head_start=tallies.head_start * wanted,
        most=tallies.most * wanted,
        families=tuple(family for family in tallies.families if wanted[family.span].all()),
        averages=None,
    )
    return relaxed, order


def _padded(holds: csr_array) -> tuple[Ints, Ints]:
    """Each lot's tallies and amounts, as rectangles."""
    lengths = np.diff(holds.indptr)
    filled = np.arange(lengths.max()) < lengths[:, None]
    tallies, amounts = np.zeros((2, *filled.shape), np.int32)
    tallies[filled], amounts[filled] = holds.indices, holds.data
    return tallies, amounts
