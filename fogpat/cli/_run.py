"""``fogpat run``."""

import shlex
import sys
from argparse import Namespace
from dataclasses import fields
from pathlib import Path

from fogpat._base.progress import log
from fogpat._steps.request import Request
from fogpat.cli import _prefect, _terminal


def run(options: Namespace) -> None:
    asked = {field.name: getattr(options, field.name) for field in fields(Request)}
    Request(**asked).checked_config()  # a typing mistake should not wait for Prefect to start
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
        else f" --warehouse {_for_the_shell(options.warehouse)}"
    )
    state = (
        "published"
        if options.publish
        else f"a draft. To make it official: fogpat publish {run_id}{where}"
    )
    closing = [f"Report:    {summary['report']}", f"Warehouse: {options.warehouse}"]
    closing += [f"Teams:     {options.out}"] * bool(options.out)
    _terminal.show_result(summary, [*closing, f"Run {run_id} is {state}"], as_json=options.json)


def _for_the_shell(path: Path) -> str:
    """Windows' command prompt takes single quotes as part of the name."""
    return f'"{path}"' if sys.platform == "win32" else shlex.quote(str(path))
