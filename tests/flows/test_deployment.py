import os
import shutil
import subprocess

from helpers import BIN, ROOT, query, uses_prefect, wait_for

pytestmark = uses_prefect


def test_a_worker_runs_the_deployment_to_a_draft(folder, server):
    shutil.copy(ROOT / "prefect.yaml", folder)
    environment = os.environ | {
        "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}",
        "FOGPAT_CONFIG": str(folder / "class.toml"),
        "FOGPAT_WAREHOUSE": str(folder / "fogpat.duckdb"),
    }

    def prefect(*arguments):
        subprocess.run([BIN / "prefect", *arguments], env=environment, check=True, timeout=240)

    work = "worker", "start", "--pool", "fogpat", "--type", "process", "--run-once"
    prefect(*work)
    prefect("deploy", "--all")
    (deployment,) = server.ask("deployments/filter")
    assert deployment["schedules"][0]["schedule"]["timezone"] == "America/New_York"
    assert deployment["global_concurrency_limit"]["limit"] == 1
    asked = server.ask(
        f"deployments/{deployment['id']}/create_flow_run",
        state={"type": "SCHEDULED"},
        parameters={"cohort": 2031},  # as --param cohort=2031 sends it
    )
    prefect(*work)
    wait_for(
        lambda: (
            server.ask("flow_runs/filter", flow_runs={"id": {"any_": [asked["id"]]}})[0][
                "state_type"
            ]
            == "COMPLETED"
        ),
        20,
    )
    assert query("select flow_run_id, status, cohort from runs") == [
        (asked["id"], "optimal", "2031")
    ]
    assert query("from publications") == []
