"""Serve pages until Ctrl-C."""

import logging
import threading
import webbrowser
from contextlib import suppress

from fogpat._base.progress import log
from fogpat._solver.search.warm_up import warm_up
from fogpat._web.server import Site


def serve(site: Site, *, in_browser: bool) -> None:
    # The first try or repair would otherwise wait for the search to load.
    threading.Thread(target=warm_up, args=[log.warning], daemon=True).start()
    if in_browser:
        threading.Thread(target=webbrowser.open, args=[site.address], daemon=True).start()
    log.setLevel(logging.WARNING)  # the page tells of progress
    with suppress(KeyboardInterrupt):
        site.serve()
