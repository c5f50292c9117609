"""The pipeline: from the institution's records to a stored, audited assignment."""

from pathlib import Path
from typing import Any

from prefect import flow

from fogpat._audit.record import Record
from fogpat._base.errors import FogpatError, withhold
from fogpat._base.progress import listening, log
from fogpat._outputs.summary import summary
from fogpat._steps.request import Request
from fogpat.tasks import assign, extract, load, validate
from fogpat.tasks._step import ToPrefect

__all__ = ["annual"]

Number = int | float
"""Prefect reads ``--param cohort=2031`` as a number, so parameters that are text take one too."""


@flow(name="fogpat-annual", persist_result=False, log_prints=False, retries=0)
def annual(
    config: str | Path | Number | None = None,
    warehouse: str | Path | Number = "fogpat.duckdb",
    *,
    out: str | Path | Number | None = None,
    report: str | Path | Number | None = None,
    keep: str | Path | Number | None = None,
    max_moves: int | None = None,
    k: int | str | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    cohort: str | Number | None = None,
    publish: bool = False,
    notify: str | None = None,
) -> dict[str, Any]:
    """Assign a roster to teams, and store the run as a draft.

    The parameters are the options of `fogpat run`, and the result is what its `--json` prints.
    Prefect stores parameters as plain text, so none of them takes a secret.
    """
    request = Request(
        config=None if config is None else Path(str(config)),
        warehouse=Path(str(warehouse)),
        out=Path(str(out)) if out else None,
        report=Path(str(report)) if report else None,
        keep=None if keep in (None, "") else str(keep),
        max_moves=max_moves,
        k=k,
        seed=seed,
        time_limit=time_limit,
        cohort=None if cohort is None else str(cohort),
    )
    record = Record.begin()
    with listening(ToPrefect()):
        if isinstance(cohort, float):  # 2031.10 has already become 2031.1
            log.warning(
                "The cohort came as the number %s. If you typed it otherwise, run again with it "
                "in double quotes.",
                cohort,
            )
        try:
            return _steps(record, request, publish=publish)
        except Exception as error:
            failure = withhold(error)
        except BaseException:
            load.record_failure(
                record, request.warehouse, FogpatError("The run was stopped."), notify
            )
            raise
        load.record_failure(record, request.warehouse, failure, notify)
    raise failure


def _steps(record: Record, request: Request, *, publish: bool) -> dict[str, Any]:
    config = extract.configure(record, request)
    inputs = extract.extract(record, config, request)
    validate.validate_roster(record, config, inputs, request.warehouse)
    binarized = assign.binarize(record, config, inputs, request.max_moves)
    posed = assign.expand(binarized)
    assignment = assign.solve(binarized.plan, posed)
    assign.audit(record, binarized.plan, posed, assignment)
    validate.validate_assignment(record)
    assign.draw_baselines(record, binarized.plan, posed)
    load.load(record, request.warehouse)
    report = load.write_outputs(record, request)
    if publish:
        load.publish_run(record, request.warehouse)
    return {"run_id": record.run_id, "report": str(report), "published": publish, **summary(record)}
