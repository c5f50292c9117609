"""The quality gates, as Great Expectations would write them.

The pipeline hands them to Great Expectations. A what-if cannot wait for that to load, so
``run_checks`` applies the few kinds that the built-in gates use with Polars.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path
from typing import Any

import polars as pl

from fogpat._errors import InputError, capped
from fogpat._inputs.ids import ROUNDED
from fogpat._inputs.roster import Roster
from fogpat._settings import Attribute, Config
from fogpat._text import decode, read_bytes, tidy
from fogpat._words import counted, listed

ID = "fogpat:id"
_COLUMN_KEYS = ("column", "column_A", "column_B", "column_list")
_FIXES = {
    "flag": "is not yes or no. Correct it, or list the values that mean yes in true_values",
    "number": "is not a number. Correct it, or leave it blank",
}


@dataclass(frozen=True)
class Check:
    name: str
    type: str
    kwargs: dict[str, Any]
    problem: str
    """What is wrong with a value that fails, and what to do."""
    column: str | None = None
    """The roster's column, for messages."""
    warning: bool = False


@dataclass(frozen=True)
class CheckResult:
    check: Check
    passed: bool
    failing: list[int] = field(default_factory=list)
    """Indexes of the rows that fail."""
    observed: str | None = None


def built_in_suite(name: str, column: str | None = None) -> list[Check]:
    suite = json.loads(files("fogpat.expectations").joinpath(f"{name}.json").read_text())
    return [
        Check(e["meta"]["name"], e["type"], e["kwargs"], e["meta"]["problem"], column)
        for e in suite["expectations"]
    ]


def own_suite(config: Config) -> list[Check]:
    """The institution's expectations, from a suite that Great Expectations saved as JSON."""
    if not config.checks.suite:
        return []
    path = Path(config.checks.suite)
    try:
        suite = json.loads(decode(read_bytes(path), path.name, None)[0])
        return [
            Check(
                name=f"{path.stem} {number}: {entry['type']}",
                type=entry["type"],
                kwargs=dict(entry["kwargs"]),
                problem=f"fails {entry['type']} in {path.name}",
                column=entry["kwargs"].get("column"),
                warning=entry.get("severity", "critical") != "critical",
            )
            for number, entry in enumerate(suite["expectations"], 1)
        ]
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(
            f"{path.name} is not a suite ({type(error).__name__}: {error}). It must be JSON with "
            'a list of "expectations", each with a "type" and "kwargs".'
        ) from None


def columns_of(checks: Sequence[Check]) -> list[str]:
    named = [check.kwargs[key] for check in checks for key in _COLUMN_KEYS if key in check.kwargs]
    return [c for entry in named for c in (entry if isinstance(entry, list) else [entry])]


def own_suite_frame(roster: Roster, config: Config) -> pl.DataFrame:
    """Attributes as they were read. Any other column but the id is numeric if all of it is."""
    columns = {}
    for name in roster.table.cells.columns:
        text = roster.table.tidied(name).replace("", None)
        numbers = text.cast(pl.Float64, strict=False)
        numeric = name != config.roster.id and numbers.null_count() == text.null_count()
        columns[name] = numbers if numeric else text
    return pl.DataFrame(columns | _attribute_columns(roster, config))


def _attribute_columns(roster: Roster, config: Config) -> dict[str, pl.Series]:
    columns = {name: parsed.values for name, parsed in roster.attributes.items()}
    for name, spec in config.attributes.items():
        if spec.kind == "category":
            columns[name] = columns[name].list.join(spec.split or "")
    return columns


def roster_checks(roster: Roster, config: Config) -> tuple[pl.DataFrame, list[Check]]:
    """The frame to check, and the built-in suite plus what the config implies."""
    ids = roster.ids.replace("", None)
    columns = {ID: ids, "fogpat:rounded id": ids.str.contains(ROUNDED).fill_null(False)}
    columns |= _attribute_columns(roster, config)
    checks = built_in_suite("roster", config.roster.id)
    for name, spec in config.attributes.items():
        parsed = roster.attributes[name]
        if parsed.unreadable is not None:
            columns[key := f"fogpat:unreadable {name}"] = parsed.unreadable
            checks.append(_check("readable", name, "to_be_null", _FIXES[spec.kind], column=key))
        if spec.levels is not None:
            allowed = [tidy(level) for level in spec.levels]
            first_stray = pl.element().sort_by(pl.element().is_in(allowed))
            columns[key := f"fogpat:level {name}"] = parsed.values.list.eval(
                first_stray
            ).list.first()
            problem = f"is not one of {listed(allowed)}. Correct it, or add it to levels or merge"
            checks.append(
                _check("levels", name, "to_be_in_set", problem, column=key, value_set=allowed)
            )
        checks += _limit_checks(name, spec)
    if within := config.teams.within:
        columns[key := "fogpat:within"] = roster.table.tidied(within).replace("", None)
        problem = "is blank, and teams are formed within this column. Fill it in"
        checks.append(_check("filled", within, "to_not_be_null", problem, column=key))
    low, high = config.checks.min_people, config.checks.max_people
    if low or high:
        problem = f"is not {_span(low, high)} people. Check the export, or change [checks]"
        limits = {"min_value": low, "max_value": high}
        checks.append(Check("roster size", "expect_table_row_count_to_be_between", limits, problem))
    return pl.DataFrame(columns), checks


