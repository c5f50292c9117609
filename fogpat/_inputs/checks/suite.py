"""An institution's own Great Expectations suite. It sees the whole roster, which is not stored."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import polars as pl

from fogpat._base.errors import FogpatError, InputError, nearest, stored_as
from fogpat._base.text import PADDING, decode, read_bytes
from fogpat._config.settings import Config
from fogpat._inputs.checks.gates import Check, CheckResult, describe, refusal
from fogpat._inputs.checks.suite_frame import Suite, SuiteFrames
from fogpat._inputs.checks.suite_types import readings, subjects
from fogpat._inputs.roster import Roster, SecretReader, extract
from fogpat._inputs.table import Table
from fogpat._inputs.titles import CREDENTIAL, says

Judge = Callable[[pl.DataFrame, Check], CheckResult]
"""Applies one expectation with Great Expectations."""

_QUOTES_NO_CELL = re.compile("table_|mean|stdev|sum|count|proportion|_type")


@dataclass(frozen=True)
class Finding:
    result: CheckResult
    """Fit to store: it quotes no cell of a column that the config does not use."""
    shown: list[str]
    """Why it failed, for the terminal alone."""
    stored: list[str]
    """The same, fit to store."""


def extract_with_suite(config: Config, read_secret: SecretReader) -> tuple[Table, Suite | None]:
    """The columns that the config uses, and apart from them all that its suite needs."""
    checks = read_checks(Path(config.checks.suite)) if config.checks.suite else []
    if not checks:
        return extract(config, read_secret), None
    whole = extract(config, read_secret, every_column=True)
    header = _titles(whole) if whole.header else whole.cells.columns
    header += [column for one in whole.joins for column in one.columns]
    return replace(whole, cells=whole.cells.select(config.columns)), Suite(checks, whole, header)


def _titles(table: Table) -> list[str]:
    """Blank and repeated titles are named as pandas would name them for Great Expectations."""
    header = [title.strip(PADDING) for title in table.header]
    while table.row_word == "row" and not header[-1]:  # a sheet is as wide as its widest row
        header.pop()
    titles: list[str] = []
    for place, title in enumerate(header):
        name, copy = title or f"Unnamed: {place}", 0
        while name in titles:
            copy += 1
            name = f"{title}.{copy}"
        titles.append(name)
    return titles


def read_checks(path: Path) -> list[Check]:
    """From a suite as Great Expectations saves it in JSON."""
    try:
        suite = json.loads(decode(read_bytes(path), path.name, None)[0])
        parameters = suite.get("suite_parameters") or {}
        return [
            _check(entry, parameters, number, path)
            for number, entry in enumerate(suite["expectations"], 1)
        ]
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(
            f"{path.name} is not a suite ({type(error).__name__}: {error}). It must be JSON with "
            'a list of "expectations", each with a "type" and "kwargs".'
        ) from None


def _check(
    entry: Mapping[str, Any], parameters: Mapping[str, Any], number: int, path: Path
) -> Check:
    kind = entry["type"]
    kwargs = {
        key: parameters.get(value.get("$PARAMETER", ""), value)
        if isinstance(value, dict)
        else value
        for key, value in entry["kwargs"].items()
    }
    if not all(isinstance(name, str) for name in readings(kind, kwargs)):
        raise TypeError(f"expectation {number} names a column with something other than text")
    severity = str(entry.get("severity") or kwargs.get("severity")).lower()
    return Check(
        name=f"{path.stem} {number}: {kind}",
        type=kind,
        kwargs=kwargs,
        problem=f"fails {kind} in {path.name}",
        warning=severity in ("warning", "info"),
    )


def apply_suite(suite: Suite, roster: Roster, config: Config, judge: Judge) -> list[Finding]:
    frames = SuiteFrames(suite, roster, config)
    return [
        _finding(judge(frames.frame(check), check), frames, suite, config) for check in suite.checks
    ]


def _finding(result: CheckResult, frames: SuiteFrames, suite: Suite, config: Config) -> Finding:
    check = result.check
    columns = {asked: frames.find(asked) for asked in subjects(check.kwargs)}
    column = columns.get(check.kwargs.get("column", ""))
    quoting = replace(result, check=replace(check, column=column))
    observed = result.observed if _QUOTES_NO_CELL.search(check.type) else None
    # The library's complaint may quote a cell of any column, a condition's included.
    discreet = replace(result, observed=observed, error=result.error and "the reason is not stored")
    used = set(columns.values()) <= set(config.columns)
    kept = replace(quoting, error=discreet.error) if used else discreet
    if result.passed:
        return Finding(kept, [], [])
    if absent := [asked for asked, name in columns.items() if name is None]:
        lines = [
            f'There is no column "{name}" for {check.name}. {nearest(name, suite.header)}'
            for name in absent
        ]
        return Finding(kept, lines, lines)
    is_secret = any(says(CREDENTIAL, suite.whole, name) for name in columns.values() if name)
    shown = kept if is_secret else quoting
    return Finding(kept, describe(shown, suite.whole), describe(kept, suite.whole))


def refusal_of(findings: Sequence[Finding], table: Table) -> FogpatError | None:
    """The error that refuses the roster, if any finding is worse than a warning."""
    failed = [finding for finding in findings if finding.result.refuses]
    if not failed:
        return None
    error = refusal([f.result for f in failed], table, [x for f in failed for x in f.shown])
    return stored_as(error, [line for finding in failed for line in finding.stored])


def built_in_findings(results: Sequence[CheckResult], table: Table) -> list[Finding]:
    """So that one refusal lists what the built-in gates and the suite found."""
    described = [(r, [] if r.passed else describe(r, table)) for r in results]
    return [Finding(result, lines, lines) for result, lines in described]
