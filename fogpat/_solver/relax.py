"""A smaller problem with only some of the tallies. Its bounds hold for the whole one."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.problem import Bools, Ints
from fogpat._solver.swaps import padded
from fogpat._solver.tallies import Tallies


def relax(tallies: Tallies, wanted: Bools) -> tuple[Tallies, Ints]:
    """Make every other tally free, and merge the lots that then look alike.

    Also returns, for each party of the smaller problem, its number in the whole one.
    """
    lots = tallies.lots
    holds = csr_array(tallies.holds.multiply(wanted[None, :]))
    holds.eliminate_zeros()
    holds.sort_indices()
    looks = np.column_stack([np.hstack(padded(holds))[:-1], lots.heads, lots.pattern])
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
        most=tallies.most * wanted,
    )
    return relaxed, order