def _limit_checks(name: str, spec: Attribute) -> list[Check]:
    checks = []
    if spec.given("min", "max"):
        problem = f"is not {_span(spec.min, spec.max)}. Correct it, or change min or max"
        limits = {"column": name, "min_value": spec.min, "max_value": spec.max}
        checks.append(_check("range", name, "to_be_between", problem, **limits))
    if spec.max_missing is not None:
        problem = (
            f"is blank, as are over {100 * spec.max_missing:g}%. Fill it in, or raise max_missing"
        )
        mostly = max(0.0, 1 - spec.max_missing - 1e-12)
        checks.append(
            _check("missing", name, "to_not_be_null", problem, column=name, mostly=mostly)
        )
    return checks


def _check(what: str, name: str, expect: str, problem: str, **kwargs: Any) -> Check:
    return Check(f"{name}: {what}", f"expect_column_values_{expect}", kwargs, problem, name)


def _span(low: float | None, high: float | None) -> str:
    if low is None or high is None:
        return f"at most {high:g}" if low is None else f"at least {low:g}"
    return f"between {low:g} and {high:g}"


def _outside(values: pl.Series, kwargs: Mapping[str, Any]) -> pl.Series:
    low, high = kwargs.get("min_value"), kwargs.get("max_value")
    return ~values.is_between(
        -float("inf") if low is None else low, float("inf") if high is None else high
    )


_FAILING: dict[str, Callable[[pl.Series, Mapping[str, Any]], pl.Series]] = {
    "expect_column_values_to_be_null": lambda values, _: values.is_not_null(),
    "expect_column_values_to_not_be_null": lambda values, _: values.is_null(),
    "expect_column_values_to_be_unique": lambda values, _: (
        values.is_duplicated() & values.is_not_null()
    ),
    "expect_column_values_to_be_in_set": lambda values, kwargs: ~values.is_in(kwargs["value_set"]),
    "expect_column_values_to_be_between": _outside,
}


def run_checks(frame: pl.DataFrame, checks: Sequence[Check]) -> list[CheckResult]:
    results = []
    for check in checks:
        if check.type == "expect_table_row_count_to_be_between":
            passed = not _outside(pl.Series([len(frame)]), check.kwargs).any()
            results.append(CheckResult(check, passed, observed=str(len(frame))))
        else:
            failing = _FAILING[check.type](frame[check.kwargs["column"]], check.kwargs).arg_true()
            passed = len(frame) - len(failing) >= check.kwargs.get("mostly", 1) * len(frame)
            results.append(CheckResult(check, passed, [] if passed else failing.to_list()))
    return results


def require_passed(results: Sequence[CheckResult], roster: Roster) -> None:
    """Refuse the roster if any gate failed, naming every bad row."""
    failed = [result for result in results if not result.passed and not result.check.warning]
    if failed:
        names = listed([result.check.name for result in failed])
        summary = (
            f"Cannot use {roster.table.name}: it fails {counted(len(failed), 'check')} ({names})."
        )
        raise InputError(summary, [line for result in failed for line in _describe(result, roster)])


def _describe(result: CheckResult, roster: Roster) -> list[str]:
    check, table = result.check, roster.table
    if not result.failing:
        subject = f'column "{check.column}"' if "column" in check.kwargs else "the roster"
        return [f"{subject} ({result.observed}) {check.problem}."]
    if check.column is None:
        return capped(
            [f"{table.place(i)} {check.problem}." for i in result.failing[:200]],
            len(result.failing),
        )
    cells = pl.DataFrame({"value": table.tidied(check.column), "row": table.rows})[result.failing]
    by_value = cells.group_by("value", maintain_order=True).agg(pl.col("row").cast(pl.String))
    lines = [
        f"{table.row_word}{'s' * (len(rows) > 1)} {listed(rows, 20)}, "
        f'column "{check.column}": "{value}" {check.problem}.'
        for value, rows in by_value.head(200).iter_rows()
    ]
    return capped(lines, len(by_value))
