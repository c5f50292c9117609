import datetime as dt

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from fogpat import InputError
from fogpat._inputs.files.read import read_file
from fogpat._inputs.frames import from_frame

ABSURD = [
    pl.Series([0, 4_000_000]).cast(pl.Date),
    pl.Series([0, -(2**31) + 1]).cast(pl.Date),
    pl.Series([0, 2**62]).cast(pl.Datetime("ms")),
    pl.Series([0, 253_402_300_799_000]).cast(pl.Datetime("ms", "Asia/Tokyo")),
    pl.Series([0, 2**62]).cast(pl.Duration("ms")),
]


@pytest.mark.parametrize("frame", [pl.DataFrame, pd.DataFrame])
def test_durations_are_text(frame):
    table = from_frame(frame({"wait": [dt.timedelta(hours=1), None]}), ["wait"], "f")
    assert table.cells["wait"][0].endswith("1:00:00")
    assert table.cells["wait"][1] == ""


@pytest.mark.parametrize("values", ABSURD)
def test_an_absurd_date_in_parquet_matters_only_if_it_is_used(tmp_path, values):
    pl.DataFrame({"id": [1, 2], "when": values}).write_parquet(path := tmp_path / "f")
    table = read_file(path, ["id"], every_column=True)
    assert (table.cells["when"] == "").to_list() == [False, True]
    with pytest.raises(InputError, match='row 2, column "when": a date or duration that is out'):
        read_file(path, ["when"])


@pytest.mark.parametrize(
    ("values", "fault"),
    [
        (np.array([0, 4_000_000 * 86_400, 0], "M8[s]"), "out of range"),
        (pd.arrays.ArrowExtensionArray(pa.array([0, 2**30, 0], pa.date32())), "out of range"),
        (pd.array(["a", "b\ud83e", "c"], object), "half of a character"),
    ],
)
def test_what_pandas_cannot_give_as_text_matters_only_if_it_is_used(values, fault):
    frame = pd.DataFrame({"id": [1, 2, 3], "x": pd.Series(values, dtype=values.dtype)})
    assert from_frame(frame, ["id"], "f").cells["id"].to_list() == ["1", "2", "3"]
    with pytest.raises(InputError, match=f'row 2, column "x": .*{fault}'):
        from_frame(frame[::-1], ["x"], "f")


def test_the_last_date_is_still_a_date():
    frame = pl.DataFrame({"a": [dt.date.max], "b": [dt.datetime.fromisoformat("9999-12-31 23:59")]})
    assert from_frame(frame, ["a", "b"], "f").cells.row(0) == ("9999-12-31", "9999-12-31 23:59:00")
