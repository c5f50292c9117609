"""Errors that a user can act on."""

import difflib
import traceback
from collections.abc import Iterable, Sequence
from pathlib import Path

LISTED = 50
"""The most faults of one kind that a message spells out."""


class FogpatError(Exception):
    """Something went wrong that is not a fault in FOGPAT.

    The summary never holds a person's data or a password, so it may be logged. The details
    may name people and values: they go only to the terminal and the warehouse.
    """

    _exit_code = 1
    _original: Exception | None = None
    _stored_details: tuple[str, ...] | None = None
    _evidence: object = None

    def __init__(self, summary: str, details: Iterable[str] = ()) -> None:
        super().__init__(summary)
        self.summary = summary
        self.details = tuple(details)

    def __str__(self) -> str:
        return "\n  ".join([self.summary, *self.details])


class InputError(FogpatError):
    """The config, the roster or another input cannot be used as it is."""

    _exit_code = 2


class RulesConflictError(FogpatError):
    """The rules are proven unable to all hold. The details list those in conflict."""

    _exit_code = 3


class TransientError(FogpatError):
    """A connection failed in a way that may pass."""


def exit_code(error: FogpatError) -> int:
    return error._exit_code


def stored_as(error: FogpatError, details: Iterable[str]) -> FogpatError:
    """Give the warehouse other details, when the error's own quote data that is never stored."""
    error._stored_details = tuple(details)
    return error


def with_evidence(error: FogpatError, evidence: object) -> FogpatError:
    """A step that fails returns nothing, so what it found leaves on its error."""
    error._evidence = evidence
    return error


def evidence_of(error: Exception) -> object:
    return error._evidence if isinstance(error, FogpatError) else None


def storable(error: Exception) -> str:
    """What the warehouse keeps of a failure."""
    if not isinstance(error, FogpatError):
        return "".join(traceback.format_exception_only(error))
    details = error.details if error._stored_details is None else error._stored_details
    return "\n  ".join([error.summary, *details])


def nearest(name: str, valid: Iterable[str]) -> str:
    """A sentence that offers the valid name most like ``name``."""
    matches = closest(name, valid)
    return f'The nearest is "{matches[0]}".' if matches else "There are none."


def closest(name: str, valid: Iterable[str], most: int = 1) -> list[str]:
    """The most alike first."""
    by_folded = {option.casefold(): option for option in valid}
    options = list(by_folded)
    if len(options) > 5000:  # compare only with those that begin or end alike
        alike = [o for o in options if o[:-2] == name[:-2] or o[-4:] == name[-4:]]
        options = (alike or options)[:5000]
    matches = difflib.get_close_matches(name.casefold(), options, n=most, cutoff=0)
    return [by_folded[match] for match in matches]


def capped(lines: Sequence[str], total: int | None = None) -> list[str]:
    """The first lines of a long list, and how many more there are."""
    more = (len(lines) if total is None else total) - LISTED
    return [*lines[:LISTED], *([f"... and {more:,} more."] if more > 0 else [])]


def withhold(error: Exception) -> FogpatError:
    """A stand-in that is safe to log and to record, from which ``disclose`` gets the original."""
    if isinstance(error, FogpatError):
        safe = type(error)(error.summary)
    else:  # its message might quote anything
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(place.filename).name}, line {place.lineno}"
        safe = FogpatError(f"Unexpected {type(error).__name__} in {where}.")
    safe._original = disclose(error)
    return safe


def disclose(error: Exception) -> Exception:
    return (error._original or error) if isinstance(error, FogpatError) else error
