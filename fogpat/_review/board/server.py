"""The board's routes, which are private, and its socket."""

import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import PurePath

import uvicorn
from fastapi import FastAPI, HTTPException, Response
from fastapi.responses import HTMLResponse, JSONResponse
from pydantic import BaseModel, NonNegativeInt

from fogpat._base.errors import FogpatError, InputError
from fogpat._inputs.roster import SecretReader
from fogpat._review.board import choices, offers, overview
from fogpat._review.board.guard import Guard
from fogpat._review.board.parcels import Json, Shown
from fogpat._review.run import Change
from fogpat._review.session import Session

_TYPES = {".js": "text/javascript", ".css": "text/css"}
_LOOKS = ("roster", "state")
"""The actions that a page may take when it is out of date."""


class Ask(BaseModel):
    """All that a page may send. Each action reads what it needs."""

    revision: int = 0
    shown: Shown = Shown()
    person: NonNegativeInt = 0
    team: NonNegativeInt | None = None
    other: NonNegativeInt | None = None
    locked: bool = True
    option: NonNegativeInt = 0
    longer: bool = False
    who: str = ""
    reason: str = ""
    replacing: str | None = None


def actions(session: Session, read_secret: SecretReader) -> dict[str, Callable[[Ask], Json | None]]:
    """One that returns nothing is answered with the new state."""

    def change(ask: Ask) -> Change:
        return session.change_for(ask.person, ask.team, ask.other)

    def publish(ask: Ask) -> Json:
        said = session.publish(ask.replacing, read_secret)
        return overview.state(session, ask.shown) | {"said": said}

    return {
        "roster": lambda ask: overview.roster(session, ask.shown),
        "state": lambda _: None,
        "pick": lambda ask: choices.picked(session, ask.person, ask.shown),
        "preview": lambda ask: choices.preview(session, change(ask), ask.shown),
        "move": lambda ask: session.make(change(ask), hidden=ask.shown.hidden),
        "lock": lambda ask: session.lock(ask.person, locked=ask.locked),
        "undo": lambda _: session.undo(),
        "redo": lambda _: session.redo(),
        "repair": lambda ask: offers.repairs(session, ask.shown, longer=ask.longer),
        "accept": lambda ask: session.accept_repair(ask.option),
        "save": lambda ask: session.save(ask.who, ask.reason),
        "official": lambda _: choices.official(session),
        "publish": publish,
    }


def build_app(session: Session, guard: Guard, read_secret: SecretReader) -> FastAPI:
    # Telemetry is off whatever the environment says, as it would send addresses elsewhere.
    app = FastAPI(
        openapi_url=None,
        telemetry={"auto_configure": False, "tracing": False, "metrics": False, "logs": False},
    )
    turn = threading.Lock()
    app.middleware("http")(guard)
    page = {file.name: file.read_bytes() for file in (files(__package__) / "page").iterdir()}
    known = actions(session, read_secret)

    @app.get("/")
    def index() -> Response:
        return HTMLResponse(page["index.html"].replace(b"TOKEN", guard.token.encode()))

    @app.get(f"/{guard.token}/{{name}}")
    def asset(name: str) -> Response:
        if name not in page or PurePath(name).suffix not in _TYPES:
            raise HTTPException(404)
        return Response(page[name], media_type=_TYPES[PurePath(name).suffix])

    @app.post(f"/{guard.token}/{{action}}")
    def act(action: str, ask: Ask) -> Response:
        """A refusal is an answer like any other, for the page to show."""
        if action not in known:
            raise HTTPException(404)
        with turn:
            if action not in _LOOKS and ask.revision != session.revision:
                stale = "The teams were changed in another tab. This one is now up to date."
                return JSONResponse({"error": stale, "details": [], "stale": True})
            try:
                _require_known(session, ask)
                return JSONResponse(known[action](ask) or overview.state(session, ask.shown))
            except FogpatError as error:
                return JSONResponse({"error": error.summary, "details": error.details})

    return app


def _require_known(session: Session, ask: Ask) -> None:
    teams = len(session.review.run.teams.names)
    if max(ask.person, ask.other or 0) >= len(session.team) or (ask.team or 0) >= teams:
        raise InputError("This run has no such person or team. Reload the page.")


class Board:
    """It accepts connections from the start, and answers them once it is served."""

    def __init__(
        self, session: Session, listener: socket.socket, read_secret: SecretReader
    ) -> None:
        guard = Guard(listener.getsockname()[1])
        self.address, self._listener = guard.address, listener
        settings = uvicorn.Config(
            build_app(session, guard, read_secret),
            log_level="warning",
            access_log=False,  # addresses hold the token
            proxy_headers=False,
            lifespan="off",
            ws="none",
        )
        self._server = uvicorn.Server(settings)

    def serve(self) -> None:
        self._server.run([self._listener])

    def stop(self) -> None:
        self._server.should_exit = True


@contextmanager
def listening(port: int) -> Iterator[socket.socket]:
    """On loopback alone. Port 0 is any free one."""
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        raise InputError(
            f"Cannot listen on port {port}. Name another with --port, or leave it out.",
            [str(error)],
        ) from None
    with listener:
        # Inherited by each connection. Without it, a small answer waits 40 ms to be sent.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        yield listener
