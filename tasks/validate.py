"""The quality gates before and after solving."""

from pathlib import Path

from fogpat._audit import entries
from fogpat._audit.record import Record
from fogpat._base.errors import FogpatError
from fogpat._base.progress import log
from fogpat._base.words import listed
from fogpat._config.settings import Config
from fogpat._inputs.checks import gates, suite
from fogpat._warehouse.drift import drift_check
from fogpat.tasks._expectations import expect, judge
from fogpat.tasks._step import step
from fogpat.tasks.extract import Inputs


@step("validate roster")
def validate_roster(record: Record, config: Config, inputs: Inputs, warehouse: Path) -> None:
    log.info("Validating it")
    roster = inputs.roster
    findings = suite.built_in_findings(expect(*gates.roster_checks(roster, config)), roster.table)
    if inputs.suite:
        findings += suite.apply_suite(inputs.suite, roster, config, judge)
    results = [finding.result for finding in findings]
    entries.enter_checks(record, results, roster)
    suite.require_passed(findings, roster.table)
    record.add_notes(
        [f"Warning: the roster fails {r.check.name}." for r in results if not r.passed]
    )

    shares, drift = drift_check(warehouse, roster, config)
    for result in expect(shares, drift):
        entries.enter_checks(record, [result])
        record.add_notes(shares["note"].gather(result.failing).to_list())


@step("validate assignment")
def validate_assignment(record: Record) -> None:
    results = expect(record.query("placements"), gates.built_in_suite("assignment"))
    entries.enter_checks(record, results)
    if failed := [result.check.name for result in results if not result.passed]:
        raise FogpatError(
            f"The assignment fails its checks ({listed(failed)}), so it was not stored. "
            "This is a fault in FOGPAT: please report it."
        )
