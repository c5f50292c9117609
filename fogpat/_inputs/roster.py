"""The roster: extract it from its source, then read its ids and attributes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import polars as pl

from fogpat._base.errors import InputError
from fogpat._base.words import counted, listed, people
from fogpat._config import limits
from fogpat._config.settings import Config, JoinSettings, RosterSettings
from fogpat._inputs import values
from fogpat._inputs.demo import demo_table
from fogpat._inputs.files.read import read_roster_file
from fogpat._inputs.ids import find_people
from fogpat._inputs.join import Fetch, read_joined, settle_joins
from fogpat._inputs.selection import require_one_row_each, select_people
from fogpat._inputs.table import Table

SecretReader = Callable[[str], str]
"""Gives the value of the Prefect Secret block with a name."""


@dataclass(frozen=True)
class Roster:
    table: Table
    ids: pl.Series
    attributes: dict[str, values.Parsed]
    notes: tuple[str, ...]

    @property
    def known_ids(self) -> pl.Series:
        """The roster's, and then those of people whom ``only`` or ``skip`` left out."""
        if not self.table.left_out:
            return self.ids
        absent = self.table.left_out.ids.unique()
        return pl.concat([self.ids, absent.filter(~absent.is_in(self.ids.implode()))])

    def find(
        self, wanted: pl.Series, name: str, numbers: Mapping[str, str] | None = None
    ) -> tuple[pl.Series, list[bool], list[str]]:
        """Each id's index or null; whether ``only`` or ``skip`` left it out; and any notes.

        ``numbers`` are those of the table that the ids come from.
        """
        numbers = {**self.table.numbers, **(numbers or {})}
        found, notes = find_people(wanted, self.known_ids, name, numbers)
        left_out = (found >= len(self.ids)).fill_null(False)
        return found.set(left_out, None), left_out.to_list(), notes


def extract(config: Config, read_secret: SecretReader, *, every_column: bool = False) -> Table:
    """Fetch the config's people, and only the columns that it uses unless ``every_column``."""
    fetch = partial(_fetch, config.roster, "roster", config, read_secret, every_column)
    if config.join:
        others = [joined_source(one, config, read_secret, every_column) for one in config.join]
        table = read_joined(config, fetch, others, every_column=every_column)
    else:
        table = fetch(config.columns)
    filters = [*(config.roster.only or ()), *(config.roster.skip or ())]
    table = settle_joins(select_people(table, config.roster), config.columns, filters)
    table.require_values(config.columns)
    _require_short_cells(table, config.columns)
    # Addresses come from forms, which people answer twice. The checks find other repeated ids.
    if config.roster.id and table.cells[config.roster.id].str.contains("@").any():
        require_one_row_each(table, config.roster.id)
    if config.roster.decimal != ",":
        return table
    numbers = [name for name, spec in config.attributes.items() if spec.kind == "number"]
    typed = [table.cells[name] for name in numbers if name in table.fractional]
    with_commas = [column.str.replace(".", ",", literal=True) for column in typed]
    return replace(table, cells=table.cells.with_columns(with_commas))


def joined_source(
    joined: JoinSettings, config: Config, read_secret: SecretReader, every_column: bool = False
) -> Fetch:
    """A joined table is read as the roster is."""
    source = RosterSettings(
        source=joined.file or joined.url,
        id=joined.id or config.roster.id,
        passthrough=config.roster.exported,
        encoding=config.roster.encoding,
        **joined.model_dump(include={"url_env", "url_secret", "sheet", "table", "query"}),
    )
    return partial(_fetch, source, "join", config, read_secret, every_column)


def _fetch(
    source: RosterSettings,
    section: str,
    config: Config,
    read_secret: SecretReader,
    every_column: bool,
    wanted: Sequence[str],
) -> Table:
    if source.from_database:
        # SQLAlchemy is slow to import, and most rosters are files.
        from fogpat._inputs.databases.connections import resolve_url  # noqa: PLC0415
        from fogpat._inputs.databases.read import read_database  # noqa: PLC0415

        location = source.source or resolve_url(source, read_secret)
        return read_database(location, source, wanted, every_column=every_column, section=section)
    if source.path is None:
        return demo_table()
    return read_roster_file(
        source.path,
        wanted,
        source,
        every_column=every_column,
        ids=[*filter(None, [source.id]), *_naming_people(config)],
        compared=_compared(config),
    )


def _naming_people(config: Config) -> list[str]:
    columns = []
    if wishes := config.wishes:
        columns += wishes.refer_to
        if not wishes.sources:
            columns += [*wishes.avoid, *wishes.friends]
    return columns


def _compared(config: Config) -> set[str]:
    """The columns whose values are levels, amounts or teams."""
    columns = [*config.attribute_columns, config.teams.within, *config.rules.previous]
    columns += [column for quota in config.quotas for column in quota.who]
    if config.wishes and not config.wishes.sources:
        columns += config.wishes.columns_of("choices")
    return {column for column in columns if column and column != config.roster.id}


def _require_short_cells(table: Table, columns: Sequence[str]) -> None:
    for column in columns:
        if len(long := (table.cells[column].str.len_chars() > limits.CELL).arg_true()):
            raise limits.cell_too_long(table.name, f'{table.place(long[0])}, column "{column}"')


def read_ids(table: Table, column: str | None) -> tuple[pl.Series, list[str]]:
    if column is None:
        if table.blank_rows:
            rows = listed([str(row) for row in table.blank_rows])
            raise InputError(
                f"With no id column, an empty {table.row_word} of {table.name} ({rows}) could be a "
                "person with every cell blank. Delete it, or add an id column and name it."
            )
        return pl.int_range(1, len(table.rows) + 1, eager=True).cast(pl.String), []
    ids = table.tidied(column)
    if len(ids) and ids.str.contains(r"^[0-9]+[.,]0+$").all():
        note = f'Dropped the ".0" that a spreadsheet added to every id in "{column}".'
        return ids.str.replace("[.,]0+$", ""), [note]
    return ids, []


def parse_roster(table: Table, config: Config) -> Roster:
    """Unreadable cells are marked and not refused, so that the checks can report them all."""
    limits.require(len(table.rows), limits.PEOPLE, "people", "Split the roster.")
    ids, notes = read_ids(table, config.roster.id)
    if unfinished := int(table.rows.is_in(table.unfinished_rows).sum()):
        notes.append(
            f"{table.name}: kept {counted(unfinished, 'unfinished response')}. To leave such out, "
            "set skip = { Finished = false } under [roster]."
        )
    attributes = {}
    for name, spec in config.attributes.items():
        if spec.columns:
            parsed = values.parse_columns(table, name, spec)
        elif spec.kind == "flag":
            parsed = values.parse_flag(table.tidied(name), spec)
        elif spec.kind == "number":
            commas = values.suggests_decimal_commas(table, name)
            parsed = values.parse_number(
                table.tidied(name),
                config.roster.decimal,
                commas_likely=commas,
                blanks=spec.blank_values or (),
            )
        else:
            parsed = values.parse_category(table.tidied(name), spec)
        if name in table.questions:
            notes.append(f'"{name}" is the question "{table.questions[name]}".')
        notes += parsed.notes
        if blank := parsed.values.null_count():
            meaning = "fits any team" if spec.alike else "counts as a level"
            notes.append(f'"{name}" is blank for {people(blank)}; blank {meaning}.')
        attributes[name] = parsed
    return Roster(table, ids, attributes, (*table.notes, *notes))
