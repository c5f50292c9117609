"""Split people into balanced, diverse teams.

The names in ``__all__`` and the flow ``fogpat.flows.annual.annual`` are public. All else may
change between releases.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from fogpat._base.errors import FogpatError, InputError, RulesConflictError

if _TYPE_CHECKING:
    from fogpat._api import Result, solve

__all__ = ["FogpatError", "InputError", "Result", "RulesConflictError", "solve"]


def __getattr__(name: str) -> object:
    """Load the solver on first use, so that ``fogpat --help`` does not wait for it."""
    if name in __all__:
        return getattr(_import_module("fogpat._api"), name)
    raise AttributeError(f"module 'fogpat' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
