"""Read a Polars or pandas frame into a table of text."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from fogpat._base.errors import InputError
from fogpat._inputs.table import (
    OUT_OF_RANGE,
    BadCell,
    Table,
    holds_fractions,
    locate,
    numbered,
    text_column,
)

_HALF_A_CHARACTER = "text with half of a character, such as an emoji that was cut. Correct it."
_EPOCH = dt.date(1970, 1, 1)
_DAYS = (dt.date.min - _EPOCH).days, (dt.date.max - _EPOCH).days
"""Python's first and last dates, as Polars counts them."""
_UNITS_A_DAY = {"ms": 86_400 * 10**3, "us": 86_400 * 10**6, "ns": 86_400 * 10**9}
_LONGEST = 100_000_000
"""The days that a duration can have, and still be counted in microseconds."""


def from_frame(frame: Any, wanted: Sequence[str] | None, name: str) -> Table:
    table = read_frame(frame, wanted, name)
    table.require_values(wanted or ())
    return table


def read_frame(frame: Any, wanted: Sequence[str] | None, name: str) -> Table:
    """Cells with no value are listed and not refused."""
    if isinstance(frame, pl.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, pl.DataFrame) and not hasattr(frame, "iloc"):
        raise InputError(f"Expected {name} to be a Polars or pandas DataFrame.")
    if hasattr(frame, "iloc") and frame.index.name not in (None, *frame.columns):
        frame = frame.reset_index()
    columns, fractional, bad_cells = [], [], []
    header = tuple(map(str, frame.columns))
    for column, place in locate(header, wanted, name).items():
        if isinstance(frame, pl.DataFrame):
            values = frame.to_series(place)
            cells, faults = _from_polars(values.alias(column), name)
            has_fractions = values.dtype.is_numeric()
        else:
            values = frame.iloc[:, place].reset_index(drop=True)
            cells, faults = _from_pandas(values, column, name)
            has_fractions = not faults and holds_fractions(values)
        columns.append(cells)
        bad_cells += faults
        if has_fractions:
            fractional.append(column)
    table = numbered(name, pl.DataFrame(columns), fractional, len(frame))
    return replace(table, header=header, bad_cells=tuple(bad_cells))


def _from_polars(values: pl.Series, name: str) -> tuple[pl.Series, list[BadCell]]:
    if values.dtype.is_nested():
        raise _nested(values.name, name)
    if values.dtype.is_integer() or values.dtype in (pl.String, pl.Boolean, pl.Categorical):
        return values.cast(pl.String).fill_null(""), []
    absurd = _out_of_range(values)
    if absurd:
        values = values.clone().scatter(absurd, None)
    if isinstance(values.dtype, pl.Duration):  # Python's own durations stop at microseconds
        values = values.dt.cast_time_unit("us")
    if values.dtype == pl.Float32:  # by way of text, so that 0.1 stays 0.1
        values = values.cast(pl.String).cast(pl.Float64)
    faults = [BadCell(index + 1, values.name, OUT_OF_RANGE) for index in absurd]
    return text_column(values.name, values), faults


def _out_of_range(values: pl.Series) -> list[int]:
    """They are found as numbers, since Polars panics if it is asked for one as a date."""
    kind, (first, last) = values.dtype, _DAYS
    if kind == pl.Date:
        days = values.to_physical()
    elif isinstance(kind, pl.Datetime | pl.Duration):
        days = values.to_physical() // _UNITS_A_DAY[kind.time_unit]
    else:
        return []
    if isinstance(kind, pl.Duration):
        first, last = -_LONGEST, _LONGEST
    elif isinstance(kind, pl.Datetime) and kind.time_zone not in (None, "UTC"):
        first, last = first + 1, last - 1  # its clocks may be a day ahead or behind
    return (~days.is_between(first, last)).arg_true().to_list()


def _from_pandas(values: Any, column: str, name: str) -> tuple[pl.Series, list[BadCell]]:
    """A value can fail only as it is converted, so a column that fails is tried in halves."""
    try:
        if any(isinstance(value, list | tuple | set | dict) for value in values):
            raise _nested(column, name)
        if str(values.dtype).lower() == "float32":
            values = values.astype("string").astype("Float64")
        return text_column(column, values.astype(object).where(values.notna(), None)), []
    except (OverflowError, NotImplementedError, ValueError) as error:
        fault = _HALF_A_CHARACTER if isinstance(error, UnicodeError) else OUT_OF_RANGE
    if len(values) == 1:
        return pl.Series(column, [""]), [BadCell(int(values.index[0]) + 1, column, fault)]
    upper, upper_faults = _from_pandas(values.iloc[: len(values) // 2], column, name)
    lower, lower_faults = _from_pandas(values.iloc[len(values) // 2 :], column, name)
    return pl.concat([upper, lower]), upper_faults + lower_faults


def _nested(column: str, name: str) -> InputError:
    return InputError(
        f'Column "{column}" of {name} holds lists or records. Make it plain text; '
        'several levels can share a cell, as in "Asian;Hispanic".'
    )
