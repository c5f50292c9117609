from pathlib import Path

import pytest
from helpers import edit


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("count =", "cuont =", 'teams.cuont is not a setting. The nearest is "count"'),
        ("[rules]", "[rule]", 'rule is not a setting. The nearest is "rules"'),
        ('"number"', '{ kind = "number", bin = 3 }', 'The nearest is "bins"'),
        ('"number"', '"numeric"', "must be 'flag', 'category' or 'number', not 'numeric'"),
        ('"flag"', '{ kind = "flag", bins = 3 }', "bins does not apply to a flag"),
        ('"number"', '{ kind = "number", edges = [2, 1] }', "edges must rise"),
        ("gender =", "gendre =", 'no column "gendre". The nearest is "gender"'),
        ("count = 12", "count = 121", "more teams (121) than people (120)"),
        ("count = 12", "count = 0", "teams.count"),
        ("count = 12", "sizes = [60, 61]", "add up to 121, and there are 120 people"),
        ("count = 12", "count = 12\nmin_size = 11", "cannot form 12 teams"),
        ("count = 12", 'names = ["a", "A"]', "same name"),
        ("count = 12", "count = ", "not valid TOML"),
        ("class.csv", "clas.csv", 'The nearest is "class.csv"'),
        ('"number"', '{ kind = "number", max = 700 }', "is not at most 700"),
        (
            'race = "category"',
            'race = { kind = "category", levels = ["white"] }',
            '"Asian" is not one of white',
        ),
        (
            "[rules]",
            "[checks]\nmin_people = 1000\n[rules]",
            "the roster (120) is not at least 1000 people",
        ),
    ],
)
def test_a_bad_config_exits_2_and_names_the_cause(cli, old, new, expected):
    edit("class.toml", old, new)
    outcome = cli("solve", "class.toml", "--out", "teams.csv", "--json", code=2)
    assert expected in outcome.err
    assert outcome.json["status"] == "failed"
    assert not Path("teams.csv").exists()


@pytest.mark.parametrize(
    "url", ["postgresql://u:s3cr3t@127.0.0.1/d", "mysql://127.0.0.1/d?password=s3cr3t"]
)
def test_a_password_in_a_config_is_refused_and_not_repeated(cli, url):
    edit("class.toml", '"class.csv"', f'"{url}"\ntable = "t"')
    message = cli("solve", "class.toml", code=2).err
    assert "url_env" in message
    assert "s3cr3t" not in message


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--out", "class.csv"], "would destroy"),
        (["--out", "nowhere/t.csv"], "no folder"),
        (["--out", "t.doc"], "End it in .csv"),
        (["--k", "0"], "solve.k"),
        (["--time-limit", "nan"], "solve.time_limit"),
        (["--max-moves", "3"], "--keep"),
    ],
)
def test_bad_options(cli, options, expected):
    assert expected in cli("solve", "class.toml", *options, code=2).err


def test_a_connection_string_that_is_no_url_is_not_repeated(cli, monkeypatch):
    monkeypatch.setenv("RECORDS", "dbname=records user=me password=s3cr3t")
    edit("class.toml", 'source = "class.csv"', 'url_env = "RECORDS"\ntable = "t"')
    message = cli("solve", "class.toml", code=2).err
    assert "does not hold a URL" in message
    assert "s3cr3t" not in message
