"""A user's suite gets the verdict that Great Expectations gives when it is run directly."""

import datetime as dt
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest
from helpers import in_prefects_process

import fogpat.tasks  # noqa: F401 - turns analytics off before the library is imported
from fogpat._base.errors import InputError, storable
from fogpat._config.loading import load_config
from fogpat._inputs.checks import suite
from fogpat._inputs.roster import parse_roster

# The library is slow to import, so that is left to the one worker that needs it anyway.
pytestmark = [
    in_prefects_process,
    pytest.mark.filterwarnings("ignore:.*deprecated as of GX:DeprecationWarning"),
]

ROSTER = """\
Student ID,sex,athlete,score,zip,year,level,born,seen,left,paid,badge,Home Town,password
101,F,1,610,02139,1,10,2005-03-14,2031-01-02 09:30:00,3/14/2031,True,101,Salem,zq-one
102,M,0,540,10996,2,20,2006-11-02,2031-01-03 18:00:00,4/2/2031,False,102,Dover,zq-two
103,f,0,,00501,2,10,2004-07-30,2031-01-05 07:15:00,12/1/2031,True,103,Salem,zq-three
104,M,,700,94103,3,30,,2031-02-01 12:00:00,1/20/2031,True,140,Troy ,zq-four
"""
CONFIG = """
roster = { source = "r.csv", id = "student_id" }
teams = { count = 2 }
attributes = { sex = "category", athlete = "flag", score = "number", level = "category" }
checks = { suite = "ours.json" }
"""
HEADER = ROSTER.splitlines()[0].split(",")


def many_expectations():
    import great_expectations.expectations as ex  # noqa: PLC0415
    from great_expectations.expectations.row_conditions import Column  # noqa: PLC0415

    between, in_set = ex.ExpectColumnValuesToBeBetween, ex.ExpectColumnValuesToBeInSet
    regex, of_type = ex.ExpectColumnValuesToMatchRegex, ex.ExpectColumnValuesToBeOfType

    def high_score(condition, parser=None):
        return between(
            column="score", min_value=600, row_condition=condition, condition_parser=parser
        )

    return [
        *(high_score(Column("year") == year) for year in (1, 2)),
        *(high_score(Column("zip") == code) for code in ("02139", "10996")),
        high_score(
            (Column("year") > 1) & (Column("Home Town") == "Dover") | (Column("level") == 30)
        ),
        high_score(Column("level").is_in([10, 30])),
        high_score(Column("seen") > "2031-01-03T00:00:00"),
        high_score(Column("born").is_null()),
        high_score(Column("absent") == 1),
        high_score('`Home Town` == "Salem" & level == 10', "pandas"),
        high_score("level > 10 and paid == False", "pandas"),
        high_score("level > year", "pandas"),
        high_score('zip.str.startswith("1")', "pandas"),
        high_score('col("level") == 20', "great_expectations"),
        *(ex.ExpectTableColumnsToMatchSet(column_set=names) for names in (HEADER, HEADER[:4])),
        ex.ExpectTableColumnsToMatchSet(
            column_set=["student_id", "sex", "athlete", "score", "level"]
        ),
        ex.ExpectTableColumnsToMatchSet(column_set=["zip", "Student ID"], exact_match=False),
        *(ex.ExpectTableColumnsToMatchOrderedList(column_list=c) for c in (HEADER, HEADER[::-1])),
        *(ex.ExpectTableColumnCountToEqual(value=count) for count in (5, len(HEADER))),
        ex.ExpectTableRowCountToEqual(value=4),
        *(ex.ExpectColumnToExist(column=name) for name in ("zip", "ZIP", "absent")),
        ex.ExpectColumnToExist(column="zip", column_index=4),
        *(regex(column="zip", regex=form) for form in (r"^\d{5}$", "^0")),
        regex(column="year", regex=r"^\d$"),
        regex(column="Home Town", regex=r"\S$"),
        *(ex.ExpectColumnValueLengthsToEqual(column="zip", value=length) for length in (4, 5)),
        *(between(column=name, min_value=2, max_value=650) for name in ("score", "year", "level")),
        between(column="Student ID", max_value=103),
        between(column="score", max_value=650, mostly=0.6),
        between(column="Home Town", min_value=1),
        between(column="absent", min_value=1, severity="warning"),
        *(in_set(column="level", value_set=levels) for levels in ([10, 20, 30], [10, 20])),
        in_set(column="zip", value_set=["02139", "10996", "00501"]),
        in_set(column="sex", value_set=["F", "M"]),
        in_set(column="athlete", value_set=[0, 1]),
        in_set(column="paid", value_set=[True]),
        ex.ExpectColumnDistinctValuesToEqualSet(column="year", value_set=[1, 2, 3]),
        *(ex.ExpectColumnValuesToNotBeNull(column=c) for c in ("athlete", "score", "born", "zip")),
        *(ex.ExpectColumnMeanToBeBetween(column=name, max_value=5) for name in ("level", "year")),
        *(between(column="born", min_value=dt.date(year, 1, 1)) for year in (2004, 2005)),
        ex.ExpectColumnMaxToBeBetween(column="born", max_value=dt.date(2006, 1, 1)),
        between(column="seen", max_value=dt.datetime.fromisoformat("2031-01-03T12:00")),
        between(column="left", min_value=dt.date(2031, 3, 1), max_value=dt.date(2031, 6, 1)),
        ex.ExpectColumnPairValuesAToBeGreaterThanB(column_A="level", column_B="year"),
        ex.ExpectColumnPairValuesAToBeGreaterThanB(column_A="year", column_B="level"),
        ex.ExpectColumnPairValuesToBeEqual(column_A="Student ID", column_B="badge"),
        ex.ExpectColumnPairValuesToBeInSet(
            column_A="sex", column_B="level", value_pairs_set=[("F", 10), ("M", 20)]
        ),
        ex.ExpectCompoundColumnsToBeUnique(column_list=["level", "Home Town"]),
        *(of_type(column=c, type_=t) for c in ("badge", "score", "sex") for t in ("int64", "str")),
        *(
            of_type(column=c, type_=t)
            for c, t in [("zip", "str"), ("paid", "bool"), ("score", "float")]
        ),
        of_type(column="seen", type_="datetime64"),
        ex.ExpectColumnValuesToBeInTypeList(column="level", type_list=["int64", "float64"]),
    ]


