"""A quick bound from what pins and parties force on each tally, whatever else happens."""

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.costs.tallies import Tallies
from fogpat._solver.problem import Aim, Floats, Ints


def forced_totals(tallies: Tallies) -> Floats:
    """For each tier, a total that no assignment goes below.

    A team holds at least its pinned people, and some team holds each party whole. Past its
    bottom a curve only steepens, so these overflows cost no less together than apart.
    """
    lots, steepens = tallies.lots, np.zeros(len(tallies.most), bool)
    for tier in tallies.tiers:
        steepens[tier.span] = tier.is_z or tier.aim in (Aim.SIZES, Aim.REUNIONS, Aim.AVOID)
    holds = csr_array(tallies.holds.multiply(steepens[None, :]))
    holds.eliminate_zeros()
    pinned = (lots.open_teams.sum(axis=1) == 1)[lots.pattern]
    (fixed,) = pinned.nonzero()
    home = lots.open_teams.argmax(axis=1)[lots.pattern[fixed]]
    seated = csr_array((lots.parties[fixed], (home, fixed)), shape=(tallies.teams, len(pinned)))
    counts = (seated @ holds).tocoo()
    costs = np.zeros(len(tallies.most))
    np.add.at(
        costs, counts.col, _overflow(tallies, tallies.origin[counts.row, counts.col], counts.data)
    )
    parties = holds[(~pinned & (lots.heads > 1)).nonzero()[0]].tocoo()
    pairs, repeats = np.unique([parties.col, parties.data], axis=1, return_counts=True)
    for (tally, amount), repeat in zip(pairs.T, repeats, strict=True):
        costs[tally] += repeat * _overflow(tallies, tallies.origin[:, tally], amount).min()
    totals: Floats = np.add.reduceat(costs * tallies.weight, tallies.starts)
    return totals


def _overflow(tallies: Tallies, origin: Ints, count: Ints) -> Floats:
    """The cost of a count if it is past the curve's bottom, and otherwise zero."""
    here = tallies.cost[origin + count]
    return np.where(here > tallies.cost[origin + count - 1], here, 0)
