"""The wishes and the joined rows that were set aside, as they were written."""

import polars as pl

from fogpat._base.errors import InputError, capped
from fogpat._base.words import counted
from fogpat._config.settings import WishSettings
from fogpat._goals.wishes import WishList
from fogpat._inputs.join import STRANGER
from fogpat._inputs.typed_names import SEVERAL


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


def unmatched_rows(rows: pl.DataFrame) -> list[str]:
    """``rows`` are as in the warehouse's table of that name. These too are never for a report."""
    lines = []
    for source, line, written, nearest in rows.iter_rows():
        hint = f' The nearest with no row is "{nearest}".' if nearest else ""
        lines.append(f'{source}, row {line}: "{written}" {STRANGER}.{hint}')
    return capped(lines)


def shares_unmatched(wishes: WishList) -> dict[str, float]:
    """For each kind of wish."""
    shares = {}
    for kind in "avoid", "friends", "choices":
        rows = wishes.rows.filter(kind=kind)
        shares[kind] = rows["fault"].count() / max(len(rows), 1)
    return shares


def require_few_unmatched(wishes: WishList, settings: WishSettings) -> None:
    """The gate ``max_unmatched``."""
    if settings.max_unmatched is None:
        return
    for kind, share in shares_unmatched(wishes).items():
        if share > settings.max_unmatched:
            rows = wishes.rows.filter(kind=kind)
            raise InputError(
                f"{rows['fault'].count():,} of the {counted(len(rows), 'wish', 'wishes')} under "
                f"{kind} ({share:.0%}) could not be matched, and max_unmatched is "
                f"{settings.max_unmatched:g}. Under [wishes], check refer_to, record who was "
                "meant in aliases, or raise max_unmatched.",
                unmatched_wishes(rows),
            )
