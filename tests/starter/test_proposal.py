"""What ``init`` makes of seeded forms in many wordings and layouts. Nothing here is solved."""

import csv
import io
import random
import tomllib
from pathlib import Path

import pytest

from fogpat import InputError
from fogpat._config.loading import parse_config
from fogpat._config.settings import RosterSettings
from fogpat._inputs.files.delimited import read_delimited
from fogpat._inputs.files.reading import Reading
from fogpat._starter.config_text import starter_config
from fogpat._starter.proposal import propose

PEOPLE = range(24)
GIVEN = [
    f"{start}{end}"
    for start in ("Ba", "Ko", "Lu", "Mi")
    for end in ["la", "ro", "ni", "ta", "ve", "su"]
]
NAMES = [f"{given} {GIVEN[n % 9]}son" for n, given in enumerate(GIVEN)]
ADDRESSES = [f"u{n}@example.org" for n in PEOPLE]
WHO = {"Email": ADDRESSES, "Name": NAMES}
PROJECTS = ["Bridge", "Garden", "Radio", "Robot"]
DAYS = ["Monday", "Tuesday", "Wednesday"]


@pytest.fixture
def rng(request):
    return random.Random(request.node.name)


def table(columns, name="form.csv", above=()):
    text = io.StringIO()
    csv.writer(text).writerows([*above, columns, *zip(*columns.values(), strict=True)])
    return read_delimited(text.getvalue().encode(), Reading(name, None))


class Form:
    def __init__(self, *files, teams=4):
        tables = [
            table(one, f"{n}.csv") if type(one) is dict else one for n, one in enumerate(files)
        ]
        self.proposal = propose(tables, RosterSettings(), teams)
        self.text = starter_config(self.proposal, [Path(t.name) for t in tables], Path("c.toml"))
        parse_config(self.text, Path("c.toml"))
        self.config = tomllib.loads(self.text)
        self.roles = {guess.column: guess.role for guess in self.proposal.guesses}
        self.questions = " ".join(self.proposal.questions)


def others(rng, labels, count=1):
    return [rng.sample([*labels[:n], *labels[n + 1 :]], count) for n in PEOPLE]


def named(rng, labels=NAMES):
    return [one for (one,) in others(rng, labels)]


def orders(rng, things=PROJECTS):
    return [rng.sample(things, len(things)) for _ in PEOPLE]


def drawn(rng, values):
    return [rng.choice(values) for _ in PEOPLE]


@pytest.mark.parametrize(
    ("title", "role"),
    [
        ("Who do you want on your team?", "friends"),
        ("Name up to two classmates you work well with", "friends"),
        ("Cabin mate request", "friends"),
        ("Preferred team member 1", "friends"),
        ("Who would you like to be with? (We cannot promise that you'll be with them)", "friends"),
        ("Teammate's full name", "friends"),
        ("Non-preferred student 1", "avoid"),
        ("Anyone you'd rather not have in your group?", "avoid"),
        ("I don\u2019t want to be paired with", "avoid"),
        ("Who do you find it difficult to work with?", "avoid"),
        ("Keep apart from", "avoid"),
        ("Teammate (avoid)", "avoid"),
        ("Least preferred partner", "avoid"),
        ("Nomination", "undecided"),
        ("Q7", "undecided"),
        ("Who would you like to work with, or avoid?", "undecided"),
        ("Who would you not mind working with?", "undecided"),
        ("Who would you prefer in a different team?", "undecided"),
        ("Who have you worked with before?", "undecided"),
    ],
)
def test_the_title_says_only_which_side_people_are_on(rng, title, role):
    form = Form(WHO | {title: named(rng)})
    assert form.roles[title] == role
    assert (title in form.questions) == (role == "undecided")


