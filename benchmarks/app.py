"""Time the app in Chromium: to the first scorecard, to a stop, and from Keep to the board."""

import statistics
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import cases
from pages import visiting
from playwright.sync_api import Page

TRIES = 3
SECONDS_TO_SET_UP = 30
"""As a person would take, while Prefect starts."""


def timed(page: Page, button: str, outcome: str) -> float:
    began = time.monotonic()
    page.locator("footer").get_by_role("button", name=button).click()
    page.locator(outcome).first.wait_for()
    return time.monotonic() - began


def work(page: Page) -> None:
    """Each try has another seed."""
    times, keep = defaultdict(list), "button:text('Keep these teams')"
    page.click("#to-teams")
    time.sleep(SECONDS_TO_SET_UP)
    for turn in range(TRIES):
        start = "Shuffle again" if turn else "Make teams"
        fresh = f"main:has([aria-label='This try']):has-text('Now: Shuffle number {turn}')"
        times["first scorecard"].append(timed(page, start, fresh if turn else ".try"))
        time.sleep(0.5)
        if page.locator(".running").count():
            began = time.monotonic()
            page.evaluate("document.querySelector('[data-key^=Stop]')?.click()")
            page.locator(keep).wait_for()
            times["stop"].append(time.monotonic() - began)
        times["keep"].append(timed(page, "Keep these teams", ".person"))
        page.click("#to-setup")
        page.click("#to-solve")
        page.locator(".try").first.wait_for()
    for action, taken in times.items():
        print(f"  {action}: median {statistics.median(taken):.1f} s, most {max(taken):.1f} s")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        configs = [
            cases.teams_of_five(folder),
            cases.many_levels(folder),
            cases.with_friends(folder, 300, 12),
            cases.with_choices(folder),
        ]
        for config in configs:
            print(config.stem)
            with visiting("app", config, "--warehouse", folder / "app.duckdb") as page:
                work(page)


if __name__ == "__main__":
    main()
