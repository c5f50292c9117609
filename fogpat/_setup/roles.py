"""What a config uses each column for, and how to use it for something else."""

from typing import Any, Literal

from fogpat._base.errors import InputError
from fogpat._config.settings import Config
from fogpat._inputs.labels import shown_names
from fogpat._setup.draft import Draft
from fogpat._setup.identity import change_id, matching_columns
from fogpat._setup.preview import Preview
from fogpat._starter.config_text import WISHES_FIRST
from fogpat._starter.guess import Role
from fogpat._starter.told import as_attribute, as_choices, given_name_first
from fogpat._starter.wishes import MAX_UNMATCHED

ATTRIBUTES = Role.BALANCE, Role.ALIKE, Role.MEASURE
WISHES = Role.FRIENDS, Role.AVOID, Role.CHOICES
_WISH_KEYS = "avoid", "friends", "choices", "ranks"
_KEYS_THAT_FIT = {
    Role.BALANCE: {"weight", "none_or_at_least", "bins", "edges", "tolerance"},
    Role.MEASURE: {"weight", "bins", "edges"},
    Role.ALIKE: set[str](),
}
"""Of the keys that depend on an attribute's role."""
_OF_ANY_KIND = "balance", "alike", "weight", "none_or_at_least", "max_missing"


def role_of(preview: Preview, column: str) -> Role:
    config, table = preview.config, preview.table
    if column == config.roster.id or column in matching_columns(config):
        return Role.ID
    if name := attribute_of(config, column):
        spec = config.attributes[name]
        return Role.ALIKE if spec.alike else Role.BALANCE if spec.balance else Role.MEASURE
    for role in WISHES:
        if config.wishes and column in config.wishes.columns_of(role):
            return role
    if column == config.teams.within:
        return Role.SECTION
    if column in config.rules.previous:
        return Role.FORMER_TEAM
    if column not in config.roster.exported:
        return Role.IGNORE
    is_readable = table and set(config.roster.exported) <= set(table.cells.columns)
    names = shown_names(config, table) if table and is_readable else config.roster.name
    return Role.NAME if column in names else Role.PASSTHROUGH


def roles_for(preview: Preview, column: str) -> list[Role]:
    """Those that it may be given. Wishes are either all on the roster, or all in their own file."""
    config = preview.config
    if column in matching_columns(config):
        return [Role.ID]
    if column not in preview.columns:
        is_wish = preview.wishes and column in preview.wishes.cells.columns
        others = WISHES if is_wish else [role_of(preview, column)]
        return list(dict.fromkeys([*others, Role.IGNORE]))
    wishes = () if config.wishes and config.wishes.sources else WISHES
    rarer = Role.SECTION, Role.FORMER_TEAM, Role.PASSTHROUGH
    return [Role.ID, Role.NAME, *ATTRIBUTES, *wishes, *rarer, Role.IGNORE]


def attribute_of(config: Config, column: str) -> str | None:
    specs = config.attributes.items()
    return next((name for name, spec in specs if column in (spec.columns or [name])), None)


def set_role(draft: Draft, column: str, role: Role) -> None:
    """The columns of a grid change together."""
    preview, was = draft.preview, role_of(draft.preview, column)
    if role not in roles_for(preview, column):
        raise InputError("That column cannot be used in that way. Reload the page.")
    if role == was:
        return
    if role in ATTRIBUTES and was in ATTRIBUTES:
        name = attribute_of(preview.config, column)
        assert name
        _put_attribute(draft, name, spec_of(draft, name), role)
    else:
        _release(draft, column, was, role)
        _assign(draft, column, role)
    if Role.NAME in (role, was):
        _follow_names(draft)
    _tidy(draft)
    draft.questions = [question for question in draft.questions if f'"{column}"' not in question]


def set_kind(draft: Draft, column: str, kind: Literal["category", "number"]) -> None:
    if column not in draft.preview.config.attributes:
        raise InputError("That column is no attribute. Reload the page.")
    spec = {key: value for key, value in spec_of(draft, column).items() if key in _OF_ANY_KIND}
    _put_attribute(draft, column, {"kind": kind, **spec}, role_of(draft.preview, column))


def set_best(draft: Draft, best: Literal["lowest", "highest"]) -> None:
    draft.put("wishes", "best", best)


def set_within(draft: Draft, column: str | None) -> None:
    """A count would be that of each part, so it becomes the size that it gave."""
    preview = draft.preview
    settings = preview.config.teams
    is_plain = settings.count and not settings.given("names", "sizes") and not settings.optional
    if column != settings.within and is_plain and preview.team_names:
        draft.put("teams", "count", None)
        draft.put("teams", "size", round(len(preview.ids) / len(preview.team_names)))
    draft.put("teams", "within", column)


def _release(draft: Draft, column: str, was: Role, role: Role) -> None:
    config = draft.preview.config
    if was == Role.ID:
        change_id(draft, None)
    if name := attribute_of(config, column):
        draft.put("attributes", name, None)
    is_grid = column in draft.names("wishes", "ranks")
    for key in _WISH_KEYS:
        draft.discard("wishes", key, draft.names("wishes", "ranks") if is_grid else [column])
    if was == Role.SECTION:
        set_within(draft, None)
    draft.discard("rules", "previous", [column])
    draft.discard("roster", "name", [column])
    if role not in ATTRIBUTES or was == Role.PASSTHROUGH:
        draft.discard("roster", "passthrough", [column])
    if column not in draft.preview.columns:  # it is gone from the file
        draft.discard("wishes", "refer_to", [column])


