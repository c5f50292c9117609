from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from random_cases import as_problem, seeds, wishful_case

from fogpat._solver.by_hand.trials import Appraiser


@given(seeds)
def test_every_move_and_swap_costs_what_recounting_finds(draw):
    while (case := wishful_case(draw)).least or not (valid := case.valid_assignments()):
        pass
    appraiser, team = Appraiser(as_problem(case)), draw.choice(valid)
    case = replace(case, kept=dict(enumerate(team)))  # so that sizes are no rule
    person = draw.randrange(len(team))
    moved = [{person: target} for target in range(case.teams)]
    swapped = [{person: team[other], other: team[person]} for other in range(len(team))]
    for method, changes in (appraiser.moves, moved), (appraiser.swaps, swapped):
        trials = method(np.array(team), person)
        for row, change in enumerate(changes):
            after = tuple(change.get(p, t) for p, t in enumerate(team))
            assert trials.breaks[row] != case.keeps_rules(after)
            rise = sum(case.deviations(after)) - sum(case.deviations(team))
            assert trials.deviation[row] == pytest.approx(float(rise))
            if trials.breaks[row]:
                continue
            costs = zip(case.priorities(after)[:-1], case.priorities(team)[:-1], strict=True)
            rises = [float(new - old) for new, old in costs if abs(new - old) > 1e-5]
            assert [c for c in trials.changes[row] if abs(c) > 1e-5] == pytest.approx(
                rises, abs=1e-5
            )
