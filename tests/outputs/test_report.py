from pathlib import Path

import pytest
from helpers import append, chromium, edit, query, store_run

from fogpat._inputs.demo import synthetic_class

MARKUP = "<img src=x onerror=alert(1)><b>$x$"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def open_report(cli, browser):
    def show(*options):
        cli("report", "latest", "--out", "report.html", *options)
        page, events, url = browser.new_page(), [], Path("report.html").resolve().as_uri()
        for kind in "console", "pageerror", "dialog":
            page.on(kind, lambda event: events.append(event))  # noqa: PLW0108
        page.on("request", lambda request: request.url != url and events.append(request.url))
        page.goto(url)
        assert events == []
        assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
        assert Path("report.html").stat().st_size < 3_000_000
        return page

    return show


def test_the_heat_map_shows_the_warehouses_counts(open_report):
    store_run()
    page = open_report()
    shown = (
        page.locator("#teams tr", has=page.locator("th", has_text="gender=F"))
        .first.locator("td")
        .all_inner_texts()
    )
    stored = query("select members from goal_counts where goal = 'gender=F' order by team::int")
    assert shown[2:] == [str(count) for (count,) in stored]
    assert page.locator("figure svg").count() == 2
    drill = page.locator("details").first
    assert not drill.locator("table").is_visible()
    drill.locator("summary").click()
    assert "gender=F & race=White" in drill.inner_text()


def test_markup_is_shown_as_text(open_report):
    Path("class.csv").write_text(
        Path("class.csv").read_text().replace("Asian", MARKUP).replace("score", MARKUP)
    )
    edit("class.toml", "score =", f'"{MARKUP}" =')
    edit("class.toml", "class of 2031", MARKUP)
    store_run(k=1)
    page = open_report("--people")
    assert MARKUP in page.inner_text("#verdict")
    assert f"Average {MARKUP}" in page.locator("#teams svg").text_content()
    assert page.locator("img").count() == 0


def test_people_are_listed_only_when_asked(open_report, class_run):
    first = class_run
    append("class.csv", "late-arrival,F,White,0,600,1,North,Z9\n")
    store_run(keep=first, k=1)
    page = open_report()
    assert "late-arrival" not in page.content()
    assert "Small counts can identify" in page.inner_text("#verdict")
    assert "Joined\t1" in page.inner_text("#changes")
    assert "late-arrival" in open_report("--people").inner_text("#people")


@pytest.mark.parametrize(("people", "teams"), [(8, 2), (7200, 3600)])
@pytest.mark.slow
def test_it_stays_usable_with_few_teams_and_with_many(open_report, people, teams):
    synthetic_class(people, 1).write_csv("c.csv")
    Path("c.toml").write_text(
        f'[roster]\nsource = "c.csv"\n[teams]\ncount = {teams}\n'
        '[attributes]\ngender = "category"\nceer = "number"\n'
    )
    store_run("c.toml", time_limit=1)
    page = open_report()
    assert page.locator("table.map").first.locator("th.team").count() == min(teams, 40)
    assert f"{teams:,} teams" in page.inner_text("#verdict")
