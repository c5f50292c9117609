"""Time a process and watch its memory. Needs Linux, for /proc."""

import json
import os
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
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            peak = max(peak, _resident(process.pid))
            time.sleep(0.02)
        seconds, process.returncode = time.perf_counter() - began, ended[1]
        output.seek(0)
        return Measured(seconds, max(peak, ended[2].ru_maxrss * 1024) // 10**6, output.read())


def _resident(pid: int) -> int:
    with suppress(OSError):
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        children = " ".join(
            path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/children")
        )
        # A child that has not yet started its own program still shows its parent's memory.
        program = Path(f"/proc/{pid}/cmdline").read_bytes()
        return own + sum(
            _resident(int(c))
            for c in children.split()
            if Path(f"/proc/{c}/cmdline").read_bytes() != program
        )
    return 0


def solve(config: Path, *options: object) -> Measured:
    return measure(FOGPAT, "solve", config, "--json", *options)


def probe(*arguments: object) -> Measured:
    return measure(sys.executable, Path(__file__).with_name("probe.py"), *arguments)
