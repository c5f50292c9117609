"""The command that serves the app."""

from argparse import Namespace
from contextlib import closing
from pathlib import Path

from fogpat._base.files import require_place
from fogpat._review.board.routes import board_routes
from fogpat._setup.app import App
from fogpat._setup.keeper import Keeper
from fogpat._setup.routes import setup_routes
from fogpat._warehouse import access
from fogpat._web.server import Site, listening
from fogpat.cli import _terminal
from fogpat.cli._prefect import quiet_console, read_secret
from fogpat.cli._serving import serve


def app(options: Namespace) -> None:
    require_place(options.warehouse, options.file)
    access.require_usable(options.warehouse)
    quiet_console()
    keeper = Keeper()
    opened = App(Path.cwd(), options.warehouse, read_secret, keeper.keep)
    with listening(options.port) as listener, closing(opened), closing(keeper):
        if options.file:
            opened.open_file(options.file)
        boards = board_routes(opened.boards, read_secret, in_app=True)
        site = Site(listener, [setup_routes(opened), boards])
        _terminal.show(site.address)
        _terminal.tell(
            f"That is the app. It saves its files in {opened.folder}. Anyone on this machine who "
            "has the address can see the rosters there. Ctrl-C stops it."
        )
        keeper.start()
        serve(site, in_browser=not options.no_browser)