@pytest.mark.parametrize("ids", ["{}", "90{:02}", "s{}x", "u{}@example.org"])
def test_other_peoples_ids_are_wishes_under_any_title(rng, ids):
    ids = [ids.format(n + 1) for n in PEOPLE]
    form = Form({"id": ids, "X": ["; ".join(two) for two in others(rng, ids, 2)]})
    assert form.roles["X"] == "undecided"
    assert "CHECK:" in form.text
    answered = form.text
    for line in "[wishes]", "avoid =":
        answered = answered.replace(f"# {line}", line)
    assert parse_config(answered, Path("c.toml")).wishes.avoid == ["X"]


def test_numbers_and_letters_that_are_ids_by_chance_are_attributes(rng):
    numbers = {"Age": drawn(rng, range(8, 20)), "Number of friends": drawn(rng, range(1, 4))}
    form = Form({"id": range(1, 25), "Level": drawn(rng, range(1, 6))} | numbers)
    assert list(form.config["attributes"]) == ["Level", *numbers]
    form = Form({"id": "ABCDEFGHIJKLMNOPQRSTUVWX", "Gender": drawn(rng, "FM")})
    assert form.roles["Gender"] == "balance"


def test_words_for_nobody_are_blanks(rng):
    nobody = drawn(rng, ["None", "n/a", "no", "-", ""])
    form = Form(WHO | {"Avoid": [NAMES[5], *nobody[1:]], "Who would you like to be with?": nobody})
    assert form.config["wishes"] == {
        "refer_to": ["Name"],
        "avoid": ["Avoid"],
        "max_unmatched": 0.25,
    }
    assert form.config["attributes"] == {}


def test_a_few_slips_do_not_stop_a_small_survey():
    form = Form(WHO | {"Avoid": [NAMES[5], NAMES[6], "Zzz Qqq", *[""] * 21]})
    assert form.config["wishes"]["max_unmatched"] == 0.34


@pytest.mark.parametrize(
    "cells",
    [
        NAMES,
        range(7000, 7024),
        ["Zzz Qqq", *[""] * 23],
        ["not the one who sits by the door", *[""] * 23],
    ],
)
def test_people_who_cannot_be_found_are_asked_about(cells):
    form = Form({"Email": ADDRESSES, "Anyone to avoid?": cells})
    assert form.roles["Anyone to avoid?"] == "undecided"
    assert "match nobody" in form.questions


def test_names_are_found_in_two_columns_or_by_their_look(rng):
    given, family = zip(*map(str.split, NAMES), strict=True)
    form = Form({"Last name": family, "First name": given, "Friend": named(rng)})
    assert form.config["wishes"]["refer_to"] == ["Last name", "First name"]
    form = Form({"Rower": NAMES, "Friend": named(rng)})
    assert form.config["wishes"]["refer_to"] == form.config["roster"]["passthrough"] == ["Rower"]


def test_only_ones_own_address_is_passed_through():
    pal = ADDRESSES[1:] + ADDRESSES[:1]
    form = Form({"id": range(100, 124)} | WHO | {"Second email": pal})
    assert form.config["roster"]["passthrough"] == ["Name", "Email"]
    assert form.roles["Second email"] == "undecided"


def grid(rng, layout, cells):
    rows = orders(rng, cells)
    return {layout.format(name): [row[n] for row in rows] for n, name in enumerate(PROJECTS)}


@pytest.mark.parametrize("layout", ["Put these in order [{}]", "Projects - {}", "{}"])
@pytest.mark.parametrize(
    "cells",
    [
        [1, 2, 3, 4],
        [1, 2, "", ""],
        ["1st choice", "2nd choice", "3rd choice", ""],
        ["Very interested", "Interested", "Interested", "Not interested"],
    ],
)
def test_a_grid_names_the_teams(rng, layout, cells):
    columns = grid(rng, layout, cells)
    form = Form(WHO | {"Year": drawn(rng, [1, 2, 3])} | columns)
    assert form.config["teams"] == {"names": PROJECTS}
    assert form.config["wishes"] == {"ranks": list(columns), "max_unmatched": 0.25}
    assert form.config["solve"]["priorities"] == ["wishes", "singles"]
    assert list(form.config["attributes"]) == ["Year"]
    assert "# optional = true" in form.text


