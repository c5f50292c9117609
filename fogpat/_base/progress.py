"""The one channel for progress and warnings. Nothing about a person may be sent down it."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

log = logging.getLogger("fogpat")


def announce(step: str, seconds: float | None = None) -> None:
    """Say that a step begins, and its time limit if it has one, for a progress bar to fill."""
    log.info(step, extra={"seconds": seconds})


@contextmanager
def listening(handler: logging.Handler) -> Iterator[None]:
    level, propagate = log.level, log.propagate
    log.setLevel(logging.INFO)
    log.propagate = False
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)
        log.propagate = propagate
