"""The second step: teams, priorities, rules and quotas."""

from collections import Counter
from itertools import permutations

import pytest
from helpers import edit
from setting_up import NAMES, class_list, form


@pytest.fixture
def listed(user):
    user.give("list.csv", class_list())
    user.edit("count_teams", by="count", number=4)
    return user


def test_teams_by_size_by_name_and_with_capacities(listed):
    assert listed.edit("count_teams", by="size", number=8)["teams"]["words"].endswith(
        "3 teams of 8"
    )
    listed.edit("list_teams", rows=[{"name": "Kiln"}, {"name": "=Loom"}])
    assert listed.settings["teams"] == {"names": ["Kiln", "=Loom"]}
    rows = [{"name": "Kiln", "least": 4, "most": 4}, {"name": "=Loom", "most": 19}]
    assert "can seat 23" in listed.edit("list_teams", rows=rows)["fault"]["words"]
    rows[1]["most"] = 30
    listed.edit("list_teams", rows=rows)
    listed.edit("add_rule", rule="allow", people=["0001"], teams=["=Loom"])
    listed.solve()
    assert Counter(listed.teams().values()) == {"Kiln": 4, "=Loom": 20}
    assert listed.rules == {"Ash Amber must be on =Loom": False}


def test_a_table_of_teams_can_come_from_a_file(listed):
    teams = listed.give("rooms.csv", b"team,max_size\nEast,10\nWest,20\n", "teams")["teams"]
    assert teams["rows"][1] == {"name": "West", "least": "", "most": "20"}
    assert listed.settings["teams"] == {"file": "rooms.csv"}


def test_a_file_of_teams_may_have_titles_of_its_own(listed):
    text = b"Sponsor,Project,Min students,Max students,Budget\nA,Kiln,2,5,900\nB,Loom,,20,400\n"
    shown = listed.give("projects.csv", text, "teams")
    assert listed.settings["teams"]["rows"] == [
        {"team": "Kiln", "min_size": 2, "max_size": 5},
        {"team": "Loom", "max_size": 20},
    ]
    assert '"Max students" as its most people' in listed.said
    assert '"Budget" in projects.csv are not used' in shown["questions"][0]


def test_a_fault_in_the_sizes_is_put_in_the_pages_words(listed):
    assert listed.edit("limit_sizes", least=7, most=None)["fault"]["words"] == (
        "24 people cannot form 4 teams within the smallest size and the largest size. Widen "
        "those, or change the number of teams."
    )


def test_priorities_take_any_order_that_is_asked_for(user):
    rows = [row | {"Score": 50 + 3 * n} for n, row in enumerate(form())]
    user.give("form.csv", rows)
    aims = [aim for aim, _ in user.shown["priorities"]]
    assert aims == ["singles", "friends", "alike", "combinations", "averages"]
    for order in list(permutations(aims))[::-7]:
        shown = user.edit("order_priorities", order=order)
        assert tuple(aim for aim, _ in shown["priorities"]) == order
        ranking = user.app.setup.preview.config.solve.ranking
        assert (ranking[-1] == "averages") == (order[-1] == "averages")


def test_only_the_rules_that_conflict_are_blamed(listed):
    listed.edit("add_rule", rule="together", people=["0001", "0002"], teams=[])
    listed.edit("add_rule", rule="apart", people=["0005", "0006"], teams=[])
    listed.edit("add_rule", rule="allow", people=["0001"], teams=["1", "2"])
    shown = listed.edit("add_rule", rule="forbid", people=["0002"], teams=["1", "2"])
    assert listed.rules == {
        "Ash Amber and Birch Amber must be on one team": True,
        "Fir Amber and Hazel Amber must be on different teams": False,
        "Ash Amber must be on Team 1 or Team 2": True,
        "Birch Amber must not be on Team 1 or Team 2": True,
    }
    assert "cannot all hold" in shown["fault"]["words"]
    assert shown["fault"]["details"] == []
    assert listed.edit("remove_rule", rows=shown["rules"][3]["rows"])["fault"] is None
    listed.solve()
    teams = listed.teams()
    assert teams["0001"] == teams["0002"] in ("1", "2")
    assert teams["0005"] != teams["0006"]


def test_a_quota_that_cannot_hold_is_blamed_with_the_arithmetic(listed):
    quota = {"column": "Year", "levels": ["A"], "teams": []}
    listed.edit("add_quota", limit="at_most", number=5, **quota)
    shown = listed.edit("add_quota", limit="at_least", number=4, **quota)
    assert list(listed.rules.values()) == [False, True]
    assert "12 cannot give 4 teams 4 each" in shown["fault"]["details"][0]
    assert listed.edit("remove_quota", place=1)["fault"] is None
    assert listed.settings["quotas"] == [{"who": {"Year": ["A"]}, "at_most": 5}]


def test_a_quota_counts_everyone_who_ticked_a_box(user):
    skills = "Art;Code", "Code", "Art;Prose", "Prose"
    user.give("list.csv", [{"Name": n, "Skills": skills[i % 4]} for i, n in enumerate(NAMES)])
    user.edit("add_quota", column="Skills", levels=["Code"], limit="at_least", number=2, teams=[])
    assert user.app.setup.preview.plan.quotas[0].counts.sum() == 12
    newer = [{"Name": name, "Skills": "Code;Prose"} for name in NAMES]
    assert "add it again" in user.give("newer.csv", newer, "newer")["questions"][0]


def test_a_rule_about_a_team_that_is_gone_can_still_be_removed(listed):
    listed.edit("add_rule", rule="allow", people=["0001"], teams=["4"])
    shown = listed.edit("count_teams", by="count", number=3)
    assert listed.rules == {"Ash Amber must be on Team 4": True}
    assert 'no team "4"' in shown["fault"]["details"][0]
    assert listed.edit("remove_rule", rows=[0])["fault"] is None


def test_summed_orders_are_shown_and_moved_as_one_priority(user):
    user.give("form.csv", [row | {"Year": "AB"[n % 2]} for n, row in enumerate(form())])
    edit("form.toml", "[solve]", '[solve]\nobjective = "sum"')
    assert [aim for aim, _ in user.ask("state")["priorities"]] == ["singles", "friends", "alike"]
    user.edit("order_priorities", order=["friends", "alike", "singles"])
    solved = [line["priority"] for line in user.solve()["now"]["lines"]]
    assert solved == ["friends", "alike", "balance"]
