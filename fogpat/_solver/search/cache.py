"""Keep compiled loops on disk. A file that cannot be used is a miss, and never an error.

Numba's own cache raises on a damaged file or a full disk, ignores a filled folder that it cannot
write to, and looks for changes only in a function's own file.
"""

import hashlib
import pickle
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import caching, compiler, config, serialize

_PACKAGE_FOLDER = Path(__file__).parents[3]
_OUR_IMPORT = re.compile(rb"^from (fogpat[\w.]*) import", re.MULTILINE)


def fingerprint(source: Path) -> bytes:
    """Of a file and all of ours that it imports, since their constants are compiled in too."""
    digest, paths = hashlib.sha256(), [source]
    for path in paths:
        text = path.read_bytes()
        digest.update(text)
        for module in _OUR_IMPORT.findall(text):
            imported = _PACKAGE_FOLDER / f"{module.decode().replace('.', '/')}.py"
            if imported.is_file() and imported not in paths:
                paths.append(imported)
    return digest.digest()


class DiskCache:
    """Reads from any of Numba's usual folders, and writes to the first that allows it."""

    def __init__(self, function: Callable[..., Any]) -> None:
        source = function.__code__.co_filename
        locators: list[Any] = [caching.InTreeCacheLocator, caching.UserWideCacheLocator]
        if config.CACHE_DIR:  # type: ignore[attr-defined]
            locators.insert(0, caching.UserProvidedCacheLocator)
        self._folders = [locator(function, source).get_cache_path() for locator in locators]
        self._name = f"{function.__name__}.{sys.implementation.cache_tag}"
        self._fingerprint = fingerprint(Path(source))
        self.cache_path = self._folders[0]

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        for folder in self._folders:
            with suppress(Exception):  # unpickling a damaged file may raise anything
                checksum, code = self._files(folder).load(_key(signature, context.codegen()))
                if checksum == self._checksum(code):
                    result: Any = compiler.CompileResult
                    return result._rebuild(context, *pickle.loads(code))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        code = serialize.dumps(result._reduce())  # type: ignore[no-untyped-call]
        key, entry = _key(signature, result.codegen), (self._checksum(code), code)
        for folder in self._folders:
            with suppress(OSError):
                Path(folder).mkdir(parents=True, exist_ok=True)
                files = self._files(folder)
                try:
                    files.save(key, entry)
                except Exception:  # its index is damaged, so begin a new one
                    files.flush()
                    files.save(key, entry)
                return

    def _files(self, folder: str) -> Any:
        files: Any = caching.IndexDataCacheFile
        return files(folder, self._name, self._fingerprint)

    def _checksum(self, code: bytes) -> bytes:
        """Damaged machine code would crash, and an index can outlive the code that it lists."""
        return hashlib.sha256(self._fingerprint + code).digest()


def _key(signature: Any, codegen: Any) -> tuple[Any, ...]:
    """Machine code suits only one kind of processor."""
    return signature, codegen.magic_tuple()