@pytest.fixture
def apply(tmp_path, monkeypatch):
    from fogpat.tasks._expectations import judge  # noqa: PLC0415

    monkeypatch.chdir(tmp_path)
    Path("r.csv").write_text(ROSTER)
    Path("c.toml").write_text(CONFIG)

    def run(*expectations, **rest):
        Path("ours.json").write_text(json.dumps({"expectations": expectations, **rest}))
        config = load_config(Path("c.toml"))
        table, own = suite.extract_with_suite(config, None)
        assert table.cells.columns == ["student_id", "sex", "athlete", "score", "level"]
        return suite.apply_suite(own, parse_roster(table, config), config, judge), table

    return run


def entry(kind, **kwargs):
    return {"type": f"expect_column_{kind}", "kwargs": kwargs}


def test_the_verdicts_and_the_failing_rows_are_the_librarys_own(apply):
    import great_expectations as gx  # noqa: PLC0415

    expectations = many_expectations()
    frame = pd.read_csv("r.csv", dtype={"zip": str}, parse_dates=["born", "seen", "left"])
    days = frame.assign(born=frame["born"].dt.date, left=frame["left"].dt.date)
    source = gx.get_context(mode="ephemeral").data_sources.add_pandas("direct")
    rows = source.add_dataframe_asset("rows").add_batch_definition_whole_dataframe("all")
    theirs = []
    for expectation in expectations:
        batch = rows.get_batch({"dataframe": days})
        outcome = batch.validate(expectation, result_format="COMPLETE")
        failing = [] if outcome.success else outcome.result.get("unexpected_index_list") or []
        theirs.append((bool(outcome.success), failing))
    saved = gx.ExpectationSuite("ours", [e.copy() for e in expectations]).to_json_dict()
    findings, _ = apply(*saved.pop("expectations"), **saved)
    differences = [
        (finding.result, direct)
        for finding, direct in zip(findings, theirs, strict=True)
        if (finding.result.passed, finding.result.failing) != direct
    ]
    assert differences == []
    assert 25 < sum(passed for passed, _ in theirs) < len(theirs) - 25


@pytest.mark.parametrize(
    ("condition", "parser", "failing"),
    [
        ('col("level") == 20', "great_expectations", [1]),
        ('col("zip") == "02139"', "great_expectations", []),
        ('col("left") > date("2031-04-01")', "great_expectations", [1]),
        ("level in [20, 30] | year == 1", "pandas", [1]),
        ('year == "2"', "pandas", [1]),
    ],
)
def test_conditions_written_as_text(apply, condition, parser, failing):
    where = {"row_condition": condition, "condition_parser": parser}
    (found,), _ = apply(entry("values_to_be_between", column="score", min_value=600, **where))
    assert (found.result.error, found.result.failing) == (None, failing)


