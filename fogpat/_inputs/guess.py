"""Guess what each column of an unfamiliar roster is. The user sees and edits the guesses."""

import re
from dataclasses import dataclass
from typing import Literal

import polars as pl

from fogpat._errors import InputError
from fogpat._inputs import values
from fogpat._inputs.table import Table
from fogpat._text import fold, fold_header

_MAX_LEVELS = 25
_ID = re.compile(
    r"\bid\b|identifier|^(student|cadet|employee|staff|person|user|member) ?(id|no|num|number)?$"
)
_ROW_NUMBER = re.compile(r"^(rownames|row|index|no|nr|number|#)$")
_PERSONAL = re.compile(
    r"^((first|last|middle|full|given|family|preferred|sur|fore|nick|user) ?)?names?$"
    r"|^(first|last|(vor|nach|familien)name|pr[eé]nom|(cog)?nome?|nombres?|apellidos?)$"
    r"|e ?mail|phone|\bssn\b|birth ?date|date of birth"
    r"|\bdob\b"
)
_REMARK = re.compile(r"comment|\bnotes?\b|remark")
_FORMER_TEAM = re.compile(
    r"\b(last|prev|previous|prior|old|former|term)\b.*\b(team|company|group|section)"
)
_USUAL = re.compile(
    r"gender|\bsex\b|female|wom[ae]n|race|ethnic|black|asian|hispanic|athlete|ncaa|international|disab|\bses\b"
)
_AMOUNT = re.compile(
    r"\bage\b|score|grade|gpa|\bsat\b|ceer|years|credits|math|rank|absences|units|salary"
)


@dataclass(frozen=True)
class Guess:
    column: str
    kind: Literal["flag", "category", "number", "personal", "former team", "unusable"]
    levels: int = 0
    """How many goal sets it would bring."""
    usual: bool = False
    """Whether its name is one that people commonly balance."""
    split: bool = False


def guess_id(table: Table) -> tuple[str | None, list[str]]:
    """The id column, if one is complete and unique, and any that look like ids but are not."""
    columns = table.cells.columns
    named = [c for pattern in (_ID, _ROW_NUMBER) for c in columns if pattern.search(_words(c))]
    first = table.tidied(columns[0])
    coded = first.str.contains(r"^[A-Za-z-]*[0-9][A-Za-z0-9-]*$").all() and not _AMOUNT.search(
        _words(columns[0])
    )
    for column in named + [columns[0]] * coded:
        cells = table.tidied(column)
        # A column headed "Student" may hold names, which are no ids.
        numbered = cells.str.contains("[0-9]").any() or "id" in _words(column).split()
        if cells.n_unique() == len(cells) and "" not in cells and numbered:
            return column, []
    return None, [column for column in named if table.tidied(column).n_unique() > len(first) / 2]


def guess_kind(table: Table, column: str) -> Guess:
    cells, words = table.tidied(column), _words(column)
    distinct = {fold(text) for text in cells.unique()}
    filled, usual = distinct - {""}, bool(_USUAL.search(words))
    if _PERSONAL.search(words) or cells.str.contains(r"\S@\S").any():
        return Guess(column, "personal")
    if len(distinct) < 2 or _ID.search(words) or _ROW_NUMBER.search(words):
        return Guess(column, "unusable")
    if _FORMER_TEAM.search(words):
        return Guess(column, "former team")
    if distinct <= {*values.YES, *values.NO} and not re.search(r"gender|\bsex\b", words):
        return Guess(column, "flag", 1, usual)
    if _is_amount(cells, table, named_so=bool(_AMOUNT.search(words))):
        return Guess(column, "number", 4, bool(_AMOUNT.search(words)))
    split = any(";" in text for text in filled)
    levels = len({part.strip() for text in distinct for part in text.split(";")})
    wordy = max(len(part) for text in filled for part in text.split(";")) > 50
    if wordy or _REMARK.search(words) or levels > min(_MAX_LEVELS, max(len(cells) // 4, 4)):
        return Guess(column, "personal" if "name" in words else "unusable")
    return Guess(column, "category", levels, usual, split)


def _is_amount(cells: pl.Series, table: Table, *, named_so: bool) -> bool:
    """Whole numbers that run 1, 2, 3, ... are more likely codes than amounts."""
    try:
        parsed = values.parse_number(
            cells, None, commas_likely=values.suggests_decimal_commas(table, cells.name)
        )
    except InputError:
        return False
    numbers = parsed.values.drop_nulls().unique().sort()
    if (parsed.unreadable is not None and parsed.unreadable.count()) or len(numbers) < 3:
        return False
    whole = (numbers % 1 == 0).all()
    codes = whole and (len(numbers) <= 6 or (numbers[0] == 1 and numbers[-1] == len(numbers) <= 50))
    return not codes or (named_so and len(numbers) > 6)


def _words(column: str) -> str:
    return fold_header(re.sub(r"(?<=[a-z])(?=[A-Z])|\.", " ", column))
