"""The search's parameters. docs/search.md says how they were chosen."""

from dataclasses import dataclass

from fogpat._solver.search.penalties import PenaltyManager
from fogpat._solver.search.state import PERSON, Settings

_NEVER = 1 << 60


@dataclass(frozen=True)
class Parameters:
    """How restless the search is. No one set suits every roster, so rounds take turns."""

    partners: int
    increment: float
    """In people, as are ``threshold`` and ``move``."""
    decay: float
    """Steps between decays, with thirty cells off."""
    threshold: float
    tenure: int
    restart_after: int
    move: float
    """The price of a move, once most of their budget is spent."""


PORTFOLIO = (
    Parameters(
        partners=3, increment=0.55, decay=16, threshold=0.4, tenure=1, restart_after=30_000, move=1
    ),
    Parameters(
        partners=2, increment=0.5, decay=18, threshold=0.6, tenure=0, restart_after=30_000, move=0.3
    ),
    Parameters(
        partners=3, increment=0.4, decay=24, threshold=0.4, tenure=1, restart_after=7000, move=2
    ),
    Parameters(
        partners=2,
        increment=0.35,
        decay=18,
        threshold=1.3,
        tenure=1,
        restart_after=60_000,
        move=0.6,
    ),
)


def increments(parameters: Parameters, penalties: PenaltyManager) -> tuple[int, int]:
    """What a penalty rises by: in the tier that is searched, and in the others."""
    own = others = parameters.increment
    if penalties.oscillating:
        own, others = 1.5, 0.3 * penalties.weight
    elif not penalties.holds_friends:
        others *= max(0.75, penalties.weight)
    return round(PERSON * own), round(PERSON * others)


def settings_for(
    tier: int, bound: float, parameters: Parameters, penalties: PenaltyManager, margin: float
) -> Settings:
    """``margin`` is how far the tier itself could sway the choice of a swap, or 0 if unknown."""
    settings = Settings(
        tier=tier,
        bound=float(bound),
        partners=parameters.partners,
        increment=increments(parameters, penalties)[0],
        decay_every=0.4 * parameters.decay,
        decay_per_cell=0.02 * parameters.decay,
        threshold=round(PERSON * parameters.threshold),
        tenure=parameters.tenure,
        restart_after=parameters.restart_after,
        repair=0.3,
        nearly_back=0,
        exchanges=0.0,
        margin=0,
        means_rate=0.0,
        narrowing=1.0,
    )
    if not penalties.oscillating:
        return settings
    return settings._replace(
        partners=3,
        decay_every=8.0,
        decay_per_cell=0.0,
        threshold=round(PERSON * 1.5),
        tenure=1,
        restart_after=_NEVER,
        repair=1.0,
        nearly_back=5,
        margin=round(PERSON * margin),
    )
