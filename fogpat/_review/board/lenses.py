"""Ways to colour or filter people: by an attribute, a rule or an unmet wish."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from fogpat._goals.binarize import bin_labels, quantile_edges
from fogpat._inputs.values import BLANK
from fogpat._priorities import wishes_of
from fogpat._review.board.parcels import Shown
from fogpat._review.review import Review
from fogpat._review.run import OpenRun
from fogpat._solver.problem import Bools, Ints
from fogpat._web.server import Json


def _lens(title: str, kind: str, holders: dict[str, list[int]]) -> Json:
    """A way to colour or filter people: some levels, and who holds each."""
    return {"title": title, "kind": kind, "levels": list(holders.items())}


def attribute_lenses(run: OpenRun, shown: Shown) -> Iterator[Json]:
    for name, spec in run.config.attributes.items():
        if name in run.config.alike_numbers:
            yield _lens(name, spec.kind, _quarters(run.plan.roster.attributes[name].values))
        elif shown.hidden or name not in run.hidden:
            held = pl.concat(
                part.held.filter(attribute=name).with_columns(
                    pl.col("person").replace_strict(range(len(part.people)), part.people)
                )
                for part, _, _ in run.posed.problems
            )
            levels = held.sort("bin", "level").group_by("level", maintain_order=True).agg("person")
            yield _lens(name, spec.kind, dict(levels.rows()))


def _quarters(values: pl.Series) -> dict[str, list[int]]:
    """An alike number has no bins of its own to colour people by."""
    edges, blank = quantile_edges(values, 4), values.is_null().to_numpy()
    bins = np.where(blank, len(edges) + 1, np.searchsorted(edges, values.to_numpy()))
    labels = [*bin_labels(edges), BLANK]
    return {labels[index]: _who(bins == index) for index in np.unique(bins)}


def rule_lenses(review: Review, shown: Shown) -> Iterator[Json]:
    bound: dict[str, list[int]] = {}
    for person, lines in review.rules.lines.items():
        for rule in dict.fromkeys(line.rule for line in lines):
            bound.setdefault(rule, []).append(person)
    for quota in review.run.plan.quotas:
        if shown.hidden or not review.rules.is_hidden(quota):
            bound[f"quota {quota.number}"] = _who(quota.counts)
    if bound:
        yield _lens("Rules", "rule", dict(sorted(bound.items())))


def wish_lenses(review: Review, team: Ints, shown: Shown) -> Iterator[Json]:
    unmet = review.wishes.unmet(team)
    holders = {
        wish.unmet: _who(unmet[kind])
        for kind, wish in wishes_of(review.run.config).items()
        if kind in unmet and (shown.wishes or kind != "avoid")
    }
    if holders:
        yield _lens("Unmet wishes", "wish", holders)


def _who(marked: Bools) -> list[int]:
    return np.flatnonzero(marked).tolist()
