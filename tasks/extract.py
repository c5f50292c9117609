"""Read the settings and the inputs."""

from dataclasses import dataclass
from pathlib import Path

from prefect.runtime import deployment, flow_run

from fogpat._audit import entries
from fogpat._audit.record import Record
from fogpat._base.errors import InputError
from fogpat._base.progress import log
from fogpat._config.settings import Config
from fogpat._goals.earlier import assignment_table
from fogpat._goals.rules import rules_table
from fogpat._inputs import roster as rosters
from fogpat._inputs.checks.suite import extract_with_suite
from fogpat._inputs.checks.suite_frame import Suite
from fogpat._inputs.roster import Roster
from fogpat._inputs.table import Table
from fogpat._steps.request import Request
from fogpat._warehouse import runs
from fogpat.tasks._blocks import read_secret
from fogpat.tasks._step import step


@dataclass(frozen=True)
class Inputs:
    roster: Roster
    rules: Table | None
    keep: Table | None
    suite: Suite | None


@step("configure")
def configure(record: Record, request: Request) -> Config:
    record.describe(flow_run_id=flow_run.id)
    entries.enter_versions(record)
    if deployment.id and not all(path.is_absolute() for path in request.paths):
        raise InputError(
            "A deployed run works in a temporary folder, so config, warehouse, out and report must "
            "be absolute paths. Set FOGPAT_CONFIG and FOGPAT_WAREHOUSE, and deploy again."
        )
    config = request.checked_config()
    entries.enter_settings(record, config)
    return config


@step("extract", retry=True)
def extract(record: Record, config: Config, request: Request) -> Inputs:
    log.info("Extracting the roster")
    table, suite = extract_with_suite(config, read_secret)
    roster = rosters.parse_roster(table, config)
    inputs = Inputs(roster, rules_table(config), _kept(request, config), suite)
    entries.enter_snapshot(record, roster)
    return inputs


def _kept(request: Request, config: Config) -> Table | None:
    if request.keep is None:
        return None
    path = Path(request.keep)
    if path.exists() or path.suffix or len(path.parts) > 1:
        return assignment_table(path, config)
    return runs.load_assignment(request.warehouse, request.keep, config.roster.cohort)
