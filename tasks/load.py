"""Store the run, or its failure, and hand on what it made."""

from collections.abc import Callable
from pathlib import Path

from fogpat._audit.record import Record
from fogpat._base.duck import LockedError
from fogpat._base.errors import disclose, storable, withhold
from fogpat._base.progress import log
from fogpat._outputs.export import export
from fogpat._outputs.report import default_path, write_report
from fogpat._steps.request import Request
from fogpat._warehouse import runs
from fogpat._warehouse.publish import publish
from fogpat.tasks import _artifacts
from fogpat.tasks._blocks import read_secret, send_notice
from fogpat.tasks._step import step


@step("load")
def load(record: Record, warehouse: Path) -> None:
    runs.store(warehouse, record)
    log.info(f"Stored run {record.run_id}")


@step("write outputs")
def write_outputs(record: Record, request: Request) -> Path:
    """Returns where the report is."""
    log.info("Writing the report")
    _artifacts.post_validation(record)
    _artifacts.post_result(record)
    if request.out:
        export(record, request.out)
    report = request.report or default_path(request.warehouse, record)
    write_report(record, report)
    return report


@step("publish", retry=True)
def publish_run(record: Record, warehouse: Path) -> None:
    log.info(publish(warehouse, record.run_id, read_secret))


@step("record failure")
def record_failure(record: Record, warehouse: Path, error: Exception, notify: str | None) -> None:
    """Do what can be done: a fault here must not hide the one that stopped the run."""
    original, summary = disclose(error), withhold(error).summary
    reason = storable(original)
    chores: dict[str, Callable[[], None]] = {}
    if record.stored:
        log.warning("Run %s is stored as a draft, but a later step failed", record.run_id)
    else:
        chores["post the checks"] = lambda: _artifacts.post_validation(record)
        if not isinstance(original, LockedError):
            chores["record the failure"] = lambda: runs.store_failure(warehouse, record, reason)
    if notify:
        chores["send the notice"] = lambda: send_notice(
            notify, f"FOGPAT run {record.run_id} failed", summary
        )
    for what, chore in chores.items():
        try:
            chore()
        except Exception as second:
            log.warning("Could not %s: %s", what, withhold(second).summary)
