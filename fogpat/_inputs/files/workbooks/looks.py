"""How a cell looks on its sheet, and whether that is a code, such as S0011, or an amount."""

import re
from typing import NamedTuple

from fogpat._base.text import PADDING

_CURRENCY = (
    r"([A-Z]{0,3}[$¢£¤¥฿\u20a0-\u20c0]|[Kk]r\.?|Rs\.?|Fr\.?|Kč|Ft"
    r"|AED|AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HKD|INR|JPY|MXN|NOK|NZD|PLN|SEK|SGD|USD|ZAR)"
)
_NUMBER = r"(0|[1-9]\d*|[1-9]\d{0,2}(([,'\u2019\u00a0\u202f]\d{3})+|\.\d{3}))([.,]0+)?"
_UNIT = r"([%°'\"].*|/[a-z]+|(?![A-Z]+$)[^\W\d_][^\d@]*|(out of|/) ?10+)"
_AMOUNT = re.compile(rf"\+?({_CURRENCY}\s*)?{_NUMBER}\s*({_CURRENCY}|{_UNIT})?")


class Look(NamedTuple):
    text: str | None
    """None if it cannot be told with certainty, or shows less than is stored."""
    is_code: bool


AMOUNT = Look(None, is_code=False)
"""Such as a date or 1,250.00, whose look depends on the reader's country."""
UNCERTAIN = Look(None, is_code=True)


def look_of(shown: str) -> Look:
    text = shown.strip(PADDING)
    if not any(map(str.isalnum, text)):
        return AMOUNT
    return Look(text, is_code=not _AMOUNT.fullmatch(text))
