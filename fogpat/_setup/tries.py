"""A config's last two tries, in a small file beside the warehouse."""

import hashlib
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from fogpat._base.files import folder_beside, whole_file
from fogpat._steps.found import Found


class Try(BaseModel, frozen=True):
    asked: list[str]
    """What the settings asked for, in sentences."""
    aims: dict[str, str]
    """The sentence of each priority."""
    card: dict[str, Any]
    found: Found
    run_id: str | None = None
    """Once it is kept."""


class Tries(BaseModel, frozen=True):
    cohort: str = ""
    keep: str | None = None
    """A stored run, whose people stay on their teams."""
    max_moves: int = 0
    latest: tuple[Try, ...] = ()
    """The newest first."""


def path_of(warehouse: Path, config: Path) -> Path:
    name = hashlib.sha256(bytes(config.resolve())).hexdigest()[:16]
    return _folder(warehouse) / f"{name}.json"


def read(path: Path) -> Tries:
    """A try can be made again, so one that cannot be read is passed over."""
    try:
        return Tries.model_validate_json(path.read_bytes())
    except (OSError, ValidationError):
        return Tries()


def write(path: Path, tries: Tries) -> None:
    with suppress(OSError):  # if there is no folder after this, the next line says why
        path.parent.mkdir(exist_ok=True)
    with whole_file(path) as draft:
        draft.write_text(tries.model_dump_json(), encoding="utf-8")


def forget(warehouse: Path, cohort: str) -> None:
    """Their sentences name people."""
    for path in _folder(warehouse).glob("*.json"):
        if read(path).cohort in (cohort, ""):
            path.unlink()


def _folder(warehouse: Path) -> Path:
    return folder_beside(warehouse, "app")
