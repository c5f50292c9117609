"""Write a file so that it appears whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fogpat._errors import FogpatError, InputError


def require_writable(path: Path, *inputs: Path | None) -> None:
    """Refuse a bad destination now, and not after the work is done."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file to write.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent} to write {path.name} in. Create it.")
    if path.resolve() in [source.resolve() for source in inputs if source]:
        raise InputError(f"Writing {path} would destroy a file that this uses. Name another.")


def draft_beside(path: Path) -> Path:
    return path.with_name(f".{path.name}.{secrets.token_hex(4)}.partial")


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
        draft.replace(target)
    except OSError as error:
        raise FogpatError(
            f"Could not write {path}: {error.strerror or error}. Any earlier file is untouched. "
            "Free some space or name another place."
        ) from None
    finally:
        draft.unlink(missing_ok=True)
