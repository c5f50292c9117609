import sqlite3
from contextlib import closing

import numpy as np
import pytest
from helpers import append, query, store_run
from reviewed import write_inputs

from fogpat._base.errors import FogpatError
from fogpat._review import session as sessions
from fogpat._review import worksheet
from fogpat._review.board import choices
from fogpat._review.board.parcels import Shown
from fogpat._review.session import opened
from fogpat._warehouse.publish import publish

PLAIN = """
[roster]
source = "people.csv"
id = "id"
[teams]
count = 2
within = "site"
[attributes]
gender = "category"
[write_back]
url = "sqlite:///school.db"
table = "teams"
"""


def swap(session, mark):
    """Make the first swap that has this mark."""
    for person in range(len(session.team)):
        marks = np.array(choices.picked(session, person, Shown())["people"])
        for other in np.flatnonzero((marks == mark) & (session.team != session.team[person])):
            session.make(session.change_for(person, None, int(other)))
            return
    raise AssertionError("there is none")


def test_every_hint_agrees_with_the_preview_of_its_swap(warehouse):
    with opened(warehouse, "latest") as session:
        session.lock(20, locked=True)
        seen = set()
        for person in 3, 5, 9, 19:
            marks = choices.picked(session, person, Shown())["people"]
            for other in np.flatnonzero(session.team != session.team[person]).tolist():
                found = choices.preview(session, session.change_for(person, None, other), Shown())
                mark = "barred" if found["broken"] else "free" if found["free"] else "costs"
                assert marks[other] == mark
                seen.add(mark)
        assert seen == {"free", "costs", "barred"}
        assert set(session.change_for(3, (session.team[3] + 1) % 4, None)) == {3, 4}


def test_a_draft_is_honest_verifies_and_reports(warehouse, cli, folder):
    with opened(warehouse, "latest") as session:
        parent = session.run_id
        swap(session, "costs")
        with pytest.raises(FogpatError, match="and why"):
            session.save("Registrar", " ")
        session.save("Registrar", "It's the dean's wish")
        draft = session.run_id
    assert query(
        "select status, lower_bound, parent_run_id from runs where parent_run_id is not null"
    ) == [("feasible", None, parent)]
    moved = query(
        "select person_id, a.team, b.team, 'manual', 'Registrar', 'It''s the dean''s wish' "
        "from assignments a join assignments b using (person_id) "
        f"where a.run_id = '{parent}' and b.run_id = '{draft}' and a.team != b.team order by 1"
    )
    assert moved == query("select * exclude (run_id, position) from manual_moves order by 1")
    for table in "rules", "roster_rows", "wishes", "validations", "quotas", "team_groups":
        of = [
            query(f"select * exclude (run_id) from {table} where run_id = '{run}' order by all")
            for run in (parent, draft)
        ]
        assert of[0] == of[1] != []
    assert "verifies" in cli("verify", draft).out
    assert cli("diff", parent, draft, "--json").json["moved"] == len(moved)
    cli("report", draft, "--out", "report.html")
    for words in "Edited by hand from run", "Feasible: these teams as a whole are not proven best":
        assert words in (folder / "report.html").read_text()


def test_a_repair_keeps_saved_moves_and_locks_and_is_published(folder, cli):
    store_run(write_inputs(folder, PLAIN))
    with opened(folder / "fogpat.duckdb", "latest") as session:
        target = int(session.team[12]) ^ 1
        session.make({12: target})
        session.save("Registrar", "A request")
    with opened(folder / "fogpat.duckdb", "latest") as session:
        *locked, free = [p for p in range(14, 24, 2) if session.team[p] == target]
        for person in locked:
            session.lock(person, locked=True)
        assert session.propose_repairs() == [{free: target ^ 1}]
        session.accept_repair(0)
        with pytest.raises(FogpatError, match="Save the changes"):
            session.publish(None, None)
        session.save("Registrar", "Repaired")
        session.publish(None, None)
        name = session.review.run.teams.names[target]
    assert query("select status from runs order by started_at") == [
        ("optimal",),
        ("feasible",),
        ("optimal",),
    ]
    assert "verifies" in cli("verify", "published").out
    with closing(sqlite3.connect("school.db")) as school:
        assert school.execute("select team from teams where person_id = 'p12'").fetchall() == [
            (name,)
        ]


def test_a_run_with_late_changes_can_be_edited(folder, cli, class_run):
    append("class.csv", "late-arrival,F,White,0,600,1,North,Z9\n")
    store_run(keep=class_run, k=1)
    with opened(folder / "fogpat.duckdb", "latest") as session:
        swap(session, "costs")
        session.save("Registrar", "A request")
    assert "verifies" in cli("verify", "latest").out
    assert query("select count(*) from rule_checks where broken > 0") == [(0,)]


def test_work_outlives_the_session_and_no_publication_is_replaced_unawares(warehouse):
    with opened(warehouse, "latest") as session:
        parent = session.run_id
        swap(session, "free")
        wanted = session.team.copy()
        swap(session, "costs")
        session.undo()
        with pytest.raises(FogpatError, match="already open"), opened(warehouse, "latest"):
            pass
    assert worksheet.unsaved_runs(warehouse) == [parent]
    publish(warehouse, parent, None)
    with opened(warehouse, "latest") as session:
        assert (session.team == wanted).all()
        assert len(session.sheet.undone) == 1
        session.save("Registrar", "A free swap")
        assert session.review.run.record.run["status"] == "optimal"
        assert session.look_up_official()
        with pytest.raises(FogpatError, match="has just been published"):
            session.publish(None, None)
    assert query("select run_id from current_runs") == [(parent,)]
    assert worksheet.unsaved_runs(warehouse) == []


def test_a_purged_roster_is_not_stored_again(warehouse, cli):
    with opened(warehouse, "latest") as session:
        swap(session, "free")
        cli("purge", "default", "--yes")
        with pytest.raises(FogpatError, match="was purged"):
            session.save("Registrar", "Too late")
    assert query("select count(*) from roster_rows") == [(0,)]


def test_what_cannot_be_opened_says_why(warehouse, cli, monkeypatch):
    assert "Cannot listen on port 70000" in cli("review", "--port", 70000, code=2).err
    path = worksheet.path_of(warehouse, query("select run_id from runs")[0][0])
    path.parent.mkdir()
    path.write_text('{"official": null, "done": [{"kind": "manual", "moves": [[99, 0, 1]]}]}')
    assert "Move that file away" in cli("review", code=1).err
    monkeypatch.setattr(sessions, "MOST_PEOPLE", 20)
    assert "the board takes up to 20 people" in cli("review", code=2).err
