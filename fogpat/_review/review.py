"""A stored run, ready for questions. The warehouse is held only while it is read."""

from dataclasses import dataclass
from pathlib import Path

from fogpat._audit.record import Record
from fogpat._review.costs import Costs
from fogpat._review.counts import Counts
from fogpat._review.rules import RuleBook
from fogpat._review.run import OpenRun, from_record
from fogpat._review.wishes import WishBook
from fogpat._warehouse import runs


@dataclass(frozen=True)
class Review:
    """Each of these answers for any teams, and not only for those that were stored."""

    run: OpenRun
    counts: Counts
    costs: Costs
    rules: RuleBook
    wishes: WishBook


def open_review(warehouse: Path, name: str) -> Review:
    return review_of(runs.load(warehouse, name))


def review_of(record: Record, *, in_parties: bool = False) -> Review:
    """``in_parties`` is for a caller that never parts those whom ``together`` rules join."""
    run = from_record(record)
    counts, costs = Counts(run), Costs(run, in_parties=in_parties)
    return Review(run, counts, costs, RuleBook(run, counts, costs.largest), WishBook(run))
