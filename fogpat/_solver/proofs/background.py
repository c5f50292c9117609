"""Run one model at a time beside the search: on a thread, or in a process if it may be long.

HiGHS looks up from a large model only now and then, whereas a process can be stopped at will.
``multiprocessing`` would re-import the caller's script or fork a process that has threads.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, Generic, Self, TypeVar

from fogpat._solver.clock import Clock
from fogpat._solver.costs.tallies import Tallies

Result = TypeVar("Result")
Job = Callable[[Tallies, Clock], Result]

_GRACE = 0.3  # seconds before the deadline at which a job is asked to hand in what it has
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from fogpat._solver.proofs.background import serve; serve()"
)


class _ProcessEndedError(Exception):
    pass


class Background(Generic[Result]):
    def __init__(self, tallies: Tallies) -> None:
        self._tallies = tallies
        self._thread = ThreadPoolExecutor(1)
        self._process: subprocess.Popen[bytes] | None = None
        self._running: Future[Result] | None = None
        self._clock = Clock()
        self.failed = False
        """Whether a job was lost, as when the system ran out of memory."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()
        self._thread.shutdown(wait=False)

    def start(self, job: Job[Result], clock: Clock, *, apart: bool) -> None:
        """``apart`` asks for the process."""
        self._clock = Clock(clock.deadline - _GRACE)
        if not apart:
            self._running = self._thread.submit(job, self._tallies, self._clock)
            return
        messages: list[object] = [(job, self._clock.deadline)]
        if self._process is None:
            messages.insert(0, self._tallies)
            try:
                self._process = _launch()
            except OSError:
                self.failed = True
                return
        self._running = self._thread.submit(_ask, self._process, messages)

    def finish(self, clock: Clock) -> Result | None:
        """The job's result, or None if there is no job, it was lost, or the clock ran out."""
        if self._running is None:
            return None
        while not wait([self._running], timeout=0.05).done:
            if clock.expired:
                self.cancel()
                return None
        if clock.remaining < _GRACE:
            clock.cut_short.set()
        done, self._running = self._running, None
        try:
            return done.result()
        except (_ProcessEndedError, MemoryError):
            self.failed = True
            self.cancel()
            return None

    def cancel(self) -> None:
        """Stop any job, without waiting for it."""
        self._running = None
        self._clock.interrupt.set()
        if self._process:
            self._process.kill()
            with suppress(OSError, ValueError), self._process:
                self._process = None


def _launch() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-c", _PROGRAM, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        # Ctrl-C is for the parent to handle. Windows ignores the first, and only it has the second.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _ask(process: "subprocess.Popen[bytes]", messages: list[object]) -> Any:
    assert process.stdin
    assert process.stdout
    try:
        for message in messages:
            pickle.dump(message, process.stdin, pickle.HIGHEST_PROTOCOL)
        process.stdin.flush()
        return pickle.load(process.stdout)
    except (OSError, ValueError, EOFError, pickle.PickleError):
        raise _ProcessEndedError from None


def serve() -> None:
    """Answer jobs until the parent closes the pipe or dies."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not reach the pipe
    with suppress(EOFError, BrokenPipeError, MemoryError):
        tallies = pickle.load(sys.stdin.buffer)
        while True:
            job, deadline = pickle.load(sys.stdin.buffer)
            pickle.dump(job(tallies, Clock(deadline)), answers)
            answers.flush()
