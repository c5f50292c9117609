"""Start a command that serves pages, and open them in Chromium at a laptop's size."""

import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager

from measure import FOGPAT
from playwright.sync_api import Page, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def visiting(*arguments: object) -> Iterator[Page]:
    command = [FOGPAT, *map(str, arguments), "--no-browser"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
    ):
        try:
            program = shutil.which("chromium")
            browser = playwright.chromium.launch(executable_path=program, args=QUIET)
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.stdout.readline().strip())
            yield page
        finally:
            server.terminate()
