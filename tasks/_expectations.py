"""Apply checks with Great Expectations."""

import logging
from collections.abc import Sequence
from typing import Any

import great_expectations as gx
import polars as pl
from great_expectations.data_context.types.base import ProgressBarsConfig
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

from fogpat._errors import InputError
from fogpat._inputs.checks import Check, CheckResult

# What it logs about a failing expectation can quote the data.
logging.getLogger("great_expectations").propagate = False
logging.getLogger("great_expectations").addHandler(logging.NullHandler())

_FULL = {"result_format": "COMPLETE", "partial_unexpected_count": 0}


def expect(frame: pl.DataFrame, checks: Sequence[Check]) -> list[CheckResult]:
    if not checks:
        return []
    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    rows = context.data_sources.add_pandas("fogpat").add_dataframe_asset("rows")
    batch = rows.add_batch_definition_whole_dataframe("all").get_batch(
        {"dataframe": frame.to_pandas()}
    )
    return [_apply(batch, check) for check in checks]


def _apply(batch: Any, check: Check) -> CheckResult:
    try:
        expectation = ExpectationConfiguration(type=check.type, kwargs=check.kwargs).to_domain_obj()
        outcome = batch.validate(expectation, result_format=_FULL)
    except Exception as error:  # it raises many kinds for a suite that it cannot use
        raise InputError(
            f'Great Expectations cannot apply "{check.name}". Correct the suite.', [str(error)]
        ) from None
    problems = [
        info["exception_message"]
        for info in outcome.exception_info.values()
        if isinstance(info, dict)
    ]
    if problems:
        raise InputError(
            f'Great Expectations cannot apply "{check.name}". Correct the suite.', problems[:1]
        )
    failing = [] if outcome.success else outcome.result.get("unexpected_index_list") or []
    observed = outcome.result.get("observed_value")
    return CheckResult(
        check,
        bool(outcome.success),
        list(map(int, failing)),
        None if observed is None else str(observed),
    )
