"""The results of checks as the rows that a run keeps, whether it passes or fails."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from fogpat._inputs.checks.gates import CheckResult
from fogpat._inputs.roster import Roster

_VALIDATIONS = {
    "check_name": str,
    "expectation": str,
    "warning_only": bool,
    "passed": bool,
    "failing_rows": int,
    "observed": str,
}


@dataclass(frozen=True)
class CheckReport:
    validations: pl.DataFrame
    """One row per check."""
    failures: pl.DataFrame
    """One row per check and person who failed it."""


def check_report(results: Sequence[CheckResult], roster: Roster | None = None) -> CheckReport:
    """Given the ``roster`` whose rows were checked, it also says who failed."""
    rows = [
        (r.check.name, r.check.type, r.check.warning, r.passed, len(r.failing), r.observed)
        for r in results
    ]
    failures = [_who_failed(result, roster) for result in results if roster and result.failing]
    return CheckReport(
        pl.DataFrame(rows, _VALIDATIONS, orient="row"),
        pl.concat(failures, how="diagonal") if failures else pl.DataFrame(),
    )


def _who_failed(result: CheckResult, roster: Roster) -> pl.DataFrame:
    people = {"person_id": roster.ids, "source_row": roster.table.rows}
    if column := result.check.column:
        people["value"] = roster.table.cells[column]
    return pl.DataFrame(people)[result.failing].with_columns(check_name=pl.lit(result.check.name))
