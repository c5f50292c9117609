import json
import os
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest
from helpers import (
    analyst,
    append,
    class_frame,
    edit,
    listener,
    of_last_run,
    query,
    store_run,
    teams_of,
    uses_prefect,
    wait_for,
    wait_until_recorded,
)

from fogpat._steps import audit, solve

pytestmark = uses_prefect

UPSTREAM = {
    "configure": set(),
    "extract": {"configure"},
    "validate roster": {"extract"},
    "binarize": {"validate roster"},
    "expand": {"binarize"},
    "solve": {"expand"},
    "baselines": {"expand"},
    "audit": {"expand", "solve"},
    "validate assignment": {"audit"},
    "load": {"validate roster", "validate assignment", "baselines"},
    "write outputs": {"load"},
    "publish": {"write outputs"},
}


def graph(server, steps):
    """Each task's parents in the last run, from the route that Prefect's UI draws."""
    ((flow_run,),) = query("select flow_run_id from runs order by started_at desc limit 1")

    def drawn():
        nodes = dict(server.read(f"flow_runs/{flow_run}/graph-v2")["nodes"])
        return len(nodes) >= steps and nodes

    nodes = wait_for(drawn)
    name = {key: node["label"].rpartition("-")[0] for key, node in nodes.items()}
    return {name[key]: {name[p["id"]] for p in node["parents"]} for key, node in nodes.items()}


def test_a_run_stores_what_solve_finds_and_posts_its_totals(cli, server):
    ran = cli("run", "class.toml", "--out", "run.csv", "--report", "r.html", "--json").json
    solved = cli("solve", "class.toml", "--out", "solve.csv", "--json").json
    assert (
        teams_of("run.csv")
        == teams_of("solve.csv")
        == dict(query("select person_id, team from assignments"))
    )
    z = pytest.approx(solved["deviation"])
    assert query("select run_id, status, deviation, model_status, model_bound from runs") == [
        (ran["run_id"], "optimal", z, "optimal", z)
    ]
    assert query("select sum(deviation), count(*) / count(distinct goal) from goal_counts") == [
        (z, 12)
    ]
    assert query("select method, count(*) from baselines group by 1 order by 2") == [
        ("heuristic", 50),
        ("random", 1000),
    ]
    assert query("select json_keys(cells) from roster_rows limit 1") == [
        (["student_id", "gender", "race", "athlete", "score", "room"],)
    ]
    assert query("from current_assignments") == []
    cli("verify", ran["run_id"])
    cli("report", ran["run_id"], "--out", "again.html")
    assert Path("again.html").read_text() == Path("r.html").read_text()

    artifacts = of_last_run(server, "artifacts")
    assert {a["key"] for a in artifacts} == {
        "fogpat-summary",
        "fogpat-balance",
        "fogpat-validation",
    }
    (summary,) = [a["data"] for a in artifacts if a["key"] == "fogpat-summary"]
    assert ran["scorecard"] == solved["scorecard"]
    assert all(f"| {line['words']} |" in summary for line in ran["scorecard"])
    assert "Asian" not in json.dumps(artifacts)


@pytest.mark.slow
def test_late_arrivals_join_the_published_run(cli, server):
    first = cli("run", "class.toml", "--k", 1, "--publish", "--json").json["run_id"]
    assert graph(server, len(UPSTREAM)) == UPSTREAM
    append("class.csv", "0500,F,White,0,600,1,North,Z9\n")
    second = cli("run", "class.toml", "--k", 1, "--keep", "published", "--json").json
    assert query("select run_id, person_id, change from moves") == [
        (second["run_id"], "0500", "joined")
    ]
    assert query("select run_id from current_runs") == [(first,)]


def test_a_bad_roster_fails_everywhere_and_only_the_warehouse_says_who(cli, server):
    append("class.csv", "zq-person,F,White,zq-value,600,1,North,A\n" * 2)
    message = cli("run", "class.toml", code=2).err
    assert 'lines 122 and 123, column "athlete": "zq-value"' in message
    assert query("select status, failure like '%zq-value%' from runs") == [("failed", True)]
    assert query("from assignments") == []
    failures = query(
        "select distinct check_name, person_id, value from validation_failures order by 1"
    )
    assert failures == [
        ("athlete: readable", "zq-person", "zq-value"),
        ("id unique", "zq-person", "zq-person"),
    ]
    assert of_last_run(server, "flow_runs")[0]["state_type"] == "FAILED"
    assert "extract" in graph(server, 4)["record failure"]
    wait_for(
        lambda: any(
            "id unique" in (t["state"]["message"] or "") for t in of_last_run(server, "task_runs")
        )
    )
    wait_for(lambda: "Traceback" in server.everything())
    wait_until_recorded(server)
    assert "zq-" not in server.everything()


