"""Read everything that the settings point to."""

from dataclasses import dataclass
from pathlib import Path

from fogpat._config.settings import Config
from fogpat._goals.earlier import assignment_table
from fogpat._goals.rules import rules_table
from fogpat._goals.wishes import WishList
from fogpat._inputs.checks.suite import extract_with_suite
from fogpat._inputs.checks.suite_frame import Suite
from fogpat._inputs.roster import Roster, SecretReader, extract, parse_roster
from fogpat._inputs.sources import teams_table, wishes_table
from fogpat._inputs.table import Table
from fogpat._steps.request import Request
from fogpat._warehouse import runs


@dataclass(frozen=True)
class Inputs:
    """All that the teams depend on. No later step reads a user's file or database."""

    config: Config
    roster: Roster
    rules: Table | None = None
    keep: Table | None = None
    max_moves: int | None = None
    suite: Suite | None = None
    teams: Table | None = None
    wishes: Table | WishList | None = None
    """Their own table, if they have one. Those of a stored run are matched already."""


def read_inputs(
    config: Config,
    read_secret: SecretReader,
    keep: Table | None = None,
    max_moves: int | None = None,
    *,
    with_suite: bool = False,
) -> Inputs:
    if with_suite:
        table, suite = extract_with_suite(config, read_secret)
    else:
        table, suite = extract(config, read_secret), None
    return Inputs(
        config,
        parse_roster(table, config),
        rules_table(config),
        keep,
        max_moves,
        suite,
        teams_table(config, read_secret),
        wishes_table(config, read_secret),
    )


def teams_to_keep(request: Request, config: Config) -> Table | None:
    """From a file if ``keep`` looks like one, and otherwise from a stored run."""
    if request.keep is None:
        return None
    path = Path(request.keep)
    if path.exists() or path.suffix or len(path.parts) > 1:
        return assignment_table(path, config)
    return runs.load_assignment(request.warehouse, request.keep, config.roster.cohort)
