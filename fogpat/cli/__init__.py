"""The ``fogpat`` command. A command's module is imported only when it runs."""

import errno
import importlib
import json
import os
import stat
import sys

from fogpat._base import errors as _errors
from fogpat._base import processes as _processes
from fogpat.cli import _parser, _progress, _terminal

__all__ = ["main"]


def main() -> int:
    _processes.collect_seldom()
    options = _parser.build().parse_args()
    module, function = options.command.split(".")
    try:
        with _progress.shown():
            getattr(importlib.import_module(f"fogpat.cli._{module}"), function)(options)
    except _errors.FogpatError as caught:
        error = _errors.disclose(caught)
        if not isinstance(error, _errors.FogpatError):
            raise error from None
        _terminal.tell(f"Error: {error}")
        if getattr(options, "json", False):
            print(json.dumps({"status": "failed", "error": str(error)}))
        return _errors.exit_code(error)
    except KeyboardInterrupt:
        _terminal.tell("Stopped.")
        return 1
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _is_closed_pipe(error: OSError) -> bool:
    """As when piped to head. Windows calls that an invalid argument."""
    return isinstance(error, BrokenPipeError) or (
        sys.platform == "win32"
        and (error.errno, error.filename) == (errno.EINVAL, None)
        and stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    )
