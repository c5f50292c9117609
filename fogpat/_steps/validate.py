"""The quality gates before and after solving. One that fails puts its report on its error."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from fogpat._audit.record import Record
from fogpat._base.duck import LockedError
from fogpat._base.errors import FogpatError, with_evidence
from fogpat._base.words import listed
from fogpat._inputs.checks import gates, suite
from fogpat._inputs.checks.gates import Check, CheckResult
from fogpat._inputs.checks.report import CheckReport, check_report
from fogpat._steps.extract import Inputs
from fogpat._warehouse.drift import drift_check

Expect = Callable[[pl.DataFrame, Sequence[Check]], list[CheckResult]]
"""Applies built-in checks: with Great Expectations in the flow, and with Polars elsewhere."""

_NO_DRIFT_CHECK = (
    "The roster was not checked for drift from the published run, because another program had "
    "the warehouse open for writing."
)


@dataclass(frozen=True)
class ValidInputs:
    inputs: Inputs
    reports: tuple[CheckReport, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class ValidRecord:
    record: Record
    report: CheckReport


def validate_roster(
    inputs: Inputs,
    expect: Expect = gates.run_checks,
    judge: suite.Judge | None = None,
    warehouse: Path | None = None,
) -> ValidInputs:
    """A ``judge`` applies the user's own suite. A ``warehouse`` has a run to drift from."""
    config, roster = inputs.config, inputs.roster
    findings = suite.built_in_findings(expect(*gates.roster_checks(roster, config)), roster.table)
    if inputs.suite and judge:
        findings += suite.apply_suite(inputs.suite, roster, config, judge)
    results = [finding.result for finding in findings]
    report = check_report(results, roster)
    if refusal := suite.refusal_of(findings, roster.table):
        raise with_evidence(refusal, report)

    reports = [report]
    warnings = [f"Warning: the roster fails {r.check.name}." for r in results if not r.passed]
    if warehouse:
        try:
            shares, drift = drift_check(warehouse, roster, config)
        except LockedError:
            warnings.append(_NO_DRIFT_CHECK)
        else:
            for result in expect(shares, drift):
                reports.append(check_report([result]))
                warnings += shares["note"].gather(result.failing).to_list()
    return ValidInputs(inputs, tuple(reports), tuple(warnings))


def validate_assignment(record: Record, expect: Expect = gates.run_checks) -> ValidRecord:
    results = expect(record.query("placements"), gates.built_in_suite("assignment"))
    report = check_report(results)
    if failed := [result.check.name for result in results if not result.passed]:
        refusal = FogpatError(
            f"The assignment fails its checks ({listed(failed)}), so it was not stored. "
            "This is a fault in FOGPAT: please report it."
        )
        raise with_evidence(refusal, report)
    return ValidRecord(record, report)
