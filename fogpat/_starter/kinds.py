"""Guess whether a column could be an attribute, and of what kind."""

import re

import polars as pl

from fogpat._base.errors import InputError
from fogpat._base.text import fold, squeeze
from fogpat._base.vocabulary import is_blank
from fogpat._base.words import listed
from fogpat._inputs import titles, values
from fogpat._inputs.grids import read_rank
from fogpat._inputs.table import Table
from fogpat._inputs.titles import is_called, says
from fogpat._starter import wording
from fogpat._starter.guess import Guess, Role, Scale

BINS = 4
_FEW_LEVELS = 25
_MANY_LEVELS = 500
_DATE = (
    r"^([0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4})(T|,? |$)"
)


def never_used(table: Table, column: str) -> Guess | None:
    """A column that can be neither a wish nor an attribute, whatever the others hold."""
    cells = table.tidied(column)
    filled = cells.filter(cells != "")
    if says(titles.CREDENTIAL, table, column) and not _holds_small_ranks(filled):
        return Guess(column, Role.CREDENTIAL, "it looks like a credential")
    if fault := next((cell.fault for cell in table.bad_cells if cell.column == column), None):
        question = f'"{column}" is left out, since it has {fault}'
        return Guess(column, Role.IGNORE, "some cells have no value", question=question)
    holds_dates = mostly(filled, _DATE) and not says(wording.AVAILABLE, table, column)
    if says(titles.BOOKKEEPING, table, column) or holds_dates:
        return Guess(column, Role.IGNORE, "dates or bookkeeping")
    if titles.is_form(table) and _is_form_bookkeeping(table, column):
        return Guess(column, Role.IGNORE, "the form's bookkeeping")
    if is_called(titles.FORMER_TEAM, table, column) and 1 < 2 * filled.n_unique() <= len(cells):
        return Guess(column, Role.FORMER_TEAM, "turn on previous to part former teammates")
    return None


def _holds_small_ranks(cells: pl.Series) -> bool:
    """A grid may ask about a project called "Password manager"."""
    ranks = map(read_rank, cells.head(100))
    return all(rank is not None and rank < 100 for rank in ranks) and not cells.is_empty()


def guess_kind(table: Table, column: str) -> Guess:
    """One that could be balanced is spare, until it is chosen."""
    if reason := _no_attribute(table, column):
        return Guess(column, Role.IGNORE, reason)
    cells, scale = table.tidied(column), scale_of(table, column)
    if scale.kind == "flag":
        return Guess(column, Role.SPARE, "yes or no", scale)
    if scale.kind == "category":
        return _as_category(table, column, scale)
    if says(titles.POSTCODE, table, column) or cells.str.contains("^00[0-9]{3,}$").any():
        return Guess(column, Role.IGNORE, "codes")
    return Guess(column, Role.SPARE, "numbers", scale)


def scale_of(table: Table, column: str) -> Scale:
    """How a column would read as an attribute, whether or not it would make a good one."""
    cells = table.tidied(column)
    distinct = {fold(text) for text in cells.unique()}
    if distinct <= {*values.YES, *values.NO} and not says(wording.GENDER, table, column):
        return Scale("flag", 1)
    numbers = as_numbers(table, column)
    if numbers is not None and _is_amount(numbers, named_so=says(titles.AMOUNT, table, column)):
        return Scale("number", BINS, blank=numbers.null_count() / len(cells))
    split = _separator(distinct)
    levels = len(parts_of(distinct, split) - {""}) + ("" in distinct)
    return Scale("category", levels, split, 1 - int((cells != "").sum()) / len(cells))


def _as_category(table: Table, column: str, scale: Scale) -> Guess:
    cells, split = table.tidied(column), scale.split
    distinct = {fold(text) for text in cells.unique()}
    named = parts_of(distinct, split) - {""}
    filled = int((cells != "").sum())
    if is_remark(table, column):
        return Guess(column, Role.IGNORE, "free text")
    if split and all(named <= parts_of({text}, split) for text in distinct - {""}):
        return Guess(column, Role.IGNORE, "everyone lists the same things")
    few = min(_FEW_LEVELS, max(len(cells) // 4, min(len(cells) // 2, 7), 4))
    nobody_alike = 2 < filled <= len(named)
    if scale.levels <= few and not nobody_alike:
        return Guess(column, Role.SPARE, f"{scale.levels} levels", scale)
    if rows := stray_words(table, column):
        question = (
            f'Left out "{column}", which holds numbers except in {table.row_word} '
            f"{listed(list(map(str, rows)))}. Correct or clear those cells to use it."
        )
        return Guess(column, Role.IGNORE, "numbers mixed with words", question=question)
    if _has_a_few_each(table, column, len(named)):
        return Guess(column, Role.SPARE, f"{scale.levels} levels, of a few people each", scale)
    return Guess(column, Role.IGNORE, "free text, or too many levels")


def is_remark(table: Table, column: str) -> bool:
    return is_called(titles.REMARK, table, column) or says(wording.AFTERTHOUGHT, table, column)


def _has_a_few_each(table: Table, column: str, levels: int) -> bool:
    """As clubs have. Free text repeats too, but only in answers such as "none"."""
    counts = table.tidied(column).alias("text").value_counts()
    if levels > _MANY_LEVELS or len(counts) > 10 * _MANY_LEVELS:
        return False
    held = sum(count for text, count in counts.iter_rows() if not is_blank(text))
    return held > levels * (1.3 if says(wording.AFFILIATION, table, column) else 2)


def _no_attribute(table: Table, column: str) -> str | None:
    cells = table.tidied(column)
    if (cells == "").all():
        return "it is empty"
    if says(titles.NAME, table, column) or holds_names(table, column):
        return "names"
    if is_called(titles.PERSONAL, table, column) or cells.str.contains(r"\S@\S").any():
        return "personal details"
    if cells.str.to_lowercase().n_unique() < 2:
        return "it is the same for everyone"
    numbering = is_called(titles.ID, table, column) or is_called(titles.ROW_NUMBER, table, column)
    return "ids" if numbering and not says(titles.SECTION, table, column) else None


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
        and mostly(cells, r"^[^0-9@]+$|\pL.*[ ,]\pL")
    )


def mostly(cells: pl.Series, pattern: str) -> bool:
    return 2 * cells.str.contains(pattern).sum() > len(cells)


def parts_of(texts: set[str], split: str | None) -> set[str]:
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
        stands_alone = parts_of(joined, mark) & (texts - joined - {""})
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
    mark = "," if values.has_decimal_comma(cells) else "."
    parsed = values.parse_number(cells, mark, commas_likely=False)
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
