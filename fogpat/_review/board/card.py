"""The scorecard of teams that are being edited, as the page shows it."""

from fogpat._priorities.results import TINY
from fogpat._priorities.scorecard import Scorecard, scorecard
from fogpat._review.effects import trend_of
from fogpat._review.origin import standing
from fogpat._review.results import results_for
from fogpat._review.session import Session
from fogpat._solver.problem import Ints
from fogpat._web.server import Json


def card_of(session: Session, team: Ints) -> Scorecard:
    review = session.review
    optimal = standing(review, session.origin, team).optimal
    return scorecard(review.run.config, results_for(review, team, optimal=optimal))


def compared(card: Scorecard, earlier: Scorecard) -> list[Json]:
    """Each line, with what it was before and which way it went."""
    lines = []
    for line, was in zip(card.lines, earlier.lines, strict=True):
        rise = line.score.value - was.score.value
        # Averages shift with every move, which counts only if they are ranked.
        counts = abs(rise) > TINY and line.score.priority.is_ranked
        trend = trend_of(rise if counts else 0)
        lines.append(
            {
                **line.plain(),
                "title": line.title,
                "proof": line.proof,
                "was": was.words,
                "trend": trend,
            }
        )
    return lines
