"""Rules, confirmed names and kept teams know people by id. None may come to mean someone else."""

from dataclasses import replace

from fogpat._base.errors import InputError
from fogpat._base.text import fold
from fogpat._config.settings import Config
from fogpat._goals.wishes import directory_of
from fogpat._inputs.directory import Directory
from fogpat._inputs.roster import read_ids
from fogpat._inputs.table import Table
from fogpat._setup.draft import Draft

_LOST = (
    "With that id, the rules or the confirmed names would lose track of someone. Choose a column "
    "that is filled in and different for everyone, or remove those first."
)


def matching_columns(config: Config) -> list[str]:
    """Those by which other files are matched to the roster, on both sides."""
    theirs = [one.id for one in config.join]
    if config.wishes and config.wishes.sources:
        theirs.append(config.wishes.id)
    return list(filter(None, [config.roster.id, *theirs])) if theirs else []


def change_id(draft: Draft, column: str | None) -> None:
    """Rules and confirmed names follow their people. None numbers people by row."""
    preview, table = draft.preview, draft.preview.table
    draft.put("roster", "id", column)
    if not table or preview.config.roster.id not in (None, *table.cells.columns):
        return  # a newer file has another title for the same ids
    if draft.is_keeping or matching_columns(preview.config):
        raise InputError(
            "The id must stay as it is, since another file or the kept teams are matched by it."
        )
    if preview.has_rules:
        _move_rules(draft, table, column)
    if draft.get("wishes", "aliases"):
        _move_aliases(draft, table, column)


def depends_on_rows(draft: Draft) -> bool:
    """Whether anything knows people only by their places among those who are placed."""
    config = draft.preview.config
    by_number = config.wishes and config.wishes.aliases and not config.wishes.refer_to
    return not config.roster.id and bool(draft.preview.has_rules or draft.is_keeping or by_number)


def reference_to(directory: Directory, person: int) -> str:
    if (reference := directory.reference(person)) is None:
        raise InputError("Someone else has the same name. To tell them apart, set a column to Id.")
    return reference


def _move_rules(draft: Draft, table: Table, column: str | None) -> None:
    ids = read_ids(table, column)[0].to_list()
    if column and table.left_out:
        ids += replace(table, cells=table.left_out.cells).tidied(column).to_list()
    for row, person in zip(draft.rules, draft.preview.people_in_rules, strict=True):
        if person is None or person >= len(ids) or not ids[person] or ids.count(ids[person]) > 1:
            raise InputError(_LOST)
        row["id"] = ids[person]
    draft.needs_own_rules = True


def _move_aliases(draft: Draft, table: Table, column: str | None) -> None:
    """Those for choices stay as they are, though a team's number may also be someone's id."""
    config, plan, aliases = draft.preview.config, draft.preview.plan, draft.get("wishes", "aliases")
    if not plan or not plan.wishes or not config.wishes:
        raise InputError(_LOST)
    before = directory_of(config, plan.roster)
    after = Directory(table, column, config.wishes.refer_to)
    choices = set(map(fold, plan.wishes.rows.filter(kind="choices")["written"]))
    for typed, meant in config.wishes.aliases.items():
        if fold(typed) not in choices and (people := before.exactly(meant)):
            aliases[typed] = reference_to(after, people[0])
