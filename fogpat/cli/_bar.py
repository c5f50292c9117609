"""The progress bar: the step, the time since the command began, and the best result so far."""

import datetime as dt
import time
from collections.abc import Mapping
from typing import Any

from rich.console import Console, Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

_IMPROVING = "Improving "
"""The solver's lines about its best result begin with this."""


class Bar:
    """It fills as a step's time limit is spent, and pulses if the step has none."""

    def __init__(self) -> None:
        self._began = self._step_began = time.monotonic()
        self._limit: float | None = None
        self._doing = self._best = ""
        self._console = Console(stderr=True)
        self._live: Live | None = None

    def update(self, message: str, facts: Mapping[str, Any]) -> None:
        """``facts`` has ``seconds`` if the message announces a step."""
        if "seconds" in facts:
            self._limit, self._step_began = facts["seconds"], time.monotonic()
        if message.startswith(_IMPROVING):
            self._best = message.removeprefix(_IMPROVING)
            message = message.partition(":")[0]
        self._doing = message
        if self._live is None:
            self._live = Live(
                console=self._console,
                get_renderable=self._draw,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._live.start(refresh=True)

    def hide(self) -> None:
        if self._live:
            self._live.stop()
            self._live = None

    def _draw(self) -> Group:
        now = time.monotonic()
        line = Table.grid(padding=(0, 1), expand=True)
        line.add_column(width=20)
        line.add_column(no_wrap=True)
        line.add_column(no_wrap=True, ratio=1)
        line.add_row(
            ProgressBar(self._limit, now - self._step_began, width=20),
            Text(str(dt.timedelta(seconds=int(now - self._began))), "progress.elapsed"),
            Text(self._doing),
        )
        if not self._best:
            return Group(line)
        return Group(line, Text(f"Best so far, {self._best}", no_wrap=True, overflow="ellipsis"))