def _assign(draft: Draft, column: str, role: Role) -> None:
    preview = draft.preview
    if role == Role.IGNORE:
        return
    table = draft.table_of(column)
    unused = [c for c in table.cells.columns if role_of(preview, c) in (Role.IGNORE, *ATTRIBUTES)]
    if role == Role.ID:
        former = preview.config.roster.id
        change_id(draft, column)
        if former in preview.columns:
            draft.add("roster", "passthrough", [former])
    elif role == Role.NAME:
        names = [c for c in preview.columns if c == column or role_of(preview, c) == Role.NAME]
        draft.discard("roster", "passthrough", names)
        draft.put("roster", "name", given_name_first(table, names))
    elif role == Role.PASSTHROUGH:
        draft.add("roster", "passthrough", [column])
    elif role == Role.SECTION:
        set_within(draft, column)
    elif role == Role.FORMER_TEAM:
        draft.add("rules", "previous", [column])
    elif role in ATTRIBUTES:
        _add_attribute(draft, column, role, unused)
    elif role == Role.CHOICES:
        _add_choices(draft, column, unused)
    else:
        draft.add("wishes", role, [column])
        if not draft.get("wishes", "refer_to"):
            draft.put("wishes", "refer_to", draft.names("roster", "name"))
    if role in WISHES and not preview.config.wishes:
        draft.put("wishes", "max_unmatched", MAX_UNMATCHED)


def _add_attribute(draft: Draft, column: str, role: Role, unused: list[str]) -> None:
    guesses = as_attribute(draft.table_of(column), column, role, unused)
    name, scale = guesses[0].attribute or column, guesses[0].scale
    assert scale
    spec: dict[str, Any] = {"kind": scale.kind}
    if guesses[0].attribute:
        spec["columns"] = [guess.column for guess in guesses]
        _give_up_attributes(draft, spec["columns"])
        while draft.get("attributes", name):
            name = f"other {name}"
    if scale.split:
        spec["split"] = scale.split
    _put_attribute(draft, name, spec, role)


def _give_up_attributes(draft: Draft, columns: list[str]) -> None:
    for column in columns:
        draft.put("attributes", attribute_of(draft.preview.config, column) or column, None)


def spec_of(draft: Draft, name: str) -> dict[str, Any]:
    spec = draft.get("attributes", name)
    return {"kind": spec} if isinstance(spec, str) else spec


def _put_attribute(draft: Draft, name: str, spec: dict[str, Any], role: Role) -> None:
    unfit = {"balance", "alike", *_KEYS_THAT_FIT[Role.BALANCE]} - _KEYS_THAT_FIT[role]
    spec = {key: value for key, value in spec.items() if key not in unfit}
    if role == Role.MEASURE:
        spec["balance"] = False
    if role == Role.ALIKE:
        if spec["kind"] == "flag":
            spec = {"kind": "category"}
        spec["alike"] = True
    draft.put("attributes", name, spec if len(spec) > 1 else spec["kind"])


def _add_choices(draft: Draft, column: str, unused: list[str]) -> None:
    """If the teams are only numbered, they become the things that people chose among."""
    preview, teams = draft.preview, draft.preview.config.teams
    listed = draft.names("wishes", "choices")
    ranking = as_choices(draft.table_of(column), column, unused, listed, len(preview.team_names))
    other_layout = "choices" if ranking.role == Role.RANKS else "ranks"
    if draft.get("wishes", other_layout) or draft.get("wishes", "ranks"):
        raise InputError(
            "Other columns already hold the choices of team, laid out in another way. Set those "
            "to Ignore first."
        )
    _give_up_attributes(draft, ranking.columns)
    draft.put("wishes", ranking.role, ranking.columns)
    draft.put("wishes", "best", "highest" if ranking.best == "highest" else None)
    if listed and teams.names and not teams.sizes:
        draft.put("teams", "count", None)
        known = preview.plan.teams.has if preview.plan else teams.names.__contains__
        draft.add("teams", "names", [name for name in ranking.names if not known(name)])
    elif not (teams.names or teams.from_table) and ranking.names:
        for key in "count", "size", "sizes":
            draft.put("teams", key, None)
        draft.put("teams", "names", ranking.names)
    if not draft.get("solve", "priorities"):
        draft.put("solve", "priorities", WISHES_FIRST)


def _follow_names(draft: Draft) -> None:
    """Typed names are looked up among the columns that are names now."""
    before = draft.preview.config.roster.name
    has_wishes = draft.get("wishes", "friends") or draft.get("wishes", "avoid")
    if has_wishes and draft.names("wishes", "refer_to") in ([], before):
        draft.put("wishes", "refer_to", draft.names("roster", "name"))


def _tidy(draft: Draft) -> None:
    """Take out the settings that no longer have anything to apply to."""
    if not draft.get("wishes", "ranks"):
        draft.put("wishes", "best", None)
    if not draft.get("wishes", "choices") and not draft.get("wishes", "ranks"):
        draft.put("teams", "optional", None)
    if not any(draft.get("wishes", key) for key in _WISH_KEYS):
        removed = draft.settings.pop("wishes", {})
        if removed.get("aliases"):
            draft.said = (
                "No wishes are left, so the confirmed names went too. Undo brings them back."
            )
