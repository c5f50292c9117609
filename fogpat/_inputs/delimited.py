"""Read CSV and its relatives."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from fogpat._errors import InputError
from fogpat._inputs.grid import TOP, Row, find_header, tabulate
from fogpat._inputs.table import Table
from fogpat._text import decode

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(rb'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


def read_delimited(
    data: bytes,
    wanted: Sequence[str] | None,
    name: str,
    code_page: str | None,
    separator: str | None,
    every_column: bool = False,
) -> Table:
    text, notes = decode(data, name, code_page)
    text = text.removesuffix(b"\x1a")  # the end-of-file mark of old Windows tools
    if declared := _DECLARED.match(text):
        separator, text = declared[1].decode(), text[declared.end() :]
    separator = separator or max(_SEPARATORS, key=lambda option: _fit(text, option, wanted))
    table = tabulate(
        _rows(text, separator, name), wanted, name, delimited=True, every_column=every_column
    )
    return replace(table, notes=(*notes, *table.notes), separator=separator)


def _fit(text: bytes, separator: str, wanted: Sequence[str] | None) -> tuple[int, int]:
    """How well a separator does: columns found, then rows as wide as the header."""
    top: list[Row] = []
    with suppress(InputError):
        for row in islice(_rows(text[:200_000], separator, ""), TOP):
            top.append(row)  # noqa: PERF402 - keeps the rows read before a fault
    if not top:
        return -1, 0
    start, found = find_header(top, wanted)
    alike = sum(len(cells) == len(top[start][1]) for _, cells in top[start:])
    return (found, alike) if wanted else (alike * (found > 1), found)


def _rows(text: bytes, separator: str, name: str) -> Iterator[Row]:
    if b'" ' in text and separator != " ":  # padding after a closing quote
        text = re.sub(b'" +(?=[\r\n]|$|' + re.escape(separator.encode()) + b")", b'"', text)
    lines = io.TextIOWrapper(io.BytesIO(text), "utf-8", errors="replace", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{name} has a quote on line {line} that is not closed where its value ends. The "
            'file may be cut short. Otherwise close the quote, and write "" for a quote in a value.'
        ) from None
