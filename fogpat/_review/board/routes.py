"""The board's routes."""

import threading
from collections.abc import Callable
from typing import Literal

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, NonNegativeInt

from fogpat._base.errors import InputError
from fogpat._inputs.roster import SecretReader
from fogpat._review.board import choices, handout, offers, overview
from fogpat._review.board.parcels import Shown
from fogpat._review.run import Change
from fogpat._review.session import Session
from fogpat._web.server import Json, StaleError

_LOOKS = ("roster", "state")
"""The actions that a page may take when it is out of date."""


class Ask(BaseModel):
    """All that a page may send. Each action reads what it needs."""

    board: NonNegativeInt = 0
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
    site: Literal["canvas", "moodle"] = "canvas"
    field: str = ""
    column: str = ""
    course: str = ""


def actions(
    session: Session, read_secret: SecretReader, *, in_app: bool
) -> dict[str, Callable[[Ask], Json | None]]:
    """One that returns nothing is answered with the new state."""

    def change(ask: Ask) -> Change:
        return session.change_for(ask.person, ask.team, ask.other)

    def publish(ask: Ask) -> Json:
        said = session.publish(ask.replacing, read_secret)
        return overview.state(session, ask.shown) | {"said": said}

    return {
        "roster": lambda ask: overview.roster(session, ask.shown) | {"inApp": in_app},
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
        "handouts": lambda _: handout.on_offer(session),
        "sheets": lambda _: handout.sheets(session),
        "workbook": lambda _: handout.workbook(session),
        "report": lambda _: handout.report(session),
        "groups": lambda ask: handout.groups(session, ask.site, ask.field, ask.column, ask.course),
    }


def board_routes(
    sessions: list[Session], read_secret: SecretReader, *, in_app: bool = False
) -> APIRouter:
    """A page names its session by its place in the list, to which the app adds."""
    router, turn = APIRouter(prefix="/board"), threading.Lock()

    @router.post("/{action}")
    def act(action: str, ask: Ask) -> Response:
        if ask.board >= len(sessions):
            raise InputError("That run is not open. Open it from the first page.")
        session = sessions[ask.board]
        known = actions(session, read_secret, in_app=in_app)
        if action not in known:
            raise HTTPException(404)
        with turn:
            if action not in _LOOKS and ask.revision != session.revision:
                raise StaleError(
                    "The teams were changed in another tab. This one is now up to date."
                )
            _require_known(session, ask)
            return JSONResponse(known[action](ask) or overview.state(session, ask.shown))

    return router


def _require_known(session: Session, ask: Ask) -> None:
    teams = len(session.review.run.teams.names)
    if max(ask.person, ask.other or 0) >= len(session.team) or (ask.team or 0) >= teams:
        raise InputError("This run has no such person or team. Reload the page.")
