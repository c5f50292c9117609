"""Handing out, from a class of 12 whose free time decides its three teams."""

import base64
import io
import re
from pathlib import Path

import httpx
import openpyxl
import polars as pl
import pytest
from browsing import in_browser, reviewing, tab_to, visiting
from helpers import query, store_run
from playwright.sync_api import expect
from reviewed import MARKUP

from fogpat._review.board.free_time import _is_time, _place_in_week, _without_tick

CONFIG = """
[roster]
source = "pupils.csv"
id = "id"
passthrough = ["name", "Email", "Username", "bursary"]
[teams]
count = 3
[attributes]
free = { kind = "category", split = ";", alike = true }
skills = { kind = "category", split = ";", alike = true }
offset = { kind = "category", alike = true }
busy = { kind = "category", alike = true }
bursary = { kind = "flag", balance = false }
[wishes]
friends = ["friend"]
[solve]
k = 1
"""
FREE = ["Fri 9am;Mon 2pm;Mon 10am;Flexible", "Thu evening;Thu morning", "Wed"]
NAMES = {0: "Pupil 03", 1: MARKUP, 2: "=1+1"}
PRIVATE = "photography|Welding|Pottery|05:30|Sunday|Flexible|bursary|example.org"


@pytest.fixture(scope="module")
def solved_pupils(tmp_path_factory):
    folder = tmp_path_factory.mktemp("handout")
    rows = [
        {
            "id": f"p{n}",
            "name": NAMES.get(n, f"Pupil {n:02}"),
            "Email": f"p{n}@example.org",
            "Username": f"user{n}",
            "free": "Sat" if n == 11 else FREE[n % 3],
            "skills": ["Night photography", "Welding", "Pottery"][n % 3],
            "offset": ["UTC+05:30", "+05:30", "-05:30"][n % 3],
            "busy": "Sunday",
            "bursary": n % 2,
            "friend": "p9" if n == 6 else "",
        }
        for n in reversed(range(12))
    ]
    pl.DataFrame(rows).write_csv(folder / "pupils.csv")
    (folder / "pupils.toml").write_text(CONFIG)
    store_run(folder / "pupils.toml", folder / "fogpat.duckdb")
    return (folder / "fogpat.duckdb").read_bytes()


@pytest.fixture
def address(solved_pupils, folder):
    (folder / "fogpat.duckdb").write_bytes(solved_pupils)
    with reviewing(folder / "fogpat.duckdb") as served:
        yield served


@pytest.fixture
def ask(address):
    home, token = address.split("/?token=")
    with httpx.Client(headers={"Origin": home}, trust_env=False, timeout=60) as client:
        yield lambda action, **body: client.post(f"{home}/{token}/board/{action}", json=body).json()


def stored_teams():
    latest = "select run_id from runs order by started_at desc limit 1"
    return dict(query(f"select person_id, team from assignments where run_id = ({latest})"))


def test_downloads_are_the_commands_own_files_and_only_of_saved_teams(ask, cli):
    revision = ask("move", person=0, other=1)["revision"]
    for action in "handouts", "sheets", "workbook", "report", "groups":
        assert "Save the changes" in ask(action, revision=revision)["error"]
    revision = ask("save", revision=revision, who="Staff", reason="A trial")["revision"]
    assert ask("workbook", revision=revision - 1)["stale"]

    before = set(Path().rglob("*"))
    canvas = {"site": "canvas", "field": "user_id", "column": "id"}
    moodle = {"site": "moodle", "field": "username", "column": "Username", "course": "B1"}
    answers = {
        "export --out a.xlsx": ask("workbook", revision=revision),
        "report --out a.html": ask("report", revision=revision),
        "export --format canvas --user user_id=id --out a.csv": ask(
            "groups", revision=revision, **canvas
        ),
        "export --format moodle --course B1 --out b.csv": ask(
            "groups", revision=revision, **moodle
        ),
    }
    assert set(Path().rglob("*")) == before
    for line, answer in answers.items():
        command, *options = line.split()
        cli(command, "latest", *options)
        assert base64.b64decode(answer["base64"]) == Path(options[-1]).read_bytes(), line
        assert "--" not in " ".join(answer["notes"])

    book = openpyxl.load_workbook(
        io.BytesIO(base64.b64decode(answers["export --out a.xlsx"]["base64"]))
    )
    assert {row[0]: row[1] for row in list(book["Assignment"].values)[1:]} == stored_teams()
    # As the dialog warns, both tell of a hidden attribute.
    assert "bursary" in [row[0] for row in book["Summary"].values]
    assert "bursary" in Path("a.html").read_text().split('id="teams"')[1].split("</section>")[0]


def test_what_a_site_could_not_import_is_refused_in_words_for_a_page(ask):
    for site, field, column, course, words in [
        ("canvas", "login_id", "name", "", 'p0 shares "Pupil 03"'),
        ("canvas", "login_id", "bursary", "", "Choose what Canvas knows"),
        ("canvas", "email", "Email", "", "Choose what Canvas knows"),
        ("moodle", "email", "id", "", "not an e-mail address"),
        ("moodle", "username", "Username", " ", "Give its short name"),
        ("moodle", "username", "Username", "=B1", "formula"),
    ]:
        answer = ask("groups", site=site, field=field, column=column, course=course)
        said = " ".join([answer["error"], *answer["details"]])
        assert words in said
        assert "--" not in said