@pytest.mark.parametrize(
    ("question", "best", "is_sure"),
    [
        ("Rate each project (5 = most interested)", "highest", True),
        ("Rate each project (1 = not at all, 5 = very)", "highest", True),
        ("Rate each project, 1 being your favourite", "lowest", True),
        ("Rank the topics. Ties are fine", "lowest", True),
        ("How keen are you on each project?", "highest", False),
    ],
)
def test_which_end_of_a_rating_is_best(rng, question, best, is_sure):
    form = Form(WHO | {f"{question} [{name}]": drawn(rng, range(1, 6)) for name in PROJECTS})
    assert form.config["wishes"].get("best", "lowest") == best
    assert bool(form.questions) != is_sure


@pytest.mark.parametrize("layout", ["Rate your skill [{}]", "Rank your strengths [{}]"])
def test_a_grid_about_oneself_is_balanced(rng, layout):
    form = Form(WHO | grid(rng, layout, [1, 2, 3, 4]))
    assert (len(form.config["attributes"]), "wishes" in form.config) == (4, False)


def test_qualtrics_words_its_grid_in_the_second_row(rng):
    columns = {"Response ID": [f"R_{n}" for n in PEOPLE]} | grid(rng, "Rank: - {}", [1, 2, 3, 4])
    form = Form(table(columns, above=[["ResponseId", "Q1_1", "Q1_2", "Q1_3", "Q1_4"]]))
    assert form.config["teams"]["names"] == PROJECTS
    assert form.config["wishes"]["ranks"] == ["Q1_1", "Q1_2", "Q1_3", "Q1_4"]


@pytest.mark.parametrize(
    "titles",
    [
        ["First choice", "Second choice"],
        ["Rank 3 projects [1st]", "Rank 3 projects [2nd]"],
        ["Project 1", "Project 2"],
        ["Top pick", "Backup choice"],
    ],
)
def test_choices_in_columns_are_put_in_order(rng, titles):
    first, second, *_ = zip(*orders(rng), strict=True)
    form = Form(WHO | {titles[1]: second, titles[0]: first})
    assert (form.config["wishes"]["choices"], form.config["teams"]["names"]) == (titles, PROJECTS)


@pytest.mark.parametrize("mark", [";", ", "])
def test_one_cell_may_hold_a_whole_ranking(rng, mark):
    form = Form(WHO | {"Drag these into order": [mark.join(one) for one in orders(rng)]})
    assert form.config["wishes"]["choices"] == ["Drag these into order"]
    assert (form.config["teams"]["names"], form.questions) == (PROJECTS, "")


def test_a_misspelt_project_is_no_team_and_a_least_wanted_one_no_choice(rng):
    first, *_, last = zip(*orders(rng), strict=True)
    form = Form(WHO | {"1st choice": ["Gardn", *first[1:]], "Project you least want": last})
    assert form.config["teams"] == {"names": PROJECTS}
    assert form.config["wishes"]["choices"] == ["1st choice"]
    assert form.roles["Project you least want"] == "undecided"


@pytest.mark.parametrize("things", [DAYS, ["1", "2", "3"]])
def test_days_and_numbers_can_be_chosen_too(rng, things):
    first, second, _ = zip(*orders(rng, things), strict=True)
    form = Form({"id": range(1, 25), "Choice 1": first, "Choice 2": second}, teams=3)
    assert form.config["wishes"]["choices"] == ["Choice 1", "Choice 2"]
    assert (form.config["teams"]["names"], form.config["attributes"]) == (things, {})


def test_ranks_are_no_ids_though_the_title_speaks_of_partners(rng):
    columns = grid(rng, "Rank the industry partners [{}]", [1, "", "", ""])
    assert Form({"id": range(1, 25)} | columns).config["wishes"]["ranks"] == list(columns)


