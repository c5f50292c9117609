"""Find the table that a name means, as the database itself would."""

import itertools
import re
import string
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

_PART = r'"(?:[^"]|"")+"|`(?:[^`]|``)+`|\[(?:[^\]]|\]\])+\]|[^.]+'
_CLOSERS = {'"': '"', "`": "`", "[": "]"}
_LOWER = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)  # PostgreSQL keeps É


@dataclass(frozen=True)
class TableName:
    """A name spelt as the database's catalogue holds it."""

    schema: str | None
    table: str

    def clause(self, *columns: sa.ColumnClause[Any]) -> sa.TableClause:
        return sa.table(self.table, *columns, schema=self.schema)

    def exists(self, connection: sa.Connection) -> bool:
        return sa.inspect(connection).has_table(self.table, self.schema)

    def __str__(self) -> str:
        return ".".join(f'"{part}"' for part in (self.schema, self.table) if part)


def exactly(name: str) -> str:
    return sa.quoted_name(name, quote=True)


def split_name(name: str) -> list[tuple[str, bool]]:
    """The parts between the dots, and whether each was in quotes, backticks or brackets."""
    parts = []
    for part in re.findall(rf"\s*({_PART})\s*(?:\.|$)", name) or [name]:
        closer = _CLOSERS.get(part[0])
        if closer and len(part) > 2 and part.endswith(closer):
            parts.append((part[1:-1].replace(closer * 2, closer), True))
        else:
            parts.append((part.strip(), False))
    return parts


def readings(name: str, dialect: sa.Dialect) -> list[TableName]:
    """What the name could mean. The database's own reading comes first.

    The others keep its case, and lastly its quotes too, as FOGPAT 1.0 did in making tables.
    """
    spellings = [
        [text] if quoted else [_folded(text, dialect), text] for text, quoted in split_name(name)
    ]
    found = []
    for *outer, table in itertools.product(*spellings):
        # SQLAlchemy takes SQL Server's database.schema apart again, unless it is in quotes.
        schema = exactly(outer[0]) if len(outer) == 1 else ".".join(outer)
        found.append(TableName(schema or None, exactly(table)))
    schema, _, table = name.rpartition(".")
    if not re.search(r'["`\[]', schema) and re.search(r'["`\[]', table):
        found.append(TableName(schema or None, exactly(table)))
    return list(dict.fromkeys(found))


def find_table(connection: sa.Connection, name: str) -> tuple[TableName, list[str]]:
    """The table, which may not exist yet, and a note on any twin that is passed over."""
    if connection.dialect.name == "postgresql" and len(split_name(name)) == 3:
        name = name.removeprefix(f"{connection.engine.url.database}.")
    names = readings(name, connection.dialect)
    if len(names) == 1:
        return names[0], []
    if present := [table for table in names if _is_visible(connection, table)]:
        return present[0], [
            f"The name {name} means the table {present[0]}, so its twin {twin} was not used and "
            "may differ. Move any rows that you need and drop the twin, or put its name in quotes."
            for twin in present[1:]
        ]
    if len({table.schema for table in names}) > 1:
        schemas = sa.inspect(connection).get_schema_names()
        names = [table for table in names if table.schema in schemas] or names
    return names[0], []


def _is_visible(connection: sa.Connection, table: TableName) -> bool:
    try:
        return table.exists(connection)
    except sa.exc.OperationalError as error:
        if error.orig and error.orig.args[:1] == (1142,):  # MySQL: the account has no right to it
            return False
        raise


def _folded(part: str, dialect: sa.Dialect) -> str:
    if not re.fullmatch(r"[^\W\d][\w$#]*", part):  # it can only have been made in quotes
        return part
    if dialect.name == "postgresql":
        return part.translate(_LOWER)
    return part.upper() if dialect.requires_name_normalize else part
