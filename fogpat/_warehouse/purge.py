"""Delete a cohort's personal data for good."""

import json
from pathlib import Path

from fogpat._audit import schema
from fogpat._base import duck
from fogpat._base.errors import FogpatError, InputError, nearest
from fogpat._warehouse import access, runs, storing


def runs_of(path: Path, cohort: str) -> list[str]:
    listed = runs.list_runs(path)
    if cohort not in listed["cohort"]:
        raise InputError(f'No run has the cohort "{cohort}". {nearest(cohort, listed["cohort"])}')
    return listed.filter(cohort=cohort)["run_id"].to_list()


def purge(path: Path, cohort: str) -> None:
    _store_all_waiting(path)
    with access.writing(path) as warehouse:
        warehouse.execute(
            "insert into purges select run_id, ? from runs "
            "anti join purges using (run_id) where cohort = ?",
            [schema.now(), cohort],
        )
        warehouse.execute(duck.sql_text("queries/purge"))
        purged = warehouse.execute(
            "select run_id, settings from runs semi join purges using (run_id) "
            "where settings is not null"
        )
        for run_id, settings in purged.fetchall():
            warehouse.execute(
                "update runs set settings = ? where run_id = ?", [_without_people(settings), run_id]
            )
    try:
        access.compact(path)
    except FogpatError as error:
        raise FogpatError(
            f"The cohort's rows are deleted, but traces remain until {path} is rewritten. Close "
            "it in other programs, check the free space, and purge again.",
            error.details or [error.summary],
        ) from None


def _store_all_waiting(path: Path) -> None:
    """So that no copy of a run is left beside the warehouse, to be stored after the purge."""
    for run_id in storing.waiting_runs(path):
        storing.store_waiting(path, run_id)
        if (file := storing.waiting_file(path, run_id)).exists():
            raise FogpatError(f"Nothing was purged, as {file} could not be deleted. Delete it.")
    storing.delete_drafts(path)


def _without_people(settings: str) -> str:
    """Aliases name people, and the values by which a config selects rows may do so too."""
    config = json.loads(settings)
    for section in config.get("wishes", {}), *config.get("join", ()):
        if section.get("aliases"):
            section["aliases"] = {"(purged)": "(purged)"}
    selections = [config["roster"].get("only"), config["roster"].get("skip")]
    selections += [quota["who"] for quota in config.get("quotas", ())]
    for selection in selections:
        for column in selection or ():
            selection[column] = ["(purged)"]
    return json.dumps(config)
