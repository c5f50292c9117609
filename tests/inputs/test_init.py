import tomllib
from pathlib import Path

import polars as pl
from helpers import class_frame


def test_init_writes_a_config_that_solves_and_leaves_people_out(cli):
    number = pl.int_range(120)
    class_frame().with_columns(
        pl.format("Person {}", number).alias("Full Name"),
        pl.format("N{}", number % 9).alias("Prénom"),
        pl.format("p{}@example.org", number).alias("contact"),
        pl.format("Wrote essay number {} about teamwork", number).alias("essay"),
        *((number * prime % 97 / 3).alias(f'mark "{prime}"') for prime in (5, 7, 11)),
    ).write_excel("roster.xlsx")
    Path("settings").mkdir()
    cli("init", "roster.xlsx", "--teams", 4, "--out", "settings/c.toml")
    text = Path("settings/c.toml").read_text()
    config = tomllib.loads(text)
    assert config["roster"] == {"source": "../roster.xlsx", "id": "student_id"}
    assert {"gender": "category", "athlete": "flag", "score": "number"}.items() <= config[
        "attributes"
    ].items()
    assert (
        not {"Full Name", "Prénom", "contact", "essay", "room", "last_team"}
        & config["attributes"].keys()
    )
    assert '# "mark \\"11\\"" = "number"' in text
    assert cli("solve", "settings/c.toml", "--k", 1, "--json").json["teams"] == 4


def test_init_warns_of_ids_that_repeat(cli):
    pl.concat([class_frame(), class_frame().head(1)]).write_csv("twice.csv")
    assert (
        '"student_id" has repeats' in cli("init", "twice.csv", "--teams", 4, "--out", "c.toml").err
    )
    assert "id" not in tomllib.loads(Path("c.toml").read_text())["roster"]


def test_init_overwrites_nothing(cli):
    before = Path("class.toml").read_text()
    assert (
        "exists already"
        in cli("init", "class.csv", "--teams", 4, "--out", "class.toml", code=2).err
    )
    assert Path("class.toml").read_text() == before
