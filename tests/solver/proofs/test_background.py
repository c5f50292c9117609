import subprocess
import sys
from pathlib import Path

import pytest
from helpers import class_frame, edit

from fogpat._audit.record import Start
from fogpat._config.loading import load_config
from fogpat._solver import improve
from fogpat._solver.clock import Clock
from fogpat._solver.proofs import background, jobs
from fogpat._steps.audit import audit
from fogpat._steps.extract import read_inputs
from fogpat._steps.solve import solve
from fogpat._steps.whatif import prepare


def out_of_memory(*_):
    raise MemoryError


@pytest.mark.parametrize("fate", ["killed", "never started"])
def test_the_teams_outlive_the_prover(folder, monkeypatch, fate):
    class_frame().head(60).write_csv("class.csv")
    edit("class.toml", 'file = "rules.csv"', "")
    edit("class.toml", "[attributes]", '[attributes]\nlast_team = "category"\ncampus = "category"')
    edit("class.toml", "count = 12", "count = 5")
    monkeypatch.setattr(improve, "_ROUNDS", 2)
    monkeypatch.setattr(jobs, "answer", out_of_memory)
    if fate == "killed":
        monkeypatch.setattr(background, "_PROGRAM", "import os; os.kill(os.getpid(), 9)")
    else:
        monkeypatch.setattr(sys, "executable", "no such program")
    posed = prepare(read_inputs(load_config(Path("class.toml")), None))
    record = audit(Start.now(), posed, solve(posed, Clock(), confirm=True))
    assert (record.run["status"], record.run["model_status"]) == ("feasible", "failed")
    assert "search for a proof ended early" in record.notes[-1]


def test_on_windows_its_process_is_out_of_reach_of_ctrl_c(monkeypatch):
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(subprocess, "Popen", lambda _, **options: options)
    assert background._launch()["creationflags"] == 0x200
