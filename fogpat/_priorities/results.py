"""What the priorities need to know of some teams, whoever measured them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

Metrics = Mapping[str, float]
"""As in the warehouse's ``run_metrics``."""

TINY = 1e-6


class Chance(NamedTuple):
    """What random teams of the same sizes make of a number, in a typical draw."""

    lowest: float
    highest: float
    span: float
    """In standard deviations."""


@dataclass(frozen=True)
class Results:
    metrics: Metrics
    optimal: bool
    sizes: list[int]
    max_sizes: list[int]
    wrong_sizes: int
    """How many teams are too large or too small."""
    counts: pl.DataFrame
    """A row per balanced goal set, for the teams and again for each grouping.

    It has ``grouping_name`` ("" for the teams) and ``goal_id``, by which it is sorted;
    ``goal_order``; ``attribute`` (the first, if it has several); ``floor``, ``excess`` and
    ``furthest_off``.
    """
    wishes: pl.DataFrame
    """As in the warehouse's ``wish_costs``."""
    set_aside: Mapping[str, int]
    """How many wishes of each kind could not be matched."""
    means: Mapping[str, tuple[float, float]]
    """The lowest and the highest team mean of each number."""
    chance: Mapping[str, Chance]
    spans: Mapping[str, list[float]]
    """For each alike number, the span of every team in which anyone has a value, least first."""
