"""Score many swaps of two people in one matrix product."""

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.problem import Floats, Ints


def padded(holds: csr_array) -> tuple[Ints, Ints]:
    """Each lot's tallies and amounts as rectangles, with a last row for an empty seat.

    The padding is one past the last tally, and adds nothing.
    """
    lengths = np.append(np.diff(holds.indptr), 0)
    filled = np.arange(lengths.max()) < lengths[:, None]
    tallies = np.full(filled.shape, holds.shape[1], np.int32)
    amounts = np.zeros(filled.shape, np.int32)
    tallies[filled], amounts[filled] = holds.indices, holds.data
    return tallies, amounts


def lone_tallies(holds: csr_array, heads: Ints) -> Ints:
    """``padded`` tallies for lots of lone people; larger parties get padding only."""
    lone = csr_array(holds.multiply((heads == 1)[:, None]))
    lone.eliminate_zeros()
    return padded(lone)[0]


def score_swaps(give: Floats, take: Floats, mine: Ints, theirs: Ints, partner: Ints) -> Floats:
    """The change in cost from swapping each of my people with each of theirs.

    ``give`` and ``take`` are partner teams by tallies: the change from sending one member of
    the tally to that partner, or receiving one. Their last column, the padding's, is zero.
    ``mine`` and ``theirs`` list each person's tallies, and ``partner`` says where theirs are.
    A tally that both people count toward does not change, so it is taken back out.
    """
    width = give.shape[1]
    used = np.zeros(width, bool)
    used[mine] = True
    columns = used.nonzero()[0]
    column = np.full(width, len(columns))
    column[columns] = np.arange(len(columns))
    holding = np.zeros((len(mine), len(columns) + 1), give.dtype)
    holding[np.arange(len(mine))[:, None], column.take(mine)] = 1
    flat = theirs + (partner * width)[:, None]
    shared = np.zeros((len(theirs), len(columns) + 1), give.dtype)
    spots = column.take(theirs) + (np.arange(len(theirs)) * shared.shape[1])[:, None]
    shared.ravel()[spots] = (give + take).take(flat)
    change: Floats = (holding[:, :-1] @ give.take(columns, axis=1).T).take(partner, axis=1)
    change -= holding @ shared.T
    change += take.take(flat) @ np.ones(flat.shape[1], give.dtype)
    return change
