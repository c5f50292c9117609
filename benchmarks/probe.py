"""Pieces that the benchmark times in a process of their own. Each prints one JSON object."""

import json
import sys
import time
from pathlib import Path


def empty_flow() -> dict[str, object]:
    import fogpat.tasks  # noqa: F401, I001 - the same settings as a real run

    import great_expectations  # noqa: F401
    from prefect import flow

    flow(lambda: None, name="empty")()
    return {}


def literal(path: str, engine: str, k: str, seconds: str) -> dict[str, object]:
    from fogpat import FogpatError
    from fogpat._config.loading import load_config, override
    from fogpat._outputs.summary import summary
    from fogpat._solver.clock import Clock
    from fogpat._steps import whatif
    from fogpat._steps.extract import read_inputs

    config = override(load_config(Path(path)), engine=engine, k=int(k), time_limit=float(seconds))
    inputs = read_inputs(config, str)
    try:
        return summary(whatif.solve_and_audit(inputs, Clock()).record)
    except FogpatError as error:
        return {"status": "no answer" if type(error) is FogpatError else "refused"}


def intake(path: str) -> dict[str, object]:
    """The flow's own tasks, up to and including validation."""
    from fogpat._steps.request import Request
    from fogpat.tasks import pipeline

    request = Request(config=Path(path), warehouse=Path(path).with_suffix(".duckdb"))
    began, config = time.perf_counter(), request.checked_config()
    inputs = pipeline.extract.__wrapped__(config, request)
    pipeline.validate_roster.__wrapped__(inputs, request.warehouse)
    return {"seconds": time.perf_counter() - began}


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
