"""How FOGPAT's processes are started and set up."""

import atexit
import gc
import subprocess
from typing import Any

BEYOND_CTRL_C: dict[str, Any] = {
    "start_new_session": True,
    "creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
}
"""Windows ignores the first, and only it has the second."""


def collect_seldom() -> None:
    """The libraries make up to a million lasting objects, and every full collection visits all."""
    gc.set_threshold(50_000, 50, 100)
    atexit.register(gc.freeze)  # Python collects several times as it exits
