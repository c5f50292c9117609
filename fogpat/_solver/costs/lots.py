"""Group people into parties, which move as one, and parties into lots, which are alike."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fogpat._solver.problem import NONE, Bools, Floats, Ints, Problem


@dataclass(frozen=True)
class Lots:
    """A party is one person, or all whom ``together`` rules join.

    Lone people who share a profile, rules and wishes form a lot. A larger party is
    a lot by itself. Parties are numbered lot by lot, and an assignment is a team per party.
    """

    party: Ints
    """Each person's party."""
    lot: Ints
    """Each party's lot, ascending."""
    heads: Ints
    """People in each party of a lot."""
    pattern: Ints
    """Each lot's row in ``open_teams``."""
    open_teams: Bools
    apart: list[list[int]]
    """The people under each ``apart`` label."""

    @property
    def parties(self) -> Ints:
        return np.bincount(self.lot)

    def gather(self, team: Ints) -> Ints:
        """A team per party, from a team per person."""
        placed = np.empty(len(self.lot), np.int64)
        placed[self.party] = team
        return placed

    def scatter(self, placed: Ints, kept: Ints | None) -> Ints:
        """A team per person. Within a lot, as many as can stay on their kept team do so."""
        if kept is None:
            return placed[self.party]
        teams = self.open_teams.shape[1]
        home = np.where(self.heads[self.lot] == 1, self.gather(kept), NONE)
        wanted = np.where(home == NONE, NONE, self.lot * teams + home)
        seats = np.sort(self.lot * teams + placed)
        queue = np.argsort(wanted, kind="stable")
        place_in_queue = np.arange(len(queue)) - np.searchsorted(wanted[queue], wanted[queue])
        seat = np.empty_like(queue)
        seat[queue] = np.searchsorted(seats, wanted[queue]) + place_in_queue
        stays = (seat < len(seats)) & (seats.take(seat, mode="clip") == wanted)
        home[~stays] = np.delete(seats, seat[stays]) % teams
        return home[self.party]


def form_lots(problem: Problem) -> Lots:
    party = components(problem.people, labelled(problem, "together"))
    apart = [people for people in labelled(problem, "apart") if len(people) > 1]
    heads = np.bincount(party)
    _, first = np.unique(party, return_index=True)
    pattern, open_teams = _patterns(problem, party)

    # Sorting profiles by their levels makes a round-robin deal even on the first attributes.
    levels = problem.levels
    rank = np.argsort(np.lexsort((np.arange(len(levels)), *levels.T[::-1])))
    keys = [
        np.where(heads > 1, np.arange(len(heads)), NONE),
        rank[problem.profile[first]],
        pattern,
        _apart_signatures(problem.people, apart)[first],
    ]
    if problem.reshuffle:
        keys += list(problem.reshuffle.former[first].T)
    keys += [key[first] for key in _other_differences(problem)]
    order = np.lexsort(keys[::-1])
    opens_lot = np.zeros(len(order), bool)
    opens_lot[0] = True
    for key in keys:
        opens_lot[1:] |= np.diff(key[order]) != 0
    examples = order[opens_lot]
    return Lots(
        party=np.argsort(order)[party],
        lot=np.cumsum(opens_lot) - 1,
        heads=heads[examples],
        pattern=pattern[examples],
        open_teams=open_teams,
        apart=apart,
    )


def _other_differences(problem: Problem) -> Iterator[Ints | Floats]:
    """Values by person on which two people must agree to be interchangeable."""
    everyone = np.arange(problem.people)
    for quota in problem.quotas_in_force:
        yield np.isin(everyone, quota.people).astype(np.int8)
    if wishes := problem.wishes:
        named = np.concatenate([wishes.avoid.ravel(), wishes.friends.ravel()])
        yield np.where(np.isin(everyone, named), everyone, NONE)
        yield wishes.unlisted_cost
        yield from wishes.choices.T
        yield from wishes.choice_costs.T
    for held in problem.alike:
        yield from np.sort(held, axis=1).T
    for values in problem.alike_numbers:
        yield np.nan_to_num(values, nan=1e300)
    if problem.ranks_averages:
        yield from np.nan_to_num(problem.numbers, nan=1e300).T


def labelled(problem: Problem, kind: str) -> list[list[int]]:
    """The people under each label of the ``together`` or the ``apart`` rules."""
    groups = defaultdict(list)
    for rule in problem.rules:
        if rule.kind == kind:
            groups[rule.values[0]].append(rule.subject)
    return list(groups.values())


def components(people: int, groups: list[list[int]]) -> Ints:
    """Number people so that those linked through any chain of groups share a number."""
    links = np.array([(group[0], other) for group in groups for other in group[1:]], np.int64)
    if not len(links):
        return np.arange(people)
    graph = coo_array((np.ones(len(links)), (links[:, 0], links[:, 1])), shape=(people, people))
    return np.asarray(connected_components(graph, directed=False)[1], np.int64)


def _patterns(problem: Problem, party: Ints) -> tuple[Ints, Bools]:
    """The distinct sets of open teams, and which of them each party has."""
    limits: dict[int, set[tuple[bool, tuple[int, ...]]]] = defaultdict(set)
    for rule in problem.rules:
        if rule.kind in ("only", "forbid"):
            limits[int(party[rule.subject])].add((rule.kind == "only", rule.values))
    pattern = np.zeros(party.max() + 1, np.int64)
    known: dict[frozenset[tuple[bool, tuple[int, ...]]], int] = {frozenset(): 0}
    for index in sorted(limits):
        pattern[index] = known.setdefault(frozenset(limits[index]), len(known))
    open_teams = np.ones((len(known), problem.teams), bool)
    for row, demands in enumerate(known):
        for only, teams in demands:
            named = np.zeros(problem.teams, bool)
            named[list(teams)] = True
            open_teams[row] &= named == only
    return pattern, open_teams


def _apart_signatures(people: int, apart: list[list[int]]) -> Ints:
    labels: dict[int, list[int]] = defaultdict(list)
    for label, group in enumerate(apart):
        for person in group:
            labels[person].append(label)
    signature = np.zeros(people, np.int64)
    known: dict[tuple[int, ...], int] = {(): 0}
    for person in sorted(labels):
        signature[person] = known.setdefault(tuple(labels[person]), len(known))
    return signature
