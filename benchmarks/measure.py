"""Time a process and watch its memory. Needs Linux, for /proc."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

FOGPAT = Path(sys.executable).with_name("fogpat")


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: int
    """The peak, summed over the process and its children."""
    output: str

    @property
    def result(self) -> dict[str, Any]:
        found: dict[str, Any] = json.loads(self.output)
        return found


def measure(*command: object) -> Measured:
    began, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(
            list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL
        )
        while process.poll() is None:
            peak = max(peak, _peak_bytes(str(process.pid)))
            time.sleep(0.02)
        output.seek(0)
        return Measured(time.perf_counter() - began, peak // 10**6, output.read())


def _peak_bytes(pid: str, parent: bytes = b"") -> int:
    with suppress(OSError, IndexError):
        process = Path("/proc", pid)
        program = (process / "cmdline").read_bytes()
        if program != parent:  # until a child starts its own program, it shows its parent's memory
            own = int((process / "status").read_text().split("VmHWM:")[1].split()[0]) * 1024
            children = " ".join(path.read_text() for path in process.glob("task/*/children"))
            return own + sum(_peak_bytes(child, program) for child in children.split())
    return 0


def solve(config: Path, *options: object, program: Path = FOGPAT) -> Measured:
    return measure(program, "solve", config, "--json", *options)


def probe(*arguments: object) -> Measured:
    return measure(sys.executable, Path(__file__).with_name("probe.py"), *arguments)