def test_suites_that_rely_on_booleans_numbers_and_loose_names_still_pass(apply):
    findings, _ = apply(
        entry("values_to_be_in_set", column="athlete", value_set=[True, False]),
        entry("values_to_be_of_type", column="athlete", type_="bool"),
        entry("mean_to_be_between", column="athlete", min_value=0.25, max_value=0.25),
        entry("values_to_be_of_type", column="year", type_="float64"),
        entry("values_to_be_between", column="zip", min_value=501, max_value=99999),
        entry("values_to_be_in_set", column="level", value_set=["10", "20", "30"]),
        entry("values_to_be_of_type", column="student_id", type_="str"),
        entry("values_to_not_be_null", column="home_town"),
        entry("values_to_be_between", column="year", max_value={"$PARAMETER": "last"}),
        suite_parameters={"last": 3},
    )
    assert [finding.result for finding in findings if not finding.result.passed] == []


def test_digits_count_as_strings_only_if_the_suite_treats_them_as_text(apply):
    typed = entry("values_to_be_of_type", column="badge", type_="str")
    assert not apply(typed)[0][0].result.passed
    assert apply(typed, entry("value_lengths_to_equal", column="badge", value=3))[0][
        0
    ].result.passed


def test_blank_and_repeated_titles_count_as_columns(apply):
    Path("r.csv").write_text(ROSTER.replace("seen,left,paid", ",born,paid"))
    names = {"column_list": list(pd.read_csv("r.csv").columns)}
    (found,), _ = apply({"type": "expect_table_columns_to_match_ordered_list", "kwargs": names})
    assert found.result.passed


def test_a_database_is_seen_whole_under_its_own_names_less_the_skipped_rows(apply):
    with closing(sqlite3.connect("r.db")) as database:
        pd.read_csv("r.csv", dtype={"zip": str}).to_sql("people", database, index=False)
    source = '"r.db", table = "people", skip = { sex = "M" }'
    Path("c.toml").write_text(CONFIG.replace('"r.csv"', source))
    findings, _ = apply(
        {"type": "expect_table_columns_to_match_ordered_list", "kwargs": {"column_list": HEADER}},
        {"type": "expect_table_row_count_to_equal", "kwargs": {"value": 2}},
        entry("values_to_match_regex", column="zip", regex="^0[0-9]{4}$"),
    )
    assert [finding.result.passed for finding in findings] == [True, True, True]


def test_an_absent_column_stops_a_run_only_if_it_is_critical(apply):
    absent = entry("values_to_not_be_null", column="zipp")
    findings, table = apply(absent | {"severity": "warning"}, absent)
    assert [finding.result.passed for finding in findings] == [False, False]
    assert suite.refusal_of(findings[:1], table) is None
    with pytest.raises(InputError, match=r'no column "zipp" for ours 2.*nearest is "zip"'):
        raise suite.refusal_of(findings, table)


def test_a_date_that_could_be_read_two_ways_is_not_guessed(apply):
    Path("r.csv").write_text(ROSTER.replace("3/14/", "3/4/").replace("1/20/", "1/2/"))
    findings, table = apply(entry("values_to_be_between", column="left", min_value="2030-01-01"))
    with pytest.raises(InputError, match="dates as in 2031-06-15"):
        raise suite.refusal_of(findings, table)


def test_cells_that_the_config_does_not_use_are_never_fit_to_store(apply):
    findings, table = apply(
        *(
            entry(kind, column=column, **kwargs)
            for column in ("password", "Home Town")
            for kind, kwargs in [
                ("value_lengths_to_equal", {"value": 1}),
                ("distinct_values_to_be_in_set", {"value_set": ["a"]}),
                ("mean_to_be_between", {"min_value": 1}),
                ("most_common_value_to_be_in_set", {"value_set": ["a"]}),
            ]
        )
    )
    with pytest.raises(InputError) as caught:
        raise suite.refusal_of(findings, table)
    stored = storable(caught.value) + repr([finding.result for finding in findings])
    assert "line 2 fails" in stored
    assert not any(cell in stored for cell in ("zq-", "Salem"))
    assert "Salem" in str(caught.value)
    assert "zq-" not in str(caught.value)
