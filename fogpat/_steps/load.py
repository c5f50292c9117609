"""Store a run in the warehouse, or what there is to say of one that failed."""

from dataclasses import dataclass
from pathlib import Path

from fogpat._audit import entries, schema
from fogpat._audit.fingerprints import enter_fingerprints
from fogpat._audit.record import Record, RecordWriter, Start
from fogpat._audit.scores import score_rows
from fogpat._base.errors import evidence_of, storable
from fogpat._base.progress import log
from fogpat._config.settings import Config
from fogpat._inputs.checks.report import CheckReport
from fogpat._steps.extract import Inputs
from fogpat._steps.pose import Binarized
from fogpat._steps.solve import Baselines
from fogpat._steps.validate import ValidInputs, ValidRecord
from fogpat._warehouse import storing


@dataclass(frozen=True)
class Loaded:
    """A run that is safe on disk."""

    record: Record
    stored: bool
    """False if the warehouse was busy, and the run waits beside it."""


def load(
    valid: ValidInputs, approved: ValidRecord, baselines: Baselines, warehouse: Path
) -> Loaded:
    record = complete(valid, approved, baselines)
    stored = storing.store_or_leave_waiting(warehouse, record)
    if stored:
        log.info("Stored run %s", record.run_id)
    else:
        log.warning("The warehouse is busy, so run %s is kept beside it for now", record.run_id)
    return Loaded(record, stored)


def complete(valid: ValidInputs, approved: ValidRecord, baselines: Baselines) -> Record:
    """The run as it is to be stored: its audit, with its checks, baselines and fingerprints."""
    writer = RecordWriter.extending(approved.record)
    entries.enter_versions(writer)
    for report in *valid.reports, approved.report:
        entries.enter_checks(writer, report)
    record = approved.record
    writer.put("priority_scores", score_rows(record.config, record.metrics, record.run["status"]))
    writer.put("baselines", baselines.draws)
    writer.describe(finished_at=schema.now())
    enter_fingerprints(writer)
    return writer.finish()


def failed_record(
    start: Start,
    error: Exception,
    config: Config | None,
    inputs: Inputs | None,
    valid: ValidInputs | None,
    binarized: Binarized | None,
    approved: ValidRecord | None,
) -> Record:
    """The reason, with the settings, notes and checks so far. A step that did not end is None."""
    writer = RecordWriter.begin(start)
    entries.enter_versions(writer)
    if config:
        entries.enter_settings(writer, config)
    if inputs:
        entries.enter_snapshot(writer, inputs.roster, inputs.config)
    if valid:
        writer.add_notes(binarized.notes if binarized else valid.warnings)
        for report in valid.reports:
            entries.enter_checks(writer, report)
    if approved:
        entries.enter_checks(writer, approved.report)
    if isinstance(failed_checks := evidence_of(error), CheckReport):
        entries.enter_checks(writer, failed_checks)
    writer.describe(failure=storable(error), finished_at=schema.now())
    return writer.finish()
