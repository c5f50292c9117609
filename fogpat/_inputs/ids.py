"""People's ids: text, whatever a spreadsheet has made of them."""

import hashlib
from collections.abc import Mapping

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


def find_people(
    wanted: pl.Series, ids: pl.Series, name: str, numbers: Mapping[str, str] | None = None
) -> tuple[pl.Series, list[str]]:
    """Each wanted id's index on the roster, or null. 7 finds 007 if nobody else could be meant.

    ``numbers`` has what workbooks store for ids on either side, so that 7 also finds S007.
    """
    exact = _index(wanted, ids).fill_null(_index(wanted.str.replace(ESCAPED, "${1}"), ids))
    if not exact.has_nulls():
        return exact, []
    asked, known = as_number_if_any(wanted), as_number_if_any(ids)
    found = exact.fill_null(_index(asked, known))
    known_numbers = known
    if numbers:
        asked_numbers = as_number_if_any(wanted.replace(numbers))
        known_numbers = as_number_if_any(ids.replace(numbers))
        found = found.fill_null(_index(asked, known_numbers))
        found = found.fill_null(_index(asked_numbers, known))
        # In a file that writes ids as the roster does, T007 is someone other than S007.
        if not exact.count():
            found = found.fill_null(_index(asked_numbers, known_numbers))
    notes = []
    if count := exact.null_count() - found.null_count():
        ignored = "leading zeros and number formats" if numbers else "leading zeros"
        notes.append(
            f"{name}: matched {count:,} of its ids to the roster as numbers, ignoring {ignored}."
        )
    if count := int(asked.filter(found.is_null()).is_in(known_numbers.implode()).sum()):
        notes.append(
            f"{name}: matched nobody to {count:,} of its ids, since several people have that "
            "number. Write each id in full, as the roster shows it."
        )
    return found, notes


def _index(wanted: pl.Series, known: pl.Series) -> pl.Series:
    places = known.alias("id").to_frame().with_row_index().unique("id", keep="none")
    joined = wanted.alias("id").to_frame().join(places, on="id", how="left", maintain_order="left")
    return joined["index"].cast(pl.Int64)
