import ntpath
import os
import re
import tomllib
from pathlib import Path

import polars as pl
import pytest
from helpers import class_frame, teams_of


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
    assert config["roster"] == {
        "source": "../roster.xlsx",
        "id": "student_id",
        "passthrough": ["Full Name", "Prénom", "contact"],
    }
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


def test_a_roster_and_a_survey_go_to_teams_with_no_editing(cli):
    pl.DataFrame({"Name": [f"Given{c} Family" for c in "abcdef"], "id": range(901, 907)}).write_csv(
        "list.csv"
    )
    survey = {
        "Student ID": range(901, 906),
        "Rank the projects [Oak]": [1, 2, 1, 2, 1],
        "Rank the projects [Elm]": [2, 1, 2, 1, 2],
        "Name a friend": ["Givenc", "none", "", "", ""],
    }
    pl.DataFrame(survey).write_csv("survey.csv")
    shown = cli("init", "list.csv", "survey.csv", "--teams", 2, "--out", "c.toml").out
    assert re.search(r"Name a friend +friends +its cells are other people", shown)
    cli("solve", "c.toml", "--out", "t.csv")
    assert teams_of("t.csv") == {str(901 + n): ["Oak", "Elm"][n % 2] for n in range(6)}


def test_init_overwrites_nothing(cli):
    before = Path("class.toml").read_text()
    assert (
        "exists already"
        in cli("init", "class.csv", "--teams", 4, "--out", "class.toml", code=2).err
    )
    assert Path("class.toml").read_text() == before


@pytest.fixture
def init(cli):
    """The config that init writes for 24 people, given a function or a list for each column."""

    def run(columns, *options):
        cells = {
            title: [str(fill(n) if callable(fill) else fill[n % len(fill)]) for n in range(24)]
            for title, fill in columns.items()
        }
        pl.DataFrame(cells).write_csv("r.csv")
        outcome = cli("init", "r.csv", "--teams", 4, "--out", "c.toml", *options)
        text = Path("c.toml").read_text()
        return tomllib.loads(text) | {"shown": text + outcome.out + outcome.err}

    return run


ID = {"id": lambda n: n + 100}
GENDER = {"Gender": ["F", "M"]}


def test_a_form_is_judged_by_its_levels(init):
    long = [
        f"{n}. I have done this with help; and could manage it again, with notes" for n in "123"
    ]
    config = init(
        {
            "Timestamp": ["2031/09/02 3:30:00 PM EST", "2031/09/01 9:00:00 AM EST"],
            "Email Address": "u{}@example.org".format,
            "How well do you take notes by email?": [text.replace(";", "") for text in long],
            "Tools": ["R", "SQL", "R, SQL", "Go", "R, Go", "SQL, Go"],
            "Anything else?": lambda n: f"Remark {n}" if n < 4 else "",
        }
    )
    assert config["roster"]["id"] == "Email Address"
    assert config["attributes"] == {
        "How well do you take notes by email?": "category",
        "Tools": {"kind": "category", "split": ","},
    }


def test_microsoft_forms_numbers_responses_and_not_people(init):
    config = init(
        {
            "ID": lambda n: n + 1,
            "Start time": ["9/1/31 10:00:00", "9/2/31 10:00:00"],
            "Completion time": ["9/1/31 10:05:00", "9/2/31 10:05:00"],
            "Email": "u{}@example.org".format,
            "Name": "Given{0} Family{0}".format,
            "Total points": [0, 1, 2],
            "Tools": ["R;", "R;SQL;", "SQL;"],
            "Points - Tools": [0, 1],
        }
    )
    assert (config["roster"]["id"], config["roster"]["passthrough"]) == ("Email", ["Name"])
    assert config["attributes"] == {"Tools": {"kind": "category", "split": ";"}}


def test_names_stay_behind_when_addresses_show_them(init):
    config = init({"Name": "Given{}".format, "Email": "given{}@example.org".format} | GENDER)
    assert config["roster"] == {"source": "r.csv", "id": "Email"}


def test_a_familys_address_is_no_second_answer(init):
    config = init({"Name": "Given{}".format, "Email": lambda n: f"f{n % 22}@example.org"} | GENDER)
    assert "id" not in config["roster"]
    assert "for 24 people" in config["shown"]


