"""``fogpat run``."""

import shlex
from argparse import Namespace
from dataclasses import fields
from pathlib import Path

from fogpat._errors import FogpatError
from fogpat._progress import log
from fogpat._request import Request
from fogpat.cli import _prefect, _terminal


def run(options: Namespace) -> None:
    asked = {field.name: getattr(options, field.name) for field in fields(Request)}
    Request(**asked).checked_config()  # a typing mistake should not wait for Prefect to start
    log.info("Starting Prefect")
    _prefect.quiet_console()
    from fogpat.flows._server import starting_server  # noqa: PLC0415

    with starting_server():
        from fogpat.flows.annual import annual  # noqa: PLC0415
    try:
        summary = annual(**asked, publish=options.publish, notify=options.notify)
    except RuntimeError as error:
        raise FogpatError(
            f"Prefect could not run the flow: {error}. Start that server, or unset PREFECT_API_URL "
            "to use the embedded one."
        ) from None

    run_id = summary["run_id"]
    where = (
        ""
        if options.warehouse == Path("fogpat.duckdb")
        else f" --warehouse {shlex.quote(str(options.warehouse))}"
    )
    state = (
        "published"
        if options.publish
        else f"a draft. To make it official: fogpat publish {run_id}{where}"
    )
    closing = [f"Report:    {summary['report']}", f"Warehouse: {options.warehouse}"]
    closing += [f"Teams:     {options.out}"] * bool(options.out)
    _terminal.show_result(summary, [*closing, f"Run {run_id} is {state}"], as_json=options.json)
