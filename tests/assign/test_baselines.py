from pathlib import Path
from types import SimpleNamespace

import pytest

from fogpat._assign import baselines
from fogpat._config.loading import load_config
from fogpat._steps.extract import read_inputs
from fogpat._steps.whatif import prepare


@pytest.mark.parametrize(
    ("pace", "random", "heuristic"),
    [(1 / 1024, 1000, 50), (1 / 64, 304, 16), (1 / 2, 7, 3), (4, 3, 3)],
)
def test_draws_are_as_many_as_the_clock_allows(folder, monkeypatch, pace, random, heuristic):
    now = [0]

    def measure(*_):
        now[0] += pace
        return 0.0, 0.0, 0.0

    posed = prepare(read_inputs(load_config(Path("class.toml")), None))
    monkeypatch.setattr(baselines, "time", SimpleNamespace(perf_counter=lambda: now[0]))
    monkeypatch.setattr(baselines.Yardstick, "measure", measure)
    draws = baselines.draw_baselines(posed.plan, posed.problems, 5)
    assert draws["method"].to_list() == ["random"] * random + ["heuristic"] * heuristic
    assert now[0] <= max(5, 6 * pace)
