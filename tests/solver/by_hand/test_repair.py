from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from random_cases import as_problem, plain_case, seeds

from fogpat._solver.by_hand.repair import Repair
from fogpat._solver.clock import Clock


@settings(max_examples=settings().max_examples // 3)
@given(seeds)
def test_a_repair_keeps_the_change_and_takes_as_few_moves_as_any(draw):
    case = plain_case(draw)
    before = min(case.valid_assignments(), key=case.priorities)
    now, locked = list(before), np.arange(len(before)) == 0
    now[0] = (now[0] + 1) % case.teams
    edited = replace(case, kept=dict(enumerate(now)), max_moves=99, rules=[("pin", 0, now[0])])
    aim = edited.priorities(before)[:-1]
    mended = [team for team in edited.valid_assignments() if edited.priorities(team)[:-1] <= aim]
    repair = Repair(as_problem(case), np.array(before), np.array(now), locked)
    found = repair.trim(repair.ladder(20, Clock())[-1], Clock())
    assert tuple(found) in mended
    assert edited.moves(found) == min(map(edited.moves, mended))
    if (fewer := edited.moves(found) - 1) > 0:
        short = repair.ladder(fewer, Clock())[-1]
        assert tuple(short) not in mended
        assert edited.moves(short) <= fewer
