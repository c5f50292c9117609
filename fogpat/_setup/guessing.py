"""Take ``init``'s guesses into a config: all of them for a new roster, or a new survey's."""

import tomllib
from collections.abc import Sequence
from pathlib import Path

from fogpat._base.errors import InputError
from fogpat._config.settings import RosterSettings
from fogpat._inputs.directory import words_of
from fogpat._inputs.files.read import read_roster_file
from fogpat._inputs.table import OF_ROSTER, Table
from fogpat._setup.document import Settings
from fogpat._setup.draft import Draft
from fogpat._setup.identity import change_id
from fogpat._starter.config_text import starter_config
from fogpat._starter.guess import Role
from fogpat._starter.proposal import Proposal, propose
from fogpat._starter.told import given_name_first
from fogpat._web.wording import without_advice

_USUAL_SIZE = 5
_SAMPLE = 200


def first_settings(file: Path, given: RosterSettings, config: Path) -> tuple[Settings, list[str]]:
    """With the questions that they leave open. ``given`` says how to read the file."""
    table = read_roster_file(file, None, given)
    proposal = _propose([table], given, None)
    settings = tomllib.loads(starter_config(proposal, [file], config))
    roster, names = settings["roster"], _name_columns(table, proposal)
    roster["cohort"] = config.stem
    passed = [column for column in roster.pop("passthrough", []) if column not in names]
    if "id" not in roster and len(names) == 1 and _tells_apart(table, names[0]):
        roster["id"] = names[0]  # unlike a row's number, it survives a newer file
    elif names:
        roster["name"] = names
    if passed:
        roster["passthrough"] = passed
    return settings, _questions(proposal)


def add_survey(draft: Draft, file: Path, sheet: str | None) -> None:
    """What is set for the columns that were there before stays as it is."""
    config, had = draft.preview.config, draft.preview.columns
    paths = [config.roster.path, *(one.path for one in config.join), file]
    files = [path for path in paths if path]
    if len(files) < len(paths) or config.roster.from_database:
        raise InputError("This roster comes from a database. Add the survey in the config.")
    if file in files[:-1]:
        raise InputError(f"{file.name} is in use here already.")
    how = config.roster.model_dump(include={"sheet", "encoding", "header_row", "separator"})
    tables = [read_roster_file(files[0], None, RosterSettings(**how))]
    for path, its_sheet in zip(
        files[1:], [*(one.sheet for one in config.join), sheet], strict=True
    ):
        plainly = RosterSettings(encoding=config.roster.encoding, sheet=its_sheet)
        tables.append(read_roster_file(path, None, plainly))
    given = RosterSettings(**how).model_copy(update={"duplicates": config.roster.duplicates})
    proposal = _propose(tables, given, len(draft.preview.team_names))
    guessed = tomllib.loads(starter_config(proposal, files, draft.path))

    if (id_column := guessed["roster"]["id"]) != config.roster.id:
        change_id(draft, id_column)
        draft.discard("roster", "passthrough", [id_column])
        draft.put("attributes", id_column, None)
        if former := config.roster.id:
            is_name = former in proposal.columns(Role.NAME) and not config.roster.name
            draft.add("roster", "name" if is_name else "passthrough", [former])
    joined = guessed["join"][-1] | ({"sheet": sheet} if sheet else {})
    draft.settings.setdefault("join", []).append(joined)
    columns = [guess.column for guess in proposal.guesses]
    for column in had:
        if column + OF_ROSTER in columns:
            _rename(draft, column, column + OF_ROSTER)
    new = {column for column in columns if column.removesuffix(OF_ROSTER) not in had}
    _take_columns(draft, guessed, new)
    if not draft.get("roster", "name"):
        draft.put("roster", "name", [c for c in proposal.columns(Role.NAME) if c in new])
    answered = {guess.question for guess in proposal.guesses if guess.column not in new}
    asked = [without_advice(one) for one in proposal.questions if one not in answered]
    draft.questions = list(dict.fromkeys([*draft.questions, *asked]))


def _propose(tables: Sequence[Table], given: RosterSettings, teams: int | None) -> Proposal:
    """Nobody has asked for a number of teams, so things that people chose among can set it."""
    teams = teams or max(round(len(tables[0].rows) / _USUAL_SIZE), min(len(tables[0].rows), 2))
    proposal = propose(tables, given, teams, given.duplicates)
    chosen = len(proposal.projects)
    if chosen not in (0, teams) and 2 * chosen <= proposal.people:
        fitted = propose(tables, given, chosen, given.duplicates)
        if fitted.columns(Role.CHOICES, Role.RANKS):
            return fitted
    return proposal


def _questions(proposal: Proposal) -> list[str]:
    """``init`` offers a section in a comment, which nobody at the page would see."""
    sections = [
        f'Must each team stay within one "{column}"? If so, set that column to Section.'
        for column in proposal.columns(Role.SECTION)
    ]
    return [*map(without_advice, proposal.questions), *sections[:1]]


def _name_columns(table: Table, proposal: Proposal) -> list[str]:
    """One full name says all that a first and a last name beside it do."""
    names = proposal.columns(Role.NAME)
    rows = [[words_of(cell) for cell in row] for row in table.cells[names].head(_SAMPLE).rows()]
    for place, column in enumerate(names):
        if 2 * sum(all(words <= row[place] for words in row) for row in rows) > len(rows):
            return [column]
    return given_name_first(table, names)


def _tells_apart(table: Table, column: str) -> bool:
    cells = table.tidied(column)
    return "" not in cells and cells.is_unique().all()


def _rename(draft: Draft, old: str, new: str) -> None:
    """Both files have a column of that title, so the config must say whose it means."""
    lists = [("roster", "name"), ("roster", "passthrough"), ("rules", "previous")]
    lists += [("wishes", key) for key in ("refer_to", "avoid", "friends", "choices", "ranks")]
    for section, key in lists:
        if old in (names := draft.names(section, key)):
            draft.put(section, key, [new if name == old else name for name in names])
    tables = [draft.settings.get("attributes"), *(draft.get("roster", k) for k in ("only", "skip"))]
    for table in *tables, *(quota["who"] for quota in draft.settings.get("quotas", ())):
        if table and old in table:
            table[new] = table.pop(old)
    if draft.get("teams", "within") == old:
        draft.put("teams", "within", new)


def _take_columns(draft: Draft, guessed: Settings, new: set[str]) -> None:
    config, wishes = draft.preview.config, guessed.get("wishes", {})
    for name, spec in guessed["attributes"].items():
        columns = spec.get("columns", [name]) if isinstance(spec, dict) else [name]
        if new.issuperset(columns) and name not in config.attributes:
            draft.put("attributes", name, spec)
    if config.wishes and config.wishes.sources:
        return
    for key in "avoid", "friends":
        draft.add("wishes", key, [column for column in wishes.get(key, ()) if column in new])
    for key in "choices", "ranks":
        if key in wishes and new.issuperset(wishes[key]) and not config.has_choices:
            draft.put("wishes", key, wishes[key])
            draft.put("wishes", "best", wishes.get("best"))
            if not (config.teams.names or config.teams.from_table):
                within = {"within": config.teams.within} if config.teams.within else {}
                draft.settings["teams"] = guessed["teams"] | within
            draft.put(
                "solve", "priorities", config.solve.priorities or guessed["solve"]["priorities"]
            )
    if draft.settings.get("wishes"):
        draft.put("wishes", "refer_to", draft.get("wishes", "refer_to", wishes.get("refer_to")))
        if not config.wishes:
            draft.put("wishes", "max_unmatched", wishes["max_unmatched"])
