"""One config that is open in the app. The files are the truth, so they are read before each use."""

import hashlib
import tomllib
from collections.abc import Callable
from pathlib import Path

from fogpat._base.errors import FogpatError, InputError
from fogpat._base.files import whole_file
from fogpat._base.text import read_bytes
from fogpat._base.words import people
from fogpat._config.comments import questions_in, with_questions
from fogpat._config.loading import parse_config, text_of
from fogpat._inputs.roster import SecretReader
from fogpat._setup import tries
from fogpat._setup.document import rewritten
from fogpat._setup.draft import Draft
from fogpat._setup.folder import unused_path
from fogpat._setup.keeper import Order
from fogpat._setup.preview import Preview, preview_of
from fogpat._setup.rules_file import as_file, can_be_rewritten
from fogpat._setup.search import Search
from fogpat._setup.sentences import priority_sentences, rules_of, teams_sentence
from fogpat._setup.tries import Try
from fogpat._starter.config_text import path_from
from fogpat._steps.found import Found
from fogpat._steps.request import Request
from fogpat._warehouse import runs
from fogpat._web.server import Json

Contents = dict[Path, bytes | None]
"""Of some files. None for one that does not exist."""


class Setup:
    def __init__(
        self, path: Path, folder: Path, warehouse: Path, read_secret: SecretReader
    ) -> None:
        self.path, self._folder, self._warehouse = path.resolve(), folder, warehouse
        self._read_secret, self._tries_path = read_secret, tries.path_of(warehouse, path)
        self.tries = tries.read(self._tries_path)
        self.search: Search | None = None
        self.revision = ""
        """It changes with any of the files, so that a page which has missed that can be told."""
        self._undo: list[tuple[Contents, Contents]] = []
        """For each change, the files before and after it."""
        self.refresh()

    def refresh(self, *, surely: bool = False) -> None:
        """Catch up with the files, which anyone may have changed."""
        text = text_of(self.path).replace("\r\n", "\n")
        config = parse_config(text, self.path)
        facts = self.path, text, list(map(_stamp, config.input_files)), self.request
        revision = hashlib.sha256(ascii(facts).encode()).hexdigest()
        if surely or revision != self.revision:
            self.stop()
            self.preview: Preview = preview_of(config, self.request, self._read_secret)
            self._text, self.revision, self.search = text, revision, None

    @property
    def request(self) -> Request:
        keep = self.tries.keep
        moves = self.tries.max_moves if keep else None
        return Request(config=self.path, warehouse=self._warehouse, keep=keep, max_moves=moves)

    @property
    def questions(self) -> list[str]:
        return questions_in(self._text)

    @property
    def fault(self) -> FogpatError | None:
        return self.preview.fault or (self.search.fault if self.search else None)

    @property
    def can_undo(self) -> bool:
        """Not once anyone else has changed those files."""
        return bool(self._undo) and _contents(*self._undo[-1][1]) == self._undo[-1][1]

    def change(self, edit: Callable[[Draft], None]) -> str | None:
        """Nothing is written unless the result is a valid config. Returns anything to tell."""
        settings, is_keeping = tomllib.loads(self._text), self.tries.keep is not None
        draft = Draft(self.path, settings, self.questions, self.preview, is_keeping)
        edit(draft)
        after: Contents = {}
        self._place_rules(draft, after)
        text = with_questions(rewritten(self._text, draft.settings), draft.questions)
        parse_config(text, self.path)
        if text != self._text:
            line_end = "\r\n" if b"\r\n" in read_bytes(self.path) else "\n"
            after[self.path] = text.replace("\n", line_end).encode()
        if after:
            before = _contents(*after)
            try:
                _write(after)
            except FogpatError:
                _write({path: old for path, old in before.items() if _contents(path)[path] != old})
                raise
            self._undo.append((before, after))
        self.refresh()
        return draft.said

    def undo(self) -> None:
        if not self.can_undo:
            raise InputError("There is nothing to undo, or the files have been changed since.")
        _write(self._undo[-1][0])
        self._undo.pop()
        self.refresh()

    def keep_teams_of(self, run_id: str | None, max_moves: int) -> None:
        self.stop()
        self._remember(keep=run_id, max_moves=max_moves)
        self.refresh()

    def newer_run(self) -> str | None:
        """The cohort's latest, unless its teams are those being kept."""
        cohort = self.preview.config.roster.cohort
        if cohort == "default" and not self.tries.keep:  # any roster may have that cohort
            return None
        try:
            stored = runs.look_up(self._warehouse, "run_list", patience=0)
        except FogpatError:  # there is no warehouse yet, or it is busy
            return None
        usable = stored.filter(cohort=cohort).remove(status="failed").remove(state="purged")
        latest = usable.sort("started_at")["run_id"].last()
        return None if latest in (None, self.tries.keep) else str(latest)

    def solve(self) -> None:
        self.stop()
        config = self.preview.config
        sources = config.roster, config.teams, config.wishes, *config.join
        # No file shows whether a database has changed.
        self.refresh(surely=any(one and one.given("table", "query") for one in sources))
        preview, asked, aims = self.preview, self.asked, self.aims
        if preview.fault or not preview.inputs:
            return

        def finished(card: Json, found: Found) -> None:
            others = [one for one in self.tries.latest if one is not self.current(preview)]
            self._remember(
                latest=(Try(asked=asked, aims=aims, card=card, found=found), *others[:1])
            )

        self.search = Search(preview.inputs, finished)

    def stop(self) -> None:
        if self.search:
            self.search.stop()

    def current(self, preview: Preview | None = None) -> Try | None:
        """The try that was made with these very settings and people."""
        now = (preview or self.preview).fingerprint
        return next((one for one in self.tries.latest if one.found.fingerprint == now), None)

    def store(self, teams: list[int], keep: Callable[[Order], str]) -> str:
        """``teams`` are those on the screen. Returns the run's id."""
        chosen = self.current()
        if not chosen or chosen.found.team != teams or (self.search and self.search.is_running):
            raise InputError("The teams have changed since they were shown. Reload the page.")
        run_id = keep(Order(request=self.request, found=chosen.found))
        kept = chosen.model_copy(update={"run_id": run_id})
        self._remember(latest=tuple(kept if one is chosen else one for one in self.tries.latest))
        return run_id

    @property
    def aims(self) -> dict[str, str]:
        return {str(aim): words for aim, words in priority_sentences(self.preview.config).items()}

    @property
    def asked(self) -> list[str]:
        preview, keep, moves = self.preview, self.tries.keep, self.tries.max_moves
        asked = [teams_sentence(preview), *self.aims.values()]
        asked += [rule.words for rule in rules_of(preview)]
        if keep:
            asked.append(f"Keep the teams of run {keep}, and move up to {people(moves)}")
        if seed := preview.config.solve.seed:
            asked.append(f"Shuffle number {seed}")
        return asked

    def _remember(self, **changes: object) -> None:
        changed = self.tries.model_copy(
            update={"cohort": self.preview.config.roster.cohort, **changes}
        )
        tries.write(self._tries_path, changed)
        self.tries = changed

    def _place_rules(self, draft: Draft, after: Contents) -> None:
        """Changed rules go back to their own file, unless that would lose anything in it."""
        if draft.changed_rules is None:
            return
        table, name = self.preview.rules, self.preview.config.rules.file
        if table and name and not draft.needs_own_rules and can_be_rewritten(Path(name), table):
            path = Path(name)
        else:
            beside = self.path.parent if self.path.is_relative_to(self._folder) else self._folder
            path = unused_path(beside, f"{self.path.stem}-rules.csv")
            draft.put("rules", "file", path_from(path, self.path))
            draft.put("rules", "sheet", None)
            if table:
                draft.said = f"The rules are now in {path.name}. {table.name} is as it was."
        after[path] = as_file(draft.changed_rules, table)


def _stamp(path: Path) -> tuple[int, int, int] | None:
    try:
        facts = path.stat()
    except OSError:
        return None
    return facts.st_ino, facts.st_size, facts.st_mtime_ns


def _contents(*paths: Path) -> Contents:
    return {path: read_bytes(path) if path.exists() else None for path in paths}


def _write(contents: Contents) -> None:
    for path, data in contents.items():
        if data is None:
            path.unlink(missing_ok=True)
        else:
            with whole_file(path) as draft:
                draft.write_bytes(data)
