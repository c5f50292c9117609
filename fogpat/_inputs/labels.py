"""What to call each person on a page."""

from collections.abc import Sequence

from fogpat._config.settings import Config
from fogpat._inputs.table import Table
from fogpat._inputs.titles import name_columns


def shown_names(config: Config, table: Table) -> list[str]:
    """The columns that spell people's names: those stated, or else those that look the part."""
    if config.roster.name:
        return config.roster.name
    passed = [column for column in config.roster.passthrough if column not in config.attributes]
    if config.roster.id is not None:
        return name_columns(passed)
    # Whatever tells people apart says more than a row's number.
    telling = [column for column in passed if table.tidied(column).is_unique().all()]
    return name_columns(passed) or telling[:1]


def labels_of(config: Config, table: Table, ids: Sequence[str]) -> list[str]:
    """Each person's name if the config gives one, and otherwise their id."""
    columns = [table.tidied(column).to_list() for column in shown_names(config, table)]
    return [
        " ".join(filter(None, names)) or person_id
        for person_id, *names in zip(ids, *columns, strict=True)
    ]
