"""``fogpat init``."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from fogpat._base.errors import InputError
from fogpat._base.files import require_writable, whole_file
from fogpat._base.words import counted, people, shortened
from fogpat._config.loading import build_config, parse_config
from fogpat._config.settings import RosterSettings
from fogpat._inputs.files.read import read_roster_file
from fogpat._outputs.unmatched import require_few_unmatched, unmatched_wishes
from fogpat._starter.config_text import starter_config
from fogpat._starter.guess import SHAPING, Role
from fogpat._starter.proposal import Proposal, propose
from fogpat._steps import whatif
from fogpat._steps.extract import read_inputs
from fogpat.cli import _terminal
from fogpat.cli._prefect import read_secret
from fogpat.cli._text import for_the_shell


def init(options: Namespace) -> None:
    require_writable(options.out)
    if options.out.exists():
        raise InputError(f"{options.out} exists already. Delete it, or name another file.")
    reading = {key: getattr(options, key) for key in ("sheet", "encoding", "header_row")}
    given = build_config({"roster": reading, "teams": {"count": options.teams}}, "these options")
    tables = [read_roster_file(options.roster, None, given.roster)]
    plainly = RosterSettings(encoding=options.encoding)
    tables += [read_roster_file(file, None, plainly) for file in options.surveys]
    proposal = propose(tables, given.roster, options.teams, options.duplicates)
    files = [options.roster, *options.surveys]
    notes, faults = _try_out(proposal, files, options.out)
    proposal = replace(proposal, doubts=[*proposal.doubts, *faults])
    with whole_file(options.out) as draft:
        draft.write_text(starter_config(proposal, files, options.out), encoding="utf-8")
    for note in notes:
        _terminal.tell(f"Note: {note}")
    teams = counted(proposal.teams, "team")
    _terminal.show(f"Wrote {options.out}, for {people(proposal.people)} in {teams}.\n")
    _terminal.show(_reading(proposal))
    for question in proposal.questions:
        _terminal.tell(f"CHECK: {question}\n")
    first = (
        "Settle and delete each CHECK in the config, then"
        if proposal.questions
        else "If that is right,"
    )
    _terminal.show(f"{first} try: fogpat solve {for_the_shell(options.out)}")


def _try_out(proposal: Proposal, files: list[Path], out: Path) -> tuple[list[str], list[str]]:
    """The notes that solving would give, and what the user must mend in the config first."""
    ungated = starter_config(replace(proposal, max_unmatched=1), files, out)
    plan = whatif.prepare(read_inputs(parse_config(ungated, out), read_secret)).plan
    if not plan.wishes or not plan.config.wishes:
        return list(plan.notes), []
    notes = [*plan.notes, *unmatched_wishes(plan.wishes.rows)]
    gated = plan.config.wishes.model_copy(update={"max_unmatched": proposal.max_unmatched})
    try:
        require_few_unmatched(plan.wishes, gated)
    except InputError as error:
        return notes, [f"Solving will stop: {error.summary}"]
    return notes, []


def _reading(proposal: Proposal) -> str:
    rows = [("Column", "Read as", "Why")]
    for guess in proposal.guesses:
        title = proposal.titles.get(guess.column, guess.column)
        shown = "(not shown)" if guess.role == Role.CREDENTIAL else shortened(title)
        rows.append((shown, guess.role, guess.reason))
    first, second = (max(len(row[place]) for row in rows) for place in (0, 1))
    lines = [f"  {title:{first}}  {role:{second}}  {reason}" for title, role, reason in rows]
    if not proposal.columns(*SHAPING):
        lines += ["", "No column is used to shape the teams, so they will be random."]
    return "\n".join(lines) + "\n"
