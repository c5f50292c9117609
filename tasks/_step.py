"""What all tasks share: nothing cached, nothing persisted, and nothing personal in a failure."""

import functools
import logging
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from prefect import State, Task, get_run_logger, task
from prefect.cache_policies import NO_CACHE

from fogpat._base.errors import TransientError, withhold
from fogpat._base.progress import log

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_RETRY_SECONDS = [2.0, 5.0, 15.0]


def step(
    name: str, *, retry: bool = False
) -> Callable[[Callable[Arguments, Result]], Task[Arguments, Result]]:
    """Make a task. Prefect stores exceptions as text, so it is shown only their summaries."""

    def decorate(function: Callable[Arguments, Result]) -> Task[Arguments, Result]:
        @functools.wraps(function)
        def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            try:
                return function(*args, **kwargs)
            except Exception as error:
                safe = withhold(error)
            raise safe  # out here, so that the original is not chained to it

        return task(
            name=name,
            cache_policy=NO_CACHE,
            persist_result=False,
            log_prints=False,
            retries=len(_RETRY_SECONDS) if retry else 0,
            retry_delay_seconds=_RETRY_SECONDS,
            retry_condition_fn=_is_transient,
        )(guarded)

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
