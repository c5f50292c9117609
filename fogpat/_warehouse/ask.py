"""Answer an analyst's query, with no way to write or to reach another file."""

import re
from pathlib import Path
from typing import Any

import duckdb

from fogpat._base.errors import InputError
from fogpat._warehouse import access, storing

# DuckDB exempts its temporary folder from the ban on other files, so it is given none.
_CONFINE = (
    "set temp_directory = ''; set enable_external_access = false; set lock_configuration = true"
)
# It also exempts the names of the warehouse's logs, so statements that name a file are refused.
_FILE_STATEMENTS = {"COPY", "COPY_DATABASE", "EXPORT", "ATTACH", "LOAD", "EXTENSION"}
_WRAPPERS = {"EXPLAIN", "PREPARE", "MULTI"}
_FILE_WORD = re.compile(rb"(copy|export|attach|install|load)\b", re.IGNORECASE)
_ONLY_READ = "A query may read only the warehouse."


def ask(path: Path, query: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    """Column names and rows."""
    storing.store_waiting_if_free(path)
    with access.reading(path) as warehouse:
        warehouse.execute(_CONFINE)
        try:
            if any(map(_names_a_file, warehouse.extract_statements(query))):
                raise InputError(
                    f"{_ONLY_READ} To save its rows, add --format csv and redirect the output."
                )
            result = warehouse.execute(query)
            if result is None:
                raise InputError("The query is empty.")
            return [column[0] for column in result.description or ()], result.fetchall()
        except duckdb.Error as error:
            denied = isinstance(error, duckdb.PermissionException)
            summary = _ONLY_READ if denied else "The query failed."
            raise InputError(summary, filter(None, str(error).splitlines())) from None


def _names_a_file(statement: duckdb.Statement) -> bool:
    if statement.type.name not in _WRAPPERS:
        return statement.type.name in _FILE_STATEMENTS
    text = statement.query.encode()  # tokens are placed by the byte
    return any(_FILE_WORD.match(text, start) for start, _ in duckdb.tokenize(statement.query))
