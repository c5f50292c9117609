"""Bring a config's text into line with changed settings, and lose nothing else that it says."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.items import AoT

from fogpat._base.errors import InputError
from fogpat._config.settings import Attribute, Source

Settings = dict[str, Any]
"""As the file has them: with no defaults, and with paths as they are written."""

_TOKEN = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\])*"|\'[^\']*\'|(#[^\n]*)', re.DOTALL
)
"""A string of any kind, or else a comment."""
_NOT_ON_THE_PAGE = {
    "attributes": set(Attribute.model_fields) - {"kind", "balance", "alike", "split", "columns"},
    "teams": {*Source.model_fields, "groupings"},
    "wishes": {*Source.model_fields, "id"},
}
_WIDTH = 80


def rewritten(text: str, settings: Settings) -> str:
    """Whatever goes along with a removed setting, unseen on the page, stays as a comment."""
    old, document = tomllib.loads(text), tomlkit.parse(text)
    _update(document, old, settings, is_top=True)
    result = tomlkit.dumps(document)
    lost = Counter(_comments(text)) - Counter(_comments(result))
    remarks = [f"# Taken out in the app: {setting}" for setting in _unseen_losses(old, settings)]
    if remarks := [*remarks, *lost.elements()]:
        result = "\n".join([result.rstrip("\n"), "", *remarks, ""])
    with suppress(tomllib.TOMLDecodeError):
        if _filled(tomllib.loads(result)) == _filled(settings):
            return result
    raise InputError(
        "The config is laid out in a way that the app cannot make this change in, so it is as it "
        "was. Make the change in a text editor."
    )


def _filled(settings: Settings) -> Settings:
    return {name: section for name, section in settings.items() if section}


def _update(table: Any, old: Settings, new: Settings, *, is_top: bool = False) -> None:
    for key in old.keys() - new.keys():
        del table[key]
    for key, value in new.items():
        before = old.get(key)
        if value == before:
            continue
        if isinstance(value, dict) and isinstance(before, dict):
            _update(table[key], before, value)
        elif isinstance(before, list) and isinstance(table[key], AoT):
            _update_each(table[key], before, value)
        else:
            table[key] = _section(value) if is_top else _inline(value)


def _update_each(tables: AoT, old: list[Settings], new: list[Settings]) -> None:
    """One that is removed takes its own comments with it, and leaves the others theirs."""
    old = list(old)
    while len(new) < len(old):
        gone = next((i for i, one in enumerate(new) if one != old[i]), len(new))
        del tables[gone], old[gone]
    for table, before, after in zip(tables, old, new, strict=False):
        _update(table, before, after)
    for added in new[len(old) :]:
        tables.append(_section(added))


def _section(value: Any) -> Any:
    if isinstance(value, list):
        return AoT([_section(one) for one in value])
    table = tomlkit.table()
    for key, item in value.items():
        table[key] = _inline(item)
    return table.add(tomlkit.nl())


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _one_line(item) for key, item in value.items()})
        return table
    if isinstance(value, list):
        return _one_line(value).multiline(len(value) > 1 and len(str(value)) > _WIDTH)
    return tomlkit.item(value)


def _one_line(value: Any) -> Any:
    if not isinstance(value, list):
        return _inline(value)
    array = tomlkit.array()
    array.extend(map(_one_line, value))
    return array


def _comments(text: str) -> list[str]:
    return [comment.rstrip() for comment in _TOKEN.findall(text) if comment]


def _unseen_losses(old: Settings, new: Settings) -> Iterator[str]:
    for section, unseen in _NOT_ON_THE_PAGE.items():
        before, after = old.get(section, {}), new.get(section, {})
        tables = {section: (before, after)}
        if section == "attributes":
            tables = {
                f"{section}.{tomlkit.key(name).as_string()}": (spec, after.get(name, {}))
                for name, spec in before.items()
                if isinstance(spec, dict)
            }
        for place, (had, has) in tables.items():
            for key in had:
                if key in unseen and key not in has:
                    yield f"{place}.{key} = {_one_line(had[key]).as_string()}"
