"""Read a config file, and say in its own terms what is wrong with it."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from fogpat._base.errors import InputError, nearest
from fogpat._base.text import decode, read_bytes
from fogpat._config.settings import Config

_PATHS = (
    ("roster", "source"),
    ("rules", "file"),
    ("checks", "suite"),
    ("write_back", "url"),
    ("teams", "file"),
    ("teams", "url"),
    ("wishes", "file"),
    ("wishes", "url"),
    ("join", "file"),
    ("join", "url"),
)
_LISTS = ("quotas", "join")


def load_config(path: Path) -> Config:
    return parse_config(text_of(path), path)


def text_of(path: Path) -> str:
    return decode(read_bytes(path), path.name, None)[0].decode()


def parse_config(text: str, path: Path) -> Config:
    """Paths in the text are relative to ``path``, and in the result they are absolute."""
    try:
        settings = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path.name} is not valid TOML: {error}.") from None
    for section, key in _PATHS:
        tables = settings.get(section)
        for table in tables if isinstance(tables, list) else [tables]:
            if not isinstance(table, dict) or not isinstance(table.get(key), str):
                continue
            if "://" not in table[key]:
                table[key] = str((path.parent / Path(table[key]).expanduser()).resolve())
    config = build_config(settings, path.name)
    if not config.roster.given("source", "url_env", "url_secret"):
        raise InputError(f'{path.name} names no roster. Under [roster], add source = "FILE".')
    return config


def build_config(settings: Mapping[str, Any], origin: str) -> Config:
    try:
        return Config.model_validate(settings)
    except ValidationError as error:
        faults = [_explain(fault) for fault in error.errors()]
    # The faults name keys, and never echo a URL or a query.
    raise InputError("\n  ".join([f"Cannot use {origin}:", *faults]))


def override(config: Config, *, cohort: str | None = None, **solve: object) -> Config:
    """The config with the options of one run laid over it. None leaves a setting alone."""
    settings = config.model_dump()
    settings["solve"] |= {key: value for key, value in solve.items() if value is not None}
    if cohort is not None:
        settings["roster"]["cohort"] = cohort
    return build_config(settings, "these options")


def _explain(fault: Mapping[str, Any]) -> str:
    path = [
        str(step + 1 if isinstance(step, int) and fault["loc"][index - 1] in _LISTS else step)
        for index, step in enumerate(fault["loc"])
    ]  # they are numbered from 1 everywhere
    if len(path) == 1 and path[0] in _LISTS:
        return f"{path[0]} must be a list. Begin each one with [[{path[0]}]], in double brackets."
    if path[:1] in (["wishes"], ["join"]) and "aliases" in path:  # its keys are people's names
        example = '{ "what was typed" = "0042" }'
        return f"{path[0]}.aliases must give an id for each text, as in {example}."
    place = ".".join(path) or "the config"
    if fault["type"] == "extra_forbidden":
        return f"{place} is not a setting. {nearest(path[-1], _keys_at(path[:-1]))}"
    if fault["type"] == "missing":
        return f"{place} is missing. Add it."
    if fault["type"] == "literal_error":
        return f"{place} must be {fault['ctx']['expected']}, not {fault['input']!r}."
    if fault["type"] == "dict_type" and path[-1] in ("only", "skip", "who"):
        return f'{place} must name columns and values, as in {{ role = "student" }}.'
    if fault["type"] in ("model_type", "dict_type"):
        return f"{place} must be a table of settings."
    if fault["type"] == "string_pattern_mismatch":
        form = {"separator": "one character", "url_env": "the name of an environment variable"}
        return f"{place} must be {form.get(path[-1], 'a name')}."
    message = fault["msg"].removeprefix("Value error, ").replace("Input should", "it must")
    return f"{place}: {message}."


def _keys_at(path: list[str]) -> list[str]:
    section: type[BaseModel] = Config
    for step in path:
        if step in section.model_fields:
            declared = section.model_fields[step].annotation
            kinds = [declared, *get_args(declared)]
            section = next(
                (k for k in kinds if isinstance(k, type) and issubclass(k, BaseModel)), section
            )
    return list(section.model_fields)
