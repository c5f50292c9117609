"""Start Prefect's embedded server when none is configured, and see that it never outlives us."""

import atexit
import signal
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import httpx
from filelock import FileLock
from prefect.settings import get_current_settings

from fogpat._base.errors import FogpatError, InputError
from fogpat._base.processes import BEYOND_CTRL_C
from fogpat.tasks import _proxy

# Its standard input closes when we end in any way, even by SIGKILL.
_WATCHDOG = "import os, signal, sys; sys.stdin.read(); os.kill(int(sys.argv[1]), signal.SIGTERM)"


@contextmanager
def reaching_server(purpose: str) -> Iterator[None]:
    """Go straight to a server on this machine, and explain a failure to reach any server."""
    _proxy.exempt_this_machine()
    if not _proxy.is_usable():
        raise InputError(
            f"Prefect cannot {purpose} through the proxy that is set. Check HTTP_PROXY, "
            "HTTPS_PROXY, ALL_PROXY and NO_PROXY. A SOCKS proxy needs the package socksio."
        )
    try:
        yield
    except (RuntimeError, httpx.HTTPError) as error:
        # What httpx says can quote an address with its password.
        cause = str(error).rstrip(".") if isinstance(error, RuntimeError) else type(error).__name__
        fix = (
            "Start that server and check any proxy, or unset PREFECT_API_URL to use the "
            "embedded one."
            if get_current_settings().api.url
            else f"Check that Prefect can write in {get_current_settings().home}."
        )
        raise FogpatError(f"Prefect could not {purpose}: {cause}. {fix}") from None


@contextmanager
def starting_server() -> Iterator[None]:
    """The server starts while the block runs, which leaves time for slow imports."""
    if get_current_settings().api.url:
        yield
        return
    from prefect.server.api.server import SubprocessASGIServer  # noqa: PLC0415 - slow to import

    def start() -> None:
        if sys.platform != "win32":
            # Ctrl-C reaches the server too, which must live to hear that the run was stopped.
            # It inherits this thread's mask.
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        home = get_current_settings().home
        home.mkdir(parents=True, exist_ok=True)
        server = SubprocessASGIServer()
        with FileLock(home / "fogpat-startup.lock"):  # two first starts race in its migrations
            server.start()
        if server.server_process:
            command = [sys.executable, "-I", "-c", _WATCHDOG, str(server.server_process.pid)]
            watchdog = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                **BEYOND_CTRL_C,
            )
            atexit.register(watchdog.kill)

    with ThreadPoolExecutor(1) as pool:
        started = pool.submit(start)
        yield
        started.result()
