"""The whole roster as one expectation of a user's suite should see it."""

import datetime as dt
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import polars as pl

from fogpat._base.text import fold_header
from fogpat._config.settings import Config
from fogpat._inputs.checks.gates import Check
from fogpat._inputs.checks.suite_types import Reading, readings, subjects
from fogpat._inputs.roster import Roster
from fogpat._inputs.table import Table
from fogpat._inputs.values import MISSING

_DAYS = ("%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%Y/%m/%d")
_TIMES = ("", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p")


@dataclass(frozen=True)
class Suite:
    checks: list[Check]
    whole: Table
    """Every column of the roster. Those that the config uses are spelled as it spells them."""
    header: list[str]
    """The source's own names for its columns."""


class SuiteFrames:
    def __init__(self, suite: Suite, roster: Roster, config: Config) -> None:
        self._whole, self._header = suite.whole, suite.header
        self._roster, self._config = roster, config
        self._usual = pl.DataFrame([self._as_usual(name) for name in suite.whole.cells.columns])
        self._read_as_text = {
            self.find(asked)
            for check in suite.checks
            for asked, reading in readings(check.type, check.kwargs).items()
            if reading == "text"
        }

    def frame(self, check: Check) -> pl.DataFrame:
        """A column takes the type that the check asks for only if all of its cells allow it."""
        if is_about_names(check):
            return pl.DataFrame(schema=dict.fromkeys(self._header, pl.String))
        wanted, columns = readings(check.type, check.kwargs), {}
        if self._equates_text(check):  # a number never equals text, however alike they look
            wanted.update(dict.fromkeys(subjects(check.kwargs), "text"))
        for asked, reading in wanted.items():
            if name := self.find(asked):
                typed = self._as(name, reading)
                columns[asked] = self._usual[name] if typed is None else typed
        return self._usual.with_columns(column.alias(name) for name, column in columns.items())

    def find(self, asked: str) -> str | None:
        """The column that a suite means, matched as a config's names are."""
        names = self._whole.cells.columns
        alike = [name for name in names if fold_header(name) == fold_header(asked)]
        return asked if asked in names else alike[0] if len(alike) == 1 else None

    def _equates_text(self, check: Check) -> bool:
        if not check.type.endswith("values_to_be_equal"):
            return False
        names = filter(None, map(self.find, subjects(check.kwargs)))
        return any(self._usual[name].dtype == pl.String for name in names)

    def _kind(self, name: str) -> str | None:
        return self._config.attributes[name].kind if name in self._config.attributes else None

    def _as_usual(self, name: str) -> pl.Series:
        kind = self._kind(name)
        if kind == "flag":
            return self._roster.attributes[name].values.alias(name)
        cells = self._whole.tidied(name)
        is_code = name == self._config.roster.id or cells.str.contains("^(0[0-9]|[0-9]{19})").any()
        numbers = self._numbers(name) if kind == "number" or not (kind or is_code) else None
        return self._text(name) if numbers is None else numbers

    def _as(self, name: str, reading: Reading | None) -> pl.Series | None:
        is_flag = self._kind(name) == "flag"
        match reading:
            case "text":
                return self._text(name)
            case "string":  # any cell could pass as text, so digits need some other sign of it
                is_words = self._numbers(name) is None and self._booleans(name) is None
                return self._text(name) if is_words or name in self._read_as_text else None
            case "blank or not" if is_flag:  # as a boolean, a blank would be a no
                return self._text(name)
            case "boolean" | "amount" if is_flag:
                return None
            case "boolean":
                return self._booleans(name)
            case "number" | "amount" | "float":
                numbers = self._numbers(name)
                if numbers is None:
                    return None if is_flag else self._booleans(name)
                return numbers.cast(pl.Float64) if reading == "float" else numbers
            case "date" | "datetime":
                moments = _moments(self._filled(name))
                return moments.dt.date() if moments is not None and reading == "date" else moments
        return None

    def _text(self, name: str) -> pl.Series:
        return self._whole.cells[name].replace("", None)

    def _filled(self, name: str) -> pl.Series:
        """Tidied, and null where a number or a date would be said to be missing."""
        cells = self._whole.tidied(name)
        return cells.set(cells.str.to_lowercase().is_in(MISSING), None)

    def _numbers(self, name: str) -> pl.Series | None:
        cells = self._filled(name)
        if self._config.roster.decimal == ",":
            cells = cells.str.replace(",", ".", literal=True)
        is_attribute = self._kind(name) == "number"
        if not is_attribute and not cells.count() and self._text(name).count():
            return None  # all "NA", which is as likely to be a word
        for dtype in (pl.Int64,) if is_attribute else (pl.Int64, pl.Float64):
            numbers = cells.cast(dtype, strict=False)
            if numbers.null_count() == cells.null_count():
                return numbers
        return self._roster.attributes[name].values.alias(name) if is_attribute else None

    def _booleans(self, name: str) -> pl.Series | None:
        cells = self._filled(name).str.to_lowercase()
        return cells == "true" if cells.is_in(["true", "false"]).all() else None


def is_about_names(check: Check) -> bool:
    return check.type.startswith(("expect_table_column", "expect_column_to_exist"))


def _moments(cells: pl.Series) -> pl.Series | None:
    """None unless the cells have just one meaning: 03/04/2031 alone could be March or April."""
    texts = cells.drop_nulls().unique().to_list()
    meanings = set()
    for parse in dt.datetime.fromisoformat, *map(_parser, _DAYS):
        with suppress(ValueError):
            meanings.add(tuple(map(parse, texts)))
    if len(meanings) != 1:
        return None
    (moments,) = meanings
    zoned = {moment.tzinfo is not None for moment in moments}
    if len(zoned) > 1:
        return None
    dtype = pl.Datetime("us", "UTC" if True in zoned else None)
    by_text = dict(zip(texts, moments, strict=True))
    return pl.Series(cells.name, [by_text.get(text) for text in cells], dtype)


def _parser(day: str) -> Callable[[str], dt.datetime]:
    def parse(text: str) -> dt.datetime:
        for time in _TIMES:
            with suppress(ValueError):
                return dt.datetime.strptime(text, day + time)  # noqa: DTZ007 - the cell has no zone
        raise ValueError(day)

    return parse
