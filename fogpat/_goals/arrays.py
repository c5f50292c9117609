"""Groupings, wishes and alike attributes, as the arrays of one part's problem."""

import numpy as np
import polars as pl

from fogpat._config.settings import Config
from fogpat._goals.binarize import Part
from fogpat._goals.teams import Teams
from fogpat._goals.wishes import WishList
from fogpat._inputs.roster import Roster
from fogpat._inputs.values import BLANK
from fogpat._priorities.spans import Spans
from fogpat._solver.problem import NONE, Floats, Ints, Wishes


def grouping_arrays(teams: Teams, span: slice) -> tuple[Ints, ...]:
    return tuple(_numbered(groups[span]) for groups in teams.groups.values())


def _numbered(labels: list[str]) -> Ints:
    """In order of appearance, so that their spelling cannot change the teams."""
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(label, len(numbers)) for label in labels], np.int64)


def alike_array(part: Part, attribute: str) -> Ints:
    held = part.held.filter(pl.col("level") != BLANK, attribute=attribute)
    lengths = np.bincount(held["person"].to_numpy(), minlength=len(part.people))
    width = max(int(lengths.max()), 1)
    levels = np.full((len(part.people), width), NONE, np.int64)
    levels[np.arange(width) < lengths[:, None]] = _numbered(held["level"].to_list())
    return levels


def alike_number_arrays(part: Part, roster: Roster, config: Config) -> tuple[Floats, ...]:
    """The units are the whole roster's, so that the costs of its parts add up."""
    arrays = []
    for name in config.alike_numbers:
        values = roster.attributes[name].values.cast(pl.Float64).to_numpy()
        known = np.sort(values[~np.isnan(values)])  # the roster's order must not change the unit
        unit = Spans(config).unit(float(known.std()) if len(known) else 0)
        arrays.append(values[part.people] / unit)
    return tuple(arrays)


def wish_arrays(wishes: WishList, ids: pl.Series, teams: list[str]) -> Wishes:
    """``ids`` and ``teams`` are the part's. Wishes for anything beyond it are left out."""
    seats = pl.DataFrame({"person_id": ids, "seat": np.arange(len(ids))})
    own = wishes.rows.join(seats, on="person_id")

    def pairs(kind: str) -> Ints:
        named = own.filter(kind=kind).join(seats, left_on="value", right_on="person_id")
        rows = named.select("seat", "seat_right").unique().sort("seat", "seat_right")
        return np.array(rows.to_numpy(), np.int64, order="C").reshape(-1, 2)

    choices = own.filter(kind="choices")
    here = choices.join(pl.DataFrame({"value": teams, "team": np.arange(len(teams))}), on="value")
    here = (
        here.group_by("seat", "team").agg(pl.col("position").min()).sort("seat", "position", "team")
    )
    seat = here["seat"].to_numpy()
    slot = np.arange(len(seat)) - np.searchsorted(seat, seat)
    given = np.bincount(choices["seat"].to_numpy(), minlength=len(ids))
    given[~np.isin(np.arange(len(ids)), seat)] = 0
    listed = np.full((len(ids), given.max()), NONE, np.int64)
    costs = np.zeros_like(listed)
    listed[seat, slot], costs[seat, slot] = here["team"].to_numpy(), here["position"].to_numpy() - 1
    return Wishes(pairs("avoid"), pairs("friends"), listed, costs, given)
