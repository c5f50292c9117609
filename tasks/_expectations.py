"""Apply checks with Great Expectations."""

import logging
from collections.abc import Sequence
from typing import Any

import great_expectations as gx
import polars as pl
from great_expectations.data_context.types.base import ProgressBarsConfig
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

from fogpat._base.errors import FogpatError, InputError
from fogpat._inputs.checks.gates import Check, CheckResult

# What it logs about a failing expectation can quote the data.
logging.getLogger("great_expectations").propagate = False
logging.getLogger("great_expectations").addHandler(logging.NullHandler())

_OURS_TO_SET = ("result_format", "batch_id", "severity")
_FULL = {"result_format": "COMPLETE", "partial_unexpected_count": 0}


def expect(frame: pl.DataFrame, checks: Sequence[Check]) -> list[CheckResult]:
    """For the built-in checks, which always apply."""
    if not checks:
        return []
    batch = _batch(frame)
    results = [_apply(batch, check) for check in checks]
    for result in results:
        if result.error:
            raise FogpatError(
                f'Great Expectations cannot apply "{result.check.name}". '
                "This is a fault in FOGPAT: please report it.",
                [result.error],
            )
    return results


def judge(frame: pl.DataFrame, check: Check) -> CheckResult:
    """For a user's check. As in Great Expectations, one that does not fit the roster fails."""
    return _apply(_batch(frame), check)


def _batch(frame: pl.DataFrame) -> Any:
    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    rows = context.data_sources.add_pandas("fogpat").add_dataframe_asset("rows")
    return rows.add_batch_definition_whole_dataframe("all").get_batch(
        {"dataframe": frame.to_pandas(date_as_object=True)}  # a date bound fits no timestamp
    )


def _apply(batch: Any, check: Check) -> CheckResult:
    kwargs = {key: value for key, value in check.kwargs.items() if key not in _OURS_TO_SET}
    kwargs["catch_exceptions"] = True
    try:
        expectation = ExpectationConfiguration(type=check.type, kwargs=kwargs).to_domain_obj()
        outcome = batch.validate(expectation, result_format=_FULL)
    except Exception as error:  # it raises many kinds for a suite that it cannot use
        raise InputError(
            f'Great Expectations cannot apply "{check.name}". Correct the suite.', [str(error)]
        ) from None
    # It reports an exception either by the metric or for the whole expectation.
    for info in outcome.exception_info, *outcome.exception_info.values():
        if isinstance(info, dict) and info.get("raised_exception"):
            return CheckResult(check, passed=False, error=info["exception_message"] or "no reason")
    failing = [] if outcome.success else outcome.result.get("unexpected_index_list") or []
    observed = outcome.result.get("observed_value")
    return CheckResult(
        check,
        bool(outcome.success),
        list(map(int, failing)),
        None if observed is None else str(observed),
    )
