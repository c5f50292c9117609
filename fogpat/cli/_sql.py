"""``fogpat sql``."""

import math
import sys
from argparse import Namespace
from decimal import Decimal
from typing import Any

import polars as pl

from fogpat._outputs.export import as_csv
from fogpat._warehouse.ask import ask
from fogpat.cli import _results, _terminal


def sql(options: Namespace) -> None:
    columns, rows = ask(options.warehouse, options.query)
    if options.format == "table":
        _results.show_table(columns, rows)
        return
    names: list[str] = []
    for name in columns:  # a join may repeat a name, and neither format may lose a column
        names.append(
            next(
                n
                for n in (name, *(f"{name}_{i}" for i in range(1, len(columns))))
                if n not in names
            )
        )
    if options.format == "json":
        _terminal.show_json([dict(zip(names, map(_plain, row), strict=True)) for row in rows])
    else:
        texts = [["" if value is None else str(value) for value in row] for row in rows]
        sys.stdout.buffer.write(
            as_csv(pl.DataFrame(texts, dict.fromkeys(names, pl.String), orient="row"))
        )


def _plain(value: Any) -> Any:
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    return value
