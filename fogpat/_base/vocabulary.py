"""The words that people type into forms, as data. All are in lower case."""

from fogpat._base.text import fold

BLANKS = frozenset(
    {
        *("", "na", "n/a", "n.a", "n a", "null", "nil", "nan", "not applicable", "blank"),
        *("none", "no", "nope", "nah", "nothing", "nobody", "no one", "no-one", "noone"),
        *("not really", "no thanks", "no thank you", "thanks", "none really", "not at all"),
        *("nobody in particular", "no one in particular", "none in particular"),
        *("none of the above", "none of these", "none that i know of", "not that i know of"),
        *("no preference", "no preferences", "no pref", "no opinion", "no choice", "no answer"),
        *("any", "anyone", "anybody", "any one", "whoever", "anyone is fine", "anyone is ok"),
        *("don't mind", "i don't mind", "dont mind", "i dont mind", "don't care", "i don't care"),
        *("doesn't matter", "don't know", "i don't know", "idk", "not sure", "unsure", "no idea"),
        *("not ranked", "unranked", "not selected"),
        *("keine", "keiner", "niemand", "nein", "egal", "geen", "nee"),
        *("aucun", "aucune", "personne", "non", "nadie", "ninguno", "ninguna", "nessuno"),
    }
)
"""What people write when they have no wish."""

UNAVAILABLE = frozenset(
    {
        *("na", "n/a", "null", "none", "no", "false", "0", "never", "none of these"),
        *("none of the above", "not available", "unavailable", "not free", "busy"),
        *("can't", "cannot", "can't make it", "not at all", "no availability"),
    }
)
"""What a grid of free time holds where someone has none."""

JOINING_WORDS = ("and", "or", "+", "und", "oder", "et", "ou")
"""They part two names, if they stand alone."""

ORDINALS = (
    *("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"),
    *("tenth", "eleventh", "twelfth", "thirteenth", "fourteenth", "fifteenth", "sixteenth"),
    *("seventeenth", "eighteenth", "nineteenth", "twentieth"),
)
CARDINALS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
ORDINAL_ENDINGS = ("st", "nd", "rd", "th", "er", "re", "e", "ème", "º", "ª", "°")
TOP_RANKS = ("top", "best", "favourite", "favorite", "most preferred")
BOTTOM_RANKS = ("last", "worst", "least favourite", "least favorite", "least preferred")

RANK_NOUNS = frozenset(
    {
        *("choice", "choices", "preference", "preferences", "pref", "pick", "option", "rank"),
        *("priority", "place", "wish", "my", "wahl", "wunsch", "choix", "opción", "keuze"),
    }
)
"""They may stand beside a rank, as in "2nd choice"."""

FALLBACKS = frozenset({"preferred", "main", "primary", "backup", "reserve", "alternative"})
"""In a title, they tell one choice from the next without a number."""

LIKING = (
    ("extremely interested", "love it", "love", "strongly prefer", "strongly agree", "very high"),
    ("very interested", "very keen", "high"),
    ("interested", "keen", "like it", "like", "prefer", "agree", "yes"),
    ("somewhat interested", "moderately interested", "somewhat agree"),
    ("neutral", "ok", "okay", "fine", "maybe", "indifferent", "acceptable", "medium"),
    ("slightly interested", "if needed", "if need be", "if necessary", "somewhat disagree"),
    ("not very interested", "rather not", "prefer not", "dislike", "disagree", "low"),
    ("not interested", "uninterested"),
    ("not at all interested", "not interested at all", "strongly disagree", "very low", "never"),
)
"""Ratings in words, from the best down."""

_PUNCTUATION = " .!?-_/()\u2013\u2014"


def plain(text: str) -> str:
    """An answer as the lists here spell it."""
    return fold(text).replace("\u2019", "'").strip(_PUNCTUATION)


def is_blank(text: str) -> bool:
    return plain(text) in BLANKS
