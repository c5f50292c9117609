"""A second process, so that two jobs run at once and a long model can be stopped at will.

``multiprocessing`` would re-import the caller's script or fork a process that has threads.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, Generic, TypeVar

from fogpat._solver.clock import Clock
from fogpat._solver.tallies import Tallies

Result = TypeVar("Result")
Job = Callable[[Tallies, Clock], Result]

_GRACE = 0.3  # seconds before the deadline at which a job is asked to hand in what it has
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[1:]; from fogpat._solver.worker import serve; serve()"
)


class Worker(Generic[Result]):
    """Runs one job at a time. The process starts with the first job."""

    def __init__(self, tallies: Tallies) -> None:
        self._tallies = tallies
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, job: Job[Result], clock: Clock) -> "Future[Result]":
        messages: list[object] = [(job, clock.deadline - _GRACE)]
        if self._process is None:
            messages.insert(0, self._tallies)
            self._process = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, *sys.path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
                start_new_session=True,  # Ctrl-C is for the parent to handle
            )
        future: Future[Result] = Future()
        threading.Thread(target=_ask, args=(self._process, messages, future), daemon=True).start()
        return future

    def finish(self, future: "Future[Result]", clock: Clock) -> Result | None:
        """The job's result, or None if the clock ran out first."""
        while not wait([future], timeout=0.05).done:
            if clock.expired:
                self.close()
                return None
        if clock.remaining < _GRACE:
            clock.cut_short.set()
        return future.result()

    def close(self) -> None:
        if self._process:
            self._process.kill()
            with suppress(OSError, ValueError), self._process:
                self._process = None


def _ask(process: "subprocess.Popen[bytes]", messages: list[object], future: "Future[Any]") -> None:
    assert process.stdin
    assert process.stdout
    try:
        for message in messages:
            pickle.dump(message, process.stdin, pickle.HIGHEST_PROTOCOL)
        process.stdin.flush()
        future.set_result(pickle.load(process.stdout))
    except (OSError, ValueError, EOFError, pickle.PickleError):
        future.set_exception(RuntimeError("The solver's second process ended early."))


def serve() -> None:
    """Answer jobs until the parent closes the pipe or dies."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not reach the pipe
    with suppress(EOFError, BrokenPipeError):
        tallies = pickle.load(sys.stdin.buffer)
        while True:
            job, deadline = pickle.load(sys.stdin.buffer)
            pickle.dump(job(tallies, Clock(deadline)), answers)
            answers.flush()
