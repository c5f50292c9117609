"""Hand on a stored run: write its files, then make it official."""

from dataclasses import dataclass
from pathlib import Path

from fogpat._audit.record import Record
from fogpat._base.progress import log
from fogpat._inputs.roster import SecretReader
from fogpat._outputs.export import export
from fogpat._outputs.report import default_path, write_report
from fogpat._steps.request import Request
from fogpat._warehouse.publish import publish as publish_run


@dataclass(frozen=True)
class Delivered:
    """A stored run whose files are written. Only such a run is published by the pipeline."""

    run_id: str
    report: Path


def write_outputs(stored: Record, request: Request) -> Delivered:
    if request.out:
        export(stored, request.out)
    report = request.report or default_path(request.warehouse, stored)
    write_report(stored, report)
    return Delivered(stored.run_id, report)


def publish(delivered: Delivered, warehouse: Path, read_secret: SecretReader) -> None:
    log.info(publish_run(warehouse, delivered.run_id, read_secret))
