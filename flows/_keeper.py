"""The process in which the app stores teams. It starts Prefect at once, and then waits.

It reads an order from each line of its standard input, and ends when that closes.
"""

import json
import os
import sys
from contextlib import suppress

import polars as pl

from fogpat._base.errors import FogpatError, disclose
from fogpat._base.processes import collect_seldom
from fogpat._inputs.checks.gates import built_in_suite
from fogpat._setup.keeper import Order
from fogpat.flows._server import reaching_server, starting_server


def main() -> None:
    collect_seldom()
    with os.fdopen(os.dup(sys.stdout.fileno()), "w") as answers:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # nothing else may write among them
        with suppress(FogpatError):  # the first order will be told why
            _warm_up()
        for line in sys.stdin:
            print(json.dumps(_answer(Order.model_validate_json(line))), file=answers, flush=True)


def _warm_up() -> None:
    with reaching_server("start"), starting_server():
        from fogpat.flows import annual  # noqa: F401, PLC0415 - while the server starts
        from fogpat.tasks._expectations import expect  # noqa: PLC0415

        expect(pl.DataFrame({"id": ["1"]}), built_in_suite("roster")[:1])  # it loads more on use


def _answer(order: Order) -> dict[str, object]:
    try:
        with reaching_server("store the teams"):
            with starting_server():
                from fogpat.flows.annual import keep_found  # noqa: PLC0415
            return {"run_id": keep_found(order.request, order.found)["run_id"]}
    except FogpatError as caught:
        error = disclose(caught)
        if not isinstance(error, FogpatError):
            raise error from None
        return {"error": error.summary, "details": error.details}


if __name__ == "__main__":
    main()
