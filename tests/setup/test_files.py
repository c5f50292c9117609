"""What the app does to the user's folder, and what a page cannot make it do."""

import os
from pathlib import Path

import httpx
import pytest
from browsing import serving
from helpers import append, edit
from hypothesis import given
from hypothesis import strategies as st
from setting_up import User, app_in, as_csv, class_list, form

from fogpat import InputError
from fogpat._review.board.routes import board_routes
from fogpat._setup.folder import MOST_MEGABYTES, safe_name
from fogpat._setup.routes import setup_routes
from fogpat._web.server import StaleError

HAZARDS = ["../", "..\\", "/", "C:", "~", ".", ".toml", ".py", ".csv", "://", "\0", "NUL", " ", "é"]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@given(st.lists(st.one_of(st.sampled_from(HAZARDS), st.text(max_size=90)), max_size=6).map("".join))
def test_any_name_becomes_that_of_a_plain_table_in_the_folder(given_name):
    name = safe_name(given_name)
    assert (Path("/work") / Path(name).expanduser()).parent == Path("/work")
    assert not set(name) & set('\\/:\0<>"|?*')
    assert not name.startswith(".")
    assert Path(name).suffix not in (".toml", ".py", "")
    assert len(os.fsencode(name)) < 230


def test_nothing_that_is_there_is_overwritten(user, folder, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside") / "target.csv"
    (folder / "linked.csv").symlink_to(outside)
    before = contents(folder)
    user.give("../class.csv", class_list())
    assert (user.shown["name"], user.shown["files"]) == ("class (2).toml", ["class (2).csv"])
    user.give("linked.csv", class_list())
    user.give("class.toml", class_list())
    assert user.shown["files"] == ["class.toml.txt"]
    assert before.items() <= contents(folder).items()
    assert not outside.exists()


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"id,name\n",
        b"\x89PNG\0\0\1\2" * 9,
        b'id,sex\n1,"F\n2,M\n',
        as_csv(form() + form()[:1]),
    ],
    ids=["empty", "no rows", "picture", "open quote", "answered twice"],
)
def test_a_bad_file_gets_inits_message_and_is_not_kept(user, cli, folder, data):
    before = contents(folder)
    with pytest.raises(InputError) as refusal:
        user.give("bad.csv", data)
    assert contents(folder) == before
    Path("bad.csv").write_bytes(data)
    said = cli("init", "bad.csv", "--teams", 2, "--out", "bad.toml", code=2).err
    assert said == f"Error: {refusal.value}\n"


def test_a_form_that_was_answered_twice_can_keep_the_last_answers(user):
    user.give("form.csv", form() + form()[:1], duplicates="last")
    assert len(user.shown["people"]) == 24
    assert "kept the last row of 1 person" in user.shown["notes"][0]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_an_engineers_config_changes_only_where_it_is_edited_and_can_be_undone(user, line_end):
    append("class.toml", '\n[write_back]  # theirs\nurl_env = "RECORDS"\ntable = "teams"\n')
    before = Path("class.toml").read_text().replace("\n", line_end).encode()
    Path("class.toml").write_bytes(before)
    user.ask("open", name="class.toml")
    assert Path("class.toml").read_bytes() == before
    user.edit("count_teams", by="count", number=10)
    assert Path("class.toml").read_bytes() == before.replace(b"count = 12", b"count = 10")
    assert not user.ask("undo")["canUndo"]
    assert Path("class.toml").read_bytes() == before


def test_a_change_made_elsewhere_is_shown_and_never_overwritten(user):
    user.ask("open", name="class.toml")
    user.edit("balance_pairs", pairs=False)
    edit("class.toml", "count = 12", "count = 15  # by hand")
    with pytest.raises(StaleError):
        user.edit("count_teams", by="count", number=10)
    assert user.ask("state")["teams"]["words"] == "120 people in 15 teams of 8"
    with pytest.raises(InputError, match="have been changed since"):
        user.ask("undo")
    assert "count = 15  # by hand" in Path("class.toml").read_text()


def test_an_edit_that_gives_no_valid_config_writes_nothing(user, folder):
    user.ask("open", name="class.toml")
    before = contents(folder)
    for name, details in [
        ("limit_sizes", {"least": 9, "most": 3}),
        ("count_teams", {"by": "file", "number": 3}),
        ("list_teams", {"rows": [{"name": "A"}, {"name": "a"}]}),
        ("set_role", {"column": "nowhere", "role": "balance"}),
        ("add_rule", {"rule": "apart", "people": ["0001", "nobody"], "teams": []}),
    ]:
        with pytest.raises(InputError):
            user.edit(name, **details)
    assert contents(folder) == before


def test_a_rules_file_keeps_its_own_columns(user):
    Path("rules.csv").write_text("rule,id,value,why\npin,0007,3,=medical\n".replace("=", "'="))
    user.ask("open", name="class.toml")
    user.edit("add_rule", rule="forbid", people=["0008"], teams=["1"])
    assert Path("rules.csv").read_text() == (
        "rule,id,value,why\npin,0007,3,'=medical\nforbid,0008,1,\n"
    )


def test_a_rules_file_that_would_lose_something_is_left_as_it_is(user):
    text = "Agreed by the committee\n\nrule;id;value\npin;0007;3\n"
    Path("rules.csv").write_text(text)
    user.ask("open", name="class.toml")
    user.edit("add_rule", rule="forbid", people=["0008"], teams=["1"])
    assert Path("rules.csv").read_text() == text
    assert user.said == "The rules are now in class-rules.csv. rules.csv is as it was."
    assert list(user.rules) == ["0007 must be on Team 3", "0008 must not be on Team 1"]


def test_a_roster_named_again_goes_on_with_its_config(user, folder):
    Path("list.csv").write_bytes(as_csv(class_list()))
    user.app.open_file(Path("list.csv"))
    user.ask("state")
    user.edit("count_teams", by="size", number=3)
    again = User(app_in(folder))
    again.app.open_file(Path("list.csv"))
    assert again.ask("state")["teams"]["words"] == "24 people in 8 teams of 3"


def test_every_route_is_guarded_and_none_takes_a_path(user, folder):
    routers = setup_routes(user.app), board_routes(user.app.boards, None, in_app=True)
    with serving(*routers) as address:
        home, token = address.split("/?token=")
        client = httpx.Client(base_url=f"{home}/{token}", trust_env=False, headers={"Origin": home})
        upload, before = "/setup/upload?name=a.csv&purpose=roster", contents(folder)
        for route in upload, "/setup/first_page", "/setup/state", "/board/state":
            refused = [
                client.post(f"{home}/{token[:-1]}{route}", json={}),
                client.post(route, json={}, headers={"Origin": "http://elsewhere.example"}),
                client.post(route, json={}, headers={"Host": "elsewhere.example"}),
            ]
            assert {response.status_code for response in refused} == {403}
        for action, name in [
            ("open", str(folder / "class.toml")),
            ("open", "mba/mba.toml"),
            ("recipe", "../examples/mba"),
        ]:
            assert "no such" in client.post(f"/setup/{action}", json={"name": name}).json()["error"]
        large = client.post(upload, content=b"x" * (MOST_MEGABYTES * 1_000_000 + 1)).json()
        assert large["error"].startswith(f"That file is over {MOST_MEGABYTES} MB")
        assert "not open" in client.post("/board/state", json={}).json()["error"]
        assert contents(folder) == before
        assert client.post(upload, content=as_csv(class_list())).json()["setup"]["name"] == "a.toml"
        client.close()
