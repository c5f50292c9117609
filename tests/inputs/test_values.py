import bisect
import statistics

import pandas as pd
import polars as pl
import pytest
from helpers import CLASS, class_frame
from hypothesis import given
from hypothesis import strategies as st

import fogpat
from fogpat._goals.binarize import quantile_edges
from fogpat._inputs.values import parse_number


def members(values, **spec):
    """How many people each goal set of one attribute holds."""
    result = fogpat.solve(pl.DataFrame({"a": values}), teams=1, attributes={"a": spec})
    return dict(result.goal_counts.select("goal", "members").iter_rows())


def test_categories_keep_every_level_apart():
    found = members(["A+", "A-", "NA", "None", "", None, " a+ "], kind="category")
    assert found == {"a=A+": 2, "a=A-": 1, "a=NA": 1, "a=None": 1, "a=(blank)": 2}


def test_levels_can_be_merged_and_share_a_cell():
    cells = ["Asian;Hispanic", "latino", "Asian; Asian", "Hispanic;Latino", ""]
    found = members(cells, kind="category", split=";", merge={"Latino": "Hispanic", "": "Unknown"})
    assert found == {"a=Asian": 2, "a=Hispanic": 3, "a=Unknown": 1}


def test_two_levels_of_one_attribute_are_no_combination():
    roster = pl.DataFrame({"a": ["x;y", "x"], "b": [1, 0]})
    result = fogpat.solve(
        roster, teams=1, attributes={"a": {"kind": "category", "split": ";"}, "b": "flag"}
    )
    assert set(result.goal_counts.filter(goal_order=2)["goal"]) == {"a=x & b", "a=y & b"}


def test_flags_take_a_list_of_true_values():
    assert members(
        ["Varsity", "club", "none", ""], kind="flag", true_values=["varsity", "Club"]
    ) == {"a": 2}


def test_a_flag_that_nobody_has_is_no_goal_set():
    assert members(["0", ""], kind="flag") == {}


def test_a_value_on_an_edge_goes_below_it_and_blanks_stand_apart():
    found = members(["1", "2", "2", "3", "NA", "n/a", "null", ""], kind="number", edges=[2])
    assert found == {"a=up to 2": 3, "a=over 2": 1, "a=(blank)": 4}


@given(st.lists(st.integers(-50, 50), min_size=2, max_size=30), st.integers(2, 7))
def test_bins_are_those_of_the_standard_library(values, bins):
    theirs = statistics.quantiles(values, n=bins, method="inclusive")
    ours = quantile_edges(pl.Series(values, dtype=pl.Float64), bins)

    def groups(edges):
        found = [bisect.bisect_left(edges, value) for value in values]
        return [found.index(bin_) for bin_ in found]

    assert groups(ours) == groups(theirs)


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1.5", "-2e3", ".5", "+4"], [1.5, -2000, 0.5, 4]),
        (["1,5", "1.200", "1.200,25"], [1.5, 1200, 1200.25]),
        (["1,200", "3.5", "1 000"], [1200, 3.5, 1000]),
        (["0,125"], [0.125]),
        (["inf", "nan", "1e999", "5%", "1.2.3", "7"], [None] * 5 + [7]),
    ],
)
def test_numbers(cells, numbers):
    parsed = parse_number(pl.Series("n", cells), None, commas_likely=False)
    assert parsed.values.to_list() == numbers
    assert parsed.unreadable.is_null().to_list() == [number is not None for number in numbers]


def test_pandas_and_polars_give_the_same_teams():
    typed = class_frame().with_columns(
        pl.col("score").cast(pl.Float64).replace(600, None), pl.col("athlete") == "1"
    )
    frames = typed, pd.DataFrame(typed.to_dict(as_series=False)).astype({"race": "category"})
    first, second = (
        fogpat.solve(f, id="student_id", teams=("a", "b"), attributes=CLASS) for f in frames
    )
    assert first.teams.equals(second.teams)
    assert first.teams["id"][0] == "0001"


def test_single_precision_numbers_fall_in_the_bin_that_they_show():
    spec = {"a": {"kind": "number", "edges": [0.1]}}
    for frame in (
        pd.DataFrame({"a": [0.1, None]}, dtype="float32"),
        pl.DataFrame({"a": [0.1, None]}, {"a": pl.Float32}),
    ):
        assert set(fogpat.solve(frame, teams=1, attributes=spec).goal_counts["goal"]) == {
            "a=up to 0.1",
            "a=(blank)",
        }


def test_text_beside_decimal_commas_is_doubtful_and_a_true_fraction_is_not():
    options = {"teams": 1, "attributes": {"a": "number", "b": "number"}}
    with pytest.raises(fogpat.InputError, match="or a decimal comma"):
        fogpat.solve(pl.DataFrame({"a": ["59.815"], "b": ["2,5"]}), **options)
    typed = fogpat.solve(pl.DataFrame({"a": [59.815], "b": ["2,5"]}), **options)
    assert "a=up to 59.815" in typed.goal_counts["goal"]