def test_even_an_unexpected_error_tells_prefect_nothing_personal(cli, server, monkeypatch):
    def broken(roster, *_):
        raise KeyError("zx" + "-" + roster.ids[0])

    monkeypatch.setattr("fogpat._steps.pose.binarize_roster", broken)
    with pytest.raises(KeyError):
        cli("run", "class.toml")
    assert query("select failure like '%zx-0001%' from runs") == [(True,)]
    wait_for(lambda: "Unexpected KeyError" in server.everything())
    wait_until_recorded(server)
    assert "zx-0001" not in server.everything()


def test_impossible_rules_exit_3_and_send_a_notice(cli):
    from prefect.blocks.notifications import CustomWebhookNotificationBlock  # noqa: PLC0415

    append("rules.csv", "forbid,0007,3\n")
    with listener(404) as (address, received):
        CustomWebhookNotificationBlock(
            name="inbox", url=f"http://{address}/zw-key", json_data={"text": "{{body}}"}
        ).save("inbox", overwrite=True)
        message = cli("run", "class.toml", "--notify", "custom-webhook/inbox", code=3).err
    assert "pin 0007 3" in message
    assert "Could not send the notice" in message
    ((_, body),) = received
    assert "cannot all hold" in body
    assert "0007" not in body


@pytest.mark.slow
def test_an_institutions_own_suite_can_stop_a_run_or_warn(cli):
    suite = [
        {
            "type": "expect_column_values_to_be_between",
            "kwargs": {"column": "last_team", "max_value": 11},
        },
        {
            "type": "expect_column_mean_to_be_between",
            "kwargs": {"column": "score", "max_value": 1},
            "severity": "warning",
        },
    ]
    append("class.toml", '[checks]\nsuite = "ours.json"\n')
    Path("ours.json").write_text(json.dumps({"expectations": suite}))
    assert 'column "last_team": "12" fails' in cli("run", "class.toml", code=2).err
    assert query("select count(*) from validation_failures") == [
        (len(class_frame().filter(last_team="12")),)
    ]
    assert query("select distinct value from validation_failures") == [(None,)]
    assert query("""select failure like '%"12"%' from runs""") == [(False,)]
    edit("ours.json", "11", "12")
    assert "Warning: the roster fails ours 2" in cli("run", "class.toml", "--k", 1).err
    cli("verify", "latest")
    assert query("select distinct json_keys(cells) from roster_rows") == [
        (["student_id", "gender", "race", "athlete", "score", "room"],)
    ]
    edit("ours.json", "expect_column_mean", "expect_no_such")
    assert "cannot apply" in cli("run", "class.toml", code=2).err


@pytest.mark.slow
def test_an_export_that_lost_its_athletes_draws_a_warning(cli, class_run):
    cli("publish", class_run)
    class_frame().with_columns(athlete=pl.lit(0)).write_csv("class.csv")
    notes = cli("run", "class.toml", "--k", 1, "--cohort", "next year", "--json").json["notes"]
    (drifted,) = [note for note in notes if "drifted" in note]
    assert '"athlete"' in drifted
    assert query("select passed, warning_only from validations where check_name = 'drift'") == [
        (False, True)
    ]


def test_a_spoiled_assignment_is_stopped_before_it_is_stored(cli, monkeypatch):
    honest = audit.audit_solution

    def spoiling(writer, *rest):
        honest(writer, *rest)
        writer.execute("delete from assignments where person_id = '0001'")

    monkeypatch.setattr(audit, "audit_solution", spoiling)
    assert "everyone placed" in cli("run", "class.toml", "--k", 1, code=1).err
    assert query("from assignments") == []
    checks = dict(query("select check_name, passed from validations"))
    assert (checks["id unique"], checks["everyone placed"]) == (True, False)
    assert query("select status, cohort, input_hash is null from runs") == [
        ("failed", "class of 2031", False)
    ]


