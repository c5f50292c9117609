"""Excel's number formats, such as ``"S"0000``: what each makes of a cell's value."""

import datetime as dt
import operator
import re
from dataclasses import dataclass, field
from functools import lru_cache

import xlrd

from fogpat._inputs.files.workbooks.looks import AMOUNT, UNCERTAIN, Look, look_of

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?[0-9]+(?:\.[0-9]*)?)\s*\]")
_COLOUR = re.compile(r"\[([a-z]+|colou?r ?[0-9]+)\]", re.IGNORECASE)
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
# Text to show, then a language. A longer number would also choose other digits than 0 to 9.
_LOCALE = re.compile(r"\[\$([^-\]]*)(-[0-9a-f]{1,6}|-[a-z]+(-\w+)+)?\]", re.IGNORECASE)
_SYMBOLS = "0#?@.,%/bdeghmnsy"
"""These mean something, unless they are quoted or escaped."""
_FOR_AMOUNTS = re.compile(r"[#?,]*0?,*(\.[0#?]*)?,*(%|e0+)?|.*\?/.*")
_NO_DIGIT = {"0": "0", "#": "", "?": " "}
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_USUAL_CONDITIONS: dict[int, list[tuple[str, float] | None]] = {
    1: [None],
    2: [(">=", 0), None],
    3: [(">", 0), ("<", 0), None],
}
"""Which numbers each section takes, by how many sections there are."""
_MILLISECONDS_A_DAY = 86_400_000


@dataclass
class _Section:
    """The part of a format between semicolons: symbols, with literal text around each."""

    symbols: list[str] = field(default_factory=list)
    texts: list[str] = field(default_factory=lambda: [""])
    condition: tuple[str, float] | None = None

    def add(self, token: str) -> None:
        lower = token.lower()
        if condition := _CONDITION.fullmatch(token):
            self.condition = condition[1], float(condition[2])
        elif locale := _LOCALE.fullmatch(token):
            self.texts[-1] += locale[1]
        elif _COLOUR.fullmatch(token) and not _ELAPSED.fullmatch(token):
            pass
        elif token[0] == '"':
            self.texts[-1] += token.strip('"')
        elif token[0] == "\\":
            self.texts[-1] += token[1:]
        elif token[0] == "_" or token == "* ":  # room to line a column up
            self.texts[-1] += " "
        elif len(token) == 1 and lower not in _SYMBOLS:
            self.texts[-1] += token
        else:
            self.symbols.append(lower)
            self.texts.append("")

    def takes(self, number: int, usual: tuple[str, float] | None) -> bool:
        condition = self.condition or usual
        return condition is None or _COMPARISONS[condition[0]](number, condition[1])

    def show(self, number: int) -> Look:
        if self.symbols == ["general"]:
            return look_of(str(number).join(self.texts))
        if not self.symbols or not set(self.symbols) <= set(_NO_DIGIT):
            return AMOUNT if _FOR_AMOUNTS.fullmatch("".join(self.symbols)) else UNCERTAIN
        # Places fill from the right, and the first takes all the digits that are left.
        digits, shown = str(number).lstrip("0"), ""
        for symbol, text in zip(self.symbols[::-1], self.texts[:0:-1], strict=True):
            shown = (digits[-1:] or _NO_DIGIT[symbol]) + text + shown
            digits = digits[:-1]
        return look_of(self.texts[0] + digits + shown)


class NumberFormat:
    def __init__(self, code: str) -> None:
        sections = [_Section()]
        for token in _TOKEN.findall(code):
            if token == ";":
                sections.append(_Section())
            else:
                sections[-1].add(token)
        for_text = sections[-1] if "@" in sections[-1].symbols else None
        self._for_numbers = (sections[:-1] if for_text else sections)[:3] or sections
        self._around_text = for_text.texts if for_text else []
        self.changes_text = bool("".join(self._around_text).strip())
        self.width = len(code) if re.fullmatch("00+", code) else 0
        """To which it pads a number with zeros, if that is all that it does."""
        symbols = re.sub(r"(?<=[s\]])[.,]0+", "", "".join(sections[0].symbols))  # parts of a second
        self._is_duration = bool(_ELAPSED.search(symbols))
        letters = re.sub(r"\[.*?\]|general", "", symbols)
        self.is_time = self._is_duration or (
            bool(re.search("[dhmsy]", letters)) and not re.search("[0#?]", letters)
        )
        """Whether it shows a date, a time of day or a duration."""

    def time(self, days: float, *, from_1904: bool) -> dt.datetime | dt.time | dt.timedelta | None:
        """What a number stands for, or None if that is out of range."""
        try:
            if self._is_duration:
                return dt.timedelta(milliseconds=round(days * _MILLISECONDS_A_DAY))
            moment: dt.datetime = xlrd.xldate_as_datetime(days, from_1904)
        except (OverflowError, ValueError):
            return None
        if days < 0:
            return None
        return moment.time() if days < 1 else moment

    def show_number(self, stored: str) -> Look:
        if self.is_time or not stored.isdecimal():
            return AMOUNT
        number = int(stored)
        usual = _USUAL_CONDITIONS[len(self._for_numbers)]
        for section, condition in zip(self._for_numbers, usual, strict=True):
            if section.takes(number, condition):
                return section.show(number)
        return UNCERTAIN

    def show_text(self, stored: str) -> Look:
        return look_of(stored.join(self._around_text))


@lru_cache(maxsize=1000)
def parse_format(code: str) -> NumberFormat | None:
    """None for one that shows every value as it is."""
    return None if code.lower() in ("", "general", "@") else NumberFormat(code)
