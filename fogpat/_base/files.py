"""Write a file so that it appears whole or not at all."""

import errno
import os
import secrets
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fogpat._base.errors import FogpatError, InputError

_SHARING_VIOLATIONS = (32, 33)  # Windows' codes for a file that another program holds
PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)
"""Seconds between tries to replace a file, since a virus scanner holds each new one briefly."""


def require_place(path: Path, *inputs: Path | None) -> None:
    """Refuse a bad destination now, and not after the work is done."""
    draft = draft_beside(path.resolve())
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file to write.")
        if not path.parent.is_dir():
            raise InputError(
                f"There is no folder {path.parent} to write {path.name} in. Create it."
            )
        if path.resolve() in [source.resolve() for source in inputs if source]:
            raise InputError(f"Writing {path} would destroy a file that this uses. Name another.")
        draft.touch()
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. {_advice(error, draft)}"
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def require_writable(path: Path, *inputs: Path | None) -> None:
    """Also refuse a file that cannot be replaced, as when Excel has it open."""
    require_place(path, *inputs)
    target = path.resolve()
    if not target.is_file():
        return
    try:
        # Outside Windows, a read-only file can still be replaced.
        if sys.platform == "win32" or os.access(target, os.R_OK | os.W_OK):
            target.open("rb+").close()
        target.replace(target)  # changes nothing, but is refused when a true replacement would be
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. {_advice(error, target)}"
        ) from None


def is_held(path: Path) -> bool:
    """Whether Windows says that a program has the file open. Elsewhere, always false."""
    try:
        path.replace(path)
    except OSError as error:
        return getattr(error, "winerror", None) in _SHARING_VIOLATIONS
    return False


def folder_beside(path: Path, ending: str) -> Path:
    """Named after the file itself, by whichever link it was reached."""
    target = path.resolve()
    return target.with_name(f"{target.name}.{ending}")


def draft_beside(path: Path) -> Path:
    return path.parent / f".{path.name}.{secrets.token_hex(4)}.partial"


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yield a draft to write, which replaces ``path`` once the block succeeds."""
    target = path.resolve()
    draft = draft_beside(target)
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        _replace(draft, target)
    except OSError as error:
        raise FogpatError(
            f"Could not write {path}: {error.strerror or error}. Any earlier file is untouched. "
            + _advice(error, target)
        ) from None
    finally:
        with suppress(OSError):
            draft.chmod(0o600)  # Windows will not delete a read-only file
        with suppress(OSError):
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    for pause in PAUSES:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


def _advice(error: OSError, target: Path) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "Free some space or name another place."
    if not (isinstance(error, PermissionError) or error.errno == errno.EBUSY):
        return "Name another file or folder."
    if not target.exists():
        return "Name a folder that you may write in."
    if not os.access(target, os.W_OK):
        return "It is read-only. Allow writing to it, or name another file."
    return "If it is open in another program, such as Excel, close it there. Or name another file."
