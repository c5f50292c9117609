"""The repairs that the page offers, each with what it would do to the scorecard."""

from collections.abc import Iterator

import numpy as np

from fogpat._base.words import counted, listed
from fogpat._priorities import wishes_of
from fogpat._review.board.card import card_of, compared
from fogpat._review.board.parcels import Shown, move_words
from fogpat._review.origin import standing
from fogpat._review.repairs import most_moves
from fogpat._review.run import Change, applied
from fogpat._review.session import Session
from fogpat._solver.problem import Ints
from fogpat._web.server import Json


def repairs(session: Session, shown: Shown, *, longer: bool) -> Json:
    options = [_offer(session, change, shown) for change in session.propose_repairs(longer=longer)]
    whole, most = any(one["whole"] for one in options), most_moves(len(session.team), longer=longer)
    if not standing(session.review, session.origin, session.team).worse_parts:
        whole, words = (
            True,
            "There is nothing to repair: by the priorities, in their order, nothing was lost.",
        )
    elif not options:
        words = "No further move was found that helps. Undo a move, or unlock someone."
    else:
        lacking = "" if whole else f"No full repair was found in up to {most} moves. "
        words = f"{lacking}Your own moves and locks stay as they are."
    return {"words": words, "options": options, "mayLookFurther": not (whole or longer)}


def _offer(session: Session, change: Change, shown: Shown) -> Json:
    review, origin, mended = session.review, session.origin, applied(session.team, change)
    now, after = (standing(review, origin, team) for team in (session.team, mended))
    still_lost = review.costs.worse_in(after.rises)
    restored = [name for name in review.costs.worse_in(now.rises) if name not in still_lost]
    what = f"Restore {listed(restored)}" if restored else "Win back some of what was lost"
    if not still_lost:
        what = "Restore every priority"
    lines = compared(card_of(session, mended), card_of(session, session.team))
    return {
        "words": f"{what}, with {counted(len(change), 'further move')}",
        "whole": not after.worse_parts,
        "changes": [line for line in lines if line["trend"] != "same"],
        "left": [
            *(
                [f"Still worse than the solver left it: {listed(still_lost)}."]
                if still_lost
                else []
            ),
            *_left_wanting(session, mended, shown),
        ],
        "moves": [move_words(review.run, move) for move in session.moves(change)],
    }


def _left_wanting(session: Session, team: Ints, shown: Shown) -> Iterator[str]:
    """Those who would lack a wish that the solver met."""
    review = session.review
    before = review.wishes.unmet(session.origin.team)
    for kind, unmet in review.wishes.unmet(team).items():
        names = [review.run.labels[person] for person in np.flatnonzero(unmet & ~before[kind])]
        if names and (shown.wishes or kind != "avoid"):
            yield f"{listed(names)} would be {wishes_of(review.run.config)[kind].unmet}."
