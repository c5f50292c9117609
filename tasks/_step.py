"""What all tasks share: nothing cached, nothing persisted, and nothing personal in a failure."""

import functools
import logging
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from prefect import State, get_run_logger, task
from prefect.cache_policies import NO_CACHE
from prefect.utilities.annotations import opaque

from fogpat._base.errors import TransientError, withhold
from fogpat._base.progress import announce, log

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_RETRY_SECONDS = [2.0, 5.0, 15.0]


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

        as_task = task(
            name=name,
            cache_policy=NO_CACHE,
            persist_result=False,
            log_prints=False,
            retries=len(_RETRY_SECONDS) if retry else 0,
            retry_delay_seconds=_RETRY_SECONDS,
            retry_condition_fn=_is_transient,
        )(guarded)

        @functools.wraps(function)
        def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            named: dict[str, Any] = {key: opaque(value) for key, value in kwargs.items()}
            result: Result = as_task(*map(opaque, args), **named)
            return result

        return call

    return decorate


def _is_transient(task: Any, task_run: Any, state: State[Any]) -> bool:  # noqa: ARG001
    transient = isinstance(state.result(raise_on_failure=False), TransientError)
    if transient:
        log.info("The connection failed; trying again")
    return transient


class ToPrefect(logging.Handler):
    """Copies the library's progress into the flow run's log."""

    def emit(self, record: logging.LogRecord) -> None:
        get_run_logger().log(record.levelno, record.getMessage())
