"""Hand on a run: write its files, see that it is stored, then make it official."""

from dataclasses import dataclass, replace
from pathlib import Path

from fogpat._base.progress import log
from fogpat._inputs.roster import SecretReader
from fogpat._outputs.export import export
from fogpat._outputs.report import default_path, write_report
from fogpat._steps.load import Loaded
from fogpat._steps.request import Request
from fogpat._warehouse import storing
from fogpat._warehouse.publish import publish as publish_run


@dataclass(frozen=True)
class Delivered:
    """A run whose files are written. Only such a run is published by the pipeline."""

    run_id: str
    report: Path
    stored: bool


def write_outputs(loaded: Loaded, request: Request) -> Delivered:
    if request.out:
        export(loaded.record, request.out)
    report = request.report or default_path(request.warehouse, loaded.record)
    write_report(loaded.record, report)
    return Delivered(loaded.record.run_id, report, loaded.stored)


def store(delivered: Delivered, warehouse: Path) -> Delivered:
    """For a run that waits beside the warehouse. Raises LockedError if that stays busy."""
    storing.store_waiting(warehouse, delivered.run_id)
    return replace(delivered, stored=True)


def still_waiting(run_id: str, warehouse: Path) -> str:
    return (
        f"Run {run_id} is not stored yet, and so not published. It is kept whole in "
        f"{storing.waiting_file(warehouse, run_id).parent}. Once the warehouse is free, the next "
        "fogpat command that uses it will store the run."
    )


def publish(delivered: Delivered, warehouse: Path, read_secret: SecretReader) -> None:
    log.info(publish_run(warehouse, delivered.run_id, read_secret))
