"""``fogpat init``."""

import shlex
from argparse import Namespace

from fogpat import _whatif
from fogpat._config import parse_config
from fogpat._errors import InputError
from fogpat._files import require_writable, whole_file
from fogpat._inputs.roster import extract
from fogpat._outputs.starter import starter_config
from fogpat._words import listed
from fogpat.cli import _terminal
from fogpat.cli._prefect import read_secret


def init(options: Namespace) -> None:
    require_writable(options.out)
    if options.out.exists():
        raise InputError(f"{options.out} exists already. Delete it, or name another file.")
    text, warnings = starter_config(
        options.roster, options.out, options.teams, options.sheet, options.encoding
    )
    config = parse_config(text, options.out)
    plan, _ = _whatif.prepare(
        config, extract(config, read_secret), None
    )  # it must solve as it stands
    with whole_file(options.out) as draft:
        draft.write_text(text, encoding="utf-8")
    for note in *warnings, *plan.notes:
        _terminal.tell(f"Note: {note}")
    _terminal.show(
        f"Wrote {options.out}, which balances {listed(list(config.attributes), 12)}.\n"
        f"Read it, then try: fogpat solve {shlex.quote(str(options.out))}"
    )
