"""The pipeline: from the institution's records to a stored, audited assignment."""

from pathlib import Path
from typing import Any

from prefect import flow
from prefect.runtime import flow_run

from fogpat._audit.record import Start
from fogpat._base.errors import FogpatError, withhold
from fogpat._base.progress import listening, log
from fogpat._outputs.summary import summary
from fogpat._steps.found import Found
from fogpat._steps.request import Request
from fogpat.tasks import pipeline
from fogpat.tasks._step import ToPrefect
from fogpat.tasks.failure import record_failure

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
    model: str | Path | Number | None = None,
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
        model=Path(str(model)) if model else None,
        keep=None if keep in (None, "") else str(keep),
        max_moves=max_moves,
        k=k,
        seed=seed,
        time_limit=time_limit,
        cohort=None if cohort is None else str(cohort),
    )
    with listening(ToPrefect()):
        if isinstance(cohort, float):  # 2031.10 has already become 2031.1
            log.warning(
                "The cohort came as the number %s. If you typed it otherwise, run again with it "
                "in double quotes.",
                cohort,
            )
        return _run(Start.now(flow_run.id), request, publish=publish, notify=notify)


def keep_found(request: Request, found: Found) -> dict[str, Any]:
    """Store teams that the app found, through the same steps and gates as any other run."""

    @flow(name="fogpat-app", persist_result=False, log_prints=False, retries=0)
    def keep() -> dict[str, Any]:  # with no parameters, as Prefect would store them
        with listening(ToPrefect()):
            return _run(Start.now(flow_run.id), request, found=found)

    return keep()


def _run(
    start: Start,
    request: Request,
    *,
    publish: bool = False,
    notify: str | None = None,
    found: Found | None = None,
) -> dict[str, Any]:
    """Each result that is passed on is an edge of the graph in Prefect's UI."""
    config = inputs = valid = binarized = approved = loaded = None
    try:
        config = pipeline.configure(request)
        inputs = pipeline.extract(config, request)
        valid = pipeline.validate_roster(inputs, request.warehouse)
        binarized = pipeline.binarize(valid)
        if found:
            posed = pipeline.expand_found(binarized, inputs, found)
            assignment = pipeline.recall(found)
        else:
            posed = pipeline.expand(binarized)
            assignment = pipeline.solve(posed)
        audited = pipeline.audit(start, posed, assignment)
        approved = pipeline.validate_assignment(audited)
        baselines = pipeline.baselines(posed, hurried=found is not None)
        loaded = pipeline.load(valid, approved, baselines, request.warehouse)
        delivered = pipeline.write_outputs(loaded, request)
        facts = summary(loaded.record)
        if request.model:
            facts["model_objective"] = pipeline.write_model(posed, assignment, request.model)
        if not delivered.stored:
            delivered = pipeline.wait_for_warehouse(delivered, request.warehouse, required=publish)
        if publish:
            pipeline.publish(delivered, request.warehouse)
        return {
            "run_id": start.run_id,
            "report": str(delivered.report),
            "stored": delivered.stored,
            "published": publish,
            **facts,
        }
    except Exception as error:
        failure, stop = withhold(error), None
    except BaseException as signal:  # Ctrl-C, or a cancellation
        failure, stop = FogpatError("The run was stopped."), signal
    record_failure(
        start,
        failure,
        request.warehouse,
        notify,
        config=config,
        inputs=inputs,
        valid=valid,
        binarized=binarized,
        approved=approved,
        loaded=loaded,
    )
    raise stop or failure  # out here, so that an error's private details are not chained to it
