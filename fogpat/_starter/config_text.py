"""Write a first config from guesses about a roster."""

import json
import os
import re
import textwrap
from collections.abc import Mapping
from pathlib import Path

from fogpat._starter.kinds import Guess
from fogpat._starter.proposal import Proposal
from fogpat._starter.wishes import WishGuess

_Value = str | int | list[str] | dict[str, list[str]]


def starter_config(
    proposal: Proposal, questions: Mapping[str, str], roster: Path, config: Path, teams: int
) -> str:
    lines = ["[roster]", f"source = {_value(_source(roster, config))}", *_roster(proposal)]
    chosen = len(proposal.wishes.teams) == teams
    lines += ["", "[teams]"]
    if chosen:
        lines.append(f"names = {_value(proposal.wishes.teams)}  # those that people chose among")
    else:
        lines.append(f"count = {teams}  # or names = [...], or size = 5")
    if proposal.section:
        lines.append(f"# within = {_value(proposal.section)}  # form that many teams in each")
    lines += ["", "[attributes]", *_attributes(proposal, questions)]
    lines += _wishes(proposal.wishes, chosen=chosen)
    lines += ["", "[solve]", "k = 2  # balance pairs of attributes too; 1 for singles only"]
    if former := _of_kind(proposal, "former team"):
        lines += ["", "# [rules]", f"# previous = {_value(former)}  # part former teammates"]
    return "\n".join(lines) + "\n"


def _source(roster: Path, config: Path) -> str:
    """The roster's path from the config's folder if it is near, and otherwise in full."""
    try:
        source = Path(os.path.relpath(roster.resolve(), config.resolve().parent))
    except ValueError:  # on Windows, no relative path leads to another drive
        return roster.resolve().as_posix()
    return (roster.resolve() if source.parts[:2] == ("..", "..") else source).as_posix()


def _roster(proposal: Proposal) -> list[str]:
    roster = proposal.roster
    remarks = {
        "duplicates": "the row to keep of anyone listed twice",
        "only": "keep just these rows",
        "skip": "leave these rows out",
        "passthrough": "copy these into exports",
    }
    lines = [
        f"{key} = {_value(value)}" + (f"  # {remarks[key]}" if key in remarks else "")
        for key in ("sheet", "encoding", "header_row", "id", *remarks)
        if (value := getattr(roster, key))
    ]
    personal = _of_kind(proposal, "name", "personal")
    if personal and not roster.passthrough:
        lines.append(f"# passthrough = {_value(personal)}  # {remarks['passthrough']}")
    if roster.id is None:
        lines += _comment("No column is a complete and unique id, so people are numbered by row.")
    return lines


def _attributes(proposal: Proposal, questions: Mapping[str, str]) -> list[str]:
    usable = [guess for guess in proposal.guesses if guess.levels]
    lines = _comment(
        "Whether to balance on sex or race is your institution's decision, under its own law. "
        'To measure a column without using it: { kind = "category", balance = false }'
    )
    lines += [_setting(guess, questions) for guess in usable if guess in proposal.chosen]
    if surplus := [guess for guess in usable if guess not in proposal.chosen]:
        lines += ["", "# Also usable. Each one added makes the others harder to even out."]
        lines += [f"# {_setting(guess, questions)}" for guess in surplus]
    for kind, why in (
        ("unusable", "free text, ids, numbers mixed with words, or too many or too few levels"),
        ("bookkeeping", "dates and bookkeeping"),
    ):
        if columns := _of_kind(proposal, kind):
            lines += ["", *_comment(f"Left out ({why}): {_value(columns)}")]
    return lines


def _wishes(wishes: WishGuess, *, chosen: bool) -> list[str]:
    """Those that cannot be matched as things stand are offered as comments."""
    if not wishes.columns:
        return []
    lines = ["", "[wishes]" if wishes.found or chosen else "# [wishes]"]
    if wishes.refer_to:
        lines.append(
            f"refer_to = {_value(wishes.refer_to)}  # what people typed to name each other"
        )
    elif not wishes.found and (wishes.avoid or wishes.friends):
        lines.append('# refer_to = "COLUMN"  # most of those named were not found in any column')
    for key, usable, remark in (
        ("avoid", wishes.found, "keep them apart where possible"),
        ("friends", wishes.found, "give each person at least one"),
        ("choices", chosen, "best first" if chosen else "first name these teams under [teams]"),
    ):
        if columns := getattr(wishes, key):
            lines.append(f"{'' if usable else '# '}{key} = {_value(columns)}  # {remark}")
    return lines


def _of_kind(proposal: Proposal, *kinds: str) -> list[str]:
    return [guess.column for guess in proposal.guesses if guess.kind in kinds]


def _setting(guess: Guess, questions: Mapping[str, str]) -> str:
    kind = _value(guess.kind)
    if guess.split:
        kind = f"{{ kind = {kind}, split = {_value(guess.split)} }}"
    remarks = [_value(questions[guess.column])] if guess.column in questions else []
    remarks += [f"{guess.levels} levels"] * (guess.kind == "category")
    remarks += [f"{guess.blank:.0%} blank"] * (guess.blank >= 0.1)
    return f"{_key(guess.column)} = {kind}" + (f"  # {', '.join(remarks)}" if remarks else "")


def _key(column: str) -> str:
    return column if re.fullmatch(r"[A-Za-z0-9_-]+", column) else _value(column)


def _value(value: _Value) -> str:
    if isinstance(value, dict):
        pairs = [f"{_key(c)} = {_value(v[0] if len(v) == 1 else v)}" for c, v in value.items()]
        return f"{{ {', '.join(pairs)} }}"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 88, initial_indent="# ", subsequent_indent="# ")
