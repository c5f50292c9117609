import numpy as np
import polars as pl
import pytest

import fogpat


@pytest.mark.slow
def test_more_moves_never_do_worse_on_singles_and_enough_match_a_fresh_solve():
    draw = np.random.default_rng(1)
    columns = {f"a{i}": draw.integers(3 + i, size=150) for i in range(6)}
    roster = pl.DataFrame(columns).with_row_index("id")
    options = {"id": "id", "teams": 6, "attributes": dict.fromkeys(columns, "category"), "k": 1}
    before, stayers = fogpat.solve(roster, **options).teams, roster.tail(140)
    excess = [
        fogpat.solve(stayers, keep=before, max_moves=moves, **options).metrics["excess"]
        for moves in (0, 3, 7, 140)
    ]
    assert excess == sorted(excess, reverse=True)
    assert excess[0] > excess[-1] == fogpat.solve(stayers, **options).metrics["excess"] == 0