def test_the_warehouse_is_free_while_solving(cli, monkeypatch, class_run):
    honest, writers = solve.assign, []

    def solving(*arguments, **options):
        writers.append(
            subprocess.call(
                [sys.executable, "-c", "import duckdb; duckdb.connect('fogpat.duckdb')"]
            )
        )
        return honest(*arguments, **options)

    monkeypatch.setattr(solve, "assign", solving)
    cli("run", "class.toml", "--k", 1)
    assert writers == [0]


@pytest.mark.slow
def test_a_client_that_is_writing_costs_no_run_good_or_bad(cli, monkeypatch, class_run):
    monkeypatch.setenv("FOGPAT_LOCK_SECONDS", "0")
    with analyst(read_only=False):
        kept = cli("run", "class.toml", "--k", 1, "--out", "teams.csv", "--json")
        refused = cli("run", "class.toml", "--k", 1, "--publish", code=1)
        append("class.csv", "0001,F,White,0,600,1,North,A\n")
        cli("run", "class.toml", code=2)
    assert (kept.json["stored"], Path(kept.json["report"]).exists()) == (False, True)
    assert "not checked for drift" in kept.json["notes"][-1]
    for outcome in kept, refused:
        assert "is not stored yet, and so not published" in outcome.err
    states = [run["state"] or run["status"] for run in cli("runs", "--json").json["runs"]]
    assert states == ["failed", "draft", "draft", "draft"]
    stored = f"select person_id, team from assignments where run_id = '{kept.json['run_id']}'"
    assert dict(query(stored)) == teams_of("teams.csv")
    assert query("select count(distinct run_id) from roster_rows") == [(3,)]


# Importing Prefect takes most of a run's time, so one process does that, and forks each victim.
KILLER = """
import importlib, json, os, sys
import fogpat.flows.annual
from fogpat.cli import main
for line in sys.stdin:
    folder, module, function, when = json.loads(line)
    if victim := os.fork():
        print(os.waitstatus_to_exitcode(os.waitpid(victim, 0)[1]), flush=True)
        continue
    os.chdir(folder)
    os.dup2(2, 1)
    module = importlib.import_module(module)
    honest = eval(f"module.{function}")
    def deadly(*a, **k):
        result = honest(*a, **k)
        if eval(when):
            os.kill(os.getpid(), 9)
        return result
    exec(f"module.{function} = deadly")
    os._exit(main())
"""


@pytest.fixture(scope="module")
def killer(prefect_server):
    arguments = ["run", "class.toml", "--k", "1", "--out", "teams.csv"]
    with subprocess.Popen(
        [sys.executable, "-c", KILLER, *arguments],
        env=os.environ | {"PREFECT_API_URL": prefect_server.url},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        yield process


@pytest.mark.parametrize(
    ("module", "function", "when", "stored"),
    [
        ("fogpat._steps.extract", "parse_roster", "True", 1),
        ("fogpat._steps.solve", "assign", "True", 1),
        ("fogpat._base.duck", "insert", "a[1] == 'goal_counts'", 1),
        ("pathlib", "Path.write_bytes", "'teams.csv' in a[0].name", 2),
    ],
    ids=["extracting", "solving", "loading", "exporting"],
)
@pytest.mark.slow
def test_a_killed_run_leaves_nothing_half_done(
    cli, killer, module, function, when, stored, class_run
):
    first = class_run
    print(json.dumps([str(Path.cwd()), module, function, when]), file=killer.stdin, flush=True)
    assert killer.stdout.readline() == "-9\n"
    assert not Path("teams.csv").exists()
    assert cli("sql", "select count(*) as n from assignments", "--format", "json").json == [
        {"n": 120 * stored}
    ]
    cli("verify", first)
    cli("verify", store_run(k=1))


def test_no_wish_reaches_prefect(cli, server):
    edit("projects/students.csv", "\nS02,", "\nS99,design,zw-wished,,\nS02,")
    assert "zw-wished" in cli("run", "projects/projects.toml").err
    wait_until_recorded(server)
    assert "zw-wished" not in server.everything()