def test_a_project_may_sound_like_a_credential(rng):
    columns = grid(rng, "Rank [{}]", [1, 2, 3, 4])
    columns["Rank [Password manager]"] = columns.pop("Rank [Robot]")
    assert Form(WHO | columns).config["wishes"]["ranks"] == list(columns)


def test_choices_that_cannot_be_read_are_asked_about(rng):
    form = Form(WHO | {"Order the topics": [" > ".join(one) for one in orders(rng)]})
    assert form.roles["Order the topics"] == "undecided"
    assert "cannot be read" in form.questions


def test_ticked_projects_are_not_taken_for_a_ranking(rng):
    ticked = [";".join(sorted(one[:2])) for one in orders(rng)]
    form = Form(WHO | {"Which projects interest you?": ticked})
    assert "wishes" not in form.config
    assert "ticked and not ranked" in form.questions


def test_projects_and_teams_may_differ_in_number(rng):
    columns = WHO | grid(rng, "Rank [{}]", [1, 2, 3, 4])
    fewer = Form(columns, teams=3).config["teams"]
    assert fewer == {"names": PROJECTS, "optional": True, "min_size": 8, "max_size": 8}
    three = Form({title: cells[:3] for title, cells in columns.items()}).config["teams"]
    assert three == {"names": PROJECTS, "optional": True, "min_size": 1, "max_size": 1}
    more = Form(columns, teams=8)
    assert (more.config["teams"], more.config["attributes"]) == ({"count": 8}, {})
    assert "you asked for 8 teams" in more.questions


@pytest.mark.parametrize(
    ("layout", "cells", "split"),
    [
        ("Tick all that apply [{}]", ["Morning", "Morning, Evening", "Evening", ""], ","),
        ("Availability - {}", ["Available", "Busy"], None),
        ("{}", ["x", ""], None),
        ("{} 6pm", ["Yes", "No"], None),
        ("{}", ["9am;2pm", "2pm", ""], ";"),
    ],
)
def test_a_grid_of_free_time_is_one_alike_attribute(rng, layout, cells, split):
    columns = {layout.format(day): drawn(rng, cells) for day in DAYS}
    (spec,) = Form(WHO | columns).config["attributes"].values()
    assert (spec["columns"], spec.get("split"), spec["alike"]) == (list(columns), split, True)


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Q4", ["Mon am, Tue pm", "Tue pm", "Mon am, Wed pm"]),
        ("When are you free?", ["A;B;", "B;", "C;A;"]),
        ("Where are you?", ["UTC+1", "UTC-5", "UTC+8"]),
        ("Hours available", [2, 4, 6]),
        ("Availability", ["2031-09-01;2031-09-02", "2031-09-02", "2031-09-03"]),
        ("Timezone", [-5, 0, 1, 2, 5.5, 8, 9]),
    ],
)
def test_availability_and_time_zones_are_alike(rng, title, cells):
    assert Form(WHO | {title: drawn(rng, cells)}).config["attributes"][title]["alike"]


@pytest.mark.parametrize(
    "title", ["When are you NOT available?", "Evenings with other commitments"]
)
def test_busy_times_are_never_taken_for_free_ones(rng, title):
    form = Form(WHO | {title: drawn(rng, DAYS)})
    assert form.config["attributes"] == {}
    assert "cannot meet" in form.questions


def test_marks_by_day_and_sections_by_hour_are_not_free_time(rng):
    marks = {f"{day} quiz": drawn(rng, range(40, 90)) for day in DAYS[:2]}
    form = Form(WHO | marks | {"Section": drawn(rng, ["Tue 10am", "Thu 2pm"])})
    assert form.config["attributes"] == dict.fromkeys(marks, "number")
    assert form.roles["Section"] == "section"


