"""One try, in a thread of its own. Its best teams so far can be looked at while it goes on."""

import threading
from collections.abc import Callable

from fogpat._audit.record import Record, Start
from fogpat._base.errors import FogpatError
from fogpat._base.words import listed
from fogpat._outputs.verdict import verdict
from fogpat._solver.clock import Clock
from fogpat._solver.problem import Ints
from fogpat._steps.audit import audit, audit_given
from fogpat._steps.extract import Inputs
from fogpat._steps.found import Found
from fogpat._steps.pose import Posed
from fogpat._steps.solve import solve
from fogpat._steps.whatif import prepare
from fogpat._web.server import Json
from fogpat._web.wording import without_advice

_BROKE = "The search failed, through a fault in FOGPAT. The terminal says more."


class Search:
    def __init__(self, inputs: Inputs, finished: Callable[[Json, Found], None]) -> None:
        """It begins at once. ``finished`` is called in its thread, unless there is a ``fault``."""
        self.fault: FogpatError | None = None
        self._clock = Clock(found=self._hear)
        self._posed: Posed | None = None
        self._best: Ints | None = None
        self._shown: tuple[Ints, Json] | None = None
        self._thread = threading.Thread(target=self._run, args=[inputs, finished], daemon=True)
        self._thread.start()

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    def stop(self) -> None:
        """Returns once the best teams so far are finished."""
        self._clock.interrupt.set()
        self._thread.join()

    def so_far(self) -> tuple[Json, list[str], list[int]] | None:
        """The scorecard of the best teams yet, the teams' names, and each person's team."""
        posed, best = self._posed, self._best
        if posed is None or best is None:
            return None
        if self._shown is None or self._shown[0] is not best:
            self._shown = best, card_of(audit_given(Start.now(), posed, best, snapshot=False))
        return self._shown[1], posed.plan.teams.names, best.tolist()

    def _hear(self, team: Ints) -> None:
        self._best = team

    def _run(self, inputs: Inputs, finished: Callable[[Json, Found], None]) -> None:
        try:
            self._posed = posed = prepare(inputs, self._clock)
            assignment = solve(posed, self._clock)
            record = audit(Start.now(), posed, assignment, snapshot=False)
            finished(card_of(record), Found.of(inputs, posed, assignment))
        except FogpatError as fault:
            self.fault = fault
        except Exception:
            self.fault = FogpatError(_BROKE)
            raise


def card_of(record: Record) -> Json:
    said, limits = verdict(record), ["the rules"]
    if record.run["kept_from"]:
        limits.append("the kept teams")
    if "teams_closed" in record.metrics:
        limits.append("which teams are open")
    return {
        "given": listed([*limits, "the lines above"]),
        "kept": bool(record.run["kept_from"]),
        "headline": said.card.headline,
        "optimal": record.run["status"] == "optimal",
        "stopped": record.run["stop"] == "interrupted",
        "lines": [
            {**line.plain(), "title": line.title, "proof": line.proof} for line in said.card.lines
        ],
        "warnings": [without_advice(warning) for warning in said.card.warnings],
        "spreads": [[one.attribute, f"{one.counts} ({one.judgement})"] for one in said.spreads],
        "details": [without_advice(detail) for detail in said.details],
    }
