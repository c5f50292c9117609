"""Read the table of teams and the table of wishes, from a file or a database."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from fogpat._base.errors import InputError
from fogpat._base.text import fold_header
from fogpat._config.settings import Config, RosterSettings, Source, TeamSettings
from fogpat._inputs.files.read import read_file
from fogpat._inputs.frames import from_frame
from fogpat._inputs.roster import SecretReader
from fogpat._inputs.table import Table, cell_text, locate

SIZE_COLUMNS = ("size", "min_size", "max_size")
_LIKE_A_SIZE = {
    *("capacity", "seats", "places", "size"),
    *("min", "max", "minimum", "maximum", "minsize", "maxsize"),
}


def teams_table(config: Config, read_secret: SecretReader) -> Table | None:
    """``team``, the groupings, and whichever it has of the sizes, ``optional`` and ``within``."""
    settings = config.teams
    if not settings.from_table:
        return None
    wanted = list(dict.fromkeys(["team", *settings.groupings]))
    if settings.rows:
        titles = dict.fromkeys(title for row in settings.rows for title in row)
        frame = pl.DataFrame({t: [cell_text(row.get(t)) for row in settings.rows] for t in titles})
        table = from_frame(frame, None, "the table of teams")
    else:
        table = _read(settings, "teams", wanted, config, read_secret, every_column=True)
    table = _used_columns(table, wanted, settings)
    if settings.given("table", "query"):  # a database returns rows in no fixed order
        keys = pl.col("team").str.len_chars(), pl.all()
        table = replace(table, cells=table.cells.sort(*keys))
    return table


def _used_columns(table: Table, wanted: list[str], settings: TeamSettings) -> Table:
    present = set(map(fold_header, table.header))
    others = [*SIZE_COLUMNS, "optional", *filter(None, [settings.within])]
    used = list(dict.fromkeys([*wanted, *(c for c in others if fold_header(c) in present)]))
    locate(table.header, used, table.name)  # refuses a repeated title
    places = locate(table.cells.columns, used, table.name)
    titles = [table.cells.columns[place] for place in places.values()]
    table.require_values(titles)
    notes = [
        f'{table.name}: ignored the column "{title}". Sizes go in size, min_size and max_size.'
        for title in table.cells.columns
        if title not in titles and _LIKE_A_SIZE & set(fold_header(title).split())
    ]
    cells = pl.DataFrame({name: table.cells[:, place] for name, place in places.items()})
    return replace(table, cells=cells, notes=(*table.notes, *notes))


def wish_columns(config: Config) -> list[str]:
    """Of a table of wishes: its id, and then the wishes."""
    assert config.wishes
    return list(dict.fromkeys([config.wishes.id or config.roster.id or "", *config.wishes.columns]))


def wishes_table(
    config: Config, read_secret: SecretReader, *, every_column: bool = False
) -> Table | None:
    """None if there are no wishes, or they are on the roster."""
    if not config.wishes or not config.wishes.sources:
        return None
    columns = wish_columns(config)
    ids = [column for column in columns if column not in config.wishes.columns_of("choices")]
    return _read(
        config.wishes, "wishes", columns, config, read_secret, every_column=every_column, ids=ids
    )


def _read(
    source: Source,
    section: str,
    wanted: Sequence[str],
    config: Config,
    read_secret: SecretReader,
    *,
    every_column: bool = False,
    ids: Sequence[str] = (),
) -> Table:
    if source.path and not source.given("table", "query"):
        return read_file(
            source.path,
            wanted,
            sheet=source.sheet,
            encoding=config.roster.encoding,
            every_column=every_column,
            ids=ids,
        )
    # SQLAlchemy is slow to import, and most tables are files.
    from fogpat._inputs.databases.connections import resolve_url  # noqa: PLC0415
    from fogpat._inputs.databases.read import read_database  # noqa: PLC0415

    location = source.file or source.url or resolve_url(source, read_secret)
    asked = RosterSettings(table=source.table, query=source.query, id=wanted[0])
    try:
        return read_database(location, asked, wanted, every_column=every_column, section=section)
    except InputError as error:
        raise InputError(f"Under [{section}]: {error.summary}", error.details) from None