def test_the_sheets_hold_names_and_free_time_and_nothing_else(ask):
    answer, teams = ask("sheets"), stored_teams()
    sheets = {sheet["title"]: sheet for sheet in answer["teams"]}
    first, second, third = (sheets[f"Team {teams[person]}"] for person in ("p0", "p1", "p2"))
    assert set(first["members"]) == {"Pupil 03 (p0)", "Pupil 03 (p3)", "Pupil 06", "Pupil 09"}
    assert first["free"] == [{"times": ["Mon 10am", "Mon 2pm", "Fri 9am"], "count": ""}]
    assert second["free"] == [{"times": ["Thu morning", "Thu evening"], "count": ""}]
    assert third["free"] == [{"times": ["Wed"], "count": "(3 of 4)"}]
    assert not re.search(PRIVATE, str(answer))


@pytest.mark.parametrize(
    "week",
    [
        ["Monday", "Tues", "Wednesdays", "Thursday", "Friday", "Saturday", "Sunday"],
        ["Mon: 9-11am", "Mon: 11-1pm", "Mon: 12pm", "Mon: 2-4pm", "Mon: Evening", "Tue: Morning"],
        ["Montag 9:15", "Montag 9:45", "Montag 14:00 UTC", "Dienstag 8:00", "Freitag"],
        ["Weekday mornings", "Weekday evenings", "Weekends"],
    ],
)
def test_times_are_in_the_weeks_order(week):
    assert sorted(filter(_is_time, sorted(week)), key=_place_in_week) == week


def test_a_tick_is_left_out_of_a_time():
    levels = ["Mon 9am: Yes", "Mon: Evening"]
    assert [_without_tick(level) for level in levels] == ["Mon 9am", "Mon: Evening"]


def printed_pages(page):
    return len(re.findall(rb"/Type /Page\b", page.pdf()))


@in_browser
def test_printing_by_keyboard(browser, address):
    teams = stored_teams()
    with visiting(browser, address) as page:
        tab_to(page, "#hand-out")
        page.keyboard.press("Enter")
        expect(page.locator("dialog")).to_contain_text("not published yet")
        page.keyboard.press("Enter")
        expect(page.locator("#paper-print")).to_be_focused()
        expect(page.locator(".sheet", has_text="Pupil 05")).to_contain_text("(3 of 4 members)")
        assert printed_pages(page) == 3
        assert page.url == address
        page.emulate_media(media="print")
        assert page.inner_text("body").split() == page.inner_text("#sheets").split()
        page.emulate_media(media="screen")

        page.keyboard.press("Escape")
        expect(page.locator("#hand-sheets")).to_be_focused()
        tab_to(page, "#hand-list")
        page.keyboard.press("Enter")
        names = [MARKUP, "=1+1", "Pupil 03 (p0)", "Pupil 03 (p3)"]
        names += [f"Pupil {n:02}" for n in range(4, 12)]
        expect(page.locator(".finder bdi")).to_have_text(names)
        expect(page.locator(".finder b")).to_have_text(
            [f"Team {teams[f'p{n}']}" for n in (1, 2, 0, *range(3, 12))]
        )
        assert page.locator("img").count() == 0
        page.evaluate("window.print = () => { document.title = 'printed' }; null")
        page.keyboard.press("Enter")
        expect(page).to_have_title("printed")
        page.keyboard.press("Escape")
        page.keyboard.press("Escape")
        expect(page.locator("#hand-out")).to_be_focused()


@in_browser
def test_saving_first_and_then_downloading(browser, address, ask):
    ask("move", person=0, other=1)
    with visiting(browser, address) as page:
        page.click("#hand-out")
        expect(page.locator("dialog")).to_contain_text("save first")
        page.get_by_label("Why").fill("A trial")
        page.get_by_role("button", name="Save draft").click()
        with page.expect_download() as started:
            page.click("#hand-workbook")
        rows = list(
            openpyxl.load_workbook(io.BytesIO(started.value.path().read_bytes()))[
                "Assignment"
            ].values
        )
        assert {row[0]: row[1] for row in rows[1:]} == stored_teams()

        page.click("#hand-moodle")
        column = page.get_by_label("the roster's column")
        expect(column).to_have_value("Email")
        expect(page.get_by_label("short name")).to_be_hidden()
        column.select_option("id")
        page.click("#dialog-confirm")
        expect(page.locator("dialog .warning")).to_contain_text("not an e-mail address")
        page.get_by_label("Moodle knows people by").select_option("username")
        expect(column).to_have_value("Username")
        page.get_by_label("short name").fill("B1")
        with page.expect_download() as started:
            page.keyboard.press("Enter")
        assert set(pl.read_csv(started.value.path()).rows()) == {
            (f"user{person[1:]}", "B1", f"Team {team}") for person, team in stored_teams().items()
        }
        expect(page.locator("dialog")).to_contain_text("needs a site administrator")
        page.get_by_role("button", name="Back").click()
        expect(page.locator("#hand-moodle")).to_be_focused()
