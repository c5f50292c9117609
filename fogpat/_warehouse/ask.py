"""Answer an analyst's query, with no way to write or to reach another file."""

from pathlib import Path
from typing import Any

import duckdb

from fogpat._errors import InputError
from fogpat._warehouse import access


def ask(path: Path, query: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    """Column names and rows."""
    with access.reading(path) as warehouse:
        warehouse.execute("set enable_external_access = false; set lock_configuration = true")
        try:
            result = warehouse.execute(query)
            if result is None:
                raise InputError("The query is empty.")
            return [column[0] for column in result.description or ()], result.fetchall()
        except duckdb.Error as error:
            denied = isinstance(error, duckdb.PermissionException)
            summary = "A query may read only the warehouse." if denied else "The query failed."
            raise InputError(summary, filter(None, str(error).splitlines())) from None
