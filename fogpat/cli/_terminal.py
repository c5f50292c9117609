"""Results go to standard output; progress and messages go to standard error."""

import json
import logging
import re
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from fogpat._base.progress import listening

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_CLEAR_LINE = "\r\x1b[K"
_REPEAT_SECONDS = 5
_MOVES_SHOWN = 200


def _printable(text: str) -> str:
    """A roster's text must not be able to steer the terminal."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def _clear_progress() -> None:
    if sys.stderr.isatty():
        print(end=_CLEAR_LINE, file=sys.stderr, flush=True)


def show(text: str) -> None:
    _clear_progress()
    print(
        _printable(text)
        .encode(sys.stdout.encoding, "backslashreplace")
        .decode(sys.stdout.encoding),
        flush=True,
    )


def tell(text: str) -> None:
    _clear_progress()
    print(_printable(text), file=sys.stderr, flush=True)


def show_json(value: object) -> None:
    show(json.dumps(value, default=str, allow_nan=False))


def table(columns: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    texts = [list(columns), *([_cell(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    numeric = [any(type(row[i]) in (int, float) for row in rows) for i in range(len(columns))]
    texts.insert(1, ["-" * width for width in widths])
    return "\n".join(
        "  ".join(
            text.rjust(width) if right else text.ljust(width)
            for text, width, right in zip(line, widths, numeric, strict=True)
        ).rstrip()
        for line in texts
    )


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    return "" if value is None else str(value).replace("\n", "\\n")


def moves_table(moves: Sequence[Mapping[str, Any]]) -> str:
    rows = [(move["id"], move["change"], move["from_team"], move["to_team"]) for move in moves]
    more = [f"... and {len(rows) - _MOVES_SHOWN:,} more, which --json lists."] * (
        len(rows) > _MOVES_SHOWN
    )
    return "\n".join([table(["id", "change", "from", "to"], rows[:_MOVES_SHOWN]), *more])


def show_result(summary: Mapping[str, Any], closing: Sequence[str], *, as_json: bool) -> None:
    for note in summary["notes"]:
        tell(f"Note: {note}")
    parts = [
        summary["verdict"],
        summary.get("moves") and moves_table(summary["moves"]),
        "\n".join(closing),
    ]
    (tell if as_json else show)("\n\n".join(filter(None, parts)))
    if as_json:
        show_json(summary)


class _Progress(logging.Handler):
    """One changing line on a terminal; elsewhere a line per step, and few repeats."""

    last = ("", 0.0)

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        topic = message.partition(":")[0]
        if record.levelno > logging.INFO:
            tell(message)
        elif sys.stderr.isatty():
            line = _printable(f"{message} ...")[: shutil.get_terminal_size().columns - 1]
            print(_CLEAR_LINE + line, end="", file=sys.stderr, flush=True)
        elif topic != self.last[0] or record.created - self.last[1] > _REPEAT_SECONDS:
            self.last = topic, record.created
            tell(message)


@contextmanager
def progress() -> Iterator[None]:
    try:
        with listening(_Progress()):
            yield
    finally:
        _clear_progress()
