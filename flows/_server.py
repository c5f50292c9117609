"""Start Prefect's embedded server when none is configured, and see that it never outlives us."""

import atexit
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from filelock import FileLock
from prefect.settings import get_current_settings

# Its standard input closes when we end in any way, even by SIGKILL.
_WATCHDOG = "import os, signal, sys; sys.stdin.read(); os.kill(int(sys.argv[1]), signal.SIGTERM)"


@contextmanager
def starting_server() -> Iterator[None]:
    """The server starts while the block runs, which leaves time for slow imports."""
    if get_current_settings().api.url:
        yield
        return
    from prefect.server.api.server import SubprocessASGIServer  # noqa: PLC0415 - slow to import

    def start() -> None:
        home = get_current_settings().home
        home.mkdir(parents=True, exist_ok=True)
        server = SubprocessASGIServer()
        with FileLock(home / "fogpat-startup.lock"):  # two first starts race in its migrations
            server.start()
        if server.server_process:
            command = [sys.executable, "-I", "-c", _WATCHDOG, str(server.server_process.pid)]
            watchdog = subprocess.Popen(
                command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True
            )
            atexit.register(watchdog.kill)

    with ThreadPoolExecutor(1) as pool:
        started = pool.submit(start)
        yield
        started.result()
