"""One server for every page: its socket, its files, and how it refuses. Routes are private."""

import socket
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.resources import files
from pathlib import PurePath
from typing import Any

import uvicorn
from fastapi import APIRouter, FastAPI, HTTPException, Request, Response
from fastapi.responses import HTMLResponse, JSONResponse

from fogpat._base.errors import FogpatError, InputError
from fogpat._web.guard import Guard

Json = dict[str, Any]

_TYPES = {".js": "text/javascript", ".css": "text/css"}


class StaleError(InputError):
    """The page acted on what it showed, and that has changed since."""


class Site:
    """It accepts connections from the start, and answers them once it is served.

    Each router has a page's folder as its prefix, and the printed address leads to the first.
    """

    def __init__(self, listener: socket.socket, routers: Sequence[APIRouter]) -> None:
        guard = Guard(listener.getsockname()[1])
        self.address, self._listener = guard.address, listener
        settings = uvicorn.Config(
            _build_app(guard, routers),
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


def _build_app(guard: Guard, routers: Sequence[APIRouter]) -> FastAPI:
    # Telemetry is off whatever the environment says, as it would send addresses elsewhere.
    app = FastAPI(
        openapi_url=None,
        telemetry={"auto_configure": False, "tracing": False, "metrics": False, "logs": False},
    )
    app.middleware("http")(guard)
    pages = [router.prefix.removeprefix("/") for router in routers]
    served = {
        (folder, file.name): file.read_bytes()
        for folder in ("common", *pages)
        for file in (files(__package__) / folder).iterdir()
    }

    @app.exception_handler(FogpatError)
    def refuse(_: Request, error: FogpatError) -> Response:
        """A refusal is an answer like any other, for the page to show."""
        stale = isinstance(error, StaleError)
        return JSONResponse({"error": error.summary, "details": error.details, "stale": stale})

    @app.get("/")
    def first_page() -> Response:
        return page(pages[0])

    @app.get(f"/{guard.token}/{{folder}}/")
    def page(folder: str) -> Response:
        if folder not in pages:
            raise HTTPException(404)
        return HTMLResponse(served[folder, "index.html"].replace(b"TOKEN", guard.token.encode()))

    @app.get(f"/{guard.token}/{{folder}}/{{name}}")
    def asset(folder: str, name: str) -> Response:
        if (folder, name) not in served or PurePath(name).suffix not in _TYPES:
            raise HTTPException(404)
        return Response(served[folder, name], media_type=_TYPES[PurePath(name).suffix])

    for router in routers:
        app.include_router(router, prefix=f"/{guard.token}")
    return app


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
