import random

import numpy as np
import pytest
from helpers import store_run
from reviewed import write_inputs

from fogpat._audit.record import Start
from fogpat._review.effects import effects
from fogpat._review.review import open_review
from fogpat._review.run import applied
from fogpat._steps.audit import audit_given

WITHIN = """
[roster]
source = "people.csv"
id = "id"
[teams]
names = ["A", "B", "C"]
within = "site"
[attributes]
gender = "category"
medic = "flag"
score = { kind = "number", balance = false }
[rules]
previous = ["before"]
"""


@pytest.mark.parametrize("within", [False, True])
def test_costs_rules_and_wishes_agree_with_the_audit(warehouse, folder, within):
    if within:
        store_run(write_inputs(folder, WITHIN))
    review, draw = open_review(warehouse, "latest"), random.Random(3)
    run, seen = review.run, set()
    for person in [13, 17, 20] if within else [0, 3, 7, 9]:
        open_teams = np.flatnonzero(run.teams.part == run.teams.part_of[person]).tolist()
        target = draw.choice([t for t in open_teams if t != run.team[person]])
        other = draw.choice(np.flatnonzero(run.team == target).tolist())
        change = {person: target, other: int(run.team[person])}
        after, found = applied(run.team, change), effects(review, run.team, change)
        audited = audit_given(Start.now(), run.posed, after, snapshot=False)

        rise = audited.metrics["deviation"] - run.record.metrics["deviation"]
        trials = review.costs.swaps(run.team, person)
        assert [found.deviation_change, trials.deviation[other]] == pytest.approx([rise, rise])
        broken = set(audited.select("select rule from rule_checks where broken > 0")["rule"])
        assert {rule.rule for rule in found.broken} == broken
        costs, unmet = review.wishes.costs(after), review.wishes.unmet(after)
        for who, kind, cost, met in audited.table("wish_costs").rows():
            assert (costs[kind][run.index[who]], unmet[kind][run.index[who]]) == (cost, not met)
        for number in review.counts.numbers:
            span = audited.metrics[f"mean_range_in_sd:{number}"]
            assert review.counts.span(after, number) == pytest.approx(span)
        seen |= broken
    assert within or {"pin", "together"} <= seen


def test_a_rule_is_named_whenever_the_solver_finds_one_broken(warehouse):
    review, seen = open_review(warehouse, "latest"), set()
    team = review.run.team
    for person in range(len(team)):
        for target, breaks in enumerate(review.costs.moves(team, person).breaks):
            named = review.rules.broken(team, {person: target})
            assert bool(named) == breaks
            seen |= {rule.rule for rule in named}
    assert seen == {"pin", "forbid", "allow", "together", "apart", "none_or_at_least", "quota"}


def test_the_words_give_counts_and_keep_what_is_hidden(warehouse):
    review = open_review(warehouse, "latest")
    team = review.run.team
    found = effects(review, team, {0: 1})
    assert str(found.broken[0]) == "pin: Pupil 00 must be on A (rules.csv line 2)"
    assert ("B would have 4 with gender F; its fair share is 3.", "worse") in found.lines
    assert ("A would have 5 people; it should have 6.", "worse") in found.lines

    moves = [{person: target} for person in (0, 7) for target in range(4)]
    plain = str([effects(review, team, move) for move in moves])
    asked = str([effects(review, team, move, hidden=True, wishes=True) for move in moves])
    assert "1 person would be left with none of their friends" in plain
    for private in "bursary", "Pupil 07 would be left":
        assert private in asked
        assert private not in plain
