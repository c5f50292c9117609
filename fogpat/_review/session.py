"""One administrator's changes to a run: make them, undo them, repair them and save them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
from filelock import BaseFileLock, FileLock, Timeout

from fogpat._base.errors import FogpatError, InputError
from fogpat._base.words import counted, people
from fogpat._inputs.roster import SecretReader
from fogpat._review import worksheet
from fogpat._review.origin import find_origin
from fogpat._review.repairs import find_repairs, most_moves
from fogpat._review.review import review_of
from fogpat._review.rules import NamedRule
from fogpat._review.run import Change, applied
from fogpat._review.save import save_draft
from fogpat._review.worksheet import Move, Step, Worksheet
from fogpat._solver.problem import Bools, Ints
from fogpat._warehouse import publish, runs

MOST_PEOPLE, MOST_TEAMS = 25_000, 1_000


@contextmanager
def opened(warehouse: Path, name: str) -> Iterator["Session"]:
    session = Session(warehouse, name)
    try:
        yield session
    finally:
        session.close()


class Session:
    """Each change is on disk before it takes effect. The warehouse is not held between calls."""

    def __init__(self, warehouse: Path, name: str) -> None:
        facts = runs.load(warehouse, name, ["runs"]).run
        _require_small_enough(facts["people"], facts["teams"])
        self.warehouse, self.cohort = warehouse, facts["cohort"]
        self.review = review_of(runs.load(warehouse, facts["run_id"]), in_parties=True)
        self.origin = find_origin(self.review, warehouse)
        self.official = publish.official(warehouse, self.cohort)
        """As last seen."""
        self._claim = _claim(warehouse, self.run_id)
        try:
            self.sheet = worksheet.read(self._path) or Worksheet(official=self._official_id)
            self.team = self._replayed(self.sheet)
        except FogpatError:
            self.close()
            raise
        self.revision = 0
        """Counts changes, so that a page which has missed one can be told."""
        self._proposed: list[Change] = []

    def close(self) -> None:
        self._claim.release()

    @property
    def run_id(self) -> str:
        return self.review.run.record.run_id

    @property
    def unsaved(self) -> bool:
        return not np.array_equal(self.team, self.review.run.team)

    @property
    def locked(self) -> Bools:
        locked = np.zeros(len(self.team), bool)
        locked[list(self.sheet.locked)] = True
        return locked

    @property
    def last_moves(self) -> dict[int, str]:
        """For each person who is not where the solver put them, the kind of their last move."""
        kinds = self.origin.last_moves | {
            move.person: step.kind for step in self.sheet.done for move in step.moves
        }
        return {p: kind for p, kind in kinds.items() if self.team[p] != self.origin.team[p]}

    def change_for(self, person: int, team: int | None, other: int | None) -> Change:
        """A move to the team, or a swap with the other. Those who must be together go together."""
        party, home = self.review.rules.party, int(self.team[person])
        target = team if other is None else int(self.team[other])
        if target is None or target == home:
            raise InputError("Choose another team, or someone who is on one.")
        returning = [] if other is None else party(other)
        return dict.fromkeys(party(person), target) | dict.fromkeys(returning, home)

    def moves(self, change: Change) -> tuple[Move, ...]:
        return tuple(Move(p, int(self.team[p]), target) for p, target in change.items())

    def locks_on(self, change: Change) -> list[NamedRule]:
        labels = self.review.run.labels
        return [
            NamedRule("lock", f"{labels[person]} is locked. Unlock them first")
            for person in change
            if person in self.sheet.locked
        ]

    def make(self, change: Change, *, hidden: bool = False) -> None:
        broken = self.review.rules.broken(self.team, change, hidden=hidden)
        if refusals := [*broken, *self.locks_on(change)]:
            raise InputError("Refused, as it would break a rule.", map(str, refusals))
        self._add(Step(kind="manual", moves=self.moves(change)))

    def undo(self) -> None:
        done, undone = self.sheet.done, self.sheet.undone
        self._update(done=done[:-1], undone=undone + done[-1:])

    def redo(self) -> None:
        done, undone = self.sheet.done, self.sheet.undone
        self._update(done=done + undone[-1:], undone=undone[:-1])

    def lock(self, person: int, *, locked: bool) -> None:
        party, before = set(self.review.rules.party(person)), self.sheet.locked
        self._update(locked=before | party if locked else before - party)

    def propose_repairs(self, *, longer: bool = False) -> list[Change]:
        """Nothing changes until one is accepted."""
        held = self.locked
        held[[person for person, kind in self.last_moves.items() if kind == "manual"]] = True
        most = most_moves(len(self.team), longer=longer)
        self._proposed = find_repairs(self.review, self.origin, self.team, held, most)
        return self._proposed

    def accept_repair(self, which: int) -> None:
        if which >= len(self._proposed):
            raise InputError("There is no repair for the teams as they are now. Ask for one again.")
        self._add(Step(kind="repair", moves=self.moves(self._proposed[which])))

    def save(self, who: str, reason: str) -> None:
        """The work then goes on from the new draft."""
        if not self.unsaved:
            raise InputError("These are the teams as they are stored, so there is nothing to save.")
        if not who.strip() or not reason.strip():
            raise InputError("Say who made these changes, and why.")
        record = save_draft(
            self.review,
            self.origin,
            self.team,
            self.sheet.done,
            who=who.strip(),
            reason=reason.strip(),
            warehouse=self.warehouse,
        )
        old_path, old_claim = self._path, self._claim
        self.origin = replace(self.origin, last_moves=self.last_moves)
        run = replace(self.review.run, record=record, team=self.team)
        self.review = replace(self.review, run=run)
        self._claim = _claim(self.warehouse, self.run_id)
        self.sheet = self.sheet.model_copy(update={"done": (), "undone": ()})
        old_path.unlink(missing_ok=True)
        old_claim.release()
        self._update()

    def look_up_official(self) -> bool:
        """Whether someone has published another run since this work began."""
        self.official = publish.official(self.warehouse, self.cohort)
        return self._official_id not in (self.sheet.official, self.run_id)

    def publish(self, replacing: str | None, read_secret: SecretReader) -> str:
        """``replacing`` is the official run that the administrator was told of."""
        if self.unsaved:
            raise InputError("Save the changes before you publish them.")
        known = [replacing] if replacing else []
        said = publish.publish(self.warehouse, self.run_id, read_secret, replacing=known)
        self.look_up_official()
        self._update(official=self.run_id)
        return said

    @property
    def _official_id(self) -> str | None:
        return self.official.run_id if self.official else None

    @property
    def _path(self) -> Path:
        return worksheet.path_of(self.warehouse, self.run_id)

    def _add(self, step: Step) -> None:
        self._update(done=(*self.sheet.done, step), undone=())

    def _update(self, **changes: object) -> None:
        sheet = self.sheet.model_copy(update=changes)
        team = self._replayed(sheet)
        worksheet.write(self._path, sheet)
        self.sheet, self.team, self.revision = sheet, team, self.revision + 1
        self._proposed = []

    def _replayed(self, sheet: Worksheet) -> Ints:
        team, teams = self.review.run.team, range(len(self.review.run.teams.names))
        everyone = range(len(team))
        for step in sheet.done:
            for person, source, target in step.moves:
                if person not in everyone or team[person] != source or target not in teams:
                    raise worksheet.damaged(self._path)
            team = applied(team, {move.person: move.target for move in step.moves})
        return team


def _require_small_enough(size: int, teams: int) -> None:
    if size > MOST_PEOPLE or teams > MOST_TEAMS:
        raise InputError(
            f"This run has {people(size)} in {counted(teams, 'team')}, and the board takes up to "
            f"{MOST_PEOPLE:,} people and {MOST_TEAMS:,} teams. To move someone, pin them in the "
            "rules file, and run again with --keep and --max-moves."
        )


def _claim(warehouse: Path, run_id: str) -> BaseFileLock:
    """Two boards on one run would overwrite each other's unsaved work."""
    path = worksheet.path_of(warehouse, run_id).with_suffix(".lock")
    claim = FileLock(path, timeout=0, thread_local=False)
    try:
        path.parent.mkdir(exist_ok=True)
        claim.acquire()
    except Timeout:
        raise FogpatError(
            f"Run {run_id} is already open in another `fogpat review` or `fogpat app`. Use that "
            "one, or stop it."
        ) from None
    except OSError as error:
        raise FogpatError(
            f"Cannot keep unsaved work in {path.parent}: {error.strerror}. The board needs to "
            "write in the warehouse's folder."
        ) from None
    return claim
