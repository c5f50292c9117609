"""Load the compiled loops, or compile them if this installation has not yet done so.

``python -m fogpat._solver.search.warm_up`` does that ahead of time.
"""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np
from numba.core import event

from fogpat._solver.clock import Clock
from fogpat._solver.costs.build import build_tallies
from fogpat._solver.problem import Problem
from fogpat._solver.search.polish import polish
from fogpat._solver.search.search import Search
from fogpat._solver.search.steps import take_steps

_NOTICE = "Compiling the search. This takes about half a minute, once for each installation."


class _Announcer(event.Listener):
    def __init__(self, say: Callable[[str], None]) -> None:
        self._say, self._said = say, False

    def on_start(self, _: event.Event) -> None:
        if not self._said:
            self._said = True
            self._say(_NOTICE)

    def on_end(self, _: event.Event) -> None:
        """Only the start is news."""


def warm_up(say: Callable[[str], None]) -> None:
    """Run every loop once on four people. ``say`` is called only if they must be compiled."""
    if take_steps.signatures:  # type: ignore[attr-defined]
        return
    two = np.full(2, 2)
    toy = Problem(
        profile=np.zeros(4, np.int64),
        goals=np.zeros((1, 1), np.int32),
        goal_order=np.ones(1, np.int64),
        goal_weight=np.ones(1),
        numbers=np.arange(4.0).reshape(4, 1),
        share=two,
        min_size=two,
        max_size=two,
    )
    tallies, rng = build_tallies(toy), np.random.default_rng(0)
    with event.install_listener("numba:compile", _Announcer(say)):
        Search(tallies, 0, np.zeros(4, np.int64), rng).run(0, 1000, Clock())
        polish(toy, tallies, np.array([0, 0, 1, 1]), rng, Clock())


if __name__ == "__main__":
    warm_up(partial(print, file=sys.stderr))
