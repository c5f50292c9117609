"""Read CSV and its relatives."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from fogpat._base.errors import InputError
from fogpat._base.text import decode, wide_or_marked_encoding
from fogpat._config import limits
from fogpat._inputs.files.grid import tabulate
from fogpat._inputs.files.header import Row, find_header
from fogpat._inputs.files.reading import Reading
from fogpat._inputs.table import Table

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(rb'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_CHUNK = 1 << 20


def read_delimited(data: bytes, reading: Reading) -> Table:
    text, notes = decode(data, reading.name, reading.encoding)
    text = text.removesuffix(b"\x1a")  # the end-of-file mark of old Windows tools
    separator = reading.separator
    if declared := _DECLARED.match(text):
        separator, text = declared[1].decode(), text[declared.end() :]
    separator = separator or max(_SEPARATORS, key=lambda option: _fit(text, option, reading))
    table = tabulate(_rows(text, separator, reading.name), reading, delimited=True)
    return replace(table, notes=(*notes, *table.notes), separator=separator)


def require_few_lines(path: Path, opening: bytes, reading: Reading) -> None:
    """Refuse a file with too many rows before any more of it than a line is in memory."""
    if not reading.most_rows or path.stat().st_size <= reading.most_rows:
        return
    with path.open(
        encoding=wide_or_marked_encoding(opening) or "latin-1", errors="replace"
    ) as file:
        lines = 0
        for chunk in iter(partial(file.read, _CHUNK), ""):
            lines += chunk.count("\n")
            if lines > reading.most_rows:
                break
        else:
            return
        file.seek(0)
        rows, in_quotes = 0, False
        for line in file:  # empty lines, and those that continue a value, are not rows
            if not in_quotes and line.strip(f'{_SEPARATORS}" \n'):
                rows += 1
                reading.require_few_rows(rows)
            in_quotes ^= line.count('"') % 2 == 1


def _fit(text: bytes, separator: str, reading: Reading) -> tuple[int, int]:
    """How well a separator does: columns found, then rows as wide as the header."""
    top: list[Row] = []
    with suppress(InputError):
        for row in islice(_rows(text[:_CHUNK], separator, ""), reading.top):
            top.append(row)  # noqa: PERF402 - keeps the rows read before a fault
    if not top:
        return -1, 0
    start, found = find_header(top, reading)
    alike = sum(len(cells) == len(top[start][1]) for _, cells in top[start:])
    if reading.wanted:  # with none of them found, one wide column is no fit
        return found, alike if found or len(top[start][1]) > 1 else 0
    return alike * (found > 1), found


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
    except csv.Error as error:
        # A quote that is never closed also makes a long cell, out of the lines after it.
        runs_on = reader.line_num > line and text.count(b'"') % 2
        if "field limit" in str(error) and not runs_on:
            raise limits.cell_too_long(name, f"line {line}") from None
        raise InputError(
            f"{name} has a quote on line {line} that is not closed where its value ends. The "
            'file may be cut short. Otherwise close the quote, and write "" for a quote in a value.'
        ) from None
