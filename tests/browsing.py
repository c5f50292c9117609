"""Serve the pages, and visit them in Chromium."""

import threading
from contextlib import contextmanager

import pytest
from helpers import chromium
from playwright.sync_api import expect

from fogpat._review.board.routes import board_routes
from fogpat._review.session import opened
from fogpat._web.server import Site, listening

in_browser = pytest.mark.xdist_group("browser")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@contextmanager
def serving(*routers):
    with listening(0) as listener:
        site = Site(listener, routers)
        thread = threading.Thread(target=site.serve)
        thread.start()
        try:
            yield site.address
        finally:
            site.stop()
            thread.join()


@contextmanager
def reviewing(warehouse):
    with opened(warehouse, "latest") as session, serving(board_routes([session], None)) as address:
        yield address


@contextmanager
def visiting(browser, address, ready=".person"):
    """Fails on any console message, script error, alert or outside request."""
    page, events = browser.new_page(viewport={"width": 1366, "height": 768}), []
    home = address.split("?")[0]
    for kind in "console", "pageerror", "dialog":
        page.on(kind, lambda event: events.append(event))  # noqa: PLW0108
    page.on("request", lambda request: request.url.startswith(home) or events.append(request.url))
    page.goto(address)
    page.wait_for_selector(ready)
    yield page
    page.close()
    assert events == []


def tab_to(page, selector, key="Tab"):
    for _ in range(80):
        if page.locator(selector).and_(page.locator(":focus")).count():
            return
        page.keyboard.press(key)
    raise AssertionError(f"{selector} is out of reach")
