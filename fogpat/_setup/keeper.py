"""Ask another process to store teams through the flow.

Prefect and Great Expectations take many seconds to load. In this process they would slow every
answer to the page meanwhile.
"""

import json
import subprocess
import sys
from contextlib import suppress

from pydantic import BaseModel

from fogpat._base.errors import FogpatError
from fogpat._base.processes import BEYOND_CTRL_C
from fogpat._steps.found import Found
from fogpat._steps.request import Request


class Order(BaseModel, frozen=True):
    request: Request
    found: Found


class Keeper:
    """Its process ends with this one, in whatever way that does."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None

    def start(self) -> "subprocess.Popen[str]":
        """Unless it is running already."""
        if not self._process or self._process.poll() is not None:
            command = [sys.executable, "-P", "-X", "utf8", "-m", "fogpat.flows._keeper"]
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                encoding="utf-8",
                **BEYOND_CTRL_C,  # so that a run that has begun is finished
            )
        return self._process

    def close(self) -> None:
        """It first finishes any run that it has begun."""
        if self._process and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.close()

    def keep(self, order: Order) -> str:
        """Returns the run's id."""
        process, line = self.start(), ""
        assert process.stdin
        assert process.stdout
        with suppress(OSError):
            print(order.model_dump_json(), file=process.stdin, flush=True)
            line = process.stdout.readline()
        if not line:
            raise FogpatError(
                "The pipeline stopped before it had stored the teams. The terminal may say why. "
                "They are still here, so you can try again."
            )
        answer = json.loads(line)
        if "error" in answer:
            raise FogpatError(answer["error"], answer["details"])
        return str(answer["run_id"])
