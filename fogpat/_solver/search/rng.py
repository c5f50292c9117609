"""Random draws for compiled loops: the same on every machine, and apart for each search."""

import numpy as np
from numpy.typing import NDArray

from fogpat._solver.search.compiler import inlined

Rng = NDArray[np.uint64]
"""The one word of state of a linear congruential generator."""

_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)
_DISCARDED = np.uint64(33)  # the low bits of such a generator are poor
_BITS = 31


def new_rng(rng: np.random.Generator) -> Rng:
    return rng.integers(1 << 63, size=1, dtype=np.uint64)


@inlined
def below(rng: Rng, limit: int) -> int:
    """A whole number from 0 to ``limit`` - 1."""
    rng[0] = rng[0] * _MULTIPLIER + _INCREMENT
    return int((np.int64(rng[0] >> _DISCARDED) * limit) >> _BITS)


@inlined
def happens(rng: Rng, chance: float) -> bool:
    return below(rng, 1 << 20) < chance * (1 << 20)
