"""People's ids: text, whatever a spreadsheet has made of them."""

import hashlib

import numpy as np
import polars as pl
from numpy.typing import NDArray

NUMERIC = r"^0*([0-9]+)([.,]0+)?$"
"""Text that a spreadsheet takes for a whole number, and the digits that it keeps."""

ROUNDED = r"^[0-9]([.,][0-9]+)?[eE]\+[0-9]+$"
"""A long id that a spreadsheet wrote as 1.23E+15, losing digits."""

ESCAPED = r"^'('*[=+\-@\t\r])"
"""Text that an export marked so that a spreadsheet would not run it as a formula."""


def as_number_if_any(ids: pl.Series) -> pl.Series:
    """The form that an id keeps when a spreadsheet takes it for a number."""
    return ids.str.replace(NUMERIC, "${1}")


def seeded_order(ids: pl.Series, seed: int) -> NDArray[np.int64]:
    """Shuffle people by a hash of their ids, so that the order of rows never matters."""
    key = seed.to_bytes(8, "big")
    hashes = b"".join(
        hashlib.blake2b(text.encode(), digest_size=8, key=key).digest()
        for text in as_number_if_any(ids).to_list()
    )
    frame = pl.DataFrame({"hash": np.frombuffer(hashes, "<u8"), "id": ids})
    return frame.select(pl.arg_sort_by("hash", "id")).to_series().to_numpy().astype(np.int64)


def find_people(wanted: pl.Series, ids: pl.Series, name: str) -> tuple[pl.Series, list[str]]:
    """Each wanted id's index on the roster, or null. 7 finds 007 if nobody else could be meant."""
    exact = _index(wanted, ids).fill_null(_index(wanted.str.replace(ESCAPED, "${1}"), ids))
    if not exact.has_nulls():
        return exact, []
    loose = _index(as_number_if_any(wanted), as_number_if_any(ids))
    found = exact.fill_null(loose)
    count = exact.null_count() - found.null_count()
    note = f"{name}: matched {count:,} of its ids to the roster as numbers, ignoring leading zeros."
    return found, [note] if count else []


def _index(wanted: pl.Series, known: pl.Series) -> pl.Series:
    places = known.alias("id").to_frame().with_row_index().unique("id", keep="none")
    joined = wanted.alias("id").to_frame().join(places, on="id", how="left", maintain_order="left")
    return joined["index"].cast(pl.Int64)
