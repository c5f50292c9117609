"""Write a proposal as a first config."""

import json
import os
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from fogpat._config.comments import comment
from fogpat._starter.guess import Guess, Role
from fogpat._starter.proposal import Proposal

_Value = str | int | list[str] | dict[str, list[str]]
WISHES_FIRST = ["wishes", "singles"]
_WISHES = {
    Role.AVOID: "keep them apart where possible",
    Role.FRIENDS: "give each person at least one",
    Role.CHOICES: "best first",
    Role.RANKS: "a column for each team",
}


def starter_config(proposal: Proposal, files: Sequence[Path], config: Path) -> str:
    """``files`` are the roster's, and then those of the joined tables."""
    roster, *joined = (_value(path_from(file, config)) for file in files)
    sections = [comment(f"CHECK: {question}") for question in proposal.questions]
    sections.append(["[roster]", f"source = {roster}", *_roster(proposal)])
    for file, column in zip(joined, proposal.join_ids, strict=True):
        lines = [f"file = {file}", f"id = {_value(column)}  # its column of the roster's ids"]
        sections.append(["[[join]]", *lines])
    sections += [_teams(proposal), _attributes(proposal), _wishes(proposal), _solve(proposal)]
    if former := proposal.columns(Role.FORMER_TEAM):
        sections.append(["# [rules]", f"# previous = {_value(former)}  # part former teammates"])
    return "\n\n".join("\n".join(lines) for lines in sections if lines) + "\n"


def path_from(file: Path, config: Path) -> str:
    """A file's path from the config's folder if it is near, and otherwise in full."""
    try:
        source = Path(os.path.relpath(file.resolve(), config.resolve().parent))
    except ValueError:  # on Windows, no relative path leads to another drive
        return file.resolve().as_posix()
    return (file.resolve() if source.parts[:2] == ("..", "..") else source).as_posix()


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
    names = proposal.columns(Role.NAME)
    if names and not roster.passthrough:
        lines.append(f"# passthrough = {_value(names)}  # {remarks['passthrough']}")
    if roster.id is None:
        lines += comment("No column is a complete and unique id, so people are numbered by row.")
    return lines


def _teams(proposal: Proposal) -> list[str]:
    lines, names = ["[teams]"], f"names = {_value(proposal.projects)}"
    if proposal.columns(Role.CHOICES, Role.RANKS):
        lines += [f"{names}  # those that people chose among", *_optional(proposal)]
    else:
        lines.append(f"count = {proposal.teams}  # or names = [...], or size = 5")
        if proposal.projects:
            lines.append(f"# {names}  # in place of count, if these are the teams")
    if sections := proposal.columns(Role.SECTION):
        lines.append(f"# within = {_value(sections[0])}  # form that many teams in each")
    return lines


def _optional(proposal: Proposal) -> list[str]:
    """No team can close unless the others have room for its people."""
    people, teams = proposal.people, min(proposal.teams, proposal.people)
    optional, least = "optional = true", f"min_size = {people // teams}"
    if len(proposal.projects) > teams:
        remark = (
            "There are more teams than these people can fill at these sizes, so some stay empty."
        )
        return [*comment(remark), optional, least, f"max_size = {-(-people // teams)}"]
    most = f"max_size = {-(-people // max(teams - 1, 1))}"
    remark = "To let a team that too few people want stay empty, turn on these three lines."
    return [*comment(remark), *(f"# {line}" for line in (optional, least, most))]


def _attributes(proposal: Proposal) -> list[str]:
    lines = ["[attributes]"]
    lines += comment(
        "Whether to balance on sex or race is your institution's decision, under its own law. "
        'To measure a column without using it: { kind = "category", balance = false }'
    )
    lines += _settings(proposal, Role.BALANCE)
    if alike := _settings(proposal, Role.ALIKE):
        lines += ["", "# Teammates should share these.", *alike]
    if undecided := _settings(proposal, Role.UNDECIDED):
        lines += ["", "# Undecided: see CHECK above.", *(f"# {line}" for line in undecided)]
    if spare := _settings(proposal, Role.SPARE, Role.SECTION):
        lines += ["", "# Also usable. Each one added makes the others harder to even out."]
        lines += [f"# {line}" for line in spare]
    left_out = defaultdict(list)
    for guess in proposal.guesses:
        if guess.role == Role.IGNORE:
            left_out[guess.reason].append(guess.column)
    if left_out:
        lines.append("")
    for reason, columns in left_out.items():
        lines += comment(f"Left out ({reason}): {_value(columns)}")
    return lines


