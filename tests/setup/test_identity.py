"""No change on the page makes a rule, a confirmed name or a kept team mean someone else."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from helpers import append, edit, store_run
from setting_up import FRIEND, MISSPELT, NAMES, class_list, form

from fogpat import InputError


def seated():
    """Each seat's number is another person's id, and another's row."""
    return [row | {"Seat": 24 - n} for n, row in enumerate(class_list())]


def without_ids(names=NAMES):
    return [dict(zip(["First name", "Last name"], name.split(), strict=True)) for name in names]


def friend_of_first(user):
    wishes = user.app.setup.preview.plan.wishes.rows.filter(written=MISSPELT)
    return dict(user.shown["people"])[wishes["value"].item()]


def test_rules_follow_their_people_however_their_ids_were_written(user):
    user.give("list.csv", seated())
    Path("shared.csv").write_text(text := "rule,id,value\napart,1,a\napart,0003,a\n")
    append("list.toml", '[rules]\nfile = "shared.csv"\n')
    user.ask("state")
    user.edit("leave_out", people=["0003"])
    user.edit("set_role", column="Seat", role="id")
    assert list(user.rules) == ["Ash Amber and Cedar Amber must be on different teams"]
    assert Path("shared.csv").read_text() == text
    with pytest.raises(InputError, match="lose track"):  # who is left out has no row number
        user.edit("set_role", column="Seat", role="left out")


def test_an_id_whose_title_has_changed_keeps_its_rules(user):
    user.give("list.csv", class_list())
    user.edit("add_rule", rule="apart", people=["0001", "0002"], teams=[])
    edit("list.csv", "Student ID", "Number")
    assert user.ask("state")["fault"]
    assert user.edit("set_role", column="Number", role="id")["fault"] is None
    assert list(user.rules) == ["Ash Amber and Birch Amber must be on different teams"]


def test_a_confirmed_name_outlives_the_id(user):
    user.give("form.csv", [{"Full name": row["Full name"], FRIEND: row[FRIEND]} for row in form()])
    user.edit("confirm_name", typed=MISSPELT, person="Birch Amber")
    user.edit("set_role", column="Full name", role="name")
    assert (user.shown["hasId"], friend_of_first(user)) == (False, "Birch Amber")


def test_a_confirmed_name_is_not_taken_for_someone_elses_number(user):
    rows = [{"id": n + 1, "Seat": 24 - n, "Name": NAMES[n], "with": ""} for n in range(24)]
    rows[0]["with"] = MISSPELT
    user.give("list.csv", rows)
    append("list.toml", '[wishes]\nfriends = "with"\nrefer_to = "Seat"\n')
    user.ask("state")
    user.edit("confirm_name", typed=MISSPELT, person="2")
    assert friend_of_first(user) == "Birch Amber"


def test_with_no_ids_nothing_may_shift_the_rows(user):
    user.give("list.csv", without_ids(NAMES[:-1]))
    user.edit("add_rule", rule="together", people=["2", "3"], teams=[])
    with pytest.raises(InputError, match="known by their rows"):
        user.give("newer.csv", without_ids(NAMES[1:]), "newer")
    assert len(user.give("newer.csv", without_ids(), "newer")["people"]) == 24
    edit("list.toml", "[roster]", '[roster]\nskip = { "First name" = "Ash" }')
    user.ask("state")
    with pytest.raises(InputError, match="known by their rows"):
        user.edit("bring_back", key="skip", column="First name", place=0)


@pytest.mark.parametrize("change", ["rows", "id"])
def test_kept_teams_never_meet_a_config_whose_ids_mean_other_people(user, change):
    rows = [row | {"Seat": f"{24 - n} "} for n, row in enumerate(without_ids())]
    user.give("list.csv", rows)
    run = store_run("list.toml", k=1)
    people = user.shown["people"]
    if change == "rows":
        user.give("newer.csv", rows[::-1], "newer")
    else:
        user.edit("set_role", column="Seat", role="id")
    assert user.shown["newerRun"] == run
    shown = user.ask("late", name=run)
    assert (shown["people"], shown["keep"]["run"], shown["newerRun"]) == (people, run, None)


def test_each_try_reads_a_database_again(user, monkeypatch):
    monkeypatch.setenv("RECORDS", "sqlite:///records.db")
    with closing(sqlite3.connect("records.db", isolation_level=None)) as records:
        records.execute("create table people as select 'a' as id union select 'b'")
        Path("db.toml").write_text(
            '[roster]\nurl_env = "RECORDS"\ntable = "people"\nid = "id"\n[teams]\ncount = 2\n'
        )
        user.ask("open", name="db.toml")
        records.execute("insert into people values ('c')")
    user.solve()
    assert set(user.teams()) == {"a", "b", "c"}
