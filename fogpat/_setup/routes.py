"""The set-up page's routes."""

import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, HTTPException, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse
from pydantic import BaseModel, NonNegativeInt, PositiveInt, ValidationError, validate_call

from fogpat._base.errors import InputError
from fogpat._config.loading import build_config
from fogpat._setup import views
from fogpat._setup.app import App
from fogpat._setup.draft import Draft
from fogpat._setup.edits import EDITS
from fogpat._setup.folder import MOST_MEGABYTES
from fogpat._setup.guessing import add_survey
from fogpat._setup.progress import progress
from fogpat._setup.setup import Setup
from fogpat._setup.sources import replace_file
from fogpat._setup.team_file import use_table_of_teams
from fogpat._web.server import Json, StaleError


class Ask(BaseModel):
    """All that the page may send, but for a file. Each action reads what it needs."""

    revision: str = ""
    name: str = ""
    """Of a config, a recipe, a run or an edit."""
    details: dict[str, Any] = {}
    moves: NonNegativeInt | None = None
    team: list[int] = []


class Upload(BaseModel):
    """What comes with a file."""

    name: str
    purpose: Literal["roster", "survey", "teams", "newer"]
    revision: str = ""
    which: NonNegativeInt = 0
    sheet: str | None = None
    encoding: str | None = None
    header_row: PositiveInt | None = None
    duplicates: Literal["last"] | None = None


def actions(app: App) -> dict[str, Callable[[Ask], Json | None]]:
    """One that returns nothing is answered with the new state."""

    def edit(ask: Ask) -> Json:
        return state(app, _as_shown(app, ask.revision).change(partial(_edit, ask)))

    def allow_moves(ask: Ask) -> None:
        """With no number, the teams are no longer kept."""
        setup = _as_shown(app, ask.revision)
        setup.keep_teams_of(None if ask.moves is None else setup.tries.keep, ask.moves or 0)

    def keep(ask: Ask) -> Json:
        return {"board": app.open_board(_as_shown(app, ask.revision).store(ask.team, app.keep))}

    return {
        "first_page": lambda _: app.first_page(),
        "state": lambda _: app.setup.refresh() if app.setup else None,
        "open": lambda ask: app.open_config(ask.name),
        "recipe": lambda ask: app.open_recipe(ask.name),
        "board": lambda ask: {"board": app.open_board(ask.name)},
        "late": lambda ask: app.place_late_arrivals(ask.name),
        "edit": edit,
        "undo": lambda ask: _as_shown(app, ask.revision).undo(),
        "moves": allow_moves,
        "solve": lambda ask: _as_shown(app, ask.revision).solve(),
        "progress": lambda ask: progress(_as_shown(app, ask.revision)),
        "stop": lambda ask: _as_shown(app, ask.revision).stop(),
        "keep": keep,
    }


def take_file(app: App, upload: Upload, data: bytes) -> Json:
    with app.upload(upload.name, data) as file:
        said = _use(app, upload, file)
    return state(app, said)


def setup_routes(app: App) -> APIRouter:
    router, turn, known = APIRouter(prefix="/setup"), threading.Lock(), actions(app)

    def take(upload: Upload, data: bytes) -> Response:
        with turn:
            return JSONResponse(take_file(app, upload, data))

    @router.post("/upload")
    async def receive(upload: Annotated[Upload, Query()], request: Request) -> Response:
        data, most = bytearray(), MOST_MEGABYTES * 1_000_000
        async for chunk in request.stream():  # to its end, or a browser would show no answer
            if len(data) <= most:
                data += chunk
        if len(data) > most:
            raise InputError(
                f"That file is over {MOST_MEGABYTES} MB, the most that the page takes. Delete the "
                "columns and sheets that you do not need, or start with: fogpat app FILE"
            )
        return await run_in_threadpool(take, upload, bytes(data))

    @router.post("/{action}")
    def act(action: str, ask: Ask) -> Response:
        if action not in known:
            raise HTTPException(404)
        with turn:
            return JSONResponse(known[action](ask) or state(app))

    return router


def state(app: App, said: str | None = None) -> Json:
    return {"setup": app.setup and views.overview(app.setup), "said": said}


def _as_shown(app: App, revision: str) -> Setup:
    """The config that is open, if the page has seen it as it is now."""
    if app.setup:
        app.setup.refresh()
    if not app.setup or app.setup.revision != revision:
        raise StaleError(
            "The settings or the files were changed elsewhere, so that was not done. This page is "
            "now up to date."
        )
    return app.setup


def _edit(ask: Ask, draft: Draft) -> None:
    if ask.name not in EDITS:
        raise HTTPException(404)
    checked = validate_call(config={"arbitrary_types_allowed": True})(EDITS[ask.name])
    try:
        checked(draft, **ask.details)
    except ValidationError:
        raise InputError("That is not a value that fits here. Numbers must be whole.") from None


def _use(app: App, upload: Upload, file: Path) -> str | None:
    if upload.purpose == "roster":
        how = upload.model_dump(include={"sheet", "encoding", "header_row"})
        given = build_config({"roster": how, "teams": {"count": 1}}, "these options").roster
        app.begin(file, given.model_copy(update={"duplicates": upload.duplicates}))
        return None
    edits: dict[str, Callable[[Draft], None]] = {
        "survey": lambda draft: add_survey(draft, file, upload.sheet),
        "teams": lambda draft: use_table_of_teams(draft, file, upload.sheet),
        "newer": lambda draft: replace_file(draft, upload.which, file, upload.sheet),
    }
    return _as_shown(app, upload.revision).change(edits[upload.purpose])