def _settings(proposal: Proposal, *roles: Role) -> list[str]:
    """A line for each attribute whose columns have one of these roles."""
    attributes = defaultdict(list)
    for guess in proposal.guesses:
        if guess.role in roles and guess.scale:
            attributes[guess.attribute or guess.column].append(guess)
    return [_setting(name, found, proposal.titles.get(name)) for name, found in attributes.items()]


def _setting(name: str, guesses: list[Guess], title: str | None) -> str:
    first, scale = guesses[0], guesses[0].scale
    assert scale
    keys = []
    if first.attribute:
        keys.append(f"columns = {_value([guess.column for guess in guesses])}")
    if scale.split:
        keys.append(f"split = {_value(scale.split)}")
    if first.role in (Role.ALIKE, Role.UNDECIDED):
        keys.append("alike = true")
    kind = _value(scale.kind)
    setting = f"{{ kind = {kind}, {', '.join(keys)} }}" if keys else kind
    remarks = [_value(title)] if title else []
    if scale.kind == "category" and not first.attribute:
        remarks.append(f"{scale.levels} levels")
    if scale.blank >= 0.1:
        remarks.append(f"{scale.blank:.0%} blank")
    return f"{_key(name)} = {setting}" + (f"  # {', '.join(remarks)}" if remarks else "")


def _wishes(proposal: Proposal) -> list[str]:
    """Undecided columns are offered as comments."""
    lines, offers = [], []
    for role, remark in _WISHES.items():
        sure = proposal.columns(role)
        unsure = [guess.column for guess in proposal.guesses if role in guess.options]
        if role == Role.CHOICES:
            sure, unsure = (sorted(found, key=proposal.choices.index) for found in (sure, unsure))
        if sure:
            lines.append(f"{role} = {_value(sure)}  # {remark}")
        if unsure:
            instead = f", in place of {role} above" if sure else ""
            offers.append(f"# {role} = {_value([*sure, *unsure])}  # {remark}{instead}")
    if not lines and not offers:
        return []
    off = "" if lines else "# "
    about_people = {Role.AVOID, Role.FRIENDS}
    if proposal.refer_to and any(about_people & {g.role, *g.options} for g in proposal.guesses):
        remark = "what people typed to name each other"
        lines.insert(0, f"{off}refer_to = {_value(proposal.refer_to)}  # {remark}")
    if proposal.best == "highest":
        is_on = proposal.columns(Role.RANKS)
        lines.append(f'{"" if is_on else "# "}best = "highest"  # or "lowest", if 1 is the best')
    remark = "stop if a greater share of wishes matches nobody"
    lines.append(f"{off}max_unmatched = {proposal.max_unmatched:g}  # {remark}")
    if offers:
        also = " Turn on its heading too." if off else ""
        remark = (
            f"Undecided: see CHECK above. Turn on the right line, with the right columns.{also}"
        )
        lines += [*comment(remark), *offers]
    return [f"{off}[wishes]", *lines]


def _solve(proposal: Proposal) -> list[str]:
    lines = ["[solve]", "k = 2  # balance pairs of attributes too; 1 for singles only"]
    wishes_first = f"priorities = {_value(WISHES_FIRST)}  # what people chose comes before balance"
    if proposal.columns(Role.CHOICES, Role.RANKS):
        lines.append(wishes_first)
    elif proposal.projects:
        lines.append(f"# {wishes_first}")
    elif proposal.columns(Role.ALIKE) and proposal.columns(Role.BALANCE):
        lines.append('# priorities = ["alike"]  # put what teammates share before all else')
    return lines


def _key(column: str) -> str:
    return column if re.fullmatch(r"[A-Za-z0-9_-]+", column) else _value(column)


def _value(value: _Value) -> str:
    if isinstance(value, dict):
        pairs = [f"{_key(c)} = {_value(v[0] if len(v) == 1 else v)}" for c, v in value.items()]
        return f"{{ {', '.join(pairs)} }}"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
