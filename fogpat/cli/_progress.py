"""Show the library's progress on standard error: a bar on a screen, and plain lines elsewhere."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from fogpat._base.progress import listening, log
from fogpat.cli._text import is_screen, printable

if TYPE_CHECKING:
    from fogpat.cli._bar import Bar

_REPEAT_SECONDS = 5


class _Progress(logging.Handler):
    bar: "Bar | None" = None
    _last = ("", 0.0)

    def emit(self, record: logging.LogRecord) -> None:
        message = printable(record.getMessage(), sys.stderr)
        topic = message.partition(":")[0]
        if record.levelno > logging.INFO:
            clear()
            print(message, file=sys.stderr, flush=True)
        elif is_screen(sys.stderr):
            from fogpat.cli._bar import Bar  # noqa: PLC0415 - Rich is slow to import

            self.bar = self.bar or Bar()
            self.bar.update(message, vars(record))
        elif topic != self._last[0] or record.created - self._last[1] > _REPEAT_SECONDS:
            self._last = topic, record.created
            print(message, file=sys.stderr, flush=True)


def clear() -> None:
    """Take the bar off the screen, before anything else is printed. More progress redraws it."""
    for handler in log.handlers:
        if isinstance(handler, _Progress) and handler.bar:
            handler.bar.hide()


@contextmanager
def shown() -> Iterator[None]:
    with listening(_Progress()):
        try:
            yield
        finally:
            clear()
