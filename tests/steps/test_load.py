from pathlib import Path

from helpers import query

from fogpat._audit.record import Start
from fogpat._config.loading import load_config
from fogpat._solver.clock import Clock
from fogpat._steps.audit import audit_given
from fogpat._steps.extract import read_inputs
from fogpat._steps.load import load
from fogpat._steps.pose import binarize, expand
from fogpat._steps.solve import baselines, solve
from fogpat._steps.validate import validate_assignment, validate_roster


def test_given_teams_are_stored_by_the_same_steps_and_the_audit_is_left_as_it_was(cli):
    valid = validate_roster(read_inputs(load_config(Path("class.toml")), None))
    posed = expand(binarize(valid))
    audited = audit_given(Start.now(), posed, solve(posed, Clock()).solution.team)
    loaded = load(valid, validate_assignment(audited), baselines(posed, 0), Path("fogpat.duckdb"))
    stored = loaded.record
    assert query("select status, lower_bound from runs") == [("feasible", None)]
    cli("verify", stored.run_id)
    assert (len(stored.table("baselines")), len(audited.table("baselines"))) == (6, 0)
    assert audited.run["finished_at"] is None
