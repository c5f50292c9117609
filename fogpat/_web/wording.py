"""The library's messages for a page, which has a control where they name a setting."""

import re

_ADVICE = re.compile(
    r"[Uu]nder \[\w+\]|\b(set|add|with|write) \w+ = |(?<!\S)--[a-z]|\brun init\b|\bthe config\b"
    r"|\bpriorities = "
)
_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-Z])")
_CONTROLS = {
    r"(?<=and) under \[teams\],| under \[teams\]": "",
    r"\bmin_size\b(?: =)?": "the smallest size",
    r"\bmax_size\b(?: =)?": "the largest size",
    r" with optional(?: = true)?": "",
    r"allow more time with --time-limit": "let it search for longer",
    r"^config: ": "",
    r"\bnone_or_at_least = ": "none or at least ",
    r"\bat_(least|most) = ": r"at \1 ",
    r"Correct it, leave it blank, or list it in blank_values": "Correct it, or count it as blank",
    r"whom only or skip left out": "who are left out",
    r"\b(only and skip|only|skip) left out": "left out",
    r"a label that names only one person": "a rule that is left with only one person",
    r"no row in a joined table": "no answers in the survey",
    r"\bjoined row": "survey row",
}


def for_the_page(message: str) -> str:
    for setting, control in _CONTROLS.items():
        message = re.sub(setting, control, message)
    return message


def without_advice(message: str) -> str:
    """Without the sentences that say what to type into a config."""
    first, *others = _SENTENCE_END.split(message)
    kept = [one for one in others if one.endswith("?") or not _ADVICE.search(one)]
    return for_the_page(" ".join([first, *kept]))


def is_only_advice(message: str) -> bool:
    return bool(_ADVICE.search(without_advice(message)))
