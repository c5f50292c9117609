"""Unsaved work, kept in a small file beside the warehouse. It holds positions, and no ids."""

from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import BaseModel, ValidationError

from fogpat._base.errors import FogpatError
from fogpat._base.files import folder_beside, whole_file


class Move(NamedTuple):
    person: int
    source: int
    target: int


class Step(BaseModel, frozen=True):
    """What one undo takes back."""

    kind: Literal["manual", "repair"]
    moves: tuple[Move, ...]


class Worksheet(BaseModel, frozen=True):
    official: str | None
    """The cohort's official run when the work began."""
    done: tuple[Step, ...] = ()
    undone: tuple[Step, ...] = ()
    locked: frozenset[int] = frozenset()


def folder_of(warehouse: Path) -> Path:
    return folder_beside(warehouse, "review")


def path_of(warehouse: Path, run_id: str) -> Path:
    return folder_of(warehouse) / f"{run_id}.json"


def read(path: Path) -> Worksheet | None:
    try:
        return Worksheet.model_validate_json(path.read_bytes())
    except FileNotFoundError:
        return None
    except (OSError, ValidationError):
        raise damaged(path) from None


def write(path: Path, sheet: Worksheet) -> None:
    if not (sheet.done or sheet.undone or sheet.locked):
        path.unlink(missing_ok=True)
        return
    with whole_file(path) as draft:
        draft.write_text(sheet.model_dump_json(), encoding="utf-8")


def damaged(path: Path) -> FogpatError:
    return FogpatError(
        f"The unsaved work in {path} cannot be read. Move that file away to start afresh."
    )


def unsaved_runs(warehouse: Path) -> list[str]:
    found = []
    for path in sorted(folder_of(warehouse).glob("*.json")):
        try:
            sheet = read(path)
        except FogpatError:  # opening that run will say so
            continue
        if sheet and sheet.done:
            found.append(path.stem)
    return found
