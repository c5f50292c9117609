"""The set-up page in Chromium."""

import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from browsing import in_browser, serving, tab_to, visiting
from helpers import BIN, query
from playwright.sync_api import expect
from reviewed import MARKUP
from setting_up import FRIEND, MISSPELT, NAMES, as_csv, class_list, form

from fogpat._setup.routes import setup_routes

pytestmark = in_browser
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.querySelector("main").dispatchEvent(
        new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@contextmanager
def running(*arguments):
    """It is killed, and given no chance to save anything."""
    command = [BIN / "fogpat", "app", "--no-browser", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.kill()


@pytest.fixture
def page(browser, user):
    with serving(setup_routes(user.app)) as address, visiting(browser, address, ".drop") as opened:
        yield opened


def click(page, name):
    page.get_by_role("button", name=name).first.click()


def teams_shown(page, team, title, member):
    return {
        one.locator(title).inner_text(): sorted(one.locator(member).all_inner_texts())
        for one in page.locator(team).all()
    }


@pytest.mark.slow
def test_from_a_form_to_printed_sheets_past_a_killed_server(browser, cli):
    rows = form()
    rows[23]["Full name"] = rows[22][FRIEND] = MARKUP
    Path("answers.csv").write_bytes(as_csv(rows))
    with running() as address, visiting(browser, address, ".drop") as page:
        with page.expect_file_chooser() as choosing:
            click(page, "Choose a file")
        choosing.value.set_files("answers.csv")
        expect(page.get_by_label(f"Use of {FRIEND}")).to_have_value("friends")
        expect(page.locator(".names")).to_contain_text(MISSPELT)
        click(page, "Birch Amber")
        expect(page.locator("main")).to_contain_text("No name is left to confirm")
        click(page, "Next")
        page.get_by_label("People per team").fill("4")
        click(page, "Add a rule")
        page.get_by_label(MARKUP).check()
        page.get_by_label("Ash Amber").check()
        click(page, "Add the rule")
        expect(page.locator(".rules")).to_contain_text(MARKUP)
        page.reload()
        expect(page.locator("#standing")).to_have_text("24 people in 6 teams of 4")
        page.locator("footer .primary").click()
        expect(page.locator(".try .pill")).to_have_text("✓ Proven best")
        shown = teams_shown(page, ".made", "h3 span", "li")
        assert page.locator("img").count() == 0

    with running() as address, visiting(browser, address, ".drop") as page:
        click(page, "answers.toml")
        page.click("#to-solve")
        click(page, "Keep these teams")
        page.wait_for_selector(".person", timeout=240_000)
        assert teams_shown(page, ".team", ".head b", ".person .name") == shown
        page.click("#hand-out")
        with page.expect_download() as download:
            page.click("#hand-workbook")
        assert Path(download.value.path()).read_bytes().startswith(b"PK")
        page.click("#hand-sheets")
        expect(page.locator(".sheet")).to_have_count(6)
        page.click("#paper-back")
        page.keyboard.press("Escape")
        page.click("#to-setup")
        page.wait_for_selector(".columns")
        page.click("#to-start")
        click(page, "Late arrivals")
        expect(page.locator(".keeping")).to_contain_text("are kept")
    assert query("select status, flow_run_id is not null from runs") == [("optimal", True)]
    assert query("select count(*) > 0, bool_and(passed) from validations") == [(True, True)]
    cli("verify", "latest")


def test_from_pasted_cells_to_two_tries_by_keyboard(page, user):
    def press(selector):
        tab_to(page, selector)
        page.keyboard.press("Enter")

    def add_rule(arrows):
        press("text=Add a rule about people")
        expect(page.get_by_label("The rule")).to_be_focused()
        for _ in range(arrows):
            page.keyboard.press("ArrowDown")
        page.keyboard.press("Tab")
        page.keyboard.type("ash amber\ncedar amber\n\n")
        expect(page.locator("dialog")).to_be_hidden()

    press("text=Paste from a spreadsheet")
    page.keyboard.insert_text(as_csv(class_list(), "\t").decode())
    press("#dialog-confirm")
    year = page.get_by_label("Use of Year")
    expect(year).to_have_value("balance")
    tab_to(page, '[aria-label="Use of Year"]')
    for key in "ArrowUp", "ArrowUp", "ArrowDown", "ArrowDown", "ArrowDown", "Enter":
        page.keyboard.press(key)
    expect(page.locator(".uses")).to_contain_text("teammates share it")
    expect(year).to_be_focused()
    assert user.settings["roster"]["id"] == "Student ID"  # the menu only passed over Id

    press("footer .primary")
    expect(page.locator(".priorities")).to_contain_text("Make teammates alike")
    tab_to(page, '[aria-label="Number of teams"]')
    page.keyboard.type("4\n")
    expect(page.locator("#standing")).to_have_text("24 people in 4 teams of 6")
    press("footer .primary")
    expect(page.locator(".try .pill")).to_have_text("✓ Proven best")
    press("text=Change a setting")
    expect(page.locator(".priorities")).to_be_visible()
    add_rule(0)
    expect(page.locator(".rules li")).to_have_count(1)
    add_rule(1)
    expect(page.locator(".blamed")).to_have_count(2)
    expect(page.locator("footer .primary")).to_be_disabled()
    tab_to(page, ".blamed button", "Shift+Tab")
    page.keyboard.press("Enter")
    expect(page.locator(".blamed")).to_have_count(0)
    press("footer .primary")
    expect(page.get_by_label("The last try")).to_contain_text(f"Now: {NAMES[0]} and {NAMES[2]}")


def test_a_refused_file_says_why_and_offers_the_way_out(page):
    page.evaluate(DROP, [f"{MARKUP}.csv", as_csv(form() + form()[:1]).decode()])
    expect(page.locator("dialog")).to_contain_text("lists 1 person more than once")
    click(page, "Keep each person's last row")
    expect(page.locator("#standing")).to_contain_text("24 people to place")
    expect(page.locator("main")).to_contain_text("kept the last row of 1 person")

    click(page, "Next")
    click(page, "Name the teams")
    page.get_by_label("Team", exact=True).first.evaluate(
        """(field, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
        }""",
        "Project\tSponsor\tMin\tMax\r\nKiln\tA firm\t4\t9\r\nLoom\tA trust\t\t20\r\n",
    )
    click(page, "Use these teams")
    expect(page.locator(".listed td")).to_have_text(["Kiln", "4", "9", "Loom", "", "20"])
    click(page, "Add a quota")
    page.get_by_label("F (12)").check()
    click(page, "Add the quota")
    expect(page.locator(".rules")).to_contain_text("Every team has at least 1 whose “Gender” is F")
