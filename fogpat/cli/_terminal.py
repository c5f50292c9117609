"""Plain lines: results go to standard output, and messages to standard error."""

import json
import sys

from fogpat.cli import _progress
from fogpat.cli._text import printable


def show(text: str) -> None:
    _progress.clear()
    print(printable(text, sys.stdout), flush=True)


def tell(text: str) -> None:
    _progress.clear()
    print(printable(text, sys.stderr), file=sys.stderr, flush=True)


def show_json(value: object) -> None:
    show(json.dumps(value, default=str, allow_nan=False))
