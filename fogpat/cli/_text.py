"""Make text safe for a terminal, and for a shell."""

import os
import re
import shlex
import sys
from pathlib import Path
from typing import TextIO

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def is_screen(stream: TextIO) -> bool:
    """Whether a person is watching, on a terminal that can be drawn on. Only then is Rich used."""
    return stream.isatty() and os.environ.get("TERM") not in ("dumb", "unknown")


def printable(text: str, stream: TextIO) -> str:
    """A roster's text must not be able to steer the terminal, nor fail in its encoding."""
    inert = _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)
    encoding = stream.encoding or "utf-8"  # a stream in memory has none
    return inert.encode(encoding, "backslashreplace").decode(encoding)


def for_the_shell(path: Path) -> str:
    """Windows' command prompt takes single quotes as part of the name."""
    return f'"{path}"' if sys.platform == "win32" else shlex.quote(str(path))
