"""Team means in standard deviations, and their cost where they outrank something."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from fogpat._solver.problem import Floats, Ints

PER_DEVIATION = 1000
"""A total of averages is in thousandths of a standard deviation."""


def standard_scores(numbers: Floats) -> Floats:
    """Whole multiples of a power of two, so that they add up exactly in any order."""
    counted = np.maximum((~np.isnan(numbers)).sum(axis=0), 1)
    centred = numbers - np.nansum(numbers, axis=0) / counted
    spread = np.sqrt(np.nansum(centred**2, axis=0) / counted)
    scores: Floats = np.round(centred / np.where(spread > 0, spread, 1) * 2**30) / 2**30
    return scores


def sum_scores(scores: Floats, holder: Ints, holders: int) -> tuple[Floats, Floats]:
    """For each holder and number, the sum of its people's scores and how many are not blank."""
    total, known = np.zeros((2, holders, scores.shape[1]))
    for number, values in enumerate(scores.T):
        total[:, number] = np.bincount(holder, np.nan_to_num(values), holders)
        known[:, number] = np.bincount(holder, ~np.isnan(values), holders)
    return total, known


def spans(total: Floats, known: Floats) -> Floats:
    """For each number, the highest team mean less the lowest, among teams that have one."""
    means = total / np.maximum(known, 1)
    highest = means.max(axis=0, where=known > 0, initial=-np.inf)
    lowest = means.min(axis=0, where=known > 0, initial=np.inf)
    widths: Floats = np.maximum(highest - lowest, 0)
    return widths


@dataclass(frozen=True)
class Averages:
    score: Floats
    """Lots by numbers: the sum for one party, and in ``known`` how many are not blank."""
    known: Floats
    tolerance: Floats

    def cost(self, seated: csr_array) -> float:
        """The widest overshoot."""
        overshoot = spans(seated @ self.score, seated @ self.known) - self.tolerance
        return PER_DEVIATION * max(float(overshoot.max()), 0.0)
