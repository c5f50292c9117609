"""The task that runs when another has failed."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fogpat._audit.record import Start
from fogpat._base.errors import disclose, withhold
from fogpat._base.progress import log
from fogpat._config.settings import Config
from fogpat._steps.extract import Inputs
from fogpat._steps.load import Loaded, failed_record
from fogpat._steps.pose import Binarized
from fogpat._steps.validate import ValidInputs, ValidRecord
from fogpat._warehouse import storing
from fogpat.tasks import _artifacts
from fogpat.tasks._blocks import send_notice
from fogpat.tasks._step import step


@step("record failure")
def record_failure(
    start: Start,
    error: Exception,
    warehouse: Path,
    notify: str | None,
    *,
    config: Config | None,
    inputs: Inputs | None,
    valid: ValidInputs | None,
    binarized: Binarized | None,
    approved: ValidRecord | None,
    loaded: Loaded | None,
) -> None:
    """Store the reason and the checks, and send the notice. A step that did not end is None."""
    original = disclose(error)
    if loaded:
        log.warning("Run %s is kept as a draft, but a later step failed", start.run_id)
    else:
        with _trying_to("record the failure"):
            record = failed_record(start, original, config, inputs, valid, binarized, approved)
            with _trying_to("post the checks"):
                _artifacts.post_validation(record)
            storing.store_or_leave_waiting(warehouse, record)
    if notify:
        with _trying_to("send the notice"):
            send_notice(notify, f"FOGPAT run {start.run_id} failed", withhold(error).summary)


@contextmanager
def _trying_to(what: str) -> Iterator[None]:
    """A fault here must not hide the one that stopped the run."""
    try:
        yield
    except Exception as second:
        log.warning("Could not %s: %s", what, withhold(second).summary)
