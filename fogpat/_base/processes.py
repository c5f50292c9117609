"""Options for starting another process."""

import subprocess
from typing import Any

BEYOND_CTRL_C: dict[str, Any] = {
    "start_new_session": True,
    "creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
}
"""Windows ignores the first, and only it has the second."""
