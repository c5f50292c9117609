"""The time limit, the interrupt and progress: all that the solver knows of the outside."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from fogpat._solver.problem import Ints, TierKey


def _say_nothing(*_: object) -> None:
    return None


@dataclass(frozen=True)
class Clock:
    """Work is budgeted in steps so that runs repeat; the clock only ever cuts it short."""

    deadline: float = math.inf
    interrupt: threading.Event = field(default_factory=threading.Event)
    report: Callable[[str], None] = _say_nothing
    improving: Callable[[TierKey, float, float], None] = _say_nothing
    """Hears a tier's cost above its floor, and the bound on that."""
    found: Callable[[Ints], None] | None = None
    """Hears each person's team whenever the best teams so far improve. They keep every rule."""
    share: float = 1.0
    """Of the usual budgets of work, if this is one of several parts of a roster."""
    cut_short: threading.Event = field(default_factory=threading.Event)
    """Set once this clock, or any portion of it, has been found expired."""

    @property
    def limited(self) -> bool:
        return math.isfinite(self.deadline)

    @property
    def remaining(self) -> float:
        return 0.0 if self.interrupt.is_set() else max(0.0, self.deadline - time.monotonic())

    @property
    def expired(self) -> bool:
        if self.remaining > 0:
            return False
        self.cut_short.set()
        return True

    def within(self, seconds: float | None) -> "Clock":
        """A clock that runs out after ``seconds``, or with this one if that is sooner."""
        if seconds is None:
            return self
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def portion(self, fraction: float) -> "Clock":
        return self.within(self.remaining * fraction) if self.limited else self
