"""What all tasks share: nothing cached, nothing persisted, and nothing personal in a failure."""

import functools
import logging
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from prefect import State, get_run_logger, task
from prefect.cache_policies import NO_CACHE
from prefect.runtime import deployment, flow_run
from prefect.utilities.annotations import opaque

from fogpat._base.duck import LockedError
from fogpat._base.errors import TransientError, withhold
from fogpat._base.progress import announce, log

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_RETRY_SECONDS = [2.0, 5.0, 15.0]
"""The last is repeated for as long as the retries go on."""
_CONNECTION_RETRIES = 3
_DEPLOYED_RETRIES = 2000
"""A day's worth, as each try also waits 30 s for the lock."""


def is_deployed() -> bool:
    return _has_deployment(flow_run.id)


@functools.lru_cache(maxsize=1)
def _has_deployment(_flow_run_id: str | None) -> bool:
    """Asked once in a run: with no deployment, Prefect makes a client and asks its server."""
    return bool(deployment.id)


def step(
    name: str, says: str | None = None, *, retry: bool = False
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Make a task, which logs ``says`` as it begins.

    Prefect draws an edge where an argument is another task's result. It would also search inside
    each argument, which is slow on a large roster and draws edges from every earlier step, so
    arguments are marked opaque. It stores exceptions as text, so it sees only their summaries.
    """

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @functools.wraps(function)
        def guarded(*args: Any, **kwargs: Any) -> Result:
            if says:
                announce(says)
            try:
                return function(*args, **kwargs)
            except Exception as error:
                safe = withhold(error)
            raise safe  # out here, so that the original is not chained to it

        @functools.wraps(function)
        def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            retries = _DEPLOYED_RETRIES if is_deployed() else _CONNECTION_RETRIES
            as_task = task(
                name=name,
                cache_policy=NO_CACHE,
                persist_result=False,
                log_prints=False,
                retries=retries if retry else 0,
                retry_delay_seconds=_RETRY_SECONDS,
                retry_condition_fn=_RetryCondition(),
            )(guarded)
            named: dict[str, Any] = {key: opaque(value) for key, value in kwargs.items()}
            result: Result = as_task(*map(opaque, args), **named)
            return result

        return call

    return decorate


class _RetryCondition:
    """A connection gets a few tries. A deployed run also outwaits whoever has a file locked."""

    def __init__(self) -> None:
        self._failed_connections = 0

    def __call__(self, task: Any, task_run: Any, state: State[Any]) -> bool:  # noqa: ARG002
        error = state.result(raise_on_failure=False)
        if isinstance(error, TransientError) and self._failed_connections < _CONNECTION_RETRIES:
            self._failed_connections += 1
            log.info("The connection failed; trying again")
            return True
        return isinstance(error, LockedError) and is_deployed()


class ToPrefect(logging.Handler):
    """Copies the library's progress into the flow run's log."""

    def emit(self, record: logging.LogRecord) -> None:
        get_run_logger().log(record.levelno, record.getMessage())
