"""The third step, and keeping its teams."""

import json
import random
from contextlib import closing
from pathlib import Path

import pytest
from helpers import (
    append,
    edit,
    in_prefects_process,
    of_last_run,
    query,
    teams_of,
    wait_for,
    wait_until_recorded,
)
from setting_up import MISSPELT, NAMES, User, address, app_in, class_list, form

from fogpat import FogpatError, InputError
from fogpat._base.errors import disclose
from fogpat._setup.keeper import Order


def through_the_flow(order):
    from fogpat.flows.annual import keep_found  # noqa: PLC0415 - slow to import

    order = Order.model_validate_json(order.model_dump_json())
    return keep_found(order.request, order.found)["run_id"]


@pytest.fixture
def keeping(folder, server):
    with closing(app_in(folder, through_the_flow)) as app:
        yield User(app)


def keep(user):
    board = user.ask("keep", team=user.shown["progress"]["now"]["team"])["board"]
    return user.app.boards[board].run_id


def stored(run):
    return dict(query(f"select person_id, team from assignments where run_id = '{run}'"))


def begin_a_search_without_end(user):
    """Many attributes in small teams, within two sections and with a rule in each."""
    draw = random.Random(1)
    rows = [
        {"id": f"p{n}", "wing": "NS"[n % 2]} | {c: draw.choice("uvwz") for c in "abcdefg"}
        for n in range(120)
    ]
    user.give("hard.csv", rows)
    for column in "abcdefg":
        user.edit("set_role", column=column, role="balance")
    user.edit("form_teams_within", column="wing")
    user.edit("count_teams", by="count", number=10)
    for first in 0, 1:
        user.edit(
            "add_rule", rule="apart", people=[f"p{first + 2 * n}" for n in range(9)], teams=[]
        )
    edit("hard.toml", "[solve]", "[solve]\ntime_limit = 3000")
    user.ask("state")
    user.ask("solve")
    return wait_for(lambda: user.ask("progress")["now"])


def test_a_try_gives_the_teams_that_the_command_line_gives(user, cli):
    user.give("list.csv", class_list())
    now = user.solve()["now"]
    solved = cli("solve", "list.toml", "--out", "out.csv", "--json").json
    assert user.teams() == teams_of("out.csv")
    assert [line["words"] for line in now["lines"]] == [s["words"] for s in solved["scorecard"]]


def test_the_last_try_shows_what_a_rule_costs_and_survives_a_restart(user, folder):
    user.give("list.csv", class_list())
    user.edit("count_teams", by="count", number=6)
    user.solve()
    first = user.teams()
    user.edit("add_rule", rule="together", people=["0001", "0003", "0005"], teams=[])
    assert user.shown["progress"]["now"] is None
    progress = user.solve()
    assert progress["changes"] == ["Now: Ash Amber, Cedar Amber and Fir Amber must be on one team"]
    assert progress["earlier"]["lines"][0]["value"] == 0
    assert [(line["value"], line["trend"]) for line in progress["now"]["lines"]] == [(4, "worse")]
    again = User(app_in(folder))
    assert again.ask("open", name="list.toml")["progress"] == progress
    user.ask("undo")
    assert user.teams() == first


def test_a_search_shows_teams_in_every_part_at_once_and_can_be_stopped(user):
    assert len(begin_a_search_without_end(user)["team"]) == 120
    assert user.ask("progress")["running"]
    now = user.ask("stop")["progress"]["now"]
    assert (user.shown["fault"], now["stopped"], now["optimal"]) == (None, True, False)
    assert len({user.teams()[f"p{2 * n + 1}"] for n in range(9)}) == 9


@in_prefects_process
def test_the_teams_of_a_stopped_search_are_stored_as_they_are_shown(keeping, cli, server):
    begin_a_search_without_end(keeping)
    with pytest.raises(InputError, match="changed since they were shown"):
        keeping.ask("keep", team=keeping.ask("progress")["now"]["team"])
    keeping.ask("stop")
    run = keep(keeping)
    assert stored(run) == keeping.teams()
    assert query("select status, stop from runs") == [("feasible", "interrupted")]
    cli("verify", run)

    def tasks():
        return {task["name"].rpartition("-")[0] for task in of_last_run(server, "task_runs")}

    wait_for(lambda: {"validate roster", "take teams", "audit", "validate assignment"} <= tasks())
    assert "solve" not in tasks()


@in_prefects_process
def test_late_arrivals_join_kept_teams_and_a_purge_forgets_the_tries(keeping, cli, server):
    keeping.give("form.csv", form()[:22])
    keeping.edit("confirm_name", typed=MISSPELT, person=address(NAMES[1]))
    assert keeping.solve()["now"]["optimal"]
    first = keep(keeping)
    assert query("select status from runs") == [("optimal",)]
    assert [run["run_id"] for run in keeping.ask("first_page")["runs"]] == [first]

    keeping.ask("late", name=first)
    keeping.give("form.csv", form(), "newer")
    late = keeping.solve()["now"]["late"]
    second = keep(keeping)
    joined = [f"{name} joins Team {stored(second)[address(name)]}" for name in NAMES[22:]]
    assert late == [*joined, "Everyone else stays on their team"]
    assert stored(first).items() < stored(second).items()
    assert stored(second) == keeping.teams()
    cli("verify", second)
    wait_until_recorded(server)
    assert [word for word in ("Amber", "amber", "Ambre") if word in server.everything()] == []
    cli("purge", "form", "--yes")
    assert list(Path("fogpat.duckdb.app").iterdir()) == []


@in_prefects_process
def test_optional_teams_stay_closed_as_they_were_shown(keeping, cli):
    append("projects/projects.csv", "Unwanted,3,6\n")
    keeping.app.open_file(Path("projects/projects.toml"))
    keeping.ask("state")
    keeping.edit("let_teams_close", optional=True)
    assert "Unwanted" not in keeping.solve()["now"]["teamNames"]
    run = keep(keeping)
    assert stored(run) == keeping.teams()
    assert ("Unwanted",) in query("select team from closed_teams")
    cli("verify", run)


@in_prefects_process
def test_the_flows_gates_can_refuse_to_keep_teams(keeping):
    keeping.give("list.csv", class_list())
    keeping.solve()
    setup = keeping.app.setup
    order = Order(request=setup.request, found=setup.current().found)
    edit("list.csv", "Ash Amber", "Someone Else")
    with pytest.raises(InputError, match="have changed since these teams were made"):
        through_the_flow(order)

    check = {"type": "expect_table_row_count_to_equal", "kwargs": {"value": 25}}
    Path("suite.json").write_text(json.dumps({"expectations": [check]}))
    append("list.toml", '[checks]\nsuite = "suite.json"\n')
    keeping.ask("state")
    keeping.solve()
    with pytest.raises(FogpatError) as refusal:
        keep(keeping)
    assert "expect_table_row_count_to_equal" in str(disclose(refusal.value))
    assert query("select distinct status from runs") == [("failed",)]


def test_a_run_whose_config_is_gone_gets_one_from_its_stored_settings(user, class_run):
    Path("class.toml").unlink()
    shown = user.ask("late", name=class_run)
    assert (shown["name"], shown["fault"]) == ("class of 2031.toml", None)
    user.solve()
    assert user.teams() == stored(class_run)
    assert user.ask("moves", moves=None)["keep"] is None
