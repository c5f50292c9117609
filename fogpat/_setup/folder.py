"""The working folder: the only place where a page's files are saved, and never over another."""

import re
from collections.abc import Iterator
from contextlib import suppress
from importlib.resources import files
from itertools import count
from pathlib import Path, PureWindowsPath

from fogpat._base.errors import FogpatError, InputError

MOST_MEGABYTES = 20
"""Of a file that the page sends."""
RECIPES = {
    "school": ("Class lists", "Three classes, in which each pupil has a friend."),
    "projects": ("Projects", "People rank projects, and each project has a capacity."),
    "mba": ("Study teams", "Mixed teams that each have a time to meet."),
    "academy": ("Companies", "Eight companies in two regiments, each with a medic."),
}

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".zip")
_UNSAFE = re.compile(r"[^\w .,()&+'-]")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # on Windows
_LONGEST_STEM = 50


def safe_name(given: str) -> str:
    """It leads to no other folder, and nothing will take the file for a config or a program."""
    name = Path(_UNSAFE.sub("_", PureWindowsPath(given).name).strip(" .-") or "roster")
    if name.suffix.lower() not in _TABLES:
        name = Path(f"{name}.txt")
    stem = name.stem[:_LONGEST_STEM]
    return f"{'_' if _DEVICE.match(stem) else ''}{stem}{name.suffix}"


def unused_path(folder: Path, name: str) -> Path:
    return next(path for path in _numbered(folder, name) if not _is_taken(path))


def save(folder: Path, name: str, data: bytes) -> tuple[Path, bool]:
    """Where the data is now, and whether that file is new. An identical one will do."""
    try:
        path = next(p for p in _numbered(folder, name) if not _is_taken(p) or _holds(p, data))
        if path.exists():
            return path, False
        with path.open("xb") as file:
            file.write(data)
    except OSError as error:
        raise _cannot_write(folder, error) from None
    return path, True


def configs_in(folder: Path) -> list[Path]:
    """The most recently changed first."""
    found = []
    for path in *folder.glob("*.toml"), *folder.glob("recipe-*/*.toml"):
        with suppress(OSError):
            if re.search(rb"(?m)^\W*roster\b", path.read_bytes()):
                found.append((path.stat().st_mtime, path))
    return [path for _, path in sorted(found, reverse=True)]


def copy_recipe(folder: Path, recipe: str) -> Path:
    """Returns the copy's config."""
    if recipe not in RECIPES:
        raise InputError("There is no such recipe. Reload the page.")
    copy = unused_path(folder, f"recipe-{recipe}")
    try:
        copy.mkdir()
        for file in (files("fogpat.examples") / recipe).iterdir():
            (copy / file.name).write_bytes(file.read_bytes())
    except OSError as error:
        raise _cannot_write(folder, error) from None
    return copy / f"{recipe}.toml"


def _numbered(folder: Path, name: str) -> Iterator[Path]:
    path = folder / name
    yield path
    for number in count(2):
        yield path.with_stem(f"{path.stem} ({number})")


def _is_taken(path: Path) -> bool:
    return path.exists() or path.is_symlink()


def _holds(path: Path, data: bytes) -> bool:
    return path.is_file() and not path.is_symlink() and path.read_bytes() == data


def _cannot_write(folder: Path, error: OSError) -> FogpatError:
    return FogpatError(
        f"Cannot save in {folder}: {error.strerror}. Start the app in a folder that you may "
        "write in."
    )
