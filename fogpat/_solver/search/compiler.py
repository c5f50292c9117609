"""How the search's loops are compiled, and where the result is kept."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# The loops allocate nothing, so they do without reference counts, which are slow to keep.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def _fingerprint() -> str:
    """Of the files that are compiled, and of the arrays that they take."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.glob("*.py")):
        source = path.read_bytes()
        if b"search.compiler import" in source or path.name == "state.py":
            digest.update(source)
    return digest.hexdigest()[:12]


_FINGERPRINT = _fingerprint()


def _jit(function: Callable[..., Any], **more: Any) -> Any:
    options: dict[str, Any] = _OPTIONS | more
    return numba.njit(**options)(function)


def compiled(function: Function) -> Function:
    """A loop that only other compiled loops call."""
    return cast(Function, _jit(function, no_cpython_wrapper=True))


def inlined(function: Function) -> Function:
    """Like ``compiled``, for one that is short or has a single caller."""
    return cast(Function, _jit(function, no_cpython_wrapper=True, forceinline=True))


def entry_point(function: Function) -> Function:
    """A loop that Python calls. Its machine code is kept on disk, with that of all it calls."""
    # Numba looks for changes only in the function's own file, but names its cache by this.
    function.__qualname__ += f"_{_FINGERPRINT}"
    dispatcher = _jit(function)
    with suppress(RuntimeError):  # with no folder to write to, each process compiles for itself
        dispatcher.enable_caching()
    return cast(Function, dispatcher)
