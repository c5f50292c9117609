"""The team sizes that the easier problems keep to."""

from typing import NamedTuple

import numpy as np

from fogpat._solver.costs.curves import band_of
from fogpat._solver.costs.tallies import SIZE, Tallies
from fogpat._solver.problem import Aim, Floats, Ints


class Sizes(NamedTuple):
    """What each team holds in the best assignment."""

    least: Ints
    most: Ints


def size_limits(tallies: Tallies, totals: Floats) -> Sizes:
    """With teams to keep, sizes bind only if teams with these ``totals`` show that they can."""
    soft = tallies.place_of(Aim.SIZES)
    tally = tallies.tiers[soft].span.start if soft and totals[soft] == 0 else SIZE
    bands = [band_of(tallies.curve(team, tally)) for team in range(tallies.teams)]
    least, most = np.array([(band.low, band.high) for band in bands]).T
    return Sizes(least, np.minimum(most, least + len(tallies.lots.party) - least.sum()))
