"""The board in Chromium. Its class has 24 people in teams A to D; see ``reviewed.py``."""

import subprocess

import httpx
import pytest
from browsing import in_browser, reviewing, tab_to, visiting
from helpers import BIN, query
from playwright.sync_api import expect
from reviewed import MARKUP

from fogpat._warehouse.publish import publish

pytestmark = in_browser


@pytest.fixture
def address(warehouse):
    with reviewing(warehouse) as served:
        yield served


def person(page, number):
    return page.locator(f'[data-person="{number}"]')


def team_of(page, number):
    return page.locator(".team", has=person(page, number)).locator(".head b")


def hold_over(page, card, place):
    for element, then in (card, page.mouse.down), (place, lambda: None):
        box = element.bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=2)
        then()


def test_from_opening_to_publishing_by_dragging(browser, address, warehouse):
    with visiting(browser, address) as page:
        expect(page.locator("#headline")).to_contain_text("Optimal")
        expect(person(page, 23)).to_contain_text(MARKUP)
        hold_over(page, person(page, 0), page.locator(".head").nth(1))
        expect(page.locator("#preview")).to_contain_text("pin: Pupil 00 must be on A")
        page.mouse.up()
        expect(page.locator("#notice")).to_contain_text("rules.csv line 2")
        expect(team_of(page, 0)).to_have_text("A")

        target = "C" if team_of(page, 23).inner_text() == "D" else "D"
        hold_over(page, person(page, 23), page.locator(".chip", has_text=target))
        expect(page.locator("#preview")).to_contain_text(
            f"{target} would have 4 with gender M; its fair share is 3."
        )
        page.mouse.up()
        expect(page.locator("#headline")).to_contain_text(
            "Worse than the proven best in team sizes"
        )
        expect(page.locator(".team", has=person(page, 23))).to_contain_text("too large")
        page.reload()
        page.click("#repair")
        page.get_by_role("button", name="Accept").click()
        expect(page.locator("#headline")).to_contain_text("Optimal")
        expect(team_of(page, 23)).to_have_text(target)

        page.click("#save")
        page.get_by_label("Why").fill(MARKUP)
        page.get_by_role("button", name="Save draft").click()
        expect(page.locator("#notice")).to_contain_text("Saved as draft")
        ((parent,),) = query("select run_id from runs where parent_run_id is null")
        publish(warehouse, parent, None)  # the board does not hold the warehouse
        page.click("#publish")
        expect(page.locator("dialog .warning")).to_contain_text(f"published run {parent}")
        page.get_by_role("button", name="Replace it").click()
        expect(page.locator("#run-state")).to_have_text("published")
        assert page.locator("img").count() == 0
    assert query("select team from current_assignments where person_id = 'p23'") == [(target,)]
    assert query("select distinct kind, reason from manual_moves order by 1") == [
        ("manual", MARKUP),
        ("repair", MARKUP),
    ]


@pytest.mark.slow
def test_from_opening_to_publishing_by_keyboard_past_a_killed_server(browser, warehouse):
    command = [BIN / "fogpat", "review", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            with visiting(browser, server.stdout.readline().strip()) as page:
                home = team_of(page, 23).inner_text()
                page.keyboard.type("/p23\n")
                page.keyboard.press("Enter")
                free = page.locator(".person.free").first
                other, column = free.get_attribute("data-person"), free.locator("xpath=../..")
                target = column.locator(".head b").inner_text()
                page.keyboard.press("Home")
                way = "ArrowRight" if target > home else "ArrowLeft"
                tab_to(page, f'[data-team="{column.get_attribute("data-team")}"] .head', way)
                tab_to(page, f'[data-person="{other}"]', "ArrowDown")
                expect(page.locator("#preview")).to_contain_text("Free: no priority suffers")
                page.keyboard.press("Enter")
                expect(page.locator("#preview .primary")).to_be_focused()
                for keys, team in ("Enter", target), ("Control+z", home), ("Control+y", target):
                    page.keyboard.press(keys)
                    expect(team_of(page, 23)).to_have_text(team)
                    expect(person(page, 23)).to_be_focused()
                page.keyboard.press("l")
                expect(person(page, 23).locator(".lock")).to_be_visible()
        finally:
            server.kill()

    with reviewing(warehouse) as address, visiting(browser, address) as page:
        expect(person(page, 23).locator(".lock")).to_be_visible()
        tab_to(page, "#save")
        page.keyboard.type("\nA free swap\n")
        expect(page.locator("#notice")).to_contain_text("Saved as draft")
        tab_to(page, "#publish")
        page.keyboard.press("Enter")
        expect(page.locator("dialog")).to_contain_text("the official run")
        tab_to(page, "#dialog-confirm")
        page.keyboard.press("Enter")
        expect(page.locator("#run-state")).to_have_text("published")
    assert query(
        "select team, status from current_assignments join runs using (run_id) "
        "where person_id = 'p23'"
    ) == [(target, "optimal")]


def test_what_is_private_is_not_sent_until_it_is_asked_for(browser, address):
    with visiting(browser, address) as page:
        answers = []
        page.on("response", lambda response: answers.append(response))  # noqa: PLW0108
        page.reload()
        for number in 7, 8:
            person(page, number).click()
            page.wait_for_selector(".chooser")
            page.keyboard.press("Escape")
        sent = " ".join(answer.text() for answer in answers if answer.request.method == "POST")
        assert "gender" in sent
        assert [text for text in ("bursary", "With Pupil", "avoided") if text in sent] == []

        page.check("#show-hidden")
        page.check("#show-wishes")
        page.select_option("#lens", "bursary")
        person(page, 7).click()
        expect(page.locator("#picked")).to_contain_text("With Pupil 08")
        page.keyboard.press("Escape")
        page.get_by_role("button", name="Show only yes").click()
        expect(page.locator(".person")).to_have_count(6)


def test_only_the_boards_own_page_is_answered(address):
    home, token = address.split("/?token=")
    own = {"Origin": home}
    with httpx.Client(base_url=home, trust_env=False) as client:

        def status(path, headers):
            return client.post(path, json={}, headers=headers).status_code

        assert home.startswith("http://127.0.0.1:")
        assert client.get(address).status_code == status(f"/{token}/board/state", own) == 200
        refused = [
            client.get("/").status_code,
            client.get("/?token=é").status_code,
            client.get("/docs").status_code,
            client.get(address, headers={"Host": "elsewhere.example"}).status_code,
            status(f"/{token[:-1]}/board/state", own),
            status(f"/{token}/board/state", {}),
            status(f"/{token}/board/state", {"Origin": "http://elsewhere.example"}),
        ]
        assert set(refused) == {403}
        assert client.post(f"/{token}/board/undo", json={"revision": 5}, headers=own).json()[
            "stale"
        ]
        unknown = client.post(f"/{token}/board/pick", json={"person": 24}, headers=own).json()
        assert "no such person" in unknown["error"]
