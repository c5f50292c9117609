"""Tallies for numbers that teammates should be near in. A span is the highest less the lowest.

Take any two neighbouring values of the number. A team pays the gap between them if it has someone
above the gap, and again if it has someone below. That comes to the whole range plus its span, and
one last tally pays the range back.
"""

import numpy as np

from fogpat._solver.costs.averages import PER_DEVIATION
from fogpat._solver.costs.builder import Builder
from fogpat._solver.problem import Aim, Floats, TooLarge

_MAX_ENTRIES = 10_000_000
_FINEST = 1e-3


def add_spans(build: Builder, place: int) -> None:
    for values in build.problem.alike_numbers:
        if len(np.unique(values[~np.isnan(values)])) > 1:
            build.alike_numbers.append(values)
    if build.alike_numbers:
        unit = PER_DEVIATION / max(float(np.nanstd(values)) for values in build.alike_numbers)
        for values in build.alike_numbers:
            _add_number(build, values * unit)
        build.close(Aim.SPANS, (place,), unit=unit, grain=_grain(build.alike_numbers, unit))


def _grain(numbers: list[Floats], unit: float) -> float:
    """Whole ages, for example, give spans that are whole too."""
    gaps = np.concatenate([np.diff(np.unique(values[~np.isnan(values)])) for values in numbers])
    steps = gaps / gaps.min()
    whole = np.abs(steps - steps.round()).max() < 1e-9
    return max(float(gaps.min()) * unit * whole, _FINEST)


def _add_number(build: Builder, values: Floats) -> None:
    problem, known = build.problem, np.flatnonzero(build.is_example & ~np.isnan(values))
    distinct = np.unique(values[known])
    if len(known) * len(distinct) > _MAX_ENTRIES:
        raise TooLarge("An alike number has too many values for so many people. Round it.")
    counts = np.arange(build.largest + 1)
    any_at_all = (counts > 0).astype(np.float64)
    # A team that lies across a gap is mended when either side has left it.
    sizes, which = np.unique(
        problem.people * problem.share // problem.share.sum(), return_inverse=True
    )
    distances = np.minimum(counts, sizes[:, None] - counts).clip(0)
    curves = np.array([build.store(any_at_all, distance) for distance in distances])
    for below, gap in zip(distinct, np.diff(distinct).tolist(), strict=False):
        above = values[known] > below
        build.add(curves[which], build.largest, known[above], weight=gap)
        build.add(curves[which], build.largest, known[~above], weight=gap)
    paid_back = build.store(-any_at_all, np.zeros(len(counts)))
    build.add(paid_back, build.largest, known, weight=float(distinct[-1] - distinct[0]))
