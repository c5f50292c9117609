"""Take the teams from a file, whatever its columns are called."""

import re
from pathlib import Path

from fogpat._base.errors import InputError
from fogpat._base.text import fold_header
from fogpat._base.words import listed
from fogpat._inputs.files.read import read_file
from fogpat._inputs.sources import SIZE_COLUMNS
from fogpat._inputs.table import Table
from fogpat._setup.draft import Draft
from fogpat._setup.edits import state_teams
from fogpat._starter.config_text import path_from
from fogpat._starter.kinds import as_numbers

_LIMITS = {
    "min_size": ("its fewest people", re.compile(r"\b(min\w*|fewest|least|smallest)\b")),
    "max_size": (
        "its most people",
        re.compile(r"\b(max\w*|most|largest|capacity|seats|places|spots|slots|limit)\b"),
    ),
    "size": ("its exact size", re.compile(r"\bsize\b")),
}
_NAMING = re.compile(r"\b(team|project|group|name|title|topic|class|room)s?\b")


def use_table_of_teams(draft: Draft, file: Path, sheet: str | None) -> None:
    """The config names a file that has its own titles, and takes the rows of any other."""
    groupings, encoding = draft.preview.config.teams.groupings, draft.get("roster", "encoding")
    table = read_file(file, groupings or None, sheet=sheet, encoding=encoding, every_column=True)
    if table.rows.is_empty():
        raise InputError(f"{table.name} lists no teams. Give it a row for each.")
    amounts = [c for c in table.cells.columns if _holds_amounts(table, c) and c not in groupings]
    columns = {"team": _name_column(table, amounts)}
    for key, (_, pattern) in _LIMITS.items():
        fitting = [c for c in amounts if pattern.search(fold_header(c))]
        if free := [column for column in fitting if column not in columns.values()]:
            columns[key] = free[0]
    table.require_values(list(columns.values()))
    if all(fold_header(key) == fold_header(column) for key, column in columns.items()):
        state_teams(draft, "file", path_from(file, draft.path))
        draft.put("teams", "sheet", sheet)
    else:
        state_teams(draft, "rows", _rows(table, columns | {name: name for name in groupings}))
    read = [f'"{columns[key]}" as {words}' for key, (words, _) in _LIMITS.items() if key in columns]
    read.insert(0, f'"{columns["team"]}" as each team\'s name')
    draft.said = f"Read {listed(read)}."
    if unused := [f'"{column}"' for column in amounts if column not in columns.values()]:
        draft.questions.append(
            f"The numbers under {listed(unused)} in {file.name} are not used. If they are the "
            'teams\' sizes, title them "Min" or "Max", and use the file again.'
        )


def _holds_amounts(table: Table, column: str) -> bool:
    """A title may promise sizes that a stray word spoils, and that is then reported."""
    title = fold_header(column)
    if any(pattern.search(title) for _, pattern in _LIMITS.values()):
        return table.tidied(column).str.contains(r"\d").any()
    numbers = as_numbers(table, column)
    return title != "team" and numbers is not None and numbers.count() > 0


def _name_column(table: Table, amounts: list[str]) -> str:
    texts = [column for column in table.cells.columns if column not in amounts]
    ours = [column for column in texts if fold_header(column) == "team"]
    distinct = [column for column in texts if table.tidied(column).is_unique().all()]
    titled = [column for column in distinct if _NAMING.search(fold_header(column))]
    if not (found := [*ours, *titled, *distinct]):
        raise InputError(
            f'No column of {table.name} has a different name on each row. Title one "Team", and '
            "give each team one row."
        )
    return found[0]


def _rows(table: Table, columns: dict[str, str]) -> list[dict[str, object]]:
    rows = []
    for texts in zip(*map(table.tidied, columns.values()), strict=True):
        row: dict[str, object] = {}
        for key, text in zip(columns, texts, strict=True):
            if text or key == "team":
                row[key] = int(text) if key in SIZE_COLUMNS and text.isdecimal() else text
        rows.append(row)
    return rows
