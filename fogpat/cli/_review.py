"""The command that serves the review board."""

from argparse import Namespace

from fogpat._base.words import counted
from fogpat._review.board.routes import board_routes
from fogpat._review.session import opened
from fogpat._review.worksheet import unsaved_runs
from fogpat._web.server import Site, listening
from fogpat.cli import _terminal
from fogpat.cli._prefect import read_secret
from fogpat.cli._serving import serve


def review(options: Namespace) -> None:
    with listening(options.port) as listener, opened(options.warehouse, options.run) as session:
        site = Site(listener, [board_routes([session], read_secret)])
        _terminal.show(site.address)
        _terminal.tell(
            f"That is the board for run {session.run_id}. Anyone on this machine who has the "
            "address can see and change its teams. Ctrl-C stops it."
        )
        if changes := len(session.sheet.done):
            _terminal.tell(f"Restored {counted(changes, 'unsaved change')}.")
        for run_id in unsaved_runs(options.warehouse):
            if run_id != session.run_id:
                _terminal.tell(f"Another run has unsaved changes: fogpat review {run_id}")
        serve(site, in_browser=not options.no_browser)
        if session.unsaved:
            _terminal.tell(f"Unsaved changes are kept. To go on: fogpat review {session.run_id}")
