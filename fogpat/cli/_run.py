"""``fogpat run``."""

from argparse import Namespace
from dataclasses import fields
from pathlib import Path

from fogpat._audit.record import RUN_TABLES
from fogpat._base.errors import FogpatError
from fogpat._base.progress import log
from fogpat._outputs.model_file import how_to_check
from fogpat._outputs.verdict import Verdict, verdict
from fogpat._steps.request import Request
from fogpat._warehouse import runs
from fogpat.cli import _prefect, _results
from fogpat.cli._text import for_the_shell


def run(options: Namespace) -> None:
    asked = {field.name: getattr(options, field.name) for field in fields(Request)}
    Request(**asked).checked_config()  # a typing mistake should not wait for Prefect to start
    warnings = _results.unanswered(options.config)
    log.info("Starting Prefect")
    _prefect.quiet_console()
    from fogpat.flows._server import reaching_server, starting_server  # noqa: PLC0415

    with reaching_server("run the flow"):
        with starting_server():
            from fogpat.flows.annual import annual  # noqa: PLC0415
        summary = annual(**asked, publish=options.publish, notify=options.notify)

    run_id = summary["run_id"]
    where = (
        ""
        if options.warehouse == Path("fogpat.duckdb")
        else f" --warehouse {for_the_shell(options.warehouse)}"
    )
    state = "published"
    if not options.publish:
        draft = "a draft" if summary["stored"] else "waiting for the warehouse to be free"
        state = f"{draft}. To make it official: fogpat publish {run_id}{where}"
    closing = [f"Report:    {summary['report']}", f"Warehouse: {options.warehouse}"]
    if options.out:
        closing.append(f"Teams:     {options.out}")
    if options.model:
        closing.append(f"Model:     {options.model}. {how_to_check(summary['model_objective'])}")
    closing.append(f"Run {run_id} is {state}")
    _results.show_result(
        summary,
        lambda: _stored_verdict(options.warehouse, run_id) if summary["stored"] else None,
        [*warnings, *closing],
        as_json=options.json,
    )


def _stored_verdict(warehouse: Path, run_id: str) -> Verdict | None:
    """The flow returns only plain data. None if the warehouse cannot be read just now."""
    tables = [table for table in RUN_TABLES if table != "roster_rows"]
    try:
        return verdict(runs.load(warehouse, run_id, tables))
    except FogpatError:
        return None
