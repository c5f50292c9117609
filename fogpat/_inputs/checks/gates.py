"""The quality gates, as Great Expectations would write them.

The pipeline hands them to Great Expectations. A what-if cannot wait for that to load, so
``run_checks`` applies the few kinds that the built-in gates use with Polars.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib.resources import files
from typing import Any

import polars as pl

from fogpat._base.errors import InputError, capped
from fogpat._base.text import tidy
from fogpat._base.words import counted, listed
from fogpat._config.settings import Attribute, Config
from fogpat._inputs.ids import ROUNDED
from fogpat._inputs.roster import Roster
from fogpat._inputs.table import Table

ID = "fogpat:id"
_FIXES = {
    "flag": "is not yes or no. Correct it, or list the values that mean yes in true_values",
    "number": "is not a number. Correct it, leave it blank, or list it in blank_values",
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
    error: str | None = None
    """Why it could not be applied to this roster, which counts as failing."""

    @property
    def refuses(self) -> bool:
        return not self.passed and not self.check.warning


def built_in_suite(name: str, column: str | None = None) -> list[Check]:
    suite = json.loads(files("fogpat.expectations").joinpath(f"{name}.json").read_bytes())
    return [
        Check(e["meta"]["name"], e["type"], e["kwargs"], e["meta"]["problem"], column)
        for e in suite["expectations"]
    ]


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
        check = _check("missing", name, "to_not_be_null", problem, column=name, mostly=mostly)
        checks.append(replace(check, column=None) if spec.columns else check)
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


def refusal(failed: Sequence[CheckResult], table: Table, lines: Sequence[str]) -> InputError:
    names = listed([result.check.name for result in failed])
    return InputError(
        f"Cannot use {table.name}: it fails {counted(len(failed), 'check')} ({names}).", lines
    )


def describe(result: CheckResult, table: Table) -> list[str]:
    """Where a check failed. It quotes cells only if the check has a ``column``."""
    check = result.check
    if result.error:
        return [
            f'Great Expectations cannot apply "{check.name}" ({result.error}). Check that the '
            "columns exist and hold only the type that it expects, with dates as in 2031-06-15."
        ]
    if not result.failing:
        column = check.column or check.kwargs.get("column")
        subject = f'column "{column}"' if "column" in check.kwargs else "the roster"
        observed = "" if result.observed is None else f" ({result.observed})"
        return [f"{subject}{observed} {check.problem}."]
    if check.column is None:
        return capped(
            [f"{table.place(i)} {check.problem}." for i in result.failing[:200]],
            len(result.failing),
        )
    rows = table.rows
    if table.join_of(check.column):
        rows = pl.Series([table.place(i, check.column).partition(" ")[2] for i in range(len(rows))])
    cells = pl.DataFrame({"value": table.tidied(check.column), "row": rows})[result.failing]
    by_value = cells.group_by("value", maintain_order=True).agg(pl.col("row").cast(pl.String))
    lines = [
        f"{table.row_word}{'s' * (len(rows) > 1)} {listed(rows, 20)}, "
        f'column "{check.column}": "{value}" {check.problem}.'
        for value, rows in by_value.head(200).iter_rows()
    ]
    return capped(lines, len(by_value))
