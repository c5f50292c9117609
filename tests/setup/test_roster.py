"""The first step: columns, surveys, typed names, and who is placed."""

import itertools
from pathlib import Path

import pytest
from helpers import query, store_run, teams_of
from setting_up import FREE, FRIEND, MISSPELT, NAMES, address, as_csv, class_list, form

from fogpat import InputError
from fogpat._config.loading import load_config
from fogpat._setup.folder import RECIPES

PROJECTS = "Kiln", "Loom", "Press"


def ranked():
    orders = itertools.cycle(itertools.permutations("123"))
    return [
        {"Email": address(name)} | {f"Q7 [{p}]": r for p, r in zip(PROJECTS, order, strict=True)}
        for name, order in zip(NAMES, orders, strict=False)
    ]


def test_a_form_is_read_as_init_reads_it(user, cli):
    user.give("form.csv", form())
    assert user.roles == {
        "Timestamp": "left out",
        "Email Address": "id",
        "Full name": "name",
        "Gender": "balance",
        FRIEND: "friends",
        **dict.fromkeys(FREE, "alike"),
    }
    assert user.columns["Gender"]["levels"] == [["F", 12], ["M", 12]]
    assert user.columns[FREE[1]]["levels"] == [["Evening", 16], ["Morning", 16], ["(blank)", 8]]
    assert user.columns["Full name"]["cells"] == NAMES[:5]
    cli("init", "form.csv", "--teams", 5, "--out", "init.toml")
    ours, inits = load_config(Path("form.toml")), load_config(Path("init.toml"))
    assert ours.model_dump(exclude={"roster"}) == inits.model_dump(exclude={"roster"})


def test_a_misspelt_name_is_offered_its_nearest_and_counts_once_confirmed(user):
    (name,) = user.give("form.csv", form())["unmatched"]["names"]
    assert (name["typed"], name["about"]) == (MISSPELT, "Typed by Ash Amber, as a friend.")
    assert name["offers"][0] == {"person": address("Birch Amber"), "label": "Birch Amber"}
    shown = user.edit("confirm_name", typed=MISSPELT, person=name["offers"][0]["person"])
    assert shown["unmatched"]["names"] == []
    assert user.settings["wishes"]["aliases"] == {MISSPELT: address("Birch Amber")}
    user.edit("count_teams", by="size", number=4)
    assert "all 24 who asked" in user.solve()["now"]["lines"][1]["words"]
    assert len(user.edit("unconfirm_name", typed=MISSPELT)["unmatched"]["names"]) == 1


def test_a_first_name_that_several_have_offers_each_of_them(user):
    rows = form()
    rows[0][FRIEND] = "Elm"
    (name,) = user.give("form.csv", rows)["unmatched"]["names"]
    assert [offer["label"] for offer in name["offers"]] == [n for n in NAMES if n.startswith("Elm")]


def test_too_many_unmatched_names_stop_a_try_until_that_is_accepted(user):
    rows = form()
    for n, row in enumerate(rows[:8]):
        row[FRIEND] = f"Zz{'abcdefgh'[n]} Qq"
    shown = user.give("form.csv", rows)
    assert len(shown["unmatched"]["names"]) == 8
    assert not user.ask("solve")["progress"]["running"]
    assert user.edit(shown["fault"]["remedy"][0])["fault"] is None
    assert user.settings["wishes"]["max_unmatched"] == 0.34


