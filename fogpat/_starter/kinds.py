"""Guess what each column is."""

import re
from dataclasses import dataclass
from typing import Literal

import polars as pl

from fogpat._base.errors import InputError
from fogpat._base.text import fold, squeeze
from fogpat._inputs import titles, values
from fogpat._inputs.table import Table
from fogpat._inputs.titles import is_called, says

Kind = Literal[
    "flag",
    "category",
    "number",
    "name",
    "personal",
    "credential",
    "bookkeeping",
    "former team",
    "unusable",
]

BINS = 4
_MAX_LEVELS = 25
_DATE = (
    r"^([0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4})(T|,? |$)"
)


@dataclass(frozen=True)
class Guess:
    column: str
    kind: Kind
    levels: int = 0
    """How many goal sets it would bring."""
    usual: bool = False
    """Whether its name is one that people commonly balance."""
    split: str | None = None
    blank: float = 0
    """The share of people for whom it says nothing."""


def guess_kind(table: Table, column: str) -> Guess:
    if kind := _never_balanced(table, column):
        return Guess(column, kind)
    cells = table.tidied(column)
    distinct = {fold(text) for text in cells.unique()}
    usual, amount = says(titles.USUAL, table, column), says(titles.AMOUNT, table, column)
    is_gender = says(re.compile(r"gender|\bsex\b"), table, column)
    if distinct <= {*values.YES, *values.NO} and not is_gender:
        return Guess(column, "flag", 1, usual)
    numbers = as_numbers(table, column)
    if numbers is not None and _is_amount(numbers, named_so=amount):
        if says(titles.POSTCODE, table, column) or cells.str.contains("^00[0-9]{3,}$").any():
            return Guess(column, "unusable")
        return Guess(column, "number", BINS, amount, blank=numbers.null_count() / len(cells))
    split = _separator(distinct)
    levels = len(_parts(distinct, split) - {""}) + ("" in distinct)
    filled = len(cells) - int((cells == "").sum())
    nobody_alike = filled > 2 and levels - ("" in distinct) >= filled
    most = min(_MAX_LEVELS, max(len(cells) // 4, min(len(cells) // 2, 7), 4))
    if nobody_alike or levels > most or is_called(titles.REMARK, table, column):
        return Guess(column, "personal" if "name" in titles.words(column) else "unusable")
    return Guess(column, "category", levels, usual, split, 1 - filled / len(cells))


def _never_balanced(table: Table, column: str) -> Kind | None:
    cells = table.tidied(column)
    filled = cells.filter(cells != "")
    if says(titles.CREDENTIAL, table, column):
        return "credential"
    if says(titles.BOOKKEEPING, table, column) or _mostly(filled, _DATE):
        return "bookkeeping"
    if titles.is_form(table) and _is_form_bookkeeping(table, column):
        return "bookkeeping"
    if filled.is_empty() or any(cell.column == column for cell in table.bad_cells):
        return "unusable"
    if says(titles.NAME, table, column) or holds_names(table, column):
        own = filled.n_unique() > 1 and not says(titles.SOMEONE_ELSE, table, column)
        return "name" if own else "personal"
    if is_called(titles.PERSONAL, table, column) or cells.str.contains(r"\S@\S").any():
        return "personal"
    if cells.str.to_lowercase().n_unique() < 2:
        return "unusable"
    if is_called(titles.FORMER_TEAM, table, column):
        return "former team"
    numbering = is_called(titles.ID, table, column) or is_called(titles.ROW_NUMBER, table, column)
    return "unusable" if numbering and not says(titles.SECTION, table, column) else None


def _is_form_bookkeeping(table: Table, column: str) -> bool:
    if not table.questions and "responseid" not in map(squeeze, table.cells.columns):
        return bool(titles.QUIZ_BOOKKEEPING.match(column))
    older_layout = re.fullmatch(r"V\d+", column)
    title = table.questions.get(column, "") if older_layout else column
    return bool(titles.SURVEY_BOOKKEEPING.search(titles.words(title)))


def holds_names(table: Table, column: str) -> bool:
    """A column headed "Student" may hold names or ids, and one headed "First" names or choices."""
    pair = {"first", "last"}
    if titles.words(column) in pair:
        return pair <= set(map(titles.words, table.cells.columns))
    cells = table.tidied(column)
    return (
        bool(titles.PERSON.search(titles.words(column)))
        and 2 * cells.n_unique() > len(cells)
        and _mostly(cells, r"^[^0-9@]+$|\pL.*[ ,]\pL")
    )


def _mostly(cells: pl.Series, pattern: str) -> bool:
    return 2 * cells.str.contains(pattern).sum() > len(cells)


def _parts(texts: set[str], split: str | None) -> set[str]:
    return {part.strip() for text in texts for part in text.split(split)} if split else texts


def _separator(texts: set[str]) -> str | None:
    """Forms join ticked boxes with ";" or ",". Either may also stand inside one long answer."""
    for mark in ";", ",":
        joined = {text for text in texts if mark in text}
        if not joined:
            continue
        parts = [part.strip() for text in texts for part in text.split(mark) if part.strip()]
        recurring = len(set(parts)) < len(parts)
        if mark == ";" and (recurring or not any("; " in text for text in joined)):
            return mark
        stands_alone = _parts(joined, mark) & (texts - joined - {""})
        if len(stands_alone) > 1 and len(set(parts)) < len(texts - {""}):
            return mark
    return None


def as_numbers(table: Table, column: str) -> pl.Series | None:
    """The column's numbers, if it holds nothing else."""
    try:
        commas = values.suggests_decimal_commas(table, column)
        parsed = values.parse_number(table.tidied(column), None, commas_likely=commas)
    except InputError:
        return None
    return None if parsed.unreadable is not None and parsed.unreadable.count() else parsed.values


def stray_words(table: Table, column: str) -> list[int]:
    """The few rows that keep a column from being numbers, if that is all that does."""
    cells = table.tidied(column)
    parsed = values.parse_number(cells, ".", commas_likely=False)
    if parsed.unreadable is None or 5 * parsed.unreadable.count() > parsed.values.count():
        return []
    return table.rows.filter(parsed.unreadable.is_not_null()).to_list()


def _is_amount(numbers: pl.Series, *, named_so: bool) -> bool:
    """Whole numbers that run 1, 2, 3, ... are more likely codes than amounts."""
    numbers = numbers.drop_nulls().unique().sort()
    if len(numbers) < 3:
        return False
    whole = (numbers % 1 == 0).all()
    codes = whole and (len(numbers) <= 6 or (numbers[0] == 1 and numbers[-1] == len(numbers) <= 50))
    return not codes or (named_so and len(numbers) > 6)
