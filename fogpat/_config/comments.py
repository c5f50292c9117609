"""A config's comments, and the questions that stand among them until someone deletes them."""

import re
import textwrap
from collections.abc import Sequence

_QUESTION = re.compile(r"^# CHECK: (.*(?:\n# (?!CHECK: ).*)*)\n{0,2}", re.MULTILINE)


def comment(text: str) -> list[str]:
    """A title may hold characters that TOML forbids even in a comment."""
    text = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return [f"# {line}" for line in textwrap.wrap(text, 86, break_on_hyphens=False)]


def questions_in(text: str) -> list[str]:
    return [_joined(match) for match in _QUESTION.finditer("\n".join(text.splitlines()))]


def with_questions(text: str, questions: Sequence[str]) -> str:
    """Others are deleted, and new ones go first."""
    new = [question for question in questions if question not in questions_in(text)]
    text = _QUESTION.sub(
        lambda match: match[0] if _joined(match) in questions else _rest(match), text
    )
    return "\n\n".join([*("\n".join(comment(f"CHECK: {one}")) for one in new), text])


def _rest(match: re.Match[str]) -> str:
    """Any comment that someone wrote straight below a question, and that is no part of it."""
    lines = match[0].rstrip("\n").split("\n")
    for own in range(len(lines), 0, -1):
        if own == 1 or comment(" ".join(line[2:] for line in lines[:own])) == lines[:own]:
            break
    return match[0].split("\n", own)[own] if own < len(lines) else ""


def _joined(match: re.Match[str]) -> str:
    return match[1].replace("\n# ", " ")
