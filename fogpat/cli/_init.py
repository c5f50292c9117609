"""``fogpat init``."""

from argparse import Namespace

from fogpat._base.errors import InputError
from fogpat._base.files import require_writable, whole_file
from fogpat._base.words import listed, people
from fogpat._config.loading import build_config, parse_config
from fogpat._inputs.files.read import read_roster_file
from fogpat._outputs.unmatched import unmatched_wishes
from fogpat._starter.config_text import starter_config
from fogpat._starter.proposal import propose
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
    table = read_roster_file(options.roster, None, given.roster)
    proposal = propose(table, given.roster, options.duplicates)
    text = starter_config(proposal, table.questions, options.roster, options.out, options.teams)
    config = parse_config(text, options.out)
    # It must solve as it stands.
    plan = whatif.prepare(read_inputs(config, read_secret)).plan
    with whole_file(options.out) as draft:
        draft.write_text(text, encoding="utf-8")
    unmatched = unmatched_wishes(plan.wishes.rows) if plan.wishes else []
    for note in *proposal.warnings, *plan.notes, *unmatched:
        _terminal.tell(f"Note: {note}")
    if proposal.section:
        _terminal.tell(f'Note: To keep teams inside each "{proposal.section}", turn on within.')
    if proposal.wishes.columns:
        columns = listed([f'"{column}"' for column in proposal.wishes.columns])
        _terminal.tell(f"Note: There seem to be wishes in {columns}. Check [wishes].")
    balanced = listed(list(config.attributes), 12) or "nothing"
    _terminal.show(
        f"Wrote {options.out}, which balances {balanced} for {people(len(plan.roster.ids))}.\n"
        f"Read it, then try: fogpat solve {for_the_shell(options.out)}"
    )
