"""The search's innermost loop: price every swap of up to eight holders with many others.

A swap costs what its two moves would cost apart, less an overlap, for a tally that both people
add to does not change. One pass over an other's tallies sums the overlaps with all eight holders,
kept two to a 64-bit word so that the sums stay in registers.
"""

from fogpat._solver.problem import NONE, Ints
from fogpat._solver.search.compiler import inlined
from fogpat._solver.search.prices import LEAVING
from fogpat._solver.search.state import HOLDERS, NEVER, State

_BIAS = 1 << 30  # keeps each half of a word above zero, so that neither borrows from the other
_UNUSED = 1 << 29
_HALF = (1 << 32) - 1


@inlined
def price_swaps(
    state: State, here: Ints, there: Ints, holders: Ints, others: Ints, ends: Ints
) -> int:
    """Fill ``scratch.price`` and ``scratch.cheapest``, and return the least price.

    ``here`` and ``there`` are the two teams' prices. Each lot's entries count up to ``ends``.
    """
    if not len(holders):
        return NEVER
    costs, scratch, overlap = state.costs, state.scratch, state.scratch.overlap
    rows = _lay_out(state, here, there, holders, ends)
    least, entries = NEVER, 0
    for place in range(len(others)):
        a, b, c, d = scratch.sending[0], scratch.sending[1], scratch.sending[2], scratch.sending[3]
        back = -_BIAS
        if others[place] != NONE:
            lot = costs.lot[others[place]]
            entries += ends[lot] - costs.first[lot]
            for slot in costs.slot[costs.first[lot] : ends[lot]]:
                back += there[slot ^ LEAVING] + here[slot]
                row = scratch.row[slot]
                a, b = a - overlap[row, 0], b - overlap[row, 1]
                c, d = c - overlap[row, 2], d - overlap[row, 3]
        cheapest = NEVER
        for word, both in enumerate((a, b, c, d)):
            low, high = back + (both & _HALF), back + (both >> 32)
            scratch.price[place, 2 * word], scratch.price[place, 2 * word + 1] = low, high
            cheapest = min(cheapest, low, high)
        scratch.cheapest[place], least = cheapest, min(least, cheapest)

    for row in range(1, rows):
        scratch.row[scratch.row_slot[row]] = 0
        overlap[row, 0] = overlap[row, 1] = overlap[row, 2] = overlap[row, 3] = 0
    state.progress.work[0] += 50 + entries + 10 * len(others) + 5 * rows
    return least


@inlined
def _lay_out(state: State, here: Ints, there: Ints, holders: Ints, ends: Ints) -> int:
    """Fill ``sending`` and ``overlap``, whose row 0 stays empty. Returns the rows in use."""
    costs, scratch, rows = state.costs, state.scratch, 1
    for column in range(HOLDERS):
        word, shift, sending = column // 2, 32 * (column % 2), _UNUSED
        if column < len(holders):
            lot, sending = costs.lot[holders[column]], 0
            for slot in costs.slot[costs.first[lot] : ends[lot]]:
                fresh = scratch.row[slot] == 0
                scratch.row_slot[rows] = slot
                scratch.row[slot] += fresh * rows
                rows += fresh
                give = here[slot ^ LEAVING] + there[slot]
                take = there[slot ^ LEAVING] + here[slot]
                scratch.overlap[scratch.row[slot], word] += (give + take) << shift
                sending += give
        lower = scratch.sending[word] if shift else 0
        scratch.sending[word] = lower + ((_BIAS + sending) << shift)
    return rows
