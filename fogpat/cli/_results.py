"""Show tables and verdicts: drawn on a screen, and as plain text in a pipe or a file."""

import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from fogpat._config.comments import questions_in
from fogpat._config.loading import text_of
from fogpat._outputs.verdict import Verdict
from fogpat.cli._terminal import show, show_json, tell
from fogpat.cli._text import is_screen

_MOVES_SHOWN = 200
_ROWS_DRAWN = 500
"""Rich takes seconds over a longer table."""

Say = Callable[[str], None]


def show_table(columns: Sequence[str], rows: Sequence[Sequence[object]], say: Say = show) -> None:
    lines = [list(columns), *([_cell(value) for value in row] for row in rows)]
    numeric = [any(type(row[i]) in (int, float) for row in rows) for i in range(len(columns))]
    if say is show and is_screen(sys.stdout) and len(rows) <= _ROWS_DRAWN:
        from fogpat.cli._screen import draw_table  # noqa: PLC0415 - Rich is slow to import

        if draw_table(lines, numeric):
            return
    say(_plain_table(lines, numeric))


def _plain_table(lines: list[list[str]], numeric: Sequence[bool]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    ruled = [lines[0], ["-" * width for width in widths], *lines[1:]]
    return "\n".join(
        "  ".join(
            text.rjust(width) if right else text.ljust(width)
            for text, width, right in zip(line, widths, numeric, strict=True)
        ).rstrip()
        for line in ruled
    )


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    return "" if value is None else str(value).replace("\n", "\\n")


def show_moves(moves: Sequence[Mapping[str, Any]], say: Say = show) -> None:
    rows = [(move["id"], move["change"], move["from_team"], move["to_team"]) for move in moves]
    show_table(["id", "change", "from", "to"], rows[:_MOVES_SHOWN], say)
    if len(rows) > _MOVES_SHOWN:
        say(f"... and {len(rows) - _MOVES_SHOWN:,} more, which --json lists.")


def unanswered(config: Path | None) -> list[str]:
    """Lines to close with, lest "Optimal" be the last word on a config that may be wrong."""
    if config is None or not (questions := questions_in(text_of(config))):
        return []
    return [
        f"Warning: {config.name} has questions from init, so these may not be the teams that you "
        "want. Settle each CHECK, and then delete it.",
        *(f"  CHECK: {question}" for question in questions),
        "",
    ]


def show_result(
    summary: Mapping[str, Any],
    get_verdict: Callable[[], Verdict | None],
    closing: Sequence[str],
    *,
    as_json: bool,
) -> None:
    """The summary has the verdict as text. Its parts are asked for only to draw them."""
    say = tell if as_json else show
    for note in summary["notes"]:
        tell(f"Note: {note}")
    if not as_json and is_screen(sys.stdout) and (verdict := get_verdict()):
        from fogpat.cli._screen import draw_verdict  # noqa: PLC0415 - Rich is slow to import

        draw_verdict(verdict)
    else:
        say(summary["verdict"])
    if summary.get("moves"):
        say("")
        show_moves(summary["moves"], say)
    say("\n".join(["", *closing]))
    if as_json:
        show_json(summary)