def test_moodle_writes_a_dash_for_no_grade(init):
    config = init(
        {
            "ID number": [""],
            "Email address": "u{}@example.org".format,
            "Quiz: One (Real)": lambda n: n / 4,
            "Course total (Percentage)": lambda n: f"{n * 3.5} %" if n else "-",
            "Last downloaded from this course": lambda n: 1900000000 + n // 8,
        }
    )
    assert config["attributes"] == {"Course total (Percentage)": "number"}
    assert "is blank for 1 person" in config["shown"]


@pytest.mark.parametrize("secret", ["password", "Temp Password", "PIN", "accessToken", "API key"])
@pytest.mark.parametrize("different", [2, 24])
def test_staff_leavers_and_credentials_are_left_out(init, secret, different):
    config = init(
        {
            secret: lambda n: f"hunter{n % different}",
            "status": lambda n: "tobedeleted" if n == 3 else "active",
            "role": lambda n: "teacher" if n > 21 else "student",
        }
        | GENDER
    )
    assert config["roster"] == {
        "source": "r.csv",
        "only": {"role": "student"},
        "skip": {"status": "tobedeleted"},
    }
    assert "for 21 people" in config["shown"]
    assert "hunter" not in config["shown"]
    assert secret not in config["shown"]


def test_roles_and_statuses_of_an_ordinary_roster_are_attributes(init):
    config = init(ID | {"Role": ["staff", "manager"], "Status": ["full time", "part time", "x"]})
    assert list(config["attributes"]) == ["Role", "Status"]


def test_complete_columns_and_whole_sets_of_siblings_are_chosen(init):
    config = init(
        ID
        | {"GPA": lambda n: n / 7 if n % 2 else "", "Section": ["A", "B"]}
        | GENDER
        | {"Skill1": lambda n: n / 3, "Skill2": [1, 2, 3], "Skill3": lambda n: n / 9}
    )
    skills = dict.fromkeys(["Skill1", "Skill2", "Skill3"], "number")
    assert config["attributes"] == {"Gender": "category"} | skills
    assert '# within = "Section"' in config["shown"]


def test_nothing_to_balance_gives_random_teams(init, cli):
    assert "random" in init(ID | {"Name": "Given{}".format})["shown"]
    assert cli("solve", "c.toml", "--json").json["people"] == 24


def test_a_roster_on_another_drive_is_named_in_full(init, monkeypatch):
    relpath = os.path.relpath

    def across_drives(path, *start):
        if Path(path).name == "r.csv":
            return ntpath.relpath(r"D:\r.csv", r"C:\work")
        return relpath(path, *start)

    monkeypatch.setattr(os.path, "relpath", across_drives)
    assert init(ID | GENDER)["roster"]["source"] == Path("r.csv").resolve().as_posix()


def test_a_header_of_question_numbers_has_a_way_through(init, cli):
    columns = {"1": [1, 2, 3], "2": [2, 1], "3": [3, 3, 1, 2]}
    with pytest.raises(AssertionError, match=r"looks like data.*--header-row 1"):
        init(columns)
    assert init(columns, "--header-row", 1)["roster"]["header_row"] == 1
    assert cli("solve", "c.toml", "--k", 1, "--json").json["people"] == 24


def test_a_word_among_numbers_is_pointed_out(init):
    config = init(ID | GENDER | {"score": lambda n: n / 4 if n else "absent"})
    assert '"score", which holds numbers except in line 2.' in config["shown"]


def test_a_forms_own_wording_finds_the_id_and_the_name(init):
    config = init(
        {
            "Timestamp": ["2031/09/02 3:30:00"],
            "Please enter your full name": "Given{} Family".format,
            "A teammate's full name": "Other{} Family".format,
            "What is your school e-mail address?": "u{}@example.org".format,
            "State": ["NY", "NJ"],
        }
    )
    assert config["roster"]["id"] == "What is your school e-mail address?"
    assert config["roster"]["passthrough"] == ["Please enter your full name"]
    assert config["attributes"] == {"State": "category"}


def test_too_many_lost_wishes_are_announced_and_then_stop_the_solve(init, cli):
    config = init(ID | {"Friend": lambda n: 100 + (n + 1) % 24 if n % 3 else 500 + n})
    assert "CHECK: Solving will stop: 8 of the 24 wishes" in config["shown"]
    assert "max_unmatched" in cli("solve", "c.toml", code=2).err
