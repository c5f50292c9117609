from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from helpers import store_run

from fogpat import FogpatError
from fogpat._steps import solve


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda solution: replace(solution, deviation=solution.deviation + 1), "Z is"),
        (lambda solution: replace(solution, team=(solution.team + 1) % 12), "it breaks pin"),
        (
            lambda solution: replace(solution, team=np.minimum(solution.team, 10)),
            "it breaks team size",
        ),
    ],
)
def test_the_audit_rejects_a_wrong_answer(folder, monkeypatch, spoil, reason):
    honest = solve.assign

    def lying(*arguments, **options):
        found = honest(*arguments, **options)
        return replace(found, solution=spoil(found.solution))

    monkeypatch.setattr(solve, "assign", lying)
    with pytest.raises(FogpatError, match=reason):
        store_run(k=1)
    assert not Path("fogpat.duckdb").exists()
