"""Tables and the verdict, drawn by Rich. Text goes in as ``Text``, so none is read as markup."""

import sys
from collections.abc import Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from fogpat._outputs.verdict import Verdict
from fogpat.cli import _progress
from fogpat.cli._text import printable

_GAP = 3
"""Cells between two columns."""


def _text(words: str, style: str = "") -> Text:
    return Text(printable(words, sys.stdout), style)


def _table() -> Table:
    return Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)


def draw_table(lines: Sequence[Sequence[str]], numeric: Sequence[bool]) -> bool:
    """The first line is the header. False if it cannot fit without breaking a word, or an id."""
    header, *rows = cells = [[_text(cell) for cell in line] for line in lines]
    console, table = Console(), _table()
    columns = [[cell.plain for cell in column] for column in zip(*cells, strict=True)]
    least = [max(map(cell_len, " ".join(column).split()), default=1) for column in columns]
    spare = console.width - sum(least) - _GAP * (len(least) - 1)
    if spare < 0:
        return False
    for title, column, width, right in zip(header, columns, least, numeric, strict=True):
        more = min(spare, max(0, max(map(cell_len, column)) - width))
        spare -= more
        table.add_column(
            title, justify="right" if right else "left", width=width + more, overflow="fold"
        )
    for row in rows:
        table.add_row(*row)
    _progress.clear()
    console.print(table)
    return True


def draw_verdict(verdict: Verdict) -> None:
    """A warning is marked by a sign as well as by colour."""
    _progress.clear()
    console, card = Console(), verdict.card
    console.print(_text(card.headline, "bold"), end="\n\n")
    lines = Table.grid(padding=(0, _GAP))
    for no_wrap in True, False, True:
        lines.add_column(overflow="fold", no_wrap=no_wrap)
    for line in card.lines:
        proof = _text(line.proof, "green" if line.score.proven else "dim")
        lines.add_row(_text(line.title, "bold"), _text(line.words), proof)
    if card.lines:
        console.print(Padding(lines, (0, 0, 1, 2), expand=False))
    for warning in card.warnings:
        console.print(_text(f"! {warning}", "bold yellow"), end="\n\n")
    if verdict.spreads:
        table = _table()
        for title in "Attribute", "Every team has", "Spread":
            table.add_column(title, overflow="fold")
        for spread in verdict.spreads:
            judgement = _text(spread.judgement)
            if spread.warns:
                judgement = _text(f"! {spread.judgement}", "bold yellow")
            table.add_row(_text(spread.attribute), _text(spread.counts), judgement)
        console.print(table)
        console.line()
    for detail in verdict.details:
        console.print(_text(detail))
