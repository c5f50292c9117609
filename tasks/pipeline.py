"""A task for each step in ``fogpat._steps``. They add only what needs Prefect or its libraries."""

from pathlib import Path

from fogpat._assign.assign import Assignment
from fogpat._audit.record import Record
from fogpat._base.duck import LockedError
from fogpat._base.errors import InputError
from fogpat._base.progress import log
from fogpat._config.settings import Config
from fogpat._solver.clock import Clock
from fogpat._steps import audit as auditing
from fogpat._steps import deliver, found, pose, validate
from fogpat._steps import load as loading
from fogpat._steps import solve as solving
from fogpat._steps.deliver import Delivered
from fogpat._steps.extract import Inputs, read_inputs, teams_to_keep
from fogpat._steps.load import Loaded
from fogpat._steps.pose import Posed
from fogpat._steps.request import Request
from fogpat._steps.solve import Baselines
from fogpat._steps.validate import ValidInputs, ValidRecord
from fogpat.tasks import _artifacts
from fogpat.tasks._blocks import read_secret
from fogpat.tasks._expectations import expect, judge
from fogpat.tasks._step import is_deployed, step

_HURRIED_SECONDS = 0.5


@step("configure")
def configure(request: Request) -> Config:
    if is_deployed() and not all(path.is_absolute() for path in request.paths):
        raise InputError(
            "A deployed run works in a temporary folder, so its files must be named by "
            "absolute paths. Set FOGPAT_CONFIG and FOGPAT_WAREHOUSE, and deploy again."
        )
    return request.checked_config()


@step("extract", "Extracting the roster", retry=True)
def extract(config: Config, request: Request) -> Inputs:
    keep = teams_to_keep(request, config)
    return read_inputs(config, read_secret, keep, request.max_moves, with_suite=True)


@step("validate roster", "Validating it")
def validate_roster(inputs: Inputs, warehouse: Path) -> ValidInputs:
    return validate.validate_roster(inputs, expect, judge, warehouse)


binarize = step("binarize", "Binarizing attributes")(pose.binarize)
expand = step("expand", "Expanding goal sets")(pose.expand)


@step("solve")
def solve(posed: Posed) -> Assignment:
    return solving.solve(posed, Clock(report=log.info), confirm=True)


expand_found = step("expand", "Expanding goal sets")(found.expand_found)
recall = step("take teams", "Taking the teams that were found in the app")(found.recall)
audit = step("audit", "Auditing in SQL")(auditing.audit)


@step("validate assignment")
def validate_assignment(audited: Record) -> ValidRecord:
    return validate.validate_assignment(audited, expect)


@step("baselines", "Drawing random and heuristic teams to compare with")
def baselines(posed: Posed, *, hurried: bool) -> Baselines:
    """It is ``hurried`` while a person waits at the app."""
    return solving.baselines(posed, _HURRIED_SECONDS) if hurried else solving.baselines(posed)


load = step("load")(loading.load)
write_model = step("write model", "Writing the model")(solving.write_model)


@step("write outputs", "Writing the report")
def write_outputs(loaded: Loaded, request: Request) -> Delivered:
    _artifacts.post_validation(loaded.record)
    _artifacts.post_result(loaded.record)
    return deliver.write_outputs(loaded, request)


@step("wait for warehouse", retry=True)
def wait_for_warehouse(delivered: Delivered, warehouse: Path, *, required: bool) -> Delivered:
    """A deployed run must be stored, since nobody is there to give the next command."""
    try:
        return deliver.store(delivered, warehouse)
    except LockedError as busy:
        words = f"{busy.summary} {deliver.still_waiting(delivered.run_id, warehouse)}"
    if required or is_deployed():
        raise LockedError(words)
    log.warning(words)
    return delivered


@step("publish", retry=True)
def publish(delivered: Delivered, warehouse: Path) -> None:
    deliver.publish(delivered, warehouse, read_secret)