def test_small_levels_are_spread_and_free_text_is_not(rng):
    hobbies = [f"Hobby {n}" if n % 2 else "none" for n in PEOPLE]
    form = Form(WHO | {"Boathouse": [f"B{n % 10}" for n in PEOPLE], "Hobby": hobbies})
    assert form.config["attributes"] == {"Boathouse": "category"}


CLASS = {"Student ID": range(1, 25)} | WHO


def survey(rng, **more):
    columns = {"Timestamp": ["2031-09-01 10:00"] * 24, "Username": [a.upper() for a in ADDRESSES]}
    columns |= {"Gender": drawn(rng, "FM"), "Friend": named(rng)} | more
    return {title: cells[:14] for title, cells in columns.items()}


def test_a_survey_is_joined_by_what_both_files_have(rng):
    form = Form(CLASS, survey(rng))
    assert form.config["roster"]["id"] == "Email"
    assert form.config["roster"]["passthrough"] == ["Name", "Student ID"]
    assert form.config["join"] == [{"file": "1.csv", "id": "Username"}]
    assert form.config["attributes"] == {"Gender": "category"}
    assert (form.config["wishes"]["friends"], form.questions) == (["Friend"], "")


def test_files_in_the_wrong_order_are_asked_about(rng):
    assert "full list of people first" in Form(survey(rng), CLASS).questions


def test_a_column_in_which_the_files_disagree_is_asked_about(rng):
    form = Form(CLASS | {"Gender": ["X", "F"] * 12}, survey(rng))
    assert form.roles["Gender (roster)"] == "balance"
    assert form.roles["Gender (joined)"] == "left out"
    assert 'write "Gender (joined)" in place of' in form.questions


def test_names_that_people_typed_differently_leave_the_rosters_in_use(rng):
    form = Form(WHO, {"Email": ADDRESSES, "Name": GIVEN, "Who is your friend?": named(rng)})
    assert form.config["wishes"]["refer_to"] == ["Name (roster)"]
    assert form.config["wishes"]["friends"] == ["Who is your friend?"]
    assert not form.questions


@pytest.mark.parametrize("title", ["Hours available", "How many hours can you give?", "UTC offset"])
def test_a_number_of_hours_is_an_alike_number(rng, title):
    form = Form(WHO | {title: drawn(rng, [2, 4, 7.5, 10])})
    assert form.config["attributes"][title] == {"kind": "number", "alike": True}


def test_answers_that_name_nobody_do_not_hide_a_column_of_wishes(rng):
    cells = drawn(rng, ["Everyone is fine", "no issues, thanks", "Happy to work with anyone"])
    form = Form(WHO | {"Anyone to avoid?": [*NAMES[1:3], *cells[2:]]})
    assert (form.roles["Anyone to avoid?"], form.questions) == ("avoid", "")


@pytest.mark.parametrize(
    ("cells", "role"),
    [(["Very keen", "A bit keen", "Not keen"], "ranks"), (["Wow", "Meh", "Ugh"], "undecided")],
)
def test_ratings_of_projects_are_never_balanced(rng, cells, role):
    grid = {f"How keen are you on each topic? [{name}]": drawn(rng, cells) for name in PROJECTS}
    form = Form(WHO | grid)
    assert {form.roles[column] for column in grid} == {role}


def test_files_with_nothing_in_common_are_refused(rng):
    with pytest.raises(InputError, match=r"Cannot tell whose rows 1\.csv holds"):
        Form({"Student ID": range(1, 25), "Year": drawn(rng, "ab")}, survey(rng))


def test_titles_stay_text_in_settings_and_in_comments(rng):
    odd = 'x"\\\n[solve]\x7f\x01 #'
    form = Form(WHO | {f"{odd}1": named(rng), f"{odd} friend": named(rng)})
    assert form.config["wishes"]["friends"] == [f"{odd} friend"]
    assert form.roles[f"{odd}1"] == "undecided"
