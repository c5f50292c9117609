"""Write a first config from guesses about a roster."""

import json
import os
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path

from fogpat._errors import InputError
from fogpat._inputs.files import read_file
from fogpat._inputs.guess import Guess, guess_id, guess_kind

# A few attributes with few levels solve at once, and the user can add more.
_MOST_ATTRIBUTES = 9
_MOST_NUMBERS = 2
_MOST_LEVELS = 18


def starter_config(
    roster: Path, config: Path, teams: int, sheet: str | None, encoding: str | None
) -> tuple[str, list[str]]:
    """The config's text, and what its user should be warned of."""
    table = read_file(roster, None, sheet=sheet, encoding=encoding)
    if table.cells.is_empty():
        raise InputError(f"{roster.name} has no rows below its header. Check the export.")
    id_column, flawed_ids = guess_id(table)
    guesses = [guess_kind(table, column) for column in table.cells.columns if column != id_column]
    usable = [guess for guess in guesses if guess.levels]
    if not usable:
        raise InputError(
            f"No column of {roster.name} looks like something to balance: a yes or no, a category "
            "with few levels, or a number. Add one, or write the config by hand."
        )
    chosen = _choose(usable)
    warnings = [
        f'"{column}" has repeats or blanks, so people are numbered by row. Is anyone listed twice?'
        for column in flawed_ids
    ]

    def named(kind: str) -> list[str]:
        return [guess.column for guess in guesses if guess.kind == kind]

    source = Path(os.path.relpath(roster.resolve(), config.resolve().parent))
    source = roster.resolve() if source.parts[:2] == ("..", "..") else source
    lines = ["[roster]", f"source = {_value(source.as_posix())}"]
    lines += [
        f"{key} = {_value(value)}"
        for key, value in (("sheet", sheet), ("encoding", encoding), ("id", id_column))
        if value
    ]
    if id_column is None:
        lines += _comment(
            " ".join(warnings) or "No column looks like an id, so people are numbered by row."
        )
    if personal := named("personal"):
        lines.append(f"# passthrough = {_value(personal)}  # copy these into exports")
    lines += [
        "",
        "[teams]",
        f"count = {teams}  # or names = [...], or size = 5",
        "",
        "[attributes]",
    ]
    lines += _comment(
        "Whether to balance on sex or race is your institution's decision, under its own law. "
        'To measure a column without using it: { kind = "category", balance = false }'
    )
    lines += [_setting(guess) for guess in usable if guess in chosen]
    if surplus := [guess for guess in usable if guess not in chosen]:
        lines += ["", "# Also usable. Each one added makes the others harder to even out."]
        lines += [f"# {_setting(guess)}" for guess in surplus]
    if unusable := named("unusable"):
        why = "free text, ids, numbers mixed with words, or too many or too few levels"
        lines += ["", *_comment(f"Left out ({why}): {_value(unusable)}")]
    lines += ["", "[solve]", "k = 2  # balance pairs of attributes too; 1 for singles only"]
    if former := named("former team"):
        lines += ["", "# [rules]", f"# previous = {_value(former)}  # part former teammates"]
    return "\n".join(lines) + "\n", warnings


def _choose(usable: Sequence[Guess]) -> list[Guess]:
    chosen: list[Guess] = []
    for guess in sorted(usable, key=lambda guess: not guess.usual):
        levels = guess.levels + sum(other.levels for other in chosen)
        numbers = sum(other.kind == "number" for other in [*chosen, guess])
        if not chosen or (
            len(chosen) < _MOST_ATTRIBUTES and levels <= _MOST_LEVELS and numbers <= _MOST_NUMBERS
        ):
            chosen.append(guess)
    return chosen


def _setting(guess: Guess) -> str:
    key = guess.column if re.fullmatch(r"[A-Za-z0-9_-]+", guess.column) else _value(guess.column)
    kind = '{ kind = "category", split = ";" }' if guess.split else _value(guess.kind)
    return f"{key} = {kind}" + (f"  # {guess.levels} levels" if guess.kind == "category" else "")


def _value(value: str | list[str]) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 88, initial_indent="# ", subsequent_indent="# ")
