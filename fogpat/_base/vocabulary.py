"""The words that people type into forms, as data. All are in lower case."""

import re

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
        *("i'm easy", "im easy", "i'm flexible", "im flexible", "i am flexible"),
        *("not ranked", "unranked", "not selected"),
        *("keine", "keiner", "niemand", "nein", "egal", "geen", "nee"),
        *("aucun", "aucune", "personne", "non", "nadie", "ninguno", "ninguna", "nessuno"),
    }
)
"""What people write when they have no wish."""

NO_ONE_WORDS = frozenset(
    {
        *("no", "not", "none", "nope", "nah", "nobody", "noone", "nothing", "na", "dont", "cant"),
        *("any", "anyone", "anybody", "anything", "anywhere", "whoever", "whatever", "whichever"),
        *("all", "everyone", "everybody", "everything", "either"),
    }
)
FILLER_WORDS = frozenset(
    {
        *("i", "im", "id", "ill", "ive", "me", "my", "it", "its", "they", "theyre", "them", "you"),
        *("a", "an", "the", "this", "that", "thats", "these", "there", "theres", "who", "which"),
        *("am", "is", "are", "be", "do", "does", "doesnt", "have", "can", "will", "would"),
        *("to", "of", "with", "in", "on", "at", "for", "as", "so", "and", "or", "along", "about"),
        *("happy", "fine", "ok", "okay", "good", "great", "cool", "alright", "open", "nice"),
        *("work", "works", "working", "get", "go", "put", "know", "think", "mind", "care", "like"),
        *("really", "just", "yet", "here", "now", "far", "well", "else", "one", "much", "comes"),
        *("particular", "specific", "especially", "honestly", "fussed", "fussy", "bothered"),
        *("preference", "preferences", "issue", "issues", "problem", "problems", "conflicts"),
        *("class", "course", "team", "group", "project", "people", "person", "matter", "sure"),
    }
)
"""A phrase of only these words, with one of the list above, names nobody: "anyone is fine"."""

COURTESIES = (
    *("please", "pls", "plz", "thanks", "thank you", "thx", "sorry", "if possible", "if you can"),
    *("yes", "maybe", "ideally", "preferably", "probably", "definitely", "also", "just", "only"),
)
"""They may stand before or after a name."""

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

_EAGER = ("interested", "keen", "excited", "enthusiastic", "interesting", "appealing")


def _eager(*degrees: str) -> list[str]:
    return [f"{degree} {word}".strip() for degree in degrees for word in _EAGER]


LIKING = (
    (*_eager("extremely"), "love it", "love", "strongly prefer", "strongly agree", "very high"),
    (*_eager("very", "really", "highly"), "high"),
    (*_eager("", "quite"), "like it", "like", "prefer", "agree", "yes"),
    (*_eager("somewhat", "moderately", "fairly"), "somewhat agree"),
    ("neutral", "ok", "okay", "fine", "maybe", "indifferent", "acceptable", "medium"),
    (
        *_eager("slightly", "a little", "a bit"),
        "if needed",
        "if need be",
        "if necessary",
        "somewhat disagree",
    ),
    (
        *_eager("not very", "not so", "not really"),
        "rather not",
        "prefer not",
        "dislike",
        "disagree",
        "low",
    ),
    (*_eager("not"), "uninterested"),
    (
        *_eager("not at all"),
        *(f"not {word} at all" for word in _EAGER),
        "strongly disagree",
        "very low",
        "never",
        "hate it",
    ),
)
"""Ratings in words, from the best down."""

_PUNCTUATION = " .!?-_/()\u2013\u2014"
_SMILE = r"[:;]-?[)D]|<3|[\u2600-\u27bf\ufe0f\U0001f300-\U0001faff]"
_COURTESY = rf"(?:\b(?:{'|'.join(COURTESIES)})\b|{_SMILE})"
_AT_THE_ENDS = re.compile(
    rf"^(?:{_COURTESY}[\s.!:-]*)+|[\s(-]*(?:{_COURTESY}[\s.!)]*){{1,5}}$", re.IGNORECASE
)


def plain(text: str) -> str:
    """An answer as the lists here spell it."""
    return fold(text).replace("\u2019", "'").strip(_PUNCTUATION)


def is_blank(text: str) -> bool:
    return plain(text) in BLANKS


def is_no_wish(text: str) -> bool:
    """A blank, or a phrase that says as much. Any other word in it may be a name."""
    words = set(
        re.findall(r"\w+", plain(without_courtesies(text)).replace("'", "").replace("n/a", "na"))
    )
    says_so = bool(words & NO_ONE_WORDS) and words <= NO_ONE_WORDS | FILLER_WORDS
    return says_so or is_blank(text)


def without_courtesies(text: str) -> str:
    return _AT_THE_ENDS.sub("", text).strip()
