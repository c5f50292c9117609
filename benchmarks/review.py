"""Time the review board in Chromium, from each action to the frame that shows its answer.

With no arguments it runs the demo, and a class ten times as large. Or name warehouses to copy.
"""

import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from cases import cadets
from measure import FOGPAT
from pages import visiting
from playwright.sync_api import Page

SWAPS, REPAIRS = 30, 10
TIMED = """async ([action, argument]) => {
    const actions = { ...await import("./actions.js"), ...await import("./dialogs.js") };
    const began = performance.now();
    actions[action](argument);
    await (await import("../common/server.js")).inTurn(async () => {});
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    return performance.now() - began;
}"""


def work(page: Page) -> None:
    """Swap two people at random, ask for a repair, and undo the swap."""
    team = page.evaluate('async () => (await import("./store.js")).store.state.team')
    draw, times, repairs = random.Random(1), defaultdict(list), []
    for turn in range(SWAPS):
        person = draw.randrange(len(team))
        other = draw.choice([other for other, place in enumerate(team) if place != team[person]])
        target = {"team": team[other], "other": other}
        times["hints"].append(page.evaluate(TIMED, ["pick", person]))
        times["words"].append(page.evaluate(TIMED, ["point", target]))
        times["move"].append(page.evaluate(TIMED, ["drop", target]))
        if turn < REPAIRS and page.is_enabled("#repair"):
            times["repair"].append(page.evaluate(TIMED, ["offerRepair", False]))
            moves = page.locator("dialog .moves").last.locator("li").count()
            whole = "No full repair" not in page.inner_text("dialog")
            repairs.append(f"{moves}{'' if whole else ' (partial)'}")
            page.keyboard.press("Escape")
        page.evaluate(TIMED, ["step", "undo"])
    for action, taken in times.items():
        print(f"  {action}: median {statistics.median(taken):,.0f} ms, most {max(taken):,.0f} ms")
    print(f"  moves in each fullest repair: {', '.join(repairs)}")


def review(warehouse: Path) -> None:
    began = time.monotonic()
    with visiting("review", "--warehouse", warehouse) as page:
        page.wait_for_selector(".person")
        print(f"{warehouse.stem}: open after {time.monotonic() - began:.1f} s")
        time.sleep(3)  # as a reader would, while the search loads
        work(page)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        warehouses = [Path(shutil.copy(given, folder)) for given in sys.argv[1:]]
        if not warehouses:
            for title, config in ("demo", []), ("large", [cadets(folder, 12_500, 360)]):
                warehouses.append(folder / f"{title}.duckdb")
                command = [FOGPAT, "run", *config, "--warehouse", warehouses[-1]]
                subprocess.run(command, check=True, capture_output=True)
        for warehouse in warehouses:
            review(warehouse)


if __name__ == "__main__":
    main()
