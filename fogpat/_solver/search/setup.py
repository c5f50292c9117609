"""Lay a problem's tallies and an assignment out as the arrays that the compiled loops take."""

import math

import numpy as np

from fogpat._solver.costs.averages import sum_scores
from fogpat._solver.costs.tallies import SIZE, Tallies
from fogpat._solver.problem import NONE, Aim, Bools, Floats, Ints
from fogpat._solver.search.rng import new_rng
from fogpat._solver.search.state import (
    HOLDERS,
    LONGEST_EXCHANGE,
    MOST_PARTNERS,
    OTHERS,
    Best,
    Costs,
    Means,
    Prices,
    Progress,
    Scratch,
    Seating,
    State,
)

_MOST_MARK_WORDS = 64


def _ints(values: Ints | Floats) -> Ints:
    """Each type of array would be compiled for apart, so all are given the same one."""
    return np.ascontiguousarray(values, np.int32)


def _zeros(*shape: int) -> Ints:
    return np.zeros(shape, np.int32)


def lay_out_costs(tallies: Tallies) -> Costs:
    lots, holds = tallies.lots, tallies.holds
    lot_of_entry = np.repeat(np.arange(len(lots.heads)), np.diff(holds.indptr))
    words = min(1 << (len(tallies.most) // 64).bit_length(), _MOST_MARK_WORDS)
    marks = np.zeros((len(lots.heads), words), np.uint64)
    bits = np.uint64(1) << (holds.indices % 64).astype(np.uint64)
    np.bitwise_or.at(marks, (lot_of_entry, holds.indices // 64 % words), bits)
    move_tally, moves_tier = np.full(len(lots.heads), NONE), 0
    if tallies.max_moves is not None:
        moves_tier = len(tallies.tiers) - 1
        counts_moves = holds.indices >= tallies.starts[moves_tier]
        move_tally[lot_of_entry[counts_moves]] = holds.indices[counts_moves]
    own_tally, takes = np.full(len(lots.heads), NONE), holds.data < 0
    own_tally[lot_of_entry[takes]] = holds.indices[takes]
    party_of_entry = np.searchsorted(lots.lot, lot_of_entry)  # one who is named is a lot alone
    wisher = np.full(len(tallies.most), NONE)
    wisher[holds.indices[takes]] = party_of_entry[takes]
    named = np.flatnonzero((wisher[holds.indices] != NONE) & ~takes)
    named = named[np.argsort(holds.indices[named], kind="stable")]
    weight = tallies.weight.copy()
    for family in tallies.families:  # their total is kept by their anchors
        weight[family.span] = 0
    families = [(span.start, span.stop, shift) for span, shift in tallies.families]
    spans = [tier.span.stop - tier.span.start for tier in tallies.tiers]
    return Costs(
        lot=_ints(lots.lot),
        heads=_ints(lots.heads),
        pattern=_ints(lots.pattern),
        open_teams=np.ascontiguousarray(lots.open_teams),
        first=_ints(holds.indptr),
        tally=holds.indices.astype(np.uint32),
        amount=_ints(holds.data),
        slot=(2 * holds.indices + takes).astype(np.uint32),
        own_tally=_ints(own_tally),
        wisher=_ints(wisher),
        first_friend=_ints(np.searchsorted(holds.indices[named], np.arange(len(wisher) + 1))),
        friend=_ints(party_of_entry[named]),
        marks=marks,
        origin=_ints(tallies.origin),
        head_start=_ints(tallies.head_start),
        most=_ints(tallies.most),
        cost=tallies.cost,
        distance=_ints(tallies.distance),
        weight=weight,
        tier=_ints(np.repeat(np.arange(len(spans)), spans)),
        tier_start=_ints(tallies.starts),
        level=_ints(np.repeat([tier.level for tier in tallies.tiers], spans)),
        leader=_ints(tallies.leader[: 1 + max(tier.level for tier in tallies.tiers)]),
        families=_ints(np.array(families).reshape(-1, 3)),
        move_tally=_ints(move_tally),
        moves_tier=moves_tier,
        max_moves=math.inf if tallies.max_moves is None else float(tallies.max_moves),
        largest=int(tallies.most[SIZE]),
        in_parties=float(lots.heads[lots.heads > 1].sum() / len(lots.party)),
    )


def lay_out(
    tallies: Tallies,
    costs: Costs,
    placed: Ints,
    frozen: Bools,
    scores: Floats | None,
    rng: np.random.Generator,
) -> State:
    """``scores`` is people by numbers, in standard deviations, with NaN for a blank."""
    parties, cells = len(placed), tallies.origin.size
    return State(
        costs=costs,
        seating=_seating(tallies, placed, frozen),
        prices=Prices(
            rate=np.zeros(len(tallies.most)),
            lead_end=costs.first[1:].copy(),
            base_penalty=_zeros(len(tallies.most)),
            increment=_zeros(len(tallies.most)),
            penalty=_zeros(*tallies.origin.shape),
            change=_zeros(tallies.teams, 2 * len(tallies.most)),
            penalised=_zeros(cells + 1),
            trouble=np.zeros(len(tallies.most), np.int64),
        ),
        means=lay_out_means(tallies, placed, scores),
        best=Best(
            team=placed.astype(np.int32),
            totals=np.zeros(len(tallies.tiers) + 1),
            strayed=_zeros(parties + 1),
            has_strayed=np.zeros(parties, bool),
        ),
        scratch=_scratch(costs),
        progress=Progress(*(np.zeros(1, np.int64) for _ in Progress._fields)),
        rng=new_rng(rng),
    )


def _seating(tallies: Tallies, placed: Ints, frozen: Bools) -> Seating:
    lots, teams = tallies.lots, tallies.teams
    length = np.bincount(placed, minlength=teams)
    size = np.bincount(placed, lots.heads[lots.lot], teams).astype(np.int64)
    order = np.argsort(placed, kind="stable")
    seat = _zeros(len(placed))
    seat[order] = np.arange(len(placed)) - np.repeat(np.cumsum(length) - length, length)
    members = _zeros(teams, min(2 * int(size.max()), len(placed)) + LONGEST_EXCHANGE)
    members[placed, seat] = np.arange(len(placed))
    position = _ints(tallies.positions(placed))
    anchor, misses = _zeros(2, teams, len(tallies.families))
    for family, (span, _) in enumerate(tallies.families):
        # Only an anchor lies off the free curve that the family shares.
        counts = position[:, span] - tallies.origin[:, span]
        anchor[:, family] = span.start + ((counts < 0) | (counts > tallies.most[span])).argmax(1)
        misses[:, family] = tallies.cost[position[np.arange(teams), anchor[:, family]]]
    return Seating(
        team=placed.astype(np.int32),
        frozen=frozen,
        members=members,
        length=_ints(length),
        seat=seat,
        size=_ints(size),
        position=position,
        totals=np.append(tallies.totals(placed), 0.0),
        off=_zeros(position.size),
        off_count=_zeros(len(tallies.tiers)),
        off_place=_zeros(position.size),
        moved_at=np.full(len(placed), np.iinfo(np.int32).min, np.int64),
        anchor=anchor,
        misses=misses,
    )


def lay_out_means(tallies: Tallies, placed: Ints, scores: Floats | None) -> Means:
    """The numbers are those of the tier of averages, or else ``scores``, or else none."""
    lots, ranked = tallies.lots, tallies.averages
    if ranked:
        score, known = ranked.score[lots.lot], ranked.known[lots.lot]
    else:
        scores = np.zeros((len(lots.party), 0)) if scores is None else scores
        score, known = sum_scores(scores, lots.party, len(placed))
    numbers = score.shape[1]
    total, counted = (sum_scores(values, placed, tallies.teams)[0] for values in (score, known))
    nobody = np.zeros((1, numbers))
    return Means(
        score=np.vstack([score, nobody]),
        known=np.vstack([known, nobody]),
        sum=total,
        counted=counted,
        penalty=np.zeros_like(total),
        low=np.zeros(numbers),
        high=np.ones(numbers),
        tolerance=ranked.tolerance if ranked else np.zeros(numbers),
        tier=tallies.place_of(Aim.AVERAGES) or NONE,
    )


def _scratch(costs: Costs) -> Scratch:
    rows = 2 + HOLDERS * int(np.diff(costs.first).max())
    return Scratch(
        partners=_zeros(MOST_PARTNERS),
        partner_price=np.zeros(MOST_PARTNERS, np.int64),
        own=_zeros(OTHERS),
        theirs=_zeros(OTHERS),
        short_holders=_zeros(HOLDERS),
        short_others=_zeros(OTHERS),
        drawn_at=np.zeros(len(costs.heads), np.int64),
        row=np.zeros(2 * len(costs.tier), np.uint32),
        row_slot=np.zeros(rows, np.uint32),
        overlap=np.zeros((rows, HOLDERS // 2), np.int64),
        sending=np.zeros(HOLDERS // 2, np.int64),
        in_groups=_zeros(2, 2 * len(costs.tier)),
        price=np.zeros((OTHERS, HOLDERS), np.int64),
        cheapest=np.zeros(OTHERS, np.int64),
        trial=_zeros(LONGEST_EXCHANGE, 2),
        chosen=_zeros(LONGEST_EXCHANGE, 2),
    )
