from pathlib import Path

import numpy as np
import pytest
from helpers import store_run

from fogpat._audit.results import results_of
from fogpat._priorities.scorecard import scorecard
from fogpat._review.board import offers
from fogpat._review.board.card import card_of
from fogpat._review.board.parcels import Shown
from fogpat._review.session import opened


def test_repairs_are_short_and_differ_and_say_who_is_left_without_a_friend(folder):
    store_run("school/school.toml")
    with opened(Path("fogpat.duckdb"), "latest") as session:
        review, team = session.review, session.team
        aims = [tier.aim for tier in review.costs.tiers]
        changes = review.costs.swaps(team, 0).changes
        harm = np.minimum(changes[:, aims.index("singles")], changes[:, aims.index("friends")])
        session.make(session.change_for(0, None, int(harm.argmax())))
        options = offers.repairs(session, Shown(), longer=False)["options"]
        assert 2 <= len(options) <= 3
        assert len({option["words"].split(", with")[0] for option in options}) == len(options)
        for index, option in enumerate(options):
            assert 0 < len(option["moves"]) <= 20
            assert "better" in [line["trend"] for line in option["changes"]]
            before = session.review.wishes.unmet(session.origin.team)["friends"]
            after = session.team.copy()
            after[list(session._proposed[index])] = list(session._proposed[index].values())
            for person in np.flatnonzero(review.wishes.unmet(after)["friends"] & ~before):
                assert review.run.labels[person] in " ".join(option["left"])
        for priority in "single attributes", "wishes for a friend":
            assert any(priority in o["words"] or "every priority" in o["words"] for o in options)


@pytest.mark.parametrize("recipe", ["school", "mba", "projects"])
def test_the_boards_scorecard_is_what_the_audit_finds_on_saving(folder, recipe):
    store_run(f"{recipe}/{recipe}.toml", k=1)
    with opened(Path("fogpat.duckdb"), "latest") as session:
        for person in range(3):
            trials = session.review.costs.swaps(session.team, person)
            harm = np.where(trials.breaks, 0, (trials.changes > 0).sum(axis=1))
            session.make(session.change_for(person, None, int(harm.argmax())))
        live = card_of(session, session.team)
        session.save("Registrar", "A request")
        record = session.review.run.record
    saved = scorecard(record.config, results_of(record))
    assert (live.headline, live.warnings, live.status) == (
        saved.headline,
        saved.warnings,
        saved.status,
    )
    assert live.plain() == [pytest.approx(line) for line in saved.plain()]
