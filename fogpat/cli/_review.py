"""The command that serves the review board."""

import logging
import threading
import webbrowser
from argparse import Namespace
from contextlib import suppress

from fogpat._base.progress import log
from fogpat._base.words import counted
from fogpat._review.board.server import Board, listening
from fogpat._review.session import opened
from fogpat._review.worksheet import unsaved_runs
from fogpat._solver.search.warm_up import warm_up
from fogpat.cli import _terminal
from fogpat.cli._prefect import read_secret


def review(options: Namespace) -> None:
    with listening(options.port) as listener, opened(options.warehouse, options.run) as session:
        board = Board(session, listener, read_secret)
        _terminal.show(board.address)
        _terminal.tell(
            f"That is the board for run {session.run_id}. Anyone on this machine who has the "
            "address can see and change its teams. Ctrl-C stops it."
        )
        if changes := len(session.sheet.done):
            _terminal.tell(f"Restored {counted(changes, 'unsaved change')}.")
        for run_id in unsaved_runs(options.warehouse):
            if run_id != session.run_id:
                _terminal.tell(f"Another run has unsaved changes: fogpat review {run_id}")
        # The first repair would otherwise wait for the search to load.
        threading.Thread(target=warm_up, args=[log.warning], daemon=True).start()
        if not options.no_browser:
            threading.Thread(target=webbrowser.open, args=[board.address], daemon=True).start()
        log.setLevel(logging.WARNING)  # the page tells of progress
        with suppress(KeyboardInterrupt):
            board.serve()
        if session.unsaved:
            _terminal.tell(f"Unsaved changes are kept. To go on: fogpat review {session.run_id}")
