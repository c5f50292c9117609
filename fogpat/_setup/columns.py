"""The roster as the page shows it: each column with its use, its first cells and its levels."""

from collections import Counter

import polars as pl

from fogpat._base.words import listed, ranging
from fogpat._config.settings import Attribute, Config
from fogpat._inputs import values
from fogpat._inputs.table import Table
from fogpat._setup.preview import Preview
from fogpat._setup.roles import ATTRIBUTES, attribute_of, role_of, roles_for
from fogpat._starter.guess import Role
from fogpat._starter.kinds import as_numbers, guess_kind, never_used, stray_words
from fogpat._web.server import Json

_FIRST_ROWS = 5
_MOST_LEVELS = 60
_LONGEST_CELL = 120


def tables(preview: Preview) -> list[Json]:
    """The roster with any surveys joined to it, and then any table of wishes."""
    found = []
    if table := preview.table:
        known = [*preview.columns, *(preview.wishes.cells.columns if preview.wishes else ())]
        columns = [_missing(preview, c) for c in preview.config.columns if c not in known]
        columns += [_column(preview, table, column) for column in preview.columns]
        names = [table.name, *(one.table.name for one in table.joins)]
        found.append({"name": listed(names), "rows": len(table.rows), "columns": columns})
    if table := preview.wishes:
        columns = [_column(preview, table, column) for column in table.cells.columns]
        found.append({"name": table.name, "rows": len(table.rows), "columns": columns})
    return found


def levels_by_cell(config: Config, table: Table, column: str) -> dict[str, list[str]]:
    """The levels that each of a column's texts stands for, as solving would read them."""
    spec = config.attributes.get(attribute_of(config, column) or "")
    texts = table.tidied(column)
    if spec and spec.kind == "flag":
        flags = values.parse_flag(texts, spec).values
        return {text: ["yes" if flag else "no"] for text, flag in zip(texts, flags, strict=True)}
    if not spec or spec.kind != "category":
        spec = Attribute(kind="category")
    levels = values.parse_category(texts, spec).values.to_list()
    return {text: its or [values.BLANK] for text, its in zip(texts, levels, strict=True)}


def _missing(preview: Preview, column: str) -> Json:
    return _described(preview, column) | {"remark": "The file has no such column now."}


def _described(preview: Preview, column: str) -> Json:
    return {
        "name": column,
        "title": column,
        "role": role_of(preview, column),
        "roles": roles_for(preview, column),
        "cells": [],
        "levels": [],
        "summary": "",
        "remark": "",
        "kind": None,
        "best": None,
        "merged": None,
    }


def _column(preview: Preview, table: Table, column: str) -> Json:
    config, shown = preview.config, _described(preview, column)
    source = table.source_of(column)
    unusable = never_used(source, column) if shown["role"] == Role.IGNORE else None
    if unusable and unusable.role == Role.CREDENTIAL:
        return shown | {"title": "(not shown)", "roles": [Role.IGNORE], "remark": unusable.reason}
    cells, spec = table.tidied(column), config.attributes.get(column)
    shown["title"] = table.titles([column])[0]
    shown["cells"] = cells.head(_FIRST_ROWS).str.slice(0, _LONGEST_CELL).to_list()
    shown["remark"] = _remark(preview, column)
    if shown["role"] == Role.IGNORE and not shown["remark"]:
        guess = unusable or guess_kind(source, column)
        shown["remark"] = guess.reason if guess.role == Role.IGNORE else ""
    if (
        spec
        and shown["role"] in ATTRIBUTES
        and (spec.kind == "number" or _may_be_numbers(table, column))
    ):
        shown["kind"] = spec.kind if spec.kind != "flag" else None
    if (
        config.wishes
        and column in config.wishes.ranks[:1]
        and as_numbers(table, column) is not None
    ):
        shown["best"] = config.wishes.best
    if spec and spec.kind == "category":
        shown["merged"] = bool(spec.merge)
    if spec and spec.kind == "number" and preview.inputs:
        amounts = preview.inputs.roster.attributes[column].values
        if amounts.count():
            return shown | {"summary": _range(amounts)}
    return shown | _levels(config, table, column, is_used=shown["role"] in ATTRIBUTES)


def _may_be_numbers(table: Table, column: str) -> bool:
    return as_numbers(table, column) is not None or bool(stray_words(table, column))


def _remark(preview: Preview, column: str) -> str:
    """Any use that its role does not show."""
    config = preview.config
    if column == config.teams.within and role_of(preview, column) != Role.SECTION:
        return "teams are formed within it"
    if column != config.roster.id and column in {
        *(config.roster.only or ()),
        *(config.roster.skip or ()),
    }:
        return "it says who is placed"
    if any(column in quota.who for quota in config.quotas):
        return "a quota counts by it"
    name = attribute_of(config, column)
    return f'part of "{name}"' if name not in (None, column) else ""


def _range(numbers: pl.Series) -> str:
    ordered = numbers.drop_nulls().sort()
    blank = f", and {numbers.null_count():,} blank" if numbers.has_nulls() else ""
    return f"{ranging(ordered[0], ordered[-1])}{blank}"


def _levels(config: Config, table: Table, column: str, *, is_used: bool) -> Json:
    """With their counts, unless they are too many to be of interest."""
    cells, levels = table.tidied(column), levels_by_cell(config, table, column)
    counts = Counter(level for cell in cells for level in levels[cell])
    blank = counts[values.BLANK]
    named = len(counts) - bool(blank)
    if named <= _MOST_LEVELS and (is_used or 2 * named <= max(len(cells) - blank, 4)):
        return {"levels": sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))}
    summary = "all different" if named == len(cells) - blank else f"{named:,} different"
    return {"summary": summary + (f", and {blank:,} blank" if blank else "")}