def test_a_survey_joins_by_address_and_the_rules_follow_their_people(user, cli):
    user.give("list.csv", class_list())
    user.edit("set_role", column="Year", role="measure only")
    user.edit("add_rule", rule="apart", people=["0001", "0002"], teams=[])
    rows = form()[:-1]
    rows[2]["Email Address"] = "private@example.com"
    rows[3]["Full name"] = "Elmy Amber"
    shown = user.give("form.csv", rows, "survey")
    assert shown["fault"] is None
    assert len(shown["people"]) == 24
    assert list(user.rules) == ["Ash Amber and Birch Amber must be on different teams"]
    assert address("Ash Amber") in Path(user.settings["rules"]["file"]).read_text()
    wanted = {"Student ID": "copied", "Full name (roster)": "name", "Year": "measure only"}
    assert user.roles.items() >= (wanted | {"Gender": "balance", FRIEND: "friends"}).items()
    assert any("no row for 2 of 24" in note for note in shown["notes"])

    stray = shown["unmatched"]["names"][0]
    assert stray["offers"][0]["label"] == "Cedar Amber"
    shown = user.edit("confirm_name", typed=stray["typed"], join=0, person=address("Cedar Amber"))
    assert any("no row for 1 of 24" in note for note in shown["notes"])
    assert "No answers in form.csv: Hazel Ochre." in shown["notes"]
    cli("report", store_run("list.toml", k=1), "--out", "report.html")
    assert query("select value from run_metrics where metric = 'people_not_joined'") == [(1,)]
    assert "private@" not in Path("report.html").read_text()
    assert "private@" in query("select settings from runs")[0][0]
    cli("purge", "list", "--yes")
    assert "private@" not in query("select settings from runs")[0][0]


def test_a_survey_of_ranks_brings_its_teams(user):
    user.give("list.csv", class_list())
    shown = user.give("ranks.csv", ranked(), "survey")
    assert [row["name"] for row in shown["teams"]["rows"]] == list(PROJECTS)
    assert shown["priorities"][0][0] == "choices"


def test_a_grid_changes_its_use_as_a_whole(user):
    user.give("ranks.csv", ranked())
    user.edit("set_role", column="Q7 [Loom]", role="left out")
    assert "wishes" not in user.settings
    user.edit("count_teams", by="count", number=6)
    user.edit("set_role", column="Q7 [Loom]", role="choices")
    assert user.settings["wishes"]["ranks"] == [f"Q7 [{project}]" for project in PROJECTS]
    assert user.settings["teams"] == {"names": list(PROJECTS)}
    assert user.solve()["now"]["lines"][0]["value"] == 0

    user.give("form.csv", form())
    user.edit("set_role", column=FREE[0], role="left out")
    assert user.roles[FREE[1]] == "left out"
    user.edit("set_role", column=FREE[1], role="alike")
    assert user.settings["attributes"]["free time"]["columns"] == FREE


@pytest.mark.slow
def test_every_use_that_a_menu_offers_can_be_chosen_and_undone(user):
    user.give("form.csv", form()[:10])
    original, taken = Path("form.toml").read_bytes(), 0
    for name, column in list(user.columns.items())[1:-1]:
        for role in set(column["roles"]) - {column["role"]}:
            user.edit("set_role", column=name, role=role)
            # A column that is copied, and titled as a name, is shown as the name.
            assert user.roles[name] == ("name" if (name, role) == ("Full name", "copied") else role)
            user.ask("undo")
            taken += 1
    assert (taken, Path("form.toml").read_bytes()) == (55, original)


def test_any_column_can_be_the_name_and_is_exported(user, cli):
    rows = [{"id": f"x{n}", "Schüler": name, "k": "ab"[n % 2]} for n, name in enumerate(NAMES)]
    user.give("liste.csv", rows)
    shown = user.edit("set_role", column="Schüler", role="name")
    assert shown["people"][0] == ["x0", NAMES[0]]
    assert cli("solve", "liste.toml", "--out", "out.csv")
    assert Path("out.csv").read_text().startswith("id,team,Schüler\n")


def test_a_word_among_grades_is_reported_and_can_be_counted_as_blank(user):
    rows = [row | {"Nota": f"{5 + n // 5},{n % 10}"} for n, row in enumerate(class_list())]
    rows[3]["Nota"] = "pendiente"
    assert "except in line 5" in user.give("list.tsv", as_csv(rows, "\t"))["questions"][0]
    fault = user.edit("set_role", column="Nota", role="balance")["fault"]
    assert '"pendiente" is not a number' in fault["details"][0]
    assert user.edit(fault["remedy"][0])["fault"] is None
    assert user.settings["attributes"]["Nota"] == {"kind": "number", "blank_values": ["pendiente"]}
    assert user.columns["Nota"]["summary"] == "5 to 9.3, and 1 blank"


