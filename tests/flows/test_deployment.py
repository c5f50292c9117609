import os
import re
import signal
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

import polars as pl
import pytest
import scratch
from helpers import (
    BIN,
    ROOT,
    Server,
    analyst,
    append,
    class_frame,
    edit,
    free_port,
    query,
    wait_for,
)

db = scratch.db


@contextmanager
def runbook(folder):
    """Paste the manual's commands into a shell, with only the folder and the port changed."""
    section = (ROOT / "docs/operation.md").read_text().split("## Deploying")[1]
    commands, port = re.search(r"```bash\n(.*?)```", section, re.DOTALL)[1], str(free_port())
    commands = commands.replace("/srv/teams", str(folder)).replace("4200", port)
    home = folder / "prefect"
    environment = os.environ | {
        "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}",
        "PREFECT_HOME": str(home),
        "PREFECT_SERVER_API_PORT": port,
        "PREFECT_SERVER_UI_ENABLED": "false",
        "PREFECT_WORKER_QUERY_SECONDS": "1",
    }
    shell = subprocess.Popen(
        ["bash", "-ec", commands], cwd=ROOT, env=environment, start_new_session=True
    )
    try:
        with Server(port, home) as server:

            def deployed():
                assert shell.poll() is None
                return server.is_up() and server.ask("deployments/filter")

            yield server, wait_for(deployed, 240)[0]
    finally:
        os.killpg(shell.pid, signal.SIGKILL)
        shell.wait()
        with suppress(OSError):
            os.kill(int((home / "server.pid").read_text()), signal.SIGKILL)


@pytest.mark.parametrize("db", ["postgres"], indirect=True)
@pytest.mark.slow
def test_the_runbook_deploys_a_run_that_outwaits_an_analyst(
    cli, folder, db, monkeypatch, class_run
):
    with db.engine.begin() as connection:
        class_frame().to_pandas().to_sql(db.name, connection, index=False)
    db.undo += ["drop table if exists $t_teams", "drop table if exists $t_metrics"]
    edit("class.toml", 'source = "class.csv"', db.spell('url_env = "RECORDS_URL"\ntable = "$t"'))
    tables = 'table = "$t_teams"\nmetrics_table = "$t_metrics"\n'
    append("class.toml", db.spell(f'[write_back]\nurl_env = "RECORDS_URL"\n{tables}'))
    monkeypatch.setenv("RECORDS_URL", db.url)
    monkeypatch.setenv("FOGPAT_LOCK_SECONDS", "1")

    with runbook(folder) as (server, deployment):
        assert deployment["schedules"][0]["schedule"]["timezone"] == "America/New_York"
        assert deployment["global_concurrency_limit"]["limit"] == 1
        assert deployment["parameters"]["publish"] is False
        with analyst():
            asked = server.ask(
                f"deployments/{deployment['id']}/create_flow_run",
                state={"type": "SCHEDULED"},
                # The cohort is as --param cohort=2031 sends it.
                parameters={"cohort": 2031, "publish": True, "out": str(folder / "teams.csv")},
            )
            its = {"flow_runs": {"id": {"any_": [asked["id"]]}}}

            def retrying():
                tasks = server.ask("task_runs/filter", **its)
                return [
                    t["name"] for t in tasks if t["state_name"] in ("AwaitingRetry", "Retrying")
                ]

            assert wait_for(retrying, 180)[0].startswith("wait for warehouse")
            assert len(pl.read_csv("teams.csv")) == 120
            assert len(list(Path().glob("report-*.html"))) == 1
            assert query("select run_id from runs") == [(class_run,)]
            assert db.run("select to_regclass('$t_teams')") == [(None,)]
        wait_for(lambda: server.ask("flow_runs/filter", **its)[0]["state_type"] == "COMPLETED")

    assert query(
        "select flow_run_id, status, cohort from current_runs join runs using (run_id, cohort)"
    ) == [(asked["id"], "optimal", "2031")]
    cli("verify", "published")
    assert db.run("select * from $t_teams") == sorted(query("from current_assignments"))
    assert db.run("select value from $t_metrics where metric = 'excess'") == [(0,)]
