"""The app: its first page, the config that is open, and the runs that are open on a board."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fogpat._audit.record import Record
from fogpat._base.errors import FogpatError, InputError
from fogpat._config.comments import with_questions
from fogpat._config.loading import load_config, parse_config
from fogpat._config.settings import Config, RosterSettings
from fogpat._inputs.roster import SecretReader
from fogpat._review.session import Session
from fogpat._review.worksheet import unsaved_runs
from fogpat._setup import folder as files
from fogpat._setup.document import Settings, rewritten
from fogpat._setup.guessing import first_settings
from fogpat._setup.keeper import Order
from fogpat._setup.setup import Setup
from fogpat._warehouse import runs
from fogpat._web.server import Json

_RUNS_LISTED = 50
_HEADING = "# Written by `fogpat app`, which can open it again. `fogpat run` takes it as it is.\n\n"


class App:
    def __init__(
        self, folder: Path, warehouse: Path, read_secret: SecretReader, keep: Callable[[Order], str]
    ) -> None:
        """``keep`` stores teams, and returns the run's id."""
        self.folder, self.warehouse = folder.resolve(), warehouse.absolute()
        self.read_secret, self.keep = read_secret, keep
        self.setup: Setup | None = None
        self.boards: list[Session] = []

    def close(self) -> None:
        if self.setup:
            self.setup.stop()
        for session in self.boards:
            session.close()

    def first_page(self) -> Json:
        stored, fault = list[Json](), None
        try:
            stored = self._stored_runs()
        except FogpatError as error:
            fault = error.summary
        return {
            "folder": str(self.folder),
            "megabytes": files.MOST_MEGABYTES,
            "recipes": [[recipe, *words] for recipe, words in files.RECIPES.items()],
            "configs": list(self._configs()),
            "runs": stored,
            "runsFault": fault,
        }

    def open_file(self, file: Path) -> None:
        """From the command line. A roster that has a config here already goes on with that."""
        if file.suffix.lower() == ".toml":
            self._open(file)
            return
        for path, config in self._loaded_configs():
            if config.roster.path == file.resolve():
                self._open(path)
                return
        self.begin(file, RosterSettings())

    def open_config(self, name: str) -> None:
        """Only one that the first page lists."""
        if name not in (configs := self._configs()):
            raise InputError("The working folder has no such config. Reload the page.")
        self._open(configs[name])

    def open_recipe(self, recipe: str) -> None:
        path = files.copy_recipe(self.folder, recipe)
        self._open(path)
        assert self.setup
        # So that publishing it replaces no real run.
        self.setup.change(lambda draft: draft.put("roster", "cohort", path.parent.name))
        self._open(path)

    def begin(self, roster: Path, given: RosterSettings) -> None:
        """Write a first config. ``given`` says how to read the file."""
        path = self._new_config(roster.stem)
        self._create(path, *first_settings(roster, given, path))

    @contextmanager
    def upload(self, name: str, data: bytes) -> Iterator[Path]:
        """A file that turns out to be of no use is not left behind."""
        path, is_new = files.save(self.folder, files.safe_name(name), data)
        try:
            yield path
        except BaseException as error:
            if is_new:
                path.unlink()
            if isinstance(error, InputError):  # the person knows it by the name that it came with
                error.summary = error.summary.replace(path.name, name)
            raise

    def open_board(self, run_id: str) -> int:
        """Returns its place among the boards."""
        for place, session in enumerate(self.boards):
            if session.run_id == run_id:
                return place
        self.boards.append(Session(self.warehouse, run_id))
        return len(self.boards) - 1

    def place_late_arrivals(self, run_id: str) -> None:
        """Open the run's config, or one made from its stored settings, with its teams kept."""
        record = runs.load(self.warehouse, run_id, ["runs"])
        if not record.config.roster.given("source", "url_env", "url_secret"):
            raise InputError("That run is of the synthetic class, which has no roster to add to.")
        if path := self._config_of(record):
            self._open(path)
        else:
            settings = record.config.model_dump(mode="json", exclude_defaults=True)
            self._create(self._new_config(record.run["cohort"]), settings, [])
        assert self.setup
        self.setup.keep_teams_of(record.run_id, 0)

    def _open(self, path: Path) -> None:
        if self.setup:
            self.setup.stop()
        self.setup = Setup(path, self.folder, self.warehouse, self.read_secret)

    def _new_config(self, stem: str) -> Path:
        name = Path(files.safe_name(f"{stem}.txt")).with_suffix(".toml").name
        return files.unused_path(self.folder, name)

    def _create(self, path: Path, settings: Settings, questions: list[str]) -> None:
        text = with_questions(_HEADING + rewritten("", settings), questions)
        parse_config(text, path)
        self._open(files.save(self.folder, path.name, text.encode())[0])

    def _configs(self) -> dict[str, Path]:
        found = files.configs_in(self.folder)
        return {path.relative_to(self.folder).as_posix(): path for path in found}

    def _loaded_configs(self) -> Iterator[tuple[Path, Config]]:
        for path in files.configs_in(self.folder):
            try:
                yield path, load_config(path)
            except InputError:  # opening it will say why
                continue

    def _config_of(self, record: Record) -> Path | None:
        """One with the very same settings, or else one that is about the same people."""
        configs = dict(self._loaded_configs())
        if self.setup:
            with suppress(InputError):
                configs[self.setup.path] = load_config(self.setup.path)
        same = [path for path, config in configs.items() if config == record.config]
        related = [
            p for p, one in configs.items() if _same_people(one.roster, record.config.roster)
        ]
        return next(iter([*same, *related]), None)

    def _stored_runs(self) -> list[Json]:
        if not self.warehouse.exists():
            return []
        listed = runs.list_runs(self.warehouse).remove(state="purged").drop_nulls("people")
        unsaved = unsaved_runs(self.warehouse)
        return [
            run | {"unsaved": run["run_id"] in unsaved}
            for run in listed.remove(status="failed").head(_RUNS_LISTED).to_dicts()
        ]


def _same_people(roster: RosterSettings, stored: RosterSettings) -> bool:
    """Whether an id in a stored run means the same person on this roster."""
    if (roster.cohort, roster.id) != (stored.cohort, stored.id):
        return False
    if roster.id is None:
        return (roster.source, roster.only, roster.skip) == (
            stored.source,
            stored.only,
            stored.skip,
        )
    return roster.cohort != "default" or roster.source == stored.source