def test_answers_that_mean_the_same_can_be_merged_and_parted(user):
    majors = "Computing", "Computing", "CS", "Comp", "Art", "Art"
    user.give("list.csv", [row | {"Major": majors[n % 6]} for n, row in enumerate(class_list())])
    before = user.columns["Major"]["levels"]
    user.edit("merge_levels", column="Major", levels=["CS", "Comp"])
    user.edit("merge_levels", column="Major", levels=["Computing", "CS"])
    assert user.columns["Major"]["levels"] == [["Computing", 16], ["Art", 8]]
    user.edit("merge_levels", column="Major", levels=[])
    assert user.columns["Major"]["levels"] == before


def test_a_section_is_asked_about_and_leaves_the_teams_their_size(user):
    user.give("list.csv", [row | {"Section": "XYZ"[n % 3]} for n, row in enumerate(class_list())])
    assert "Section" in user.shown["questions"][0]
    user.edit("count_teams", by="count", number=6)
    shown = user.edit("set_role", column="Section", role="section")
    assert shown["teams"]["words"] == "24 people in 6 teams of 4: 2 for each “Section”"
    assert shown["questions"] == []


def test_a_closing_remark_is_never_taken_for_free_time(user):
    remarks = "I work nights", "Not on Mondays", "I work nights", ""
    title = "Anything else I should know?"
    user.give("form.csv", [row | {title: remarks[n % 4]} for n, row in enumerate(form())])
    assert user.roles[title] == "left out"


def test_a_file_of_something_else_does_not_replace_the_roster(user):
    user.give("list.csv", class_list())
    with pytest.raises(InputError, match="does not seem to be a newer roster"):
        user.give("rooms.csv", b"team,max_size\nEast,10\n", "newer")


def test_a_credential_is_never_sent(user):
    rows = [row | {"Password": f"hunter{n}"} for n, row in enumerate(class_list())]
    assert "hunter" not in str(user.give("list.csv", rows))


def test_someone_can_be_left_out_and_brought_back(user, cli):
    user.give("list.csv", class_list())
    (absent,) = user.edit("leave_out", people=["0003"])["leftOut"]
    assert absent.pop("words") == "Cedar Amber"
    cli("solve", "list.toml", "--out", "out.csv")
    assert set(teams_of("out.csv")) == {f"{n:04}" for n in range(1, 25)} - {"0003"}
    assert len(user.edit("bring_back", **absent)["people"]) == 24


def test_a_newer_file_that_lacks_a_column_can_be_mended_on_the_page(user):
    user.give("list.csv", class_list())
    newer = [{key: cell for key, cell in row.items() if key != "Year"} for row in class_list()]
    assert '"Year"' in user.give("newer.csv", newer, "newer")["fault"]["words"]
    assert user.columns["Year"]["remark"] == "The file has no such column now."
    assert user.edit("set_role", column="Year", role="left out")["fault"] is None


def test_pasted_names_are_their_own_ids(user):
    rows = [{"Name": name, "House": "NS"[n % 2]} for n, name in enumerate(NAMES)]
    user.give("pasted.tsv", as_csv(rows, "\t"))
    assert user.roles == {"Name": "id", "House": "balance"}


def test_an_open_question_stays_in_the_config_until_it_is_answered(user, cli):
    rows = [{"Name": name, "Peer 1": NAMES[n ^ 1]} for n, name in enumerate(NAMES)]
    assert len(user.give("list.csv", rows)["questions"]) == 1
    assert "CHECK" in cli("solve", "list.toml").out
    assert user.edit("set_role", column="Peer 1", role="avoid")["questions"] == []
    assert "CHECK" not in Path("list.toml").read_text()


@pytest.mark.parametrize("recipe", RECIPES)
def test_each_recipe_opens_as_a_copy_with_a_cohort_of_its_own(user, recipe):
    shown = user.ask("recipe", name=recipe)
    assert (shown["fault"], shown["canUndo"]) == (None, False)
    assert user.settings["roster"]["cohort"] == f"recipe-{recipe}"
    assert user.ask("first_page")["configs"][0] == f"recipe-{recipe}/{recipe}.toml"
