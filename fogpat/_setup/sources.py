"""Point a config at a newer file."""

from pathlib import Path

from fogpat._base.errors import InputError
from fogpat._base.text import fold_header
from fogpat._base.words import listed
from fogpat._config.settings import Config, RosterSettings, Source
from fogpat._inputs.files.read import read_file, read_roster_file
from fogpat._inputs.labels import shown_names
from fogpat._inputs.table import Table, unqualified
from fogpat._setup.draft import Draft
from fogpat._setup.identity import depends_on_rows
from fogpat._starter.config_text import path_from


def replaceable(config: Config) -> dict[tuple[str, int], Path]:
    """The files of people and their answers, each by its section and its place in that."""
    sources: dict[tuple[str, int], RosterSettings | Source | None] = {
        ("roster", 0): config.roster,
        **{("join", place): one for place, one in enumerate(config.join)},
        ("wishes", 0): config.wishes,
    }
    return {
        where: source.path
        for where, source in sources.items()
        if source and source.path and not source.given("table", "query")
    }


def replace_file(draft: Draft, which: int, file: Path, sheet: str | None) -> None:
    """The older file stays where it is."""
    config = draft.preview.config
    places = list(replaceable(config))
    if which >= len(places):
        raise InputError("There is no such file to replace. Reload the page.")
    section, place = places[which]
    settings = draft.settings[section][place] if section == "join" else draft.settings[section]
    if section == "roster":
        how = config.roster.model_copy(update={"sheet": sheet or config.roster.sheet})
        newer = read_roster_file(file, None, how)
        _require_same_kind(draft, newer)
        _require_same_rows(draft, newer)
    else:
        its_id, its_sheet = settings.get("id", config.roster.id), sheet or settings.get("sheet")
        read_file(file, [str(its_id)], sheet=its_sheet, encoding=config.roster.encoding)
    key = next(key for key in ("source", "file", "url") if key in settings)
    settings[key] = path_from(file, draft.path)
    if sheet:
        settings["sheet"] = sheet
    counted_by = {column for quota in config.quotas for column in quota.who}
    for name, spec in config.attributes.items():
        question = (
            f'A quota counts the mixes of answers that "{name}" had in the older file. To count '
            "any new mixes, remove the quota and add it again."
        )
        if spec.split and name in counted_by and question not in draft.questions:
            draft.questions.append(question)


def _require_same_kind(draft: Draft, newer: Table) -> None:
    """It may lack a column or two, which can be mended on the page."""
    older, titles = draft.preview.table, set(map(fold_header, newer.header))
    used = [c for c in draft.preview.config.columns if older and not older.join_of(c)]
    missing = [f'"{c}"' for c in map(unqualified, used) if fold_header(c) not in titles]
    if 2 * len(missing) > len(used):
        raise InputError(
            f"{newer.name} does not seem to be a newer roster, as it lacks {listed(missing)}. To "
            "begin afresh with it, go to Start."
        )


def _require_same_rows(draft: Draft, newer: Table) -> None:
    """Newcomers at the end shift nobody."""
    preview = draft.preview
    if not (older := preview.table) or not depends_on_rows(draft):
        return
    columns = shown_names(preview.config, older) or older.cells.columns
    shared = [c for c in map(unqualified, columns) if c in newer.cells.columns]
    if older.left_out or not newer.cells[shared].head(len(older.rows)).equals(older.cells[shared]):
        raise InputError(
            f"No column is the id, so people are known by their rows, and {newer.name} has other "
            "people in some of those rows. Set a column to Id first, or keep the rows as they "
            "were and add newcomers at the end."
        )
