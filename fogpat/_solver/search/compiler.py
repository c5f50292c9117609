"""How the search's loops are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from fogpat._solver.search.cache import DiskCache

Function = TypeVar("Function", bound=Callable[..., Any])

# The loops allocate nothing, so they do without reference counts, which are slow to keep.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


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
    dispatcher = _jit(function)
    dispatcher._cache = DiskCache(function)
    return cast(Function, dispatcher)
