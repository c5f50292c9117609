"""The wishes that were set aside, as they were written."""

import polars as pl

from fogpat._base.errors import capped
from fogpat._goals.wishes import SEVERAL


def unmatched_wishes(wishes: pl.DataFrame) -> list[str]:
    """These do quote wishes: they are for whoever ran the command, and never for a report."""
    lines = []
    for row in (
        wishes.filter(pl.col("fault").is_not_null())
        .sort("line", "source", "position")
        .iter_rows(named=True)
    ):
        hint = ""
        if row["nearest"]:
            several = row["fault"] == SEVERAL
            hint = (
                f" Their ids are {row['nearest']}."
                if several
                else f' The nearest is "{row["nearest"]}".'
            )
        lines.append(
            f'Wishes, row {row["line"]}, column "{row["source"]}": '
            f'"{row["written"]}" {row["fault"]}.{hint}'
        )
    return capped(lines)
